import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';

const ROOT = packagePath('');
const scratch = mkdtempSync(join(tmpdir(), 'pilotdrift-install-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function run(cwd, program, ...args) {
  return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

/** Packs a clone, since packing builds, and that would disturb the tests that are using this checkout. */
function tarball() {
  const clone = join(scratch, 'clone');
  run(scratch, 'git', 'clone', '--quiet', ROOT, clone);
  symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
  return join(clone, run(clone, 'npm', 'pack', '--silent').trim().split('\n').at(-1));
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(ROOT).href}`],
])('installed from %s', (name, source) => {
  const folder = join(scratch, name);
  const pilotdrift = (...args) => run(folder, join(folder, 'node_modules/.bin/pilotdrift'), ...args);

  beforeAll(() => {
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
    run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', '--engine-strict', source());
  });

  test('runs traffic', () => {
    expect(JSON.parse(pilotdrift('run', 'traffic', '--json')).users).toBe(187);
  });

  test('replays a bundled trace', () => {
    const [trace] = readdirSync(join(ROOT, 'traces')).filter((file) => file.endsWith('.mcap'));
    expect(
      JSON.parse(pilotdrift('replay', trace.replace('.mcap', ''), '--json')).cell_se_mean,
    ).toBeGreaterThan(1);
  });

  test('runs a study on two workers, and reports it for a paper', () => {
    writeFileSync(
      join(folder, 'study.yaml'),
      'set: { duration_s: 4 }\nreplications: 2\nvary: { assignment.scheme: [spa, steady] }\n',
    );
    pilotdrift('study', 'study.yaml', '--out', 'out', '--workers', '2');
    expect(readFileSync(join(folder, 'out/runs.csv'), 'utf8').trim().split('\n')).toHaveLength(5);
    expect(existsSync(join(folder, 'out/report.html'))).toBe(true);
    rmSync(join(folder, 'out/figures'), { recursive: true });
    pilotdrift('report', 'out', '--style', 'ieee');
    expect(readFileSync(join(folder, 'out/figures/se-distribution.pdf'), 'latin1')).toMatch(/^%PDF/);
  });

  test('runs a scheme in Python and one in Octave', () => {
    const examples = 'node_modules/pilotdrift/scenarios/schemes';
    const [builtIn, ...own] = [
      '--scheme=spa',
      `--scheme=${examples}/weakest_first.py`,
      `--scheme-command=octave -q ${examples}/weakest_first.m`,
    ].map((scheme) => JSON.parse(pilotdrift('run', '--duration=2', '--json', scheme)).cell_se_mean);
    expect(own).toEqual([builtIn, builtIn]);
  });

  test('its Python package installs with pip, and finds it from any folder', () => {
    const target = join(scratch, `${name} for Python`);
    const offline = ['--no-index', '--no-deps', '--no-build-isolation'];
    run(
      folder,
      'python3',
      '-m',
      'pip',
      'install',
      ...offline,
      '--target',
      target,
      './node_modules/pilotdrift/src/python',
    );
    const code = `import pilotdrift
with pilotdrift.PilotEnv(duration_s=1) as env:
    print(pilotdrift.run(duration_s=1)["cells"], env.reset()[0]["mask"].shape)`;
    expect(run(target, 'python3', '-c', code)).toBe('19 (12,)\n');
  });

  test("type-checks and runs the manual's TypeScript example", () => {
    const [, example] = /```ts\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'));
    const typed =
      '// @ts-expect-error The keys have types.\nexport const wrong = () => simulate({ network: { cells: true } });\n';
    writeFileSync(join(folder, 'example.ts'), example + typed);
    run(
      folder,
      join(ROOT, 'node_modules/.bin/tsc'),
      'example.ts',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
    );
    const lines = run(folder, process.execPath, 'example.js').trim().split('\n');
    expect(lines).toHaveLength(5);
    expect(Number(lines[0])).toBeGreaterThan(10);
  });
});
