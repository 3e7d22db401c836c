// A mistake in a user's scheme must never corrupt a study.
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pilotdrift, tempFolder } from '../support/cli.js';
import { doing, SEEDED, SMALL } from '../support/own-scheme.js';

const STUDY =
  'set: { duration_s: 2, network.cells: 3 }\nreplications: 3\nvary: { assignment.scheme: [spa] }\n';

function folderWith(files) {
  const cwd = tempFolder({ 's.yaml': STUDY, ...files });
  mkdirSync(join(cwd, 'node_modules/generator'), { recursive: true });
  writeFileSync(join(cwd, 'node_modules/generator/index.js'), SEEDED['generator.cjs']);
  return cwd;
}

/** As a shard, which draws nothing. */
function study(cwd, schemes, ...flags) {
  const args = ['study', 's.yaml', '--out', 'out', '--shard', '1/1', '--workers', '1', ...flags];
  return pilotdrift([...args, ...schemes.flatMap((file) => ['--scheme', file])], { cwd, timeout: 100_000 });
}

function savedRuns(cwd) {
  const runs = join(cwd, 'out/runs');
  return readdirSync(runs)
    .flatMap((name) => readFileSync(join(runs, name), 'utf8').trim().split('\n'))
    .map((line) => JSON.parse(line));
}

test.each([
  ['seeded.mjs', 'generator.mjs'],
  ['seeded.cjs', 'generator.cjs'],
  ['lazy.mjs', 'generator.mjs'],
])('a study of %s resumes in another folder, and is redone after %s is edited', (scheme, imported) => {
  const [first, cwd] = [folderWith(SEEDED), tempFolder()];
  expect(study(first, [scheme], '--replications', '1').status).toBe(0);
  cpSync(first, cwd, { recursive: true });
  expect(study(cwd, [scheme], '--dry-run').stdout).toMatch(/4 runs to do, 2 already done/);
  appendFileSync(join(cwd, imported), '\nstate = 2;');
  expect(study(cwd, [scheme])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/redoing 1 run of [^]*5 runs to do, 1 already done/),
  });
});

test('an edit while the study runs fails the runs, and none of them is saved', () => {
  const cwd = folderWith({
    'mine.mjs': `import './other.mjs';\nimport * as fs from 'node:fs';\n${doing("fs.appendFileSync('other.mjs', ';')")}`,
    'other.mjs': '',
  });
  expect(study(cwd, ['mine.mjs']).stderr).toMatch(
    /a file that it imports, was changed[^]*3 of 6 runs failed/,
  );
});

test.each(['1', '3'])(
  'wherever a scheme keeps its state, each run starts afresh, on %s workers',
  (workers) => {
    const cwd = folderWith(SEEDED);
    const schemes = ['seeded.mjs', 'seeded.cjs', 'mixed.cjs', 'lazy.mjs', 'global.mjs', 'packaged.mjs'];
    // Two points of each scheme, which would share a pass if that were safe.
    writeFileSync(join(cwd, 's.yaml'), STUDY.replace('[spa]', '[spa], assignment.switch_outage_ms: [0, 1]'));
    schemes.push('alone.mjs');
    expect(study(cwd, schemes, '--workers', workers).status).toBe(0);
    for (const seed of [1, 2, 3]) {
      const alone = pilotdrift(['--scheme', 'alone.mjs', '--json', '--seed', `${seed}`, ...SMALL], { cwd });
      const found = savedRuns(cwd).filter((run) => run.seed === seed && run.scheme !== 'spa');
      expect(found.map(({ measures }) => measures.cell_se_mean)).toEqual(
        Array(2 * schemes.length).fill(JSON.parse(alone.stdout).cell_se_mean),
      );
    }
  },
);

test.each([
  ["Promise.reject(new Error('late'))", /left an error unhandled: late \(bad.mjs:2\)/],
  ['setImmediate(() => { throw null; })', /left an error unhandled: null/],
  ['process.exit(0)', /ended its thread/],
  ['return new Promise(() => {})', /promise that never settles/],
  ['throw Object.create(null)', /it threw: \[Object: null prototype\]/],
])('`%s` fails its own runs alone', (statement, cause) => {
  const cwd = folderWith({ 'bad.mjs': doing(statement), 'good.mjs': doing('') });
  const { status, stderr } = study(cwd, ['bad.mjs', 'good.mjs']);
  expect(status).toBe(1);
  expect(stderr.match(/^a run failed.*/gm)).toEqual(Array(3).fill(expect.stringMatching(cause)));
  expect(
    savedRuns(cwd)
      .map(({ scheme }) => scheme)
      .sort((a, b) => a.localeCompare(b)),
  ).toEqual([...Array(3).fill('good.mjs'), ...Array(3).fill('spa')]);
});

test('a study ends despite a timer, and prints go to standard error, all of them', () => {
  const cwd = folderWith({
    'mine.mjs': `setInterval(() => {}, 1000);\nconsole.log('loaded');\n${doing("if (timeS > 1.5) process.stdout.write('last\\n')")}`,
  });
  const { status, stdout, stderr } = study(cwd, ['mine.mjs']);
  const alone = ['1', '2', '3'].map(
    (seed) => pilotdrift(['--scheme', 'mine.mjs', '--seed', seed, ...SMALL], { cwd }).stderr,
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringMatching(/^shard[^\n]*\n$/) });
  expect(stderr.match(/last/g)).toHaveLength(alone.join().match(/last/g).length);
});
