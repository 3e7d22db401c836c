// A command replaces or removes only what it wrote and nobody has changed since, and never an input.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { pilotdrift, tempFolder } from '../support/cli.js';

const textOf = (...path) => fs.readFileSync(join(...path), 'utf8');

const INPUTS = {
  'my.yaml': 'duration_s: 1\nmovement: { file: walk.csv }\nsites: { file: sites.csv }\n',
  'walk.csv': 'time,id,x,y\n0,a,100,0\n4,a,200,0\n',
  'sites.csv': 'id,x,y\nA,0,0\nB,500,0\n',
  'mine.mjs': "export { keep as default } from './helper.mjs';",
  'helper.mjs': 'export const keep = ({ users }) => users.map((user) => user.pilot);',
};

test.each([
  ['my.yaml', 'the scenario'],
  ['soft-link', 'the scenario'],
  ['hard-link', 'the movement file'],
  ['sites.csv', 'the site list'],
  ['mine.mjs', 'the scheme'],
  ['helper.mjs', 'the scheme'],
])('--record %s --force is refused, since that is %s', (file, role) => {
  const cwd = tempFolder(INPUTS);
  fs.symlinkSync('my.yaml', join(cwd, 'soft-link'));
  fs.linkSync(join(cwd, 'walk.csv'), join(cwd, 'hard-link'));
  const args = ['run', 'my.yaml', '--scheme', 'mine.mjs', '--record', file, '--force'];
  expect(pilotdrift(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(role) });
  for (const [name, text] of Object.entries(INPUTS)) expect(textOf(cwd, name)).toBe(text);
});

test("report keeps a user's own picture and an edited table", () => {
  const cwd = tempFolder({
    's.yaml':
      'set: { duration_s: 2, network.cells: 3 }\nreplications: 2\nvary: { assignment.scheme: [random, spa] }',
  });
  expect(pilotdrift(['study', 's.yaml', '--out', 'out', '--workers', '1'], { cwd }).status).toBe(0);
  const tables = join(cwd, 'out/tables');
  const edited = fs.readdirSync(tables).find((name) => name.endsWith('.tex'));
  const pictures = fs.readdirSync(tables).map((name) => name.replace(/\w+$/, 'png'));
  for (const name of [edited, ...pictures]) fs.writeFileSync(join(tables, name), 'mine');
  const args = ['report', 'out', '--only', 'random', '--baseline', 'random', '--workers', '1'];
  expect(pilotdrift(args, { cwd })).toMatchObject({ status: 0, stderr: expect.stringContaining(edited) });
  for (const name of [edited, ...pictures]) expect(textOf(tables, name)).toBe('mine');
});

test("report moves an earlier release's report aside", () => {
  const cwd = tempFolder();
  fs.cpSync(packagePath('test/fixtures/stored/study-v1-page'), cwd, { recursive: true });
  const page = gunzipSync(fs.readFileSync(join(cwd, 'report.html.gz'))).toString();
  fs.writeFileSync(join(cwd, 'report.html'), page);
  const [figure] = /(?<=<code>)figures\/[\w.-]+/.exec(page);
  fs.mkdirSync(join(cwd, 'figures'));
  fs.writeFileSync(join(cwd, `${figure}.svg`), 'perhaps edited');
  expect(pilotdrift(['report', '.', '--workers', '1'], { cwd }).status).toBe(0);
  expect(textOf(cwd, `earlier-release/${figure}.svg`)).toBe('perhaps edited');
  expect(textOf(cwd, 'earlier-release/report.html')).toBe(page);
  expect(textOf(cwd, 'report.html')).not.toBe(page);
});

const HOLDUP = ['holdup', '--set', 'network.cells=3', '--duration', '8', '--starts', '6', '--out', '.'];

test("holdup leaves no stale result among the new ones, and keeps a user's file", () => {
  const cwd = tempFolder({ 'curve.csv': 'mine' });
  const periods = () => fs.readdirSync(cwd).filter((name) => name.startsWith('periods'));
  expect(pilotdrift([...HOLDUP, '--set', 'assignment.switch_outage_ms=5'], { cwd }).status).toBe(0);
  expect(periods()).toContain('periods.csv');
  expect(pilotdrift(HOLDUP, { cwd }).status).toBe(0);
  expect(periods()).toEqual([]);
  expect(textOf(cwd, 'curve.csv')).toBe('mine');
  expect(textOf(cwd, 'curve.new.csv')).toMatch(/^time_s,/);
});

test("paper moves an earlier release's results aside", () => {
  const earlier = { 'paper.json': '{ "claims": [] }', 'least-sinr.csv': 'perhaps edited' };
  const cwd = tempFolder(earlier);
  expect(pilotdrift(['paper', '--drops', '5', '--out', '.'], { cwd }).status).toBe(0);
  for (const [name, text] of Object.entries(earlier)) expect(textOf(cwd, 'earlier-release', name)).toBe(text);
  expect(textOf(cwd, 'least-sinr.csv')).toMatch(/^scheme,/);
});
