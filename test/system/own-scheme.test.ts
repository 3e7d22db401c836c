// A mistake in a user's scheme must never corrupt a run, and must be easy to find.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAIN, pilotdrift, tempFolder } from '../support/cli.js';
import { doing, KEEP, SEEDED, SMALL } from '../support/own-scheme.js';

function run(files, ...flags) {
  const args = ['--scheme', Object.keys(files)[0], '--json', ...SMALL, ...flags];
  return pilotdrift(args, { cwd: tempFolder(files), timeout: 60_000 });
}

test.each([
  [{ 'a.mjs': doing('(1 + ') }, 2, /^error: a.mjs:2: cannot be loaded.*Unexpected token/],
  [{ 'a.mjs': `import './b.mjs';\n${doing('')}`, 'b.mjs': '\n\nlet = = 1' }, 2, /^error: b.mjs:3: /],
  [{ 'a.mjs': `\nimport { x } from './b.mjs';`, 'b.mjs': '' }, 2, /^error: a.mjs:2: .*export named 'x'/],
  [{ 'a.mjs': `import './b.mjs';` }, 2, /^error: a.mjs: .*Cannot find module.*b.mjs.*a.mjs\n$/],
  [{ 'a.cjs': '\n\nmodule.exports = (' }, 2, /^error: a.cjs:3: /],
  [{ 'a.cjs': "require('./b.cjs')", 'b.cjs': '\nnull.x' }, 2, /^error: b.cjs:2: /],
  [{ 'a.mjs': 'throw Object.create(null)' }, 2, /^error: a.mjs: cannot be loaded.*null prototype/],
  [{ 'a.mjs': 'await new Promise(() => {})' }, 1, /promise that never settles/],
  [{ 'a.mjs': doing('users[0].a.b') }, 1, /at site \d.*it threw: Cannot read.* \(a.mjs:2\)\n$/],
  [{ 'a.mjs': doing('throw Object.create(null)') }, 1, /^error: scheme a.mjs failed at site/],
  [{ 'a.mjs': doing("Promise.reject(new Error('late'))") }, 1, /unhandled: late \(a.mjs:2\)\n$/],
  [{ 'a.mjs': doing('return new Promise(() => {})') }, 1, /a.mjs failed: .*never settles/],
  [{ 'a.mjs': doing('process.exit(0)') }, 1, /did not finish/],
])('%j fails with its cause and no result', (files, status, message) => {
  expect(run(files)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
});

test('a run ends despite a timer, and whatever a scheme prints leaves the JSON whole', () => {
  const { status, stdout, stderr } = run({
    'a.mjs': `import { stdout } from 'node:process';
      import { log } from 'node:console';
      setInterval(() => {}, 1000);
      process.on('exit', () => console.info('four'));
      ${doing("console.log('one'); stdout.write('two\\n'); log('three')")}`,
  });
  expect([status, JSON.parse(stdout).scheme]).toEqual([0, 'a.mjs']);
  expect(stderr).toMatch(/^(one\ntwo\nthree\n)+four\n$/);
});

test('a scheme that changes what it is given is stopped, even outside strict mode', () => {
  expect(run({ 'a.mjs': doing('users.reverse()') }).stderr).toMatch(/\(a\.mjs:2\).*read-only: sort a copy/);
  const swap = doing('users[0] = users[1]').replace('export default', 'module.exports =');
  expect(run({ 'a.cjs': swap }).stderr).toMatch(/\(a\.cjs:2\).*read-only: sort a copy/);
});

const MEMBERS = `parameters: { word: 'usual' },
  admit(site, user, free) { console.log('admit'); return free[0]; },
  assignNetwork({ sites, parameters }) { console.log(parameters.word); return sites.map(({ users }) => ${KEEP}); }`;
const ONE_CELL = `({ users, parameters }) => { console.log(parameters.word); return ${KEEP}; }`;
const EXTRAS = `{ parameters: { word: 'usual' }, admit: (site, user, free) => (console.log('admit'), free[0]) }`;

test.each([
  ['a.mjs', `export default { ${MEMBERS} };`],
  ['a.cjs', `module.exports = { ${MEMBERS} };`],
  ['a.js', `module.exports = Object.assign(${ONE_CELL}, ${EXTRAS});`],
  ['a.cjs', `exports.mine = ${ONE_CELL}; Object.assign(exports, ${EXTRAS});`],
  ['a.cjs', `exports.__esModule = true; exports.default = ${ONE_CELL}; Object.assign(exports, ${EXTRAS});`],
])('%s may be written as %s', (name, text) => {
  const { status, stderr } = run({ [name]: text }, '--set', 'assignment.parameters.word=given');
  expect([status, new Set(stderr.trim().split('\n'))]).toEqual([0, new Set(['admit', 'given'])]);
});

test("each of hold-up's runs starts afresh", () => {
  const cwd = tempFolder({
    ...SEEDED,
    // Time goes back only if an instance sees a second run.
    'a.mjs': `import { seen } from './b.mjs';\n${doing("if (timeS < seen.timeS) throw 'reused'; seen.timeS = timeS")}`,
    'b.mjs': 'export const seen = { timeS: 0 };',
  });
  const { status, stdout } = pilotdrift(
    ['holdup', '--scheme', 'a.mjs', '--json', '--starts', '4', ...SMALL],
    { cwd },
  );
  expect([status, JSON.parse(stdout).scheme]).toEqual([0, 'a.mjs']);
});

function intoHead(cwd, args) {
  const script = '"$@" 2>&1 | head -c 1 >/dev/null; exit ${PIPESTATUS[0]}';
  return spawnSync('bash', ['-c', script, 'bash', process.execPath, MAIN, ...args], { cwd }).status;
}

test('with `| head`, the work is finished, and a failure keeps its status', () => {
  const print = "console.log('x'.repeat(9000))";
  const cwd = tempFolder({
    'a.mjs': doing(print),
    'b.mjs': doing(`${print}; if (timeS > 1.5) throw 1`),
    's.yaml': 'set: { duration_s: 2, network.cells: 3 }\nreplications: 2\n',
  });
  expect(intoHead(cwd, ['--scheme', 'a.mjs', '--record', 'a.mcap', ...SMALL])).toBe(0);
  const replayed = pilotdrift(['replay', 'a.mcap', '--json'], { cwd });
  expect([replayed.stderr, JSON.parse(replayed.stdout).duration_s]).toEqual(['', 2]);
  expect(intoHead(cwd, ['--scheme', 'b.mjs', ...SMALL])).toBe(1);
  expect(intoHead(cwd, ['study', 's.yaml', '--scheme', 'a.mjs', '--out', 'out', '--workers', '1'])).toBe(0);
  expect(existsSync(join(cwd, 'out/report.html'))).toBe(true);
  expect(intoHead(cwd, ['export', 'steady', '--table', 'users'])).toBe(0);
});
