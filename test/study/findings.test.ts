import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { seDistribution } from '../../src/study/sweep/distributions.js';
import { bestPoints } from '../../src/study/sweep/best.js';
import { findingsOf } from '../../src/study/sweep/findings.js';
import { summaryCsv } from '../../src/study/sweep/tables.js';
import { CELL_SE } from '../../src/study/sweep/measure-list.js';
import { outlineOf, restoredOutline, storedOutline } from '../../src/study/sweep/outline.js';
import { execute } from '../../src/study/sweep/run.js';
import { paretoFrontier, winnersByPrice } from '../../src/study/sweep/tuning.js';
import { runOf } from '../support/run.js';
import { madeUpReport, planOf } from '../support/study.js';

const CASES = `
set: { network.cells: 3 }
replications: 3
baseline: reuse 3
vary: { network.pilots: [12, 24] }
cases:
  spa:
  steady: { vary: { assignment.steady.bonus: [0, 1] } }
  reuse 3: { assignment.scheme: random, network.pilot_reuse: 3, network.pilots: 10 }
`;

test('a case may name its own scenario', async () => {
  const { points } = await planOf('set: { duration_s: 3 }\ncases: { a: { scenario: three-cells }, b: {} }');
  expect(points.map(({ scenario }) => [scenario.network.cells, scenario.duration_s])).toEqual([
    [3, 3],
    [19, 3],
  ]);
  await expect(planOf('cases: { a: { scenario: 3 } }')).rejects.toThrow(/scenario: must be a name or a file/);
});

test("a case's own value or list replaces the study's, and an outline is stored whole", async () => {
  const outline = outlineOf(await planOf(CASES), '9');
  expect(outline.points.map(({ labels, scheme, pilotLength }) => [...labels, scheme, pilotLength])).toEqual([
    ['spa', 12, null, 'spa', 12],
    ['spa', 24, null, 'spa', 24],
    ['steady', 12, 0, 'steady', 12],
    ['steady', 12, 1, 'steady', 12],
    ['steady', 24, 0, 'steady', 24],
    ['steady', 24, 1, 'steady', 24],
    ['reuse 3', 10, null, 'random', 30],
  ]);
  expect(restoredOutline(JSON.parse(JSON.stringify(storedOutline(outline))), '9')).toEqual(outline);
});

test.each([
  ['cases:\n  stedy:', /study.yaml:2: .*Did you mean steady/],
  ['cases: [spa]', /must be a section/],
  ['cases:\n  a: { seed: 2 }', /same seeds/],
  ['cases: { a: {} }\nvary: { assignment.scheme: [spa] }', /Make a case of each scheme/],
  ['cases:\n  a: { users.mobility.speed_kmh: 3 }\nvary:\n  users.mobility: [{ speed_kmh: 5 }]', /repeated/],
  ['cases: { spa: , steady: }\nbaseline: random', /study.yaml:2: .*It compares spa, steady/],
])('%j is refused', async (text, cause) => {
  await expect(planOf(text)).rejects.toThrow(cause);
});

const seAt = ([name, pilots, bonus], seed) => ({
  cell_se_mean: seed * (name === 'reuse 3' ? 10 : name === 'spa' ? 30 - pilots : pilots + bonus),
});

test('every point is paired with a baseline of one point, and each best with its best', async () => {
  const report = await madeUpReport(CASES, seAt);
  const ratios = (points) => points.map(({ comparison }) => comparison?.ratios.cell_se_mean.mean);
  expect(ratios(report.points)).toEqual([1.8, 0.6, 1.2, 1.3, 2.4, 2.5, undefined]);
  const againstSpa = await madeUpReport(CASES.replace('baseline: reuse 3', ''), seAt);
  expect(ratios(againstSpa.points)).toEqual([undefined, undefined, 12 / 18, 13 / 18, 4, 25 / 6, undefined]);
  expect(ratios(bestPoints(againstSpa).points)).toEqual([undefined, 25 / 18, 10 / 18]);
});

