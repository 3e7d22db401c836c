"""The Python package, as unit tests. python-package.test.ts runs them."""

import errno
import gc
import io
import json
import pickle
import types
import unittest
import warnings
from pathlib import Path
from unittest import mock

import gymnasium
import numpy as np
from gymnasium.utils.env_checker import check_env

import pilotdrift
from pilotdrift import PilotEnv
from pilotdrift._protocol import Channel

FIXTURES = Path(__file__).parent.parent / "fixtures"
SHORT = {"duration_s": 4, "set": {"network.cells": 7, "warmup_s": 0}}


def weakest_first(observation):
    return np.where(observation["mask"], -observation["log_gain"], -np.inf)


def play(env, seed, policy=weakest_first):
    observation, _ = env.reset(seed=seed)
    rewards, over = [], False
    while not over:
        assert observation in env.observation_space
        observation, reward, _, over, info = env.step(policy(observation))
        rewards.append(reward)
    return rewards, {**info["measures"], "scheme": None}


def measures(scheme, **options):
    return {**pilotdrift.run("city", scheme, **{**SHORT, **options}), "scheme": None}


class Knowledge(unittest.TestCase):
    def test_the_level_binds_an_agent_and_prices_what_it_observes(self):
        def bits(level, **options):
            changes = {"network.cells": 3, "assignment.knowledge.level": level}
            with PilotEnv(duration_s=1, set=changes, **options) as env:
                return play(env, 1)[1]["backhaul_bits_per_cell_s"]

        self.assertEqual(bits("measured"), 0)
        self.assertGreater(bits("shared", neighbours=True), 0)
        self.assertIsNone(bits("ideal", cell="all"))
        for options in ({"neighbours": True}, {"cell": "all"}):
            with self.assertRaisesRegex(Exception, "to be shared or ideal, but it is measured"):
                bits("measured", **options)


class Run(unittest.TestCase):
    def test_an_object_with_parameters_runs_in_this_process(self):
        seen = set()

        def assign(site):
            seen.add(site.parameters["level"])
            return site.users.pilot

        scheme = types.SimpleNamespace(assign=assign, parameters={"level": 1})
        changed = {**SHORT["set"], "assignment.parameters.level": np.float64(1e-7)}
        self.assertEqual(measures(scheme, set=changed), measures("keep"))
        self.assertEqual(seen, {1e-7})

    def test_a_dictionary_is_a_scenario(self):
        result = pilotdrift.run({"network": {"cells": 3}, "name": "null", "duration_s": 1}, seed=5)
        self.assertEqual([result[key] for key in ("cells", "name", "seed")], [3, "null", 5])

    def test_errors_name_their_cause(self):
        with self.assertRaisesRegex(pilotdrift.InputError, "Did you mean cells"):
            pilotdrift.run(set={"network.cels": 7})
        with self.assertRaisesRegex(pilotdrift.RunError, r"at site \d+, 0\.05 s: it returned 0 pilots"):
            measures(lambda site: [])
        with self.assertRaises(ZeroDivisionError):
            measures(lambda site: 1 / 0)

    def test_decisions_are_those_of_the_run(self):
        for scheme in ("steady", "joint"):
            moves = 0
            for view, chosen in pilotdrift.decisions("city", scheme, **SHORT):
                for site, pilots in zip(view.sites, chosen) if scheme == "joint" else [(view, chosen)]:
                    moves += (site.users.pilot != pilots).sum() * (site.time_s > 0)
            result = measures(scheme)
            self.assertAlmostEqual(moves / result["users"] / 4, result["reassignments_per_user_s"], 5)

    def test_a_closed_pipe_as_windows_reports_it(self):
        closed = mock.Mock(**{"write.side_effect": OSError(errno.EINVAL, "Invalid argument")})
        with self.assertRaisesRegex(pilotdrift.RunError, "has ended"):
            Channel(io.BytesIO(), closed).send({"type": "reset"})


