import { join } from 'node:path';
import type { Findings } from '../study/sweep/findings.js';
import type { StudyFolder } from '../study/sweep/folder.js';
import type { Pool } from '../study/sweep/pool.js';
import type { FigureTask } from './study-figure-thread.js';
import type { StudyFigure } from './study-figures.js';
import { studyPage, type DrawnFigure } from './study-page.js';

const FIGURE_THREAD = new URL('study-figure-thread.js', import.meta.url);

export interface ReportOptions {
  readonly pool: Pool;
  readonly signal: AbortSignal;
  /** Told how many figures are done. */
  readonly onDrawn: (count: number) => void;
}

/** Draws the figures on the pool's threads, saves them, and writes report.html. */
export async function writeReport(
  folder: StudyFolder,
  findings: Findings,
  figures: readonly StudyFigure[],
  { pool, signal, onDrawn }: ReportOptions,
): Promise<void> {
  const drawn: DrawnFigure[] = [];
  let count = 0;
  await pool.each([...figures.entries()], signal, async ([i, figure]) => {
    const task: FigureTask = { folder: join(folder.path, 'figures'), name: figure.name, spec: figure.spec };
    drawn[i] = { ...figure, svg: await pool.call<string>(FIGURE_THREAD, task) };
    onDrawn(++count);
  });
  folder.write('report.html', studyPage(findings, drawn));
}
