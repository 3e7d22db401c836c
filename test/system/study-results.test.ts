import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { pilotdrift, tempFolder } from '../support/cli.js';
import { runOf } from '../support/run.js';

const STUDY =
  'set: { duration_s: 4, network.cells: 7 }\nreplications: 3\nvary:\n  assignment.scheme: [greedy-lap, spa]\n';
const table = (...path) => parse(readFileSync(join(...path)), { columns: true, cast: true });

test('a study has the runs of `run`, paired intervals and a report, and resumes with only what is new', () => {
  const cwd = tempFolder({ 'study.yaml': STUDY });
  const study = (...args) => pilotdrift(['study', 'study.yaml', '--out', 'out', ...args], { cwd });
  expect(study('--replications', '2', '--shard', '1/1').stderr).toMatch(/4 runs to do/);
  appendFileSync(join(cwd, 'out/runs', readdirSync(join(cwd, 'out/runs'))[0]), '{"torn":');
  expect(study().stderr).toMatch(/^2 runs to do, 4 already done\nwrote [^\n]*\n$/);

  const [greedy, spa] = ['greedy-lap', 'spa'].map((scheme) =>
    [1, 2, 3].map(
      (seed) =>
        runOf({ duration_s: 4, 'network.cells': 7, seed, 'assignment.scheme': scheme }).summary.cell_se_mean,
    ),
  );
  expect(table(cwd, 'out/runs.csv').map((row) => row.cell_se_mean)).toEqual([...greedy, ...spa]);
  const differences = spa.map((value, i) => value - greedy[i]);
  const mean = differences.reduce((a, b) => a + b) / 3;
  // Student's t for two degrees of freedom has the closed form q·√(2/(1 − q²)), with q = 0.95.
  const halfWidth =
    0.95 *
    Math.sqrt(2 / (1 - 0.95 ** 2)) *
    Math.sqrt(differences.reduce((sum, each) => sum + (each - mean) ** 2, 0) / 2 / 3);
  const row = table(cwd, 'out/summary.csv').find(
    ({ measure, baseline }) => measure === 'cell_se_mean' && baseline === 'greedy-lap',
  );
  expect(row.diff_ci95_low).toBeCloseTo(mean - halfWidth, 6);
  expect(row.diff_ci95_high).toBeCloseTo(mean + halfWidth, 6);
  for (const ending of ['svg', 'pdf']) expect(existsSync(join(cwd, `out/figures/best.${ending}`))).toBe(true);

  expect(study('--set', 'network.antennas=64')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/redoing 6 runs/),
  });
});

test('a failed run gets a command that repeats it, and the others go on', () => {
  const cwd = tempFolder({
    'study.yaml': `${STUDY}holdup: true\n`,
    'bad one.mjs': 'export default () => [];',
  });
  const { status, stdout, stderr } = pilotdrift(
    ['study', 'study.yaml', '--out', 'out', '--scheme', './bad one.mjs', '--replications', '1'],
    { cwd },
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/one replication gives no interval/);
  const rows = table(cwd, 'out/runs.csv');
  expect(rows.map((row) => row.self_inflicted_per_user_s > 1)).toEqual([true, true, false]);
  const [, command] = /repeat it: pilotdrift (.*)/.exec(stderr);
  const words = command.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ''));
  expect(pilotdrift(words).stderr).toBe(`error: ${rows[2].error}\n`);
});
