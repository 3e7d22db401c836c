// What each level of knowledge is worth on city without ageing, and what it costs to simulate. local was tuned on the seeds 1 to 5.
import { mean } from 'simple-statistics';
import { sharedEnvironment } from '../../dist/environment/sharing.js';
import { makeWorld } from '../../dist/environment/world.js';
import { Measures } from '../../dist/metrics/measures.js';
import { loadScenario } from '../../dist/scenario/load.js';
import { Simulation } from '../../dist/simulation/simulation.js';
import { step } from '../../dist/simulation/together.js';
import { ratioInterval } from '../../dist/study/intervals.js';
import { pairedRatio } from './support/paired.mjs';
import { timedRun } from './support/runs.mjs';

const SEEDS = Array.from({ length: 10 }, (_, i) => 11 + i);
const ROUNDS = 7;

const running = (scheme, knowledge = {}) => ({
  'radio.channel_ageing': false,
  assignment: { scheme, knowledge },
});
const CASES = {
  random: running('random'),
  local: running('local', { level: 'measured' }),
  noisy: running('local', { level: 'measured', load_error_db: 0.5 }),
  steady: running('steady'),
  shared: running('steady', { level: 'shared' }),
  halved: running('steady', { level: 'shared', report_ms: 480 }),
};

/** Each case's summary, from runs that share their users. */
async function summariesOf(seed) {
  const worlds = Object.values(CASES).map((set) =>
    makeWorld(loadScenario('city', { ...set, seed }), { movement: null, sites: null }),
  );
  const environment = sharedEnvironment(worlds);
  const runs = worlds.map((world) => new Simulation(world, { environment, frames: 'metricsOnly' }));
  const measures = runs.map(({ header }) => new Measures(header));
  while (await step(runs)) runs.forEach((run, i) => measures[i].add(run.take()));
  return Object.fromEntries(Object.keys(CASES).map((name, i) => [name, measures[i].summary()]));
}

function costOfSharing(scheme) {
  const [shared, ideal] = ['shared', 'ideal'].map(
    (level) => () => timedRun({ ...running(scheme, { level }), duration_s: 30 }),
  );
  return {
    name: `${scheme}: time under shared over ideal`,
    ...pairedRatio(ROUNDS, shared, ideal),
    atMost: 2,
  };
}

export default async function measure() {
  const seeds = [];
  for (const seed of SEEDS) seeds.push(await summariesOf(seed));
  const of = (name, key = 'cell_se_mean') => seeds.map((summaries) => summaries[name][key]);
  const gains = (name) =>
    seeds.map((summaries) => summaries[name].cell_se_mean - summaries.random.cell_se_mean);
  const percent = (over, under) => {
    const { mean: ratio, halfWidth } = ratioInterval(over, under);
    return {
      value: 100 * ratio,
      unit: '%',
      detail: `± ${(100 * halfWidth).toFixed(2)}, on ${SEEDS.length} seeds`,
    };
  };
  const bits = (name) => mean(of(name, 'backhaul_bits_per_cell_s'));
  return [
    {
      name: 'local under measured: cell SE over random',
      ...percent(gains('local'), of('random')),
      atLeast: 7.3,
    },
    { name: 'its pilot changes per user-second', value: mean(of('local', 'churn_per_user_s')), atMost: 0.4 },
    { name: 'with an error of 0.5 dB', ...percent(gains('noisy'), of('random')), atLeast: 6.5 },
    { name: 'its pilot changes per user-second', value: mean(of('noisy', 'churn_per_user_s')) },
    {
      name: "share of steady's gain that it keeps under shared",
      ...percent(gains('shared'), gains('steady')),
      atLeast: 90,
    },
    { name: 'its backhaul', value: bits('shared'), unit: 'bit/s per cell' },
    {
      name: 'share of the bits at half the rate of reports',
      value: bits('halved') / bits('shared'),
      atLeast: 0.49,
      atMost: 0.51,
    },
    costOfSharing('steady'),
    costOfSharing('greedy-lap'),
  ];
}