class Solve(unittest.TestCase):
    def test_arrays_give_the_reference_values(self):
        case = json.loads((FIXTURES / "reference/snapshots.json").read_text())[0]
        arrays = {key: np.array(value) for key, value in case["snapshot"].items()}
        for name, values in pilotdrift.solve(**arrays)["sinr_db"].items():
            np.testing.assert_allclose(values, case["sinr_db"][name], atol=1e-6)
        for scheme, pilots in case["pilot_after"].items():
            solved = pilotdrift.solve(scheme=scheme, scheme_cell=case["target_cell"], **arrays)
            self.assertEqual(solved["pilot"], pilots)

    def test_an_archive_with_a_link_that_has_no_path(self):
        with np.load(FIXTURES / "input/everyday-2/solve-snapshot.npz") as archive:
            arrays = dict(archive)
        arrays["gain_db"][2, 0] = arrays["gain_db"][0, 5] = -np.inf
        self.assertAlmostEqual(pilotdrift.solve(**arrays)["sinr_db"]["asymptotic"][0], 65.586073, 5)
        self.assertIn("uplink_se", pilotdrift.solve(exact=True, draws=2, **arrays))
        with self.assertRaisesRegex(pilotdrift.InputError, "^gain: unknown key"):
            pilotdrift.solve(gain=1, **arrays)
        with self.assertRaisesRegex(pilotdrift.InputError, "needs scheme_cell"):
            pilotdrift.solve(scheme="spa", **arrays)


