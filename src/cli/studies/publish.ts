import { join } from 'node:path';
import { counted, printable } from '../../core/text.js';
import type { Report } from '../../report/study/names.js';
import { writeReport } from '../../report/study/report.js';
import { narrowed } from '../../study/sweep/findings.js';
import type { StudyFolder } from '../../study/sweep/folder.js';
import type { Pool } from '../../study/sweep/pool.js';
import type { Label } from '../../study/sweep/study-file.js';
import { printLines, printNotes } from '../terminal/output.js';
import { Progress } from '../terminal/progress.js';
import type { ExtentOptions } from '../usage/studies.js';
import { findingsLines } from './text.js';

/** Writes the report into the folder, and prints its main table. */
export async function publish(
  whole: Report,
  folder: StudyFolder,
  pool: Pool,
  signal: AbortSignal,
  { only, all = false, figure = [] }: ExtentOptions & { readonly only?: readonly Label[] },
): Promise<void> {
  const report = only ? narrowed(whole, only) : whole;
  const progress = new Progress('drawing', 1);
  const { page, figures, tables, notes } = await writeReport(folder, report, {
    whole,
    all,
    named: figure,
    pool,
    signal,
    onDrawn: (share) => progress.update(share),
  }).finally(() => progress.clear());
  printLines(findingsLines(report));
  printNotes(notes);
  process.stderr.write(
    `wrote ${printable(join(folder.path, page))}, runs.csv, summary.csv, ${counted(tables, 'table')} and ${counted(figures, 'figure')}${all ? '' : '; --all gives the rest'}\n`,
  );
}
