import { existsSync } from 'node:fs';
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/text.js';
import { presentationOf } from '../../report/presentation.js';
import { namesIn } from '../../report/study/names.js';
import { findingsOf } from '../../study/sweep/findings.js';
import { StudyFolder } from '../../study/sweep/folder.js';
import { comparedLabel } from '../../study/sweep/plan.js';
import { foundRuns, resultsOf } from '../../study/sweep/reuse.js';
import { Pool } from '../../study/sweep/pool.js';
import { baselineOption, threadCount } from '../options/study.js';
import { interruptible } from '../terminal/interrupt.js';
import { printNotes } from '../terminal/output.js';
import type { ReportOptions } from '../usage/studies.js';
import { publish } from '../studies/publish.js';

export async function report(path: string, options: ReportOptions): Promise<void> {
  const threads = threadCount(options.workers);
  const folder = new StudyFolder(path);
  const contents = await folder.read();
  if (!contents) {
    const cause = existsSync(path) ? 'there is no study.json in it' : 'no such folder';
    throw new InputError(`${cause}. Give the --out folder of a study`, { file: path });
  }
  const { outline, runs } = contents;
  if (outline instanceof InputError) throw outline;
  const saved = resultsOf(foundRuns(outline, runs));
  if (saved.size === 0) throw new InputError('it holds no finished run', { file: path });
  const named = baselineOption(options.baseline);
  const findings = findingsOf(
    { ...outline, baseline: named ? comparedLabel(outline.axes, named) : outline.baseline },
    saved,
  );
  const only = options.only?.map((value) =>
    comparedLabel(outline.axes, { key: 'name', value, origin: '--only' }),
  );
  const presentation = presentationOf(options, namesIn(outline));
  const ids = new Set(outline.points.map(({ id }) => id));
  const unused = runs.filter(({ point, seed }) => ids.has(point) && !outline.seeds.includes(seed)).length;
  if (unused > 0)
    printNotes([`${counted(unused, 'saved run')} lie beyond the study's seeds, and are left out`]);
  // A recovered outline must be safe before the files that it came from are written again.
  if (contents.isRecovered) folder.saveOutline(outline);
  const pool = new Pool(threads);
  try {
    await interruptible((signal) =>
      publish({ ...findings, ...presentation }, folder, pool, signal, { ...options, only }),
    );
  } finally {
    await pool.close();
  }
}