class Environment(unittest.TestCase):
    def make(self, **options):
        env = gymnasium.make("pilotdrift.env:Pilots-v0", **{**SHORT, **options}).unwrapped
        self.addCleanup(env.close)
        return env

    def test_gymnasiums_checker_has_no_complaint(self):
        for options in ({"neighbours": True}, {"cell": "all", "actions": "pilots"}):
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                check_env(self.make(duration_s=2, **options))

    def test_one_cell_that_plays_spa_among_spa_repeats_that_run(self):
        env = self.make(cell=3, scheme="spa")
        rewards, result = play(env, 7)
        self.assertEqual(result, measures("spa", seed=7))
        self.assertNotEqual(play(env, 8)[0], rewards)
        # An episode that is left half way changes nothing.
        env.step(weakest_first(env.reset()[0]))
        self.assertEqual(play(env, 7)[0], rewards)

    def test_rewards_add_up_to_the_measures(self):
        env = self.make(cell="all")
        rewards, result = play(env, 1)
        self.assertAlmostEqual(sum(rewards) / 4, result["cell_se_mean"], 4)
        env.churn_price = 0.5
        paid = sum(rewards) - sum(play(env, 1)[0])
        self.assertAlmostEqual(paid * 7 / 0.5 / 56 / 4, result["reassignments_per_user_s"], 4)

    def test_rewards_are_net_of_outages(self):
        outages = {"assignment.switch_outage_ms": 150, "handover.interruption_ms": 300, "users.mobility.speed_kmh": 100}
        rewards, result = play(self.make(cell="all", set={**SHORT["set"], **outages}), 1)
        self.assertLess(result["net_cell_se_mean"], 0.95 * result["cell_se_mean"])
        self.assertAlmostEqual(sum(rewards) / 4, result["net_cell_se_mean"], 4)

    def test_a_vector_environment_keeps_fractions_after_a_zero(self):
        envs = gymnasium.make_vec("pilotdrift.env:Pilots-v0", 2, cell="all", **SHORT)
        self.addCleanup(envs.close)
        observations, info = envs.reset(seed=1)
        while "measures" not in info:
            observations, *_, info = envs.step(np.stack([np.zeros((7, 12)), weakest_first(observations)[1]]))
        churn = play(self.make(cell="all"), 2)[1]["reassignments_per_user_s"]
        self.assertNotEqual(churn % 1, 0)
        self.assertEqual(list(info["measures"]["reassignments_per_user_s"]), [0, churn])

    def test_the_spaces_are_those_that_stable_baselines_takes(self):
        env = self.make(cell="all", actions="pilots", neighbours=True)
        for space in env.observation_space.values():
            self.assertEqual((type(space), space.dtype), (gymnasium.spaces.Box, np.float32))
        self.assertEqual(env.action_space.shape, (7 * 12,))

    def test_a_dropped_environment_ends_its_simulator(self):
        env = PilotEnv(**SHORT)
        env.reset(seed=1)
        process = env._episodes._process
        del env
        gc.collect()
        self.assertIsNotNone(process.poll())

    def test_the_least_user_is_rewarded_alone(self):
        env = self.make(cell="all", objective="min", set={"network.cells": 1, "users.per_cell": 1, "warmup_s": 0})
        rewards, result = play(env, 1)
        self.assertAlmostEqual(sum(rewards) / 4, result["user_se_mean"], 4)

    def test_equal_scores_keep_every_pilot(self):
        result = play(self.make(cell="all"), 1, lambda _: np.zeros((7, 12)))[1]
        # What a learner with ideal knowledge would have to be told is not counted.
        self.assertEqual(result, {**measures("keep"), "backhaul_bits_per_cell_s": None})

    def test_a_policy_runs_as_a_scheme(self):
        def assign_network(network):
            return pilotdrift.pilots_for(network, weakest_first(pilotdrift.observe(network)))

        as_scheme = measures(types.SimpleNamespace(assign_network=assign_network))
        self.assertEqual(play(self.make(cell="all"), 1)[1], as_scheme)

    def test_observations_and_wishes(self):
        env = self.make(actions="pilots", neighbours=True)
        observation, _ = env.reset(seed=1)
        site, rng = env.view, np.random.default_rng(0)
        rows = site.users.pilot
        np.testing.assert_array_equal(np.flatnonzero(observation["mask"]), rows)
        heard = 10.0 ** observation["log_heard"][1:, rows].T
        np.testing.assert_allclose(heard, site.network.gains(site.users.id)[:, 1:], rtol=1e-4)
        other = site.network.sites[2].users
        np.testing.assert_allclose(10.0 ** observation["log_neighbour_gain"][2, other.pilot], other.gain, rtol=1e-4)
        for _ in range(200):
            wishes = rng.integers(12, size=12)
            chosen = pilotdrift.pilots_for(site, wishes, actions="pilots")
            self.assertEqual(len(set(chosen)), len(rows))
            self.assertLessEqual(set(wishes[rows]), set(chosen))
        with self.assertRaisesRegex(ValueError, "NaN"):
            env.step(np.full(12, np.nan))

    def test_environments_run_in_parallel(self):
        with pickle.loads(pickle.dumps(self.make())) as copy:
            alone = [play(copy, seed)[0][:3] for seed in (4, 5)]
        envs = gymnasium.make_vec("pilotdrift.env:Pilots-v0", 2, vectorization_mode="async", **SHORT)
        self.addCleanup(envs.close)
        observations, _ = envs.reset(seed=4)
        for expected in zip(*alone):
            observations, rewards, *_ = envs.step(weakest_first(observations))
            self.assertEqual(tuple(rewards), expected)

    def test_a_dead_simulator_is_an_error_and_reset_starts_another(self):
        env = self.make()
        observation, _ = env.reset(seed=1)
        env._episodes._process.kill()
        with self.assertRaisesRegex(pilotdrift.RunError, "ended"):
            env.step(weakest_first(observation))
        np.testing.assert_equal(env.reset(seed=1)[0], observation)

    def test_what_cannot_work_is_refused(self):
        with self.assertRaisesRegex(pilotdrift.InputError, "from 0 to 18"):
            PilotEnv(cell=19)
        with self.assertRaisesRegex(pilotdrift.InputError, "Name one cell"):
            PilotEnv(cell="all", scheme="spa")
        with self.assertRaisesRegex(pilotdrift.InputError, "whole network"):
            self.make(scheme="joint").reset()


if __name__ == "__main__":
    unittest.main()
