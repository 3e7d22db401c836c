// A folder is a store of runs: after any edit, a resumed study gives what a fresh one does.
import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { pilotdrift, tempFolder } from '../support/cli.js';
import { storedStudy } from '../support/study.js';

const STUDY =
  'set: { duration_s: 2, network.cells: 3 }\nreplications: 2\nvary: { assignment.scheme: [spa] }\n';

/** No import names sign.json, and it is read at the first decision. */
const schemeWith = (statement = '') => `import * as fs from 'node:fs';
let sign;
export default function ({ users, pilots }) {
  sign ??= JSON.parse(fs.readFileSync('sign.json'));
  ${statement};
  const cleanest = [...pilots.keys()].sort((a, b) => sign * (pilots[a].contamination - pilots[b].contamination));
  return users.map((_, i) => cleanest[i]);
}`;

const LATE_PY = `import numpy as np
def assign(site):
    sign = int(open("sign.json").read())
    return np.argsort(sign * site.pilots.contamination)[: len(site.users)]
`;

/** Started by its name, as MATLAB's -batch does, so the command names no file. */
const BY_NAME = readFileSync(packagePath('scenarios/schemes/weakest_first.m'), 'utf8').replace(
  'contamination = message',
  "contamination = str2double(fileread('sign.json')) * message",
);

function workspace(scheme = 'mine.mjs', files = {}) {
  const cwd = tempFolder({ 's.yaml': STUDY, 'sign.json': '1', 'mine.mjs': schemeWith(), ...files });
  const flag = scheme.startsWith('octave') ? '--scheme-command' : '--scheme';
  const study = (out, ...flags) =>
    pilotdrift(['study', 's.yaml', '--out', out, '--workers', '1', flag, scheme, ...flags], { cwd });
  const read = (...path) => readFileSync(join(cwd, ...path), 'utf8');
  const edit = (file, from, to) => writeFileSync(join(cwd, file), read(file).replace(from, to));
  /** Resumes, compares with a fresh study, and returns what the resumed one said. */
  const resumed = (...flags) => {
    const { status, stderr } = study('out', ...flags);
    rmSync(join(cwd, 'fresh'), { recursive: true, force: true });
    study('fresh', ...flags);
    expect([status, read('out/runs.csv')]).toEqual([0, read('fresh/runs.csv')]);
    return stderr;
  };
  return { cwd, study, read, edit, resumed };
}

test('a new scheme, value or seed, or a comment, runs only what is new; a changed setting says so', () => {
  const { cwd, study, edit, resumed } = workspace();
  study('out');
  edit('s.yaml', '[spa]', '[keep, spa], network.pilots: [16, 12]');
  appendFileSync(join(cwd, 'mine.mjs'), '\n// A comment.');
  expect(resumed('--replications', '3')).toMatch(
    /^repeating 1 stored run as a check\n14 runs to do, 4 already done\n/,
  );
  expect(resumed('--set', 'network.antennas=64')).toMatch(
    /redoing 12 runs .*network.antennas was 100 and is 64/,
  );
  expect(study('out').stderr).toMatch(/\n0 runs to do, 12 already done/);
});

test.each([
  ['mine.mjs', {}],
  ['late.py', { 'late.py': LATE_PY }],
  ['octave -q --eval weakest', { 'weakest.m': BY_NAME }],
])('the runs of %s are redone once its weights change, and the old ones still report', (scheme, files) => {
  const { cwd, study, read, edit, resumed } = workspace(scheme, files);
  study('out');
  const before = read('out/runs.csv');
  edit('sign.json', '1', '-1');
  const said = resumed('--replications', '3');
  const [name = scheme] = Object.keys(files);
  expect(said).toMatch(`redoing 2 runs of ${name}: its stored run of seed`);
  expect(said).toMatch('4 runs to do, 2 already done');
  const [, kept] = /is kept in (.*)/.exec(said);
  for (const folder of [kept, 'out']) pilotdrift(['report', folder], { cwd });
  expect([read(kept, 'runs.csv'), read('out/runs.csv')]).toEqual([before, read('fresh/runs.csv')]);
});

test('shards that saw different weights are never merged', () => {
  const { study, edit, resumed } = workspace();
  study('out', '--replications', '4', '--shard', '1/2');
  edit('sign.json', '1', '-1');
  study('out', '--replications', '4', '--shard', '2/2');
  resumed('--replications', '4');
});

test('weights that change while the study runs fail every run of that scheme', () => {
  const { study, read } = workspace('mine.mjs', {
    'mine.mjs': schemeWith("fs.writeFileSync('sign.json', '-1')"),
  });
  expect(study('out')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/was changed while[^]*2 of 4 runs failed/),
  });
  expect(read('out/runs.csv').match(/was changed while/g)).toHaveLength(2);
  expect(study('out')).toMatchObject({ status: 0, stderr: expect.stringMatching(/2 runs to do/) });
});

test('a scheme with random numbers of its own runs, and the study says that it cannot be repeated', () => {
  const { study } = workspace('mine.mjs', { 'mine.mjs': schemeWith('sign = Math.random() - 0.5') });
  const longer = ['--set', 'assignment.period_ms=100'];
  expect(study('out', ...longer)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/another result each time/),
  });
});

test('a check that fails stops the study, and costs no stored run', () => {
  const { study, edit } = workspace();
  study('out');
  edit('sign.json', '1', '{');
  expect(study('out')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/cannot check the stored runs of mine/),
  });
  edit('sign.json', '{', '1');
  expect(study('out').stderr).toMatch('0 runs to do, 4 already done');
});

test("another build's runs are reused only if they repeat", () => {
  const { cwd, study, edit, resumed } = workspace('keep');
  study('out');
  const journal = join('out/runs', readdirSync(join(cwd, 'out/runs'))[0]);
  edit(journal, /"model":"\w+"/g, '"model":"other"');
  edit(journal, /("scheme":"spa".*?"cell_se_mean":)/g, '$11');
  expect(resumed()).toMatch(/redoing 2 runs of spa: .*Another build[^]*2 runs to do, 2 already done/);
});

test.each(['study-v1', 'study-v2'])(
  'a study in the folder of %s redoes every run, and keeps the old report',
  (name) => {
    const out = storedStudy(name);
    const { cwd, study, read } = workspace('keep');
    const before = readFileSync(join(out, 'runs.csv'), 'utf8');
    const { stderr } = study(out);
    expect(stderr).toMatch(
      /redoing every run: those in the folder are from pilotdrift 0\.[12]\.0[^]*\n4 runs to do\n/,
    );
    study('fresh');
    const [, kept] = /is kept in (.*)/.exec(stderr);
    pilotdrift(['report', kept], { cwd });
    expect([kept, out].map((folder) => readFileSync(join(folder, 'runs.csv'), 'utf8'))).toEqual([
      before,
      read('fresh/runs.csv'),
    ]);
  },
);
