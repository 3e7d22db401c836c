import { parse } from 'csv-parse/sync';
import { mean, sampleStandardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { drawFigure } from '../../src/report/figure/save.js';
import { studyFigures } from '../../src/report/study/figures.js';
import { foundIn } from '../../src/report/study/found.js';
import { studyTables } from '../../src/report/study/tables.js';
import { latexTable } from '../../src/report/table/latex.js';
import { bestPoints } from '../../src/study/sweep/best.js';
import { findingsOf, percentOver } from '../../src/study/sweep/findings.js';
import { outlineOf } from '../../src/study/sweep/outline.js';
import { runsOf } from '../../src/study/sweep/passes.js';
import { runKey } from '../../src/study/sweep/plan.js';
import { winnersByPrice } from '../../src/study/sweep/tuning.js';
import { madeUpReport, planOf } from '../support/study.js';

const bestRows = (report) => parse(studyTables(report).main[0].csv, { columns: true, cast: true, bom: true });

test('among points with equal true means, the best gains nothing, and its interval holds 95% of the time', async () => {
  const plan = await planOf(`set: { network.cells: 3 }\nreplications: 6
cases: { keep: , spa: { vary: { assignment.period_ms: [1, 2, 3, 4, 5, 6, 7, 8] } } }`);
  const [outline, runs] = [outlineOf(plan, ''), runsOf(plan)];
  const random = new Random(1, 'equal means');
  const trials = Array.from({ length: 1000 }, () => {
    const results = runs.map((run) => [runKey(run), { measures: { cell_se_mean: 100 + random.normal() } }]);
    const findings = findingsOf(outline, new Map(results));
    const highest = Math.max(...findings.points.slice(1).map(({ means }) => means.cell_se_mean.mean));
    return { ...percentOver(bestPoints(findings).points[1], findings.se), flattered: highest - 100 };
  });
  const gains = trials.map((trial) => trial.mean);
  expect(Math.abs(mean(gains))).toBeLessThan((3 * sampleStandardDeviation(gains)) / Math.sqrt(gains.length));
  // The expected highest of 8 standard normal values is 1.424, and each mean is of 6.
  expect(mean(trials.map(({ flattered }) => flattered))).toBeCloseTo(1.424 / Math.sqrt(6), 1);
  const covered = mean(trials.map((trial) => Number(Math.abs(trial.mean) < trial.halfWidth)));
  expect(Math.abs(covered - 0.95)).toBeLessThan(0.02);
});

const LETTER = `
set: { network.cells: 3, handover.interruption_ms: 50 }
replications: 4
tuning_seeds: 2
vary: { users.mobility.speed_kmh: [3, 30], network.pilots: [12, 24] }
cases:
  keep:
  ours: { assignment.scheme: harmonic }
`;

/** `ours` has the higher cell SE. Net, its first seeds favour 24 pilots and its last ones 12. */
const letterAt = ([name, speed, pilots], seed) => ({
  cell_se_mean: name === 'ours' ? 100 - pilots : 50,
  net_cell_se_mean:
    name === 'keep' ? 20 + (pilots === 12) * 5 : 27 - speed / 3 + (seed <= 2 ? pilots : 24 - pilots),
  churn_per_user_s: 1,
});

test('with a price, net SE chooses each point and the winner, and later seeds measure them', async () => {
  const report = await madeUpReport(LETTER, letterAt);
  expect(
    bestRows(report).map((row) => [
      row.case,
      row['users.mobility.speed_kmh'],
      row['network.pilots'],
      row.percent,
    ]),
  ).toEqual([
    ['keep', 3, 12, 0],
    ['keep', 30, 12, 0],
    ['ours', 3, 24, 4],
    ['ours', 30, 24, -32],
  ]);
  expect(bestRows(report)[3]).toMatchObject({
    measure: 'net_cell_se_mean',
    scheme: 'harmonic',
    n: 2,
    mean: 17,
  });
  const latex = latexTable(studyTables(report).main[0]);
  expect(latex).toMatch(
    /keep & \$0\$ & \{\\boldmath\$0\$\} \\\\\nours \(harmonic\) & \{\\boldmath\$\+4[.0]*\$\} & \$-32/,
  );
  expect(latex).toContain('chosen on seeds 1 to 2, and measured on seeds 3 to 4');
  const [{ name, spec }] = studyFigures(report).main;
  expect([name, spec.data.values.map(({ x, mean: percent }) => `${x} ${percent}`)]).toEqual([
    'best',
    ['3 0', '30 0', '3 4', '30 -32'],
  ]);
  expect(foundIn(report)[0].topic).toMatch(/^Net cell SE/);
});

test('one seed gives no best point of a tuned case, and seeds must be left to measure', async () => {
  const report = await madeUpReport(LETTER.replace('4\ntuning_seeds: 2', '1'), letterAt);
  expect(bestPoints(report).points).toEqual([]);
  expect(studyTables(report).main.map(({ name }) => name)).not.toContain('best');
  await expect(planOf(LETTER, { replications: 2 })).rejects.toThrow(/leaves none of the 2 replications/);
});

test('a point that lacks a hard seed is not chosen for that', async () => {
  const report = await madeUpReport(
    'replications: 6\nvary: { assignment.period_ms: [1, 2] }',
    ([period], seed) => ({ cell_se_mean: period === 1 && seed === 1 ? null : 10 * seed + period }),
  );
  expect(bestPoints(report).points[0].labels).toEqual([2]);
});

test('what handovers cost stays in the net SE at every price of a switch', async () => {
  const { points } = await madeUpReport(
    'set: { handover.interruption_ms: 50 }\nreplications: 2\ncases: { spa: , keep: }',
    ([name]) =>
      name === 'spa'
        ? { cell_se_mean: 20, net_cell_se_mean: 18, churn_per_user_s: 1 }
        : { cell_se_mean: 19, net_cell_se_mean: 17.8, churn_per_user_s: 0 },
  );
  // 18 − 20·t = 17.8 at t = 10 ms.
  expect(winnersByPrice(points)[1].fromMs.mean).toBeCloseTo(10, 9);
});

test('backhaul is an axis, without the points that have none, and a baseline need not vary its keys', async () => {
  const report = await madeUpReport(
    `set: { network.cells: 3 }\nreplications: 2
cases: { keep: , joint: , steady: { vary: { assignment.knowledge.delay_ms: [100, 200] } } }`,
    ([name, delay]) => ({
      cell_se_mean: { keep: 10, joint: 13 }[name] ?? 10 + 200 / delay,
      backhaul_bits_per_cell_s: name === 'steady' ? 1e6 / delay : name === 'keep' ? 0 : null,
    }),
  );
  const { spec, caption } = studyFigures(report).main.find(({ name }) => name.endsWith('-by-backhaul'));
  expect(spec.data.values.map((row) => `${row.backhaul} ${row.mean}`)).toEqual([
    '0 1',
    '10000 1.2',
    '5000 1.1',
  ]);
  expect(caption).toMatch(/not known are left out/);
  expect(bestRows(report).map(({ percent }) => percent)).toEqual([0, 30, 20, 10]);
});

test('long names that differ only at their ends are whole in every main figure', async () => {
  const name = (end) => `Proposed graph-based assignment with neighbour knowledge and a filter, bonus ${end}`;
  const cases = Object.fromEntries(['0.05', '0.50'].map((end) => [name(end), {}]));
  const report = await madeUpReport(JSON.stringify({ replications: 2, cases }), () => ({ cell_se_mean: 1 }), {
    style: 'ieee',
  });
  const { main } = studyFigures(report);
  expect(main.map((figure) => figure.name)).toEqual(['best', 'se-distribution']);
  for (const { spec } of main) {
    const { svg } = await drawFigure(spec, 'ieee', false);
    const text = svg.replace(/<[^>]*>/g, ' ').replace(/ +/g, ' ');
    for (const whole of Object.keys(cases)) expect(text).toContain(whole);
    expect(Number(/width="([\d.]+)"/.exec(svg)[1])).toBeLessThanOrEqual(251);
  }
});

const MINE = { name: 'weights-read.mjs', source: {}, imports: [], digest: '', parameters: { threshold: 0 } };

test.each([
  ['harmonc: { network.pilots: 24 }', /study.yaml:2: harmonc: .*would run greedy-lap. Did you mean harmonic/],
  ['SPA: {}', /Did you mean spa/],
  ['steady at 100 ms: { assignment.period_ms: 100 }', /Did you mean steady/],
  ['greedy-lap-mutal: {}', /Did you mean greedy-lap-mutual/],
  ['weights-read: { vary: { assignment.parameters.threshold: [1, 2] } }', /Did you mean weights-read.mjs/],
  ['spa: { assignment.scheme: keep }', /runs keep under the name of another scheme/],
  [
    'ours: { vary: { assignment.parameters.threshold: [1, 2] } }',
    /runs greedy-lap, which has no such parameter/,
  ],
  ['harmonic: { assignment.steady.bonus: 1 }', /runs harmonic, which has no such parameter/],
])('the case %j is refused', async (text, cause) => {
  await expect(planOf(`cases:\n  ${text}`, { schemes: [MINE] })).rejects.toThrow(cause);
});

test('a name that misleads nobody is taken', async () => {
  const { points } = await planOf(`cases:
  GreedyLAP: {}
  greedy-lap at 1 s: { assignment.period_ms: 1000 }
  random waypoint: { users.mobility.model: random-waypoint }
  load: { users.per_cell: 4 }
  uma: {}`);
  expect(points).toHaveLength(5);
});

test("against churn, every point is divided by the tuned baseline's best", async () => {
  const report = await madeUpReport(
    `set: { network.cells: 3 }\nreplications: 3
cases: { keep: { vary: { network.pilots: [12, 24] } }, spa: { vary: { assignment.period_ms: [100, 500] } } }`,
    ([name, pilots, period]) => ({
      cell_se_mean: name === 'keep' ? 240 / pilots : period / 10,
      churn_per_user_s: 1,
    }),
  );
  const { spec } = studyFigures(report).main.find(({ name }) => name === 'cell_se_mean-ratio-by-churn');
  expect(spec.data.values.map((row) => row.mean)).toEqual([1, 0.5, 2.5]);
});