test('the frontier and the winner at each price are those of brute force', async () => {
  const random = new Random(1, 'frontier');
  const draws = Array.from({ length: 41 }, () => {
    const churn = random.below(2000) / 1000;
    return { cell_se_mean: 15 + Math.sqrt(churn) + random.below(300) / 1000, churn_per_user_s: churn };
  });
  const periods = draws.map((_, i) => i).slice(1);
  const { points } = await madeUpReport(
    `replications: 1\nvary: { assignment.period_ms: [${periods.join()}] }`,
    ([i]) => draws[i],
  );
  const beats = (a, b) =>
    a !== b && a.cell_se_mean >= b.cell_se_mean && a.churn_per_user_s <= b.churn_per_user_s;
  const unbeaten = periods.filter((i) => !periods.some((j) => beats(draws[j], draws[i])));
  expect(new Set(paretoFrontier(points, CELL_SE).map(({ labels }) => labels[0]))).toEqual(new Set(unbeaten));

  const winners = winnersByPrice(points);
  expect(winners.length).toBeGreaterThan(3);
  for (let priceMs = 0.05; priceMs < 1000; priceMs *= 1.05) {
    const net = (i) => draws[i].cell_se_mean * (1 - (draws[i].churn_per_user_s * priceMs) / 1000);
    const winner = winners.findLast(({ fromMs }) => (fromMs?.mean ?? 0) <= priceMs);
    expect(net(winner.point.labels[0])).toBe(Math.max(...periods.map(net)));
  }
});

test('a charged outage gives the price at which two net SEs are equal', async () => {
  const { points } = await madeUpReport(
    'set: { assignment.switch_outage_ms: 10 }\nreplications: 2\ncases: { spa: , steady: }',
    ([name]) => ({
      churn_per_user_s: 1,
      cell_se_mean: name === 'spa' ? 20 : 19,
      net_cell_se_mean: name === 'spa' ? 19.25 : 18.75,
    }),
  );
  expect(winnersByPrice(points)[1].fromMs.mean).toBeCloseTo(20, 9);
});

test.each([
  [19, false],
  [17, true],
])(
  'a price that costs over a tenth of the SE is an extrapolation: 20 against %d',
  async (se, extrapolated) => {
    const { points } = await madeUpReport('replications: 1\ncases: { spa: , keep: }', ([name]) =>
      name === 'spa' ? { cell_se_mean: 20, churn_per_user_s: 1 } : { cell_se_mean: se, churn_per_user_s: 0 },
    );
    expect(winnersByPrice(points)[1]).toMatchObject({ extrapolated });
  },
);

test("the distribution of SE is that of a run's frames, with waiting users at 0", async () => {
  const set = { duration_s: 10, 'network.cells': 7, 'network.pilots': 8, 'network.pilot_reuse': 7 };
  const { frames, header, world, summary } = runOf(set);
  const samples = frames.filter(({ block }) => block > header.warmupBlocks).flatMap(({ se }) => [...se]);
  const [point] = outlineOf(await planOf(JSON.stringify({ set })), '').points;
  const curve = seDistribution({
    ...point,
    results: await execute([{ scenario: world.scenario, holdup: false, inputs: null }]),
  });
  expect(summary.unserved_fraction).toBeGreaterThan(0.05);
  expect(curve).toHaveLength(32);
  for (const { value, share } of curve)
    expect(Math.abs(samples.filter((se) => se <= value).length / samples.length - share)).toBeLessThan(0.005);
});

test('one unbounded run leaves its point without a mean, and summary.csv says why', async () => {
  const outline = outlineOf(await planOf('replications: 2'), '');
  const results = new Map([
    ['0-1', { measures: { cell_se_mean: 20, churn_per_user_s: 1 } }],
    ['0-2', { measures: { cell_se_mean: null, churn_per_user_s: 1 }, null_reason: 'unbounded' }],
  ]);
  expect(summaryCsv(findingsOf(outline, results))).toMatch(
    /^cell_se_mean,0,+unbounded\nchurn_per_user_s,2,1,/m,
  );
});
