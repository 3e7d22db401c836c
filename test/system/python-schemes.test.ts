import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test, vi } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { MAIN, pilotdrift, tempFolder } from '../support/cli.js';
import { inTerminal } from '../support/tmux.mjs';

const IN_PYTHON = ['--scheme', packagePath('scenarios/schemes/weakest_first.py')];
const IN_OCTAVE = ['--scheme-command', `octave -q '${packagePath('scenarios/schemes/weakest_first.m')}'`];
const KEEP = 'def assign(site):\n    return [user.pilot for user in site.users]\n';

function measures(args, options = {}) {
  const { status, stdout, stderr } = pilotdrift([...args, '--json'], options);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), scheme: undefined };
}

// The streets of `traffic` leave many pilots equally clean.
test.each([
  ['Python', 'city', 120, IN_PYTHON],
  ['Python', 'traffic', 20, IN_PYTHON],
  ['Octave', 'city', 10, IN_OCTAVE],
  ['Octave', 'traffic', 20, IN_OCTAVE],
])('SPA in %s gives the measures of spa on %s', (_, scenario, durationS, scheme) => {
  const run = ['run', scenario, '--duration', String(durationS)];
  expect(measures([...run, ...scheme])).toEqual(measures([...run, '--scheme', 'spa']));
});

test('Python sees all that JavaScript sees, and decides and admits alike', () => {
  const set = [
    'network={cells: 3, antennas: 32, pilot_plan: [{pilots: 3, reuse: 1}, {pilots: 2, reuse: 3}]}',
    'users={per_cell: 2, mobility: {speed_kmh: 200}}',
    'radio.channel.model=local-scattering',
    'assignment.parameters={shift: 2, on: true}',
  ].flatMap((setting) => ['--set', setting]);
  const [python, javaScript] = ['whole_view.py', 'whole-view.mjs'].map((name) => {
    const file = packagePath(`test/fixtures/schemes/${name}`);
    const { status, stdout, stderr } = pilotdrift([
      'run',
      '--duration=4',
      '--json',
      '--scheme',
      file,
      ...set,
    ]);
    expect(status, stderr).toBe(0);
    return {
      views: stderr.match(/^\[.*/gm).map((line) => JSON.parse(line)),
      ...JSON.parse(stdout),
      scheme: '',
    };
  });
  expect(python.views.length).toBeGreaterThan(15);
  expect(python).toEqual(javaScript);
});

test('it records, verifies, replays, explains and holds up', () => {
  const cwd = tempFolder();
  const small = ['three-cells', '--duration', '6'];
  const recorded = measures(['run', ...small, '--record', 'a.mcap', ...IN_PYTHON], { cwd });
  expect(measures(['replay', 'a.mcap', '--verify', ...IN_PYTHON], { cwd })).toEqual(recorded);
  expect(measures(['replay', 'a.mcap', ...IN_OCTAVE], { cwd })).toEqual(recorded);
  expect(measures(['explain', 'a.mcap', '--cell', '0', ...IN_PYTHON], { cwd }).picks).not.toHaveLength(0);
  const holdup = (scheme) => ({ ...measures(['holdup', ...small, '--starts', '3', ...scheme]), finding: '' });
  expect(holdup(IN_PYTHON)).toEqual(holdup(['--scheme', 'spa']));
});

test('the dashboard runs and compares it, and shows its prints afterwards', async () => {
  const file = join(tempFolder({ 'talks.py': `print("loaded", "once")\n${KEEP}` }), 'talks.py');
  const terminal = inTerminal(['run', ...IN_PYTHON, '--compare', file], { width: 120, height: 40 });
  onTestFinished(() => terminal.close());
  await terminal.shows(/Side by side[^]*talks\.py/);
  terminal.press('q');
  await terminal.shows(/loaded once[^]*exit 0/, '-S', '-200');
});

test("an exception shows Python's traceback after the site and the time, and no print reaches the results", () => {
  const cwd = tempFolder({
    'mine.py': `import os, helper
def assign(site):
    os.write(1, b"from C")
    return helper.fail() if site.time_s >= 1 else [user.pilot for user in site.users]`,
    'helper.py': 'def fail():\n    return 1 / 0\n',
  });
  const { status, stdout, stderr } = pilotdrift(['run', '--scheme', 'mine.py', '--json'], { cwd });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(
    /^(from C)+\nerror: scheme mine.py failed at site \d+, 1\.05 s: it raised ZeroDivisionError.*\nTraceback.*\n.*mine.py", line 4[^]*helper.py", line 2/,
  );
});

test.each([
  ['def assign(site:\n', 2, /mine.py: raised SyntaxError[^]*line 1/],
  ['import not_installed\n', 2, /No module named[^]*PILOTDRIFT_PYTHON/],
  ['def choose(site): pass\n', 2, /defines no function assign/],
  ['import os\ndef assign(site): os.kill(os.getpid(), 9)\n', 1, /0\.05 s: it was killed by SIGKILL/],
  ['def assign(site): return [float("nan")]\n', 1, /cannot be read as pilots/],
  [
    `seen = []\ndef assign(site):\n  seen.append(site); seen[0].neighbours(); return range(len(site.users))`,
    1,
    /earlier decision/,
  ],
])('%j ends the run clearly', (code, status, message) => {
  const cwd = tempFolder({ 'mine.py': code });
  const stderr = expect.stringMatching(message);
  expect(pilotdrift(['run', '--scheme', 'mine.py', '--json'], { cwd })).toMatchObject({ status, stderr });
});

/** A zombie has ended too. */
function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

test.each([
  ['a timeout', ['run', '--json', '--scheme-timeout', '3'], null, 1],
  ['Ctrl-C', ['run', '--json'], 'SIGINT', 130],
  ['SIGKILL', ['run', '--json'], 'SIGKILL', null],
  ['SIGKILL of a study', ['study', 'study.yaml', '--out', 'out', '--workers', '1'], 'SIGKILL', null],
])('neither a hung scheme nor its own child outlives %s', async (_, args, signal, status) => {
  const cwd = tempFolder({
    'study.yaml': 'replications: 1',
    'hangs.py': `import os, signal, subprocess
def assign(site):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    with open("part", "w") as file:
        print(os.getpid(), subprocess.Popen(["sleep", "100"]).pid, file=file, end="")
    os.rename("part", "pids")
    sum(range(10**10))`,
  });
  const child = spawn(process.execPath, [MAIN, ...args, '--scheme', 'hangs.py'], { cwd, stdio: 'ignore' });
  const exited = once(child, 'exit');
  await vi.waitUntil(() => existsSync(join(cwd, 'pids')), 60_000);
  const pids = readFileSync(join(cwd, 'pids'), 'utf8').split(' ');
  expect(pids.map(isRunning)).toEqual([true, true]);
  if (signal) child.kill(signal);
  expect((await exited)[0]).toBe(status);
  await vi.waitUntil(() => !pids.some(isRunning), 10_000);
});

test("it runs in the active environment's interpreter", () => {
  const cwd = tempFolder({ 'mine.py': `import sys\nprint(sys.executable)\n${KEEP}` });
  const printed = (env) =>
    pilotdrift(['run', '--scheme', 'mine.py', '--duration', '1'], {
      cwd,
      env: { ...process.env, ...env },
    }).stderr.trim();
  const active = join(cwd, 'bin/python');
  const usual = printed({});
  mkdirSync(join(cwd, 'bin'));
  symlinkSync(usual, active);
  expect(printed({ VIRTUAL_ENV: cwd })).toBe(active);
  expect(printed({ VIRTUAL_ENV: cwd, PILOTDRIFT_PYTHON: usual })).toBe(usual);
});

test('a study runs both languages, and reuses their runs after an edit that changes nothing', () => {
  const cwd = tempFolder({
    'study.yaml': 'set: { duration_s: 2 }\nreplications: 2\nvary: { assignment.scheme: [spa] }',
    'mine.py':
      'open("weights.bin", "rb").close()\ndef assign(site):\n    import late\n    return late.assign(site)\n',
    'late.py': readFileSync(IN_PYTHON[1]),
    'weights.bin': new Uint8Array([0, 255]),
    'mine.m': readFileSync(packagePath('scenarios/schemes/weakest_first.m')),
  });
  const schemes = ['--scheme', 'mine.py', '--scheme-command', 'octave -q mine.m'];
  const study = () =>
    pilotdrift(['study', 'study.yaml', '--out', 'out', '--workers', '2', ...schemes], { cwd });
  expect(study().status).toBe(0);
  const runs = parse(readFileSync(join(cwd, 'out/runs.csv')), { columns: true, bom: true });
  const of = (name) => runs.filter((run) => run['assignment.scheme'] === name).map((run) => run.cell_se_mean);
  expect(of('spa')).toHaveLength(2);
  expect([of('mine.py'), of('mine.m')]).toEqual([of('spa'), of('spa')]);
  for (const file of ['late.py', 'weights.bin', 'mine.m']) appendFileSync(join(cwd, file), '\n');
  expect(study()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/repeating 2 stored runs.*\n0 runs to do/),
  });
});

