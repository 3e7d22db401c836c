import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ResultFolder } from '../../src/core/result-folder.js';
import { tempFolder } from '../support/cli.js';

function publish(path, files, { owner = 'report', earlier = [] } = {}) {
  const folder = new ResultFolder(path, owner, () => earlier);
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder.finish();
}

function contents(path) {
  const names = readdirSync(path, { recursive: true }).filter(
    (name) => !name.startsWith('.') && statSync(join(path, name)).isFile(),
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(path, name), 'utf8')]));
}

test('new results replace the old ones, and leave those of another command', () => {
  const path = tempFolder({ 'notes.txt': 'mine' });
  publish(path, { 'a.csv': '1', 'tables/b.tex': '1' });
  publish(path, { 'c.csv': '1' }, { owner: 'paper' });
  expect(publish(path, { 'a.csv': '2' })).toEqual([]);
  expect(contents(path)).toEqual({ 'notes.txt': 'mine', 'a.csv': '2', 'c.csv': '1' });
});

test('an edited file stays, with the new result beside it until it is gone', () => {
  const path = tempFolder();
  publish(path, { 'a.tex': '1', 'b.tex': '1' });
  for (const name of ['a.tex', 'b.tex']) writeFileSync(join(path, name), 'edited');
  expect(publish(path, { 'a.tex': '2' })).toEqual([
    expect.stringMatching(/a\.tex is kept.*a\.new\.tex/),
    expect.stringMatching(/b\.tex is no part of these results/),
  ]);
  publish(path, { 'a.tex': '3' });
  expect(contents(path)).toEqual({ 'a.tex': 'edited', 'a.new.tex': '3', 'b.tex': 'edited' });
  publish(path, {});
  expect(contents(path)).toEqual({ 'a.tex': 'edited', 'b.tex': 'edited' });
});

test('a command that was killed half-way still knows its files', () => {
  const path = tempFolder();
  publish(path, { 'a.csv': '1', 'b.csv': '1' });
  const killed = new ResultFolder(path, 'report');
  killed.write('a.csv', '2');
  killed.write('c.csv', '2');
  expect(publish(path, { 'a.csv': '3' })).toEqual([]);
  expect(contents(path)).toEqual({ 'a.csv': '3' });
});

test('nothing is written through a link, or removed outside the folder', () => {
  const root = tempFolder({ 'mine.yaml': 'seed: 1' });
  const path = join(root, 'out');
  publish(path, {});
  symlinkSync('../mine.yaml', join(path, 'a.csv'));
  const checksum = createHash('sha256').update('seed: 1').digest('hex');
  writeFileSync(join(path, '.pilotdrift-report.sha256'), `${checksum}  ../mine.yaml\n${checksum}  a.csv\n`);
  publish(path, { 'a.csv': '1' });
  expect(contents(root)).toMatchObject({
    'mine.yaml': 'seed: 1',
    'out/a.csv': 'seed: 1',
    'out/a.new.csv': '1',
  });
});

test("an earlier release's files are moved aside, once", () => {
  const path = tempFolder({ 'a.csv': 'old', 'b.csv': 'old', 'notes.txt': 'mine' });
  const earlier = ['a.csv', 'b.csv', 'c.csv'];
  expect(publish(path, { 'a.csv': '1' }, { earlier })).toEqual([expect.stringMatching(/moved 2 files/)]);
  expect(publish(path, { 'a.csv': '2' }, { earlier })).toEqual([]);
  expect(contents(path)).toEqual({
    'a.csv': '2',
    'notes.txt': 'mine',
    'earlier-release/a.csv': 'old',
    'earlier-release/b.csv': 'old',
  });
});
