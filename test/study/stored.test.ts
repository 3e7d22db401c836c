// The stored folders are what releases wrote. Never make them again.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { presentationOf } from '../../src/report/presentation.js';
import { studyFigures } from '../../src/report/study/figures.js';
import { methodsOf } from '../../src/report/study/methods.js';
import { findingsOf } from '../../src/study/sweep/findings.js';
import { StudyFolder } from '../../src/study/sweep/folder.js';
import { outlineOf } from '../../src/study/sweep/outline.js';
import { foundRuns, resultsOf } from '../../src/study/sweep/reuse.js';
import { runsCsv, summaryCsv } from '../../src/study/sweep/tables.js';
import { planOf, storedStudy } from '../support/study.js';

const textOf = (...path) => readFileSync(join(...path), 'utf8');
const edit = (file, change) => writeFileSync(file, change(textOf(file)));

async function reportOf(path) {
  const folder = new StudyFolder(path);
  const { outline, runs } = await folder.read();
  if (outline instanceof Error) throw outline;
  const saved = resultsOf(foundRuns(outline, runs));
  folder.saveOutline(outline);
  return { ...findingsOf(outline, saved), ...presentationOf({}, []) };
}

test.each(['study-v1', 'study-v1-page', 'study-v2', 'study-v3'])(
  '%s gives its own tables again, byte for byte',
  async (name) => {
    const path = storedStudy(name);
    const report = await reportOf(path);
    expect([runsCsv(report), summaryCsv(report)]).toEqual(
      ['runs.csv', 'summary.csv'].map((file) => textOf(path, file)),
    );
  },
);

test("a first release's settings come from its page, and outlive it", async () => {
  const path = storedStudy('study-v1-page');
  const report = await reportOf(path);
  expect(report).toMatchObject({
    name: 'R&D <pilots>',
    baseline: 'spa',
    set: ['duration_s', 'network.cells', 'network.antennas'],
  });
  expect(report.points.map(({ scheme, pilotLength }) => `${scheme} ${pilotLength}`)).toEqual([
    'spa 10',
    'spa 20',
    'mine.mjs 10',
    'mine.mjs 20',
  ]);
  expect(methodsOf(report)).toMatch(/pilotdrift 0\.1\.0.*M = 64 antennas.*τp = 10 or 20 of/);
  expect(studyFigures(report).main.map(({ name }) => name)).toContain('se-distribution');
  for (const file of ['report.html', 'runs.csv']) rmSync(join(path, file));
  const again = await reportOf(path);
  expect([runsCsv(again), methodsOf(again)]).toEqual([runsCsv(report), methodsOf(report)]);
});

test("a folder of format 2 gives its report from the outline, with a scheme's parameter on a numeric axis", async () => {
  const path = storedStudy('study-v2');
  for (const file of ['runs.csv', 'summary.csv']) rmSync(join(path, file));
  const report = await reportOf(path);
  expect(report.baseline).toBe('mixed reuse');
  expect(methodsOf(report)).toMatch(
    /pilotdrift 0\.2\.0.*τp = 12 or 20 of.*are threshold = 1, 3 or 10 and fair = true\./,
  );
  const [best, { name, spec }] = studyFigures(report).main;
  expect(best.name).toBe('best');
  expect(name).toBe('cell_se_mean-by-assignment.parameters.threshold');
  expect(spec.data.values.map(({ x }) => x)).toEqual([null, 1, 3, 10]);
  expect(spec.layer.at(-1).encoding.x).toMatchObject({ type: 'quantitative', title: ['threshold'] });
});

test('a figure that a folder has no data for is left out with a word, and no setting is made up', async () => {
  const report = await reportOf(storedStudy('study-v1'));
  const { main, notes } = studyFigures(report);
  expect(main.map(({ name }) => name).filter((name) => name.endsWith('distribution'))).toEqual([
    'sinr-distribution',
  ]);
  expect(notes).toEqual([expect.stringMatching(/per-user SE is left out/)]);
  expect(methodsOf(report)).toMatch(/3 cells and 24 users/);
  expect(methodsOf(report)).not.toMatch(/antennas|km\/h|undefined|null/);
});

test('a runs.csv that a spreadsheet saved again still names the points; one that was sorted is refused', async () => {
  const [saved, sorted] = [0, 1].map(() => storedStudy('study-v1'));
  const original = textOf(saved, 'runs.csv');
  edit(
    join(saved, 'runs.csv'),
    (text) =>
      `\ufeff${text
        .replaceAll(',', ';')
        .replace(/(\d)\./g, '$1,')
        .replaceAll('\n', '\r\n')}`,
  );
  expect(runsCsv(await reportOf(saved))).toBe(original);
  const lines = original.split('\n');
  writeFileSync(join(sorted, 'runs.csv'), [0, 3, 4, 1, 2].map((i) => lines[i]).join('\n'));
  await expect(reportOf(sorted)).rejects.toThrow(/runs.csv has been changed/);
});

test('an unfinished study of the first release goes by the numbers of its points', async () => {
  const path = storedStudy('study-v1');
  rmSync(join(path, 'runs.csv'));
  expect(runsCsv(await reportOf(path))).toMatch(/^point 2,,2,2,1,3,24,18.327243,/m);
});

test('a measure of a later release is kept, and a later format is refused', async () => {
  const path = storedStudy('study-v1');
  edit(join(path, 'runs/d7613fb0741c.jsonl'), (text) => text.replaceAll('"cells":3', '"cells":3,"novel":7'));
  expect(summaryCsv(await reportOf(path))).toMatch(/^spa,novel,2,7,/m);
  edit(join(path, 'study.json'), (text) => text.replace('"format_version": 1', '"format_version": 99'));
  await expect(reportOf(path)).rejects.toThrow(/needs a newer pilotdrift/);
});

test.each(['study-v1', 'study-v1-page', 'study-v2'])(
  'no run of %s is reused, and the copy that is kept of it gives the same tables',
  async (name) => {
    const path = storedStudy(name);
    const folder = new StudyFolder(path);
    const { isCurrent, outline, runs } = await folder.read();
    expect(isCurrent).toBe(false);
    const copy = folder.keepSuperseded(outline, runs);
    folder.adopt(outlineOf(await planOf('replications: 1'), outline.program));
    expect((await folder.read()).runs).toEqual([]);
    const report = await reportOf(copy);
    expect([runsCsv(report), summaryCsv(report), report.program]).toEqual([
      textOf(path, 'runs.csv'),
      textOf(path, 'summary.csv'),
      outline.program,
    ]);
  },
);

test("the first release's runs of a user's scheme open without its files", async () => {
  const { points } = await reportOf(join(storedStudy('study-v1-imports'), 'out'));
  expect(points.map(({ means }) => means.cell_se_mean.count)).toEqual([2, 2]);
});