test.each([
  'site.users.gain.sort()',
  'site.users.sort()',
  'site.users = sorted(site.users)',
  'site.neighbours()[0].hears[0] = 1',
])('a scheme that does %s is stopped, and told to sort a copy', (statement) => {
  const file = join(tempFolder(), 'a.py');
  writeFileSync(file, KEEP.replace('\n', `\n    ${statement}\n`));
  const { status, stderr } = pilotdrift(['run', '--scheme', file, '--duration', '1', '--json']);
  expect(status).toBe(1);
  expect(stderr).toMatch(/read-only: sort a copy[^]*a\.py", line 2/);
});

test('under measured it has its totals and its own gains, gives its costs, and is stopped if it asks for more', () => {
  const cwd = tempFolder();
  const measured = ['--duration', '1', '--set', 'assignment.knowledge.level=measured'];
  const costs =
    'def costs(site):\n    return [site.totals / site.network.gain(id, site.cell) for id in site.users.id]\n';
  writeFileSync(join(cwd, 'a.py'), KEEP + costs);
  measures(['run', '--scheme', 'a.py', '--record', 'a.mcap', ...measured], { cwd });
  const { cost, total, gain } = measures(['explain', 'a.mcap', '--cell', '1', '--scheme', 'a.py'], { cwd });
  expect(cost[0][5]).toBeCloseTo(total[5] / gain[0], 6);
  for (const ask of ['site.neighbours()', 'site.network.memory']) {
    writeFileSync(join(cwd, 'b.py'), KEEP.replace('\n', `\n    ${ask}\n`));
    const { stderr } = pilotdrift(['run', '--scheme', 'b.py', '--json', ...measured], { cwd });
    expect(stderr).toMatch(/needs assignment.knowledge.level to be .*ideal, but it is measured/);
  }
});
