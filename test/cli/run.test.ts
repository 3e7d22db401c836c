import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { MAIN, pilotdrift, tempFolder } from '../support/cli.js';

test('the same seed gives the same bytes, and another seed does not', () => {
  const [first, again, other] = ['1', '1', '2'].map(
    (seed) => pilotdrift(['--json', '--duration', '5', '--seed', seed]).stdout,
  );
  expect(again).toBe(first);
  expect(JSON.parse(other).cell_se_mean).not.toBe(JSON.parse(first).cell_se_mean);
});

test('a SUMO file runs through --movement, with all its movers', () => {
  const { stdout, stderr } = pilotdrift([
    'run',
    '--movement',
    packagePath('scenarios/grid-city.fcd.xml.gz'),
    '--json',
  ]);
  expect(JSON.parse(stdout).users).toBe(187);
  expect(stderr).toMatch(/^note: 19 sites centred on the movement, widened/m);
});

test('a printed scenario runs from another folder, and a pipe gets the table', () => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'mine.yaml'), pilotdrift(['scenarios', 'traffic']).stdout);
  expect(pilotdrift(['mine.yaml'], { cwd }).stdout).toMatch(
    /^traffic: greedy-lap, seed 1, 19 cells, 187 users[^]*Cell SE, mean +\d/,
  );
});

test.each([
  [['ctiy'], /Did you mean city\?/],
  [['sovle', 'x.json'], /Did you mean solve\?/],
  [['--sede', '1'], /Did you mean --seed\?/],
  [['--seed', 'x'], /--seed: seed: must be a whole number/],
  [['--scheme', 'greedy'], /--scheme: assignment.scheme: must be greedy-lap, /],
])('%j gets status 2 and no stack trace', (args, message) => {
  const { status, stdout, stderr } = pilotdrift(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

// On Windows, `kill` ends a process outright and cannot stand for Ctrl-C.
test.skipIf(process.platform === 'win32')('Ctrl-C gives status 130', async () => {
  // The scheme speaks once the run is under way.
  const cwd = tempFolder({
    'tell.mjs': 'export default (site) => (console.log("on"), site.users.map((user) => user.pilot));',
  });
  const child = spawn(process.execPath, [MAIN, '--duration', '100000', '--scheme', './tell.mjs'], { cwd });
  onTestFinished(() => void child.kill());
  await once(child.stderr, 'data');
  child.stderr.resume();
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
});

test('a headless run loads its bundle, and no package such as Ink, Vega or BullMQ', () => {
  const cwd = tempFolder({
    'hooks.mjs': `import { writeSync } from 'node:fs';
      export const load = (url, context, next) => (writeSync(2, url + '\\n'), next(url, context));`,
    'spy.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
  });
  const env = { ...process.env, NODE_OPTIONS: '--import ./spy.mjs' };
  const { stderr } = pilotdrift(['--duration', '1', '--headless'], { cwd, env });
  expect(stderr).toMatch(/bundle\/simulation\.js/);
  expect(stderr).not.toMatch(/\/node_modules\/|bundle\/vega/);
  expect(existsSync(packagePath('dist/bundle/vega.js'))).toBe(true);
});

test('--compare without a terminal is refused, not ignored', () => {
  expect(pilotdrift(['--compare', 'steady'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/--compare: needs the dashboard/),
  });
});
