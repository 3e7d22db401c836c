// Clusters against the NumPy reference: its tables of results, its speed, and how the cost grows.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { mean, sampleStandardDeviation } from 'simple-statistics';
import { makeWorld } from '../../dist/environment/world.js';
import { Measures } from '../../dist/metrics/measures.js';
import { loadScenario } from '../../dist/scenario/load.js';
import { Simulation } from '../../dist/simulation/simulation.js';
import { pairedRatio } from './support/paired.mjs';
import { flagsOf, peakMb, SCRIPT_MODEL } from './support/runs.mjs';

const TEN_TIMES = { 'network.cells': 1009 };

/**
 * From `cellfree_distinct.py 20`, each with its 95% interval: sum SE, percent over random, and 5th percentile. The last two
 * rows have the SE of `cellfree_run.py 20`, whose `random` and `ngo-greedy` let users of one master share a pilot.
 */
const CELL_FREE = {
  random: [[179.7, 3.8], null, [1.63, 0.11]],
  'ngo-greedy': [
    [180.1, 3.8],
    [0.22, 0.25],
    [1.61, 0.12],
  ],
  scalable: [
    [183.8, 3.7],
    [2.28, 0.35],
    [1.78, 0.13],
  ],
  'greedy-lap': [
    [183.9, 3.7],
    [2.38, 0.37],
    [1.79, 0.13],
  ],
};
/** On city, by cluster size, in percent: random over that with one site, and greedy-lap over random. */
const CITY = {
  1: [null, [4.4, 0.5]],
  3: [
    [7.4, 0.7],
    [5.2, 0.7],
  ],
  7: [
    [10.4, 0.7],
    [4.7, 0.6],
  ],
};

function run(name, set) {
  const start = process.cpuUsage();
  const world = makeWorld(loadScenario(name, set), { movement: null, sites: null });
  const simulation = new Simulation(world, { frames: 'metricsOnly' });
  const measures = new Measures(simulation.header);
  let frames = 0;
  for (let tick = simulation.advance(); tick; tick = simulation.advance(), frames++) measures.add(tick);
  const { user, system } = process.cpuUsage(start);
  return { summary: measures.summary(), ms: (user + system) / 1000 / frames };
}

function overSeeds(count, name, set) {
  const timing = { duration_s: 17, warmup_s: 5 };
  return Array.from(
    { length: count },
    (_, i) => run(name, { ...SCRIPT_MODEL, ...timing, ...set, seed: i + 1 }).summary,
  );
}

const percentOver = (runs, base) =>
  runs.map((each, i) => 100 * (each.cell_se_mean / base[i].cell_se_mean - 1));

/** The two have different seeds, so their errors add. Among 17 such figures, chance alone may take one to 1.5. */
function against(name, values, reference) {
  if (!reference) return [];
  const interval = (2.09 * sampleStandardDeviation(values)) / Math.sqrt(values.length);
  return {
    name: `${name}: distance from the reference`,
    value: Math.abs(mean(values) - reference[0]) / Math.hypot(interval, reference[1]),
    unit: 'joint 95% intervals',
    atMost: 1.5,
    detail: `${mean(values).toFixed(2)} ± ${interval.toFixed(2)}, against ${reference.join(' ± ')}`,
  };
}

function tables() {
  const runs = Object.fromEntries(
    Object.keys(CELL_FREE).map((scheme) => [
      scheme,
      overSeeds(20, 'cell-free', { 'assignment.scheme': scheme }),
    ]),
  );
  const city = (scheme, sites) =>
    overSeeds(20, 'city', { 'assignment.scheme': scheme, 'network.cluster_sites': Number(sites) });
  const cellular = city('random', 1);
  return [
    ...Object.entries(CELL_FREE).flatMap(([scheme, [total, percent, edge]]) => [
      against(
        `cell-free, ${scheme}, sum SE`,
        runs[scheme].map((each) => each.cells * each.cell_se_mean),
        total,
      ),
      against(`cell-free, ${scheme}, percent over random`, percentOver(runs[scheme], runs.random), percent),
      against(
        `cell-free, ${scheme}, 5th percentile`,
        runs[scheme].map((each) => each.user_se_p5),
        edge,
      ),
    ]),
    ...Object.entries(CITY).flatMap(([sites, [overOne, overRandom]]) => {
      const random = city('random', sites);
      return [
        against(`city, ${sites} sites, random over one site`, percentOver(random, cellular), overOne),
        against(
          `city, ${sites} sites, greedy-lap over random`,
          percentOver(city('greedy-lap', sites), random),
          overRandom,
        ),
      ];
    }),
  ].flat();
}

const REFERENCE_FRAME = `
import time
from cellfree import own_pilots
from cellfree_run import spectral_efficiency, world
start = time.process_time()
for net in world(1, [0.83] * 299):
    spectral_efficiency(net, own_pilots)
print((time.process_time() - start) / 300 * 1000)`;

function referenceFrame() {
  const env = {
    ...process.env,
    OMP_NUM_THREADS: '1',
    OPENBLAS_NUM_THREADS: '1',
    PYTHONDONTWRITEBYTECODE: '1',
  };
  // These would hold OpenBLAS to slower code than it picks by itself.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  const cwd = fileURLToPath(new URL('../fixtures/reference', import.meta.url));
  return { ms: Number(execFileSync('python3', ['-c', REFERENCE_FRAME], { cwd, env })) };
}

export default function measure() {
  const figures = tables();
  // Like the reference's frame, these run no scheme.
  const frame = (set) => () =>
    run('cell-free', {
      ...SCRIPT_MODEL,
      'assignment.scheme': 'random',
      'assignment.policy': 'never',
      ...set,
    });
  return [
    ...figures,
    {
      name: 'a frame with its gains: speed over the reference',
      ...pairedRatio(9, referenceFrame, frame({})),
      atLeast: 5,
    },
    {
      name: 'a frame with ageing: cost over one without',
      ...pairedRatio(5, frame({ 'radio.channel_ageing': true }), frame({})),
    },
    {
      name: '1,009 sites and 404 users, with all defaults: cost over 100 and 40',
      ...pairedRatio(
        3,
        () => run('cell-free', { ...TEN_TIMES, duration_s: 20 }),
        () => run('cell-free', { duration_s: 20 }),
      ),
      atMost: 15,
    },
    {
      name: 'their memory',
      value: peakMb('run', 'cell-free', '--json', '--duration', '20', ...flagsOf(TEN_TIMES)),
      unit: 'MB',
      atMost: 1000,
    },
  ];
}
