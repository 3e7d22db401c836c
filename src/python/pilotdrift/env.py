"""The Gymnasium environment. `gymnasium.make("pilotdrift.env:Pilots-v0", ...)` makes one too."""

from __future__ import annotations

from collections.abc import Mapping
from math import prod
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._encoding import LEAST_LOG, MOST_LOG, Actions, Observation, observe, pilots_for
from ._protocol import InputError, Message, RunError
from ._simulator import Episodes, Name, Scenario, scenario_arguments
from ._views import Network, Site

try:
    import gymnasium
    from gymnasium import spaces
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("PilotEnv needs Gymnasium: pip install gymnasium", name="gymnasium") from error

_SEEDS = 2**32
_COUNTS = {"seed", "cells", "users"}
_REWARDED = {"sum": "bits_per_hz", "min": "least_bits_per_hz"}


def _check_choice(name: str, value: str, choices: list[str]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be {' or '.join(map(repr, choices))}, but is {value!r}")


def _with_floats(measures: Message) -> Message:
    """JSON writes 0.0 as 0. A vector environment would take that for the type of all, and round the others down."""
    return {
        key: float(value) if type(value) is int and key not in _COUNTS else value for key, value in measures.items()
    }


class PilotEnv(gymnasium.Env[Observation, NDArray[Any]], gymnasium.utils.EzPickle):
    """An episode is one run, and a step goes from one decision to the next.

    Args:
        scenario, duration_s, set: As for `run`.
        cell: The cell that the agent decides for, or "all" for every cell at once.
        scheme: The name or file of what the other cells run, in place of the scenario's.
        actions: "scores" or "pilots"; see `pilots_for`.
        neighbours: Also observe the gains at the other sites, which a real site would have to be told.
        objective: The reward is the data sent until the next decision, in bit/Hz: the "sum" over a cell's users, or
            that of whoever is worst off at each moment, "min". Outages count, as in net SE. For all cells it is
            their mean.
        churn_price: Taken off the reward for each reassignment, in bit/Hz.

    Attributes:
        view: The `Site` or `Network` of the latest observation, for observations of your own.
    """

    def __init__(
        self,
        scenario: Scenario = "city",
        cell: int | Literal["all"] = 0,
        *,
        scheme: Name | None = None,
        duration_s: float | None = None,
        set: Mapping[str, Any] | None = None,
        actions: Actions = "scores",
        neighbours: bool = False,
        objective: Literal["sum", "min"] = "sum",
        churn_price: float = 0,
        render_mode: None = None,
    ) -> None:
        _check_choice("actions", actions, ["scores", "pilots"])
        _check_choice("objective", objective, list(_REWARDED))
        if render_mode is not None:
            raise TypeError("PilotEnv has no render_mode. To watch a policy, run it as a scheme on the dashboard")
        gymnasium.utils.EzPickle.__init__(
            self,
            scenario,
            cell,
            scheme=scheme,
            duration_s=duration_s,
            set=set,
            actions=actions,
            neighbours=neighbours,
            objective=objective,
            churn_price=churn_price,
        )
        self.churn_price = churn_price
        self.view: Site | Network | None = None
        self._cell = None if cell == "all" else cell
        self._actions = actions
        self._neighbours = neighbours
        self._rewarded = _REWARDED[objective]
        self._arguments = scenario_arguments(scenario, set, cell=self._cell, scheme=scheme, duration=duration_s)
        self._deciding = False
        self._episodes = self._start()
        self._make_spaces(self._episodes.shape["cells"], self._episodes.shape["pilots"])

    def _start(self) -> Episodes:
        decides = ["assignNetwork" if self._cell is None else "assign"]
        return Episodes({"name": "agent", "decides": decides, "outcomes": True}, *self._arguments)

    def _make_spaces(self, cells: int, pilots: int) -> None:
        first = (cells,) if self._cell is None else ()
        rows = (*first, pilots)
        shapes = {"log_gain": rows, "log_received": rows, "log_contamination": rows, "log_noise": (*first, 1)}
        if self._neighbours:
            shapes.update(log_heard=(*first, cells, pilots), log_neighbour_gain=(*first, cells, pilots))
        boxes = {key: spaces.Box(LEAST_LOG, MOST_LOG, shape) for key, shape in shapes.items()}
        # Stable-Baselines3 normalizes only boxes, and takes discrete actions only in one dimension.
        self.observation_space = spaces.Dict({"mask": spaces.Box(0, 1, rows), **boxes})
        scored = self._actions == "scores"
        self.action_space = spaces.Box(-1, 1, rows) if scored else spaces.MultiDiscrete([pilots] * prod(rows))

    def _next(self) -> tuple[Observation, Message]:
        moment = self._episodes.session.next_question()
        question = moment.question
        self.view = Network(moment) if self._cell is None else Site(moment, question["site"])
        self._deciding = question["type"] != "end"
        return observe(self.view, neighbours=self._neighbours), question

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """`seed` is the run's own, as in `run`. Without one it is drawn from the last, and `info` names it."""
        super().reset(seed=seed)
        run_seed = int(self.np_random.integers(_SEEDS)) if seed is None else seed % _SEEDS
        if not self._episodes.running:
            self._episodes.close()
            self._episodes = self._start()
        with self._episodes.exchange():
            self._episodes.reset(run_seed)
            observation, question = self._next()
        if not self._deciding:
            raise RunError(f"with seed {run_seed}, cell {self._cell} never has a user to decide for")
        return observation, {"seed": run_seed, "time_s": float(question["timeS"])}

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """The run's end truncates the episode, and `info` then has its "measures"."""
        if self.view is None or not self._deciding:
            raise gymnasium.error.ResetNeeded("call reset() first: no episode is under way")
        pilots = pilots_for(self.view, action, actions=self._actions)
        self._deciding = False
        with self._episodes.exchange():
            self._episodes.session.answer(pilots)
            observation, question = self._next()
        outcome = question["outcome"]
        info: dict[str, Any] = {
            "time_s": float(question["timeS"]),
            "bits_per_hz": np.array(outcome["bitsPerHz"], dtype=float),
            "least_bits_per_hz": np.array(outcome["leastBitsPerHz"], dtype=float),
            "reassignments": np.array(outcome["reassignments"]),
        }
        rewards = info[self._rewarded] - self.churn_price * info["reassignments"]
        reward = rewards.mean() if self._cell is None else rewards[self._cell]
        if "measures" in question:
            info["measures"] = _with_floats(question["measures"])
        return observation, float(reward), False, not self._deciding, info

    def close(self) -> None:
        self._deciding = False
        self._episodes.close()


gymnasium.register("Pilots-v0", entry_point="pilotdrift.env:PilotEnv")
