import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { packagePath, VERSION } from '../../src/core/package.js';
import { presentationOf } from '../../src/report/presentation.js';
import { studyFigures } from '../../src/report/study/figures.js';
import { namesIn } from '../../src/report/study/names.js';
import { parseText } from '../../src/scenario/document.js';
import { findingsOf } from '../../src/study/sweep/findings.js';
import { outlineOf } from '../../src/study/sweep/outline.js';
import { planStudy, runKey } from '../../src/study/sweep/plan.js';
import { runsOf } from '../../src/study/sweep/passes.js';
import { SINR_SHARES } from '../../src/study/sweep/result.js';
import { studyFrom } from '../../src/study/sweep/study-file.js';
import { tempFolder } from './cli.js';

export const planOf = async (text, amendments = {}) =>
  planStudy(studyFrom(parseText(text, 'study.yaml', '.'), 'study'), amendments);

/** The report of a study whose runs are made up: `measuresAt` is given a point's labels and the seed. */
export async function madeUpReport(text, measuresAt, options = {}) {
  const plan = await planOf(text);
  const results = runsOf(plan).map((run) => {
    const given = measuresAt(plan.points[run.point].labels, run.seed);
    const measures = { net_cell_se_mean: given.cell_se_mean, unserved_fraction: 0, ...given };
    return [runKey(run), { measures, sinr_db: SINR_SHARES.map((share) => 20 * share + run.point) }];
  });
  const outline = outlineOf(plan, VERSION);
  return { ...findingsOf(outline, new Map(results)), ...presentationOf(options, namesIn(outline)) };
}

/** The main figures and all the others. */
export function everyFigure(report) {
  const { main, others } = studyFigures(report);
  return [...main, ...others().flatMap(({ figures }) => figures)];
}

/** A copy of a folder that a release wrote. */
export function storedStudy(name: string) {
  const folder = join(tempFolder(), 'out');
  cpSync(packagePath(`test/fixtures/stored/${name}`), folder, { recursive: true });
  const page = join(folder, 'report.html');
  if (existsSync(`${page}.gz`)) writeFileSync(page, gunzipSync(readFileSync(`${page}.gz`)));
  rmSync(`${page}.gz`, { force: true });
  return folder;
}
