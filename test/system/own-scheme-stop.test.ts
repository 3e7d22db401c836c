// A user's scheme must never trap them. How soon it stops is not timed here: none of these would ever stop by itself.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { MAIN, pilotdrift, tempFolder } from '../support/cli.js';
import { doing, SMALL } from '../support/own-scheme.js';
import { inTerminal } from '../support/tmux.mjs';

/** At its first call after 1.5 s it makes the file `stuck`, and runs `statement`, on line 3. */
const stuckIn = (statement) =>
  `import * as fs from 'node:fs'; import { execSync } from 'node:child_process';\n${doing(`if (timeS >= 1.5) { fs.writeFileSync('stuck', ''); ${statement} }`)}`;
const LOOP = 'for (;;);';

async function untilStuck(folder) {
  await expect.poll(() => existsSync(join(folder, 'stuck')), { timeout: 60_000 }).toBe(true);
}

async function stopped(statement, args, signal) {
  const cwd = tempFolder({
    'a.mjs': stuckIn(statement),
    's.yaml': 'set: { duration_s: 2, network.cells: 3 }',
  });
  const child = spawn(process.execPath, [MAIN, ...args, '--scheme', 'a.mjs'], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await untilStuck(cwd);
  child.kill(signal);
  // Its output closes only when no process holds it.
  const [status] = await once(child, 'close');
  return { cwd, status, stderr };
}

function expectTrace(cwd) {
  const { status, stdout, stderr } = pilotdrift(['replay', 'a.mcap', '--json'], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/stopped early/)]);
  expect(JSON.parse(stdout).duration_s).toBe(1.5);
}

test.each([
  [LOOP, 'SIGINT', 130, /which was at a.mjs:3\n$/],
  [LOOP, 'SIGTERM', 130, /which was at a.mjs:3\n$/],
  ["for (let i = 0; ; i++) if (i % 1e4 === 0) console.log('busy');", 'SIGINT', 130, /which was at a.mjs:3\n/],
  ['return (async () => { for (;;) await 0; })()', 'SIGTERM', 130, /without waiting/],
  ['return new Promise(() => setInterval(() => {}, 99))', 'SIGINT', 130, /without waiting/],
])('`%s` ends on %s, with every frame in its trace', async (statement, signal, status, note) => {
  const result = await stopped(statement, ['--record', 'a.mcap', ...SMALL], signal);
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(note) });
  expectTrace(result.cwd);
});

test.each([
  [['holdup', ...SMALL]],
  [['replay', 'steady']],
  [['study', 's.yaml', '--out', 'out', '--workers', '1']],
])('%j stops in a loop too', async (args) => {
  expect((await stopped(LOOP, args, 'SIGTERM')).status).toBe(130);
});

function onDashboard(files, flags, options = {}) {
  const folder = tempFolder(files);
  const args = flags.map((flag) => (flag in files ? join(folder, flag) : flag));
  const terminal = inTerminal([...args, ...SMALL], { width: 120, height: 40, ...options });
  onTestFinished(() => terminal.close());
  return terminal;
}

test.each([
  [LOOP, 'q', 130],
  [LOOP, 'C-c', 130],
  [LOOP, 'SIGTERM', 130],
  ['return new Promise(() => setInterval(() => {}, 99))', 'q', 0],
  ["execSync('while kill -0 $PPID; do sleep 0.2; done')", 'q', 130],
])('on the dashboard, `%s` ends on %s and leaves the terminal as it was', async (statement, stop, status) => {
  const terminal = onDashboard({ 'a.mjs': stuckIn(statement) }, ['--scheme', 'a.mjs', '--record', 'a.mcap']);
  await untilStuck(terminal.folder);
  if (stop === 'SIGTERM') process.kill(Number(readFileSync(join(terminal.folder, 'pid'), 'utf8')), stop);
  else terminal.press(stop);
  expect(await terminal.shows(/exit \d+/)).toMatch(new RegExp(`^before\\n[^]*exit ${status} icanon`));
  expect(terminal.tmux('display', '-p', '#{alternate_on} #{cursor_flag}')).toBe('0 1\n');
  if (statement.startsWith('execSync'))
    expect(pilotdrift(['replay', 'a.mcap', '--json'], { cwd: terminal.folder }).status).toBe(0);
  else expectTrace(terminal.folder);
});

test('a key that is typed while a slow scheme works is not lost, and its prints wait for the end', async () => {
  const slow = "process.stdout.write('PRINTED\\n'); while (!fs.existsSync('go-on'));";
  const terminal = onDashboard({ 'a.mjs': stuckIn(slow) }, ['--scheme', 'a.mjs']);
  await untilStuck(terminal.folder);
  terminal.press('c');
  await sleep(1000);
  terminal.tmux('run-shell', `touch ${join(terminal.folder, 'go-on')}`);
  expect(await terminal.shows(/Compare with/)).not.toMatch(/PRINTED/);
  terminal.press('C-c');
  await terminal.shows(/PRINTED\nexit 130/);
});

test("with a user's scheme, the dashboard still follows Ctrl-Z, fg and a new size", async () => {
  const terminal = onDashboard({ 'a.mjs': doing('') }, ['--scheme', 'a.mjs', '--paused'], {
    jobControl: true,
  });
  await terminal.shows(/PAUSED[^]*quit/);
  terminal.press('C-z');
  await terminal.shows(/stopped icanon/);
  expect(terminal.tmux('display', '-p', '#{alternate_on} #{cursor_flag}')).toBe('0 1\n');
  terminal.press('Enter');
  await terminal.shows(/PAUSED[^]*quit/);
  terminal.resize(130, 30);
  await terminal.shows(/^╭.{128}╮$/m);
  terminal.press('q');
  await terminal.shows(/exit 0 icanon/);
});

test("--compare takes a user's scheme, with its parameters", async () => {
  const second = `export const parameters = { word: 'usual' };
    export default ({ users, parameters }) => (console.log(parameters.word), users.map((user) => user.pilot));`;
  const flags = ['--scheme', 'a.mjs', '--compare', 'b.mjs', '--set', 'assignment.parameters.word=given'];
  const terminal = onDashboard({ 'a.mjs': doing(''), 'b.mjs': second }, flags);
  await terminal.shows(/a\.mjs.*b\.mjs/);
  await terminal.shows(/ [12]\.\d s/);
  terminal.press('q');
  expect(await terminal.shows(/exit 0/, '-S', '-999')).toMatch(/given/);
});
