import { existsSync, readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { packagePath } from '../../core/package.js';
import { ResultFolder } from '../../core/result-folder.js';
import { counted, quoted } from '../../core/text.js';
import { bestPoints, hasTuning } from '../../study/sweep/best.js';
import { missingRuns, whyUnbounded, type Findings } from '../../study/sweep/findings.js';
import type { StudyFolder } from '../../study/sweep/folder.js';
import type { Pool } from '../../study/sweep/pool.js';
import { runsCsv, summaryCsv } from '../../study/sweep/tables.js';
import { canDraw } from '../figure/fonts.js';
import type { FigureFiles } from '../figure/save.js';
import { STYLES } from '../figure/style.js';
import { latexTable } from '../table/latex.js';
import { csvTable } from '../table/table.js';
import type { FigureTask } from './figure-thread.js';
import { studyFigures, type StudyFigures } from './figures.js';
import { namesIn, type Report } from './names.js';
import { studyPage, type PageContent } from './page.js';
import type { StudyFigure } from './plot.js';
import { studyTables } from './tables.js';

const FIGURE_THREAD = packagePath('dist/report/study/figure-thread.js');
/** Each thread must load the drawing libraries, which takes as long as drawing about so many figures. */
const FEW_FIGURES = 8;
/** More threads than this would only cost memory. */
const MOST_FIGURES_AT_ONCE = 8;

export interface ReportOptions {
  /** For runs.csv and summary.csv, which keep every point whatever the report shows. */
  readonly whole: Findings;
  /** Whether to write every figure, table and format. */
  readonly all: boolean;
  /** The figures to draw besides the main ones. */
  readonly named: readonly string[];
  readonly pool: Pool;
  readonly signal: AbortSignal;
  /** Told the share of the figures that are done. */
  readonly onDrawn: (share: number) => void;
}

export interface Written {
  /** The name of the HTML page in the folder. */
  readonly page: string;
  readonly figures: number;
  readonly tables: number;
  /** What the report lacks, and why. */
  readonly notes: readonly string[];
}

function gapsIn(report: Report): string[] {
  const missing = missingRuns(report);
  const { points, seeds, baseline } = report;
  // Cases that tune different keys have no points in common, but their best points are paired.
  const compared = hasTuning(report) ? bestPoints(report).points : points;
  const unpaired = compared.filter(
    (point) => baseline !== null && !point.isBaseline && !point.comparison,
  ).length;
  const undrawable = namesIn(report)
    .flat()
    .map((name) => report.label(name))
    .find((label) => !canDraw(label, STYLES[report.style]));
  const unbounded = points.flatMap((point) => whyUnbounded(point, report.se.key) ?? []);
  return [
    unbounded.length > 0 &&
      `there is no mean SE at ${counted(unbounded.length, 'point')}. In the first such run, ${unbounded[0]}`,
    undrawable !== undefined &&
      `the figures' font lacks a character of ${quoted(undrawable)}; --label gives it another name`,
    unpaired > 0 &&
      `the baseline, ${baseline}, has no point with the varied values of ${counted(unpaired, 'other point')}, so there is no paired difference or ratio there`,
    seeds.length === 1 &&
      hasTuning(report) &&
      'there are no best points, since one seed must choose them and another measure them',
    missing > 0 &&
      `${missing} of the ${points.length * seeds.length} runs have not been done, and are left out of every table and figure`,
    points.some(({ scheme }) => scheme === '') &&
      'the study was never finished, so its folder does not name the points; they go by number',
    points.some(({ settings }) => !('network.antennas' in settings && 'radio.sinr' in settings)) &&
      'this folder does not record every setting, so the paragraph of methods is incomplete',
  ].filter((note) => note !== false);
}

/** What a report of release 0.1 or 0.2 consists of. Its page names each figure and table. */
function earlierReportFiles(folder: string): string[] {
  const page = join(folder, 'report.html');
  const html = existsSync(page) ? readFileSync(page, 'utf8') : '';
  const listed = [...html.matchAll(/<code>((figures|tables)\/[\w.-]+)<\/code>/g)].flatMap(([, stem, kind]) =>
    (kind === 'tables' ? ['tex', 'csv'] : ['svg', 'pdf', 'png', 'vl.json']).map(
      (ending) => `${stem}.${ending}`,
    ),
  );
  return ['runs.csv', 'summary.csv', ...listed, 'report.html'];
}

/** The main figures, and those of the others that are asked for. */
function chosenFigures(
  report: Report,
  all: boolean,
  named: readonly string[],
): PageContent['figures'] & Pick<StudyFigures, 'notes'> {
  const { main, others, notes } = studyFigures(report);
  const sections = all || named.length > 0 ? others() : [];
  const known = [...main, ...sections.flatMap(({ figures }) => figures)].map(({ name }) => name);
  const unknown = named.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`this study has no figure ${quoted(unknown)}. It has ${known.join(', ')}`, {
      file: '--figure',
    });
  const chosen = sections.map(({ heading, figures }) => ({
    heading,
    figures: figures.filter(({ name }) => all || named.includes(name)),
  }));
  return { main, others: chosen, notes };
}

/** The numbers go first, so that a figure that fails loses none of them. */
export async function writeReport(
  folder: StudyFolder,
  report: Report,
  { pool, signal, onDrawn, whole, all, named }: ReportOptions,
): Promise<Written> {
  const figures = chosenFigures(report, all, named);
  const out = new ResultFolder(folder.path, 'report', () => earlierReportFiles(folder.path));
  out.write('runs.csv', runsCsv(whole));
  out.write('summary.csv', summaryCsv(whole));
  const { main, others } = studyTables(report);
  const tables = { main, others: all ? others : [] };
  const allTables = [...tables.main, ...tables.others];
  for (const table of allTables) {
    out.write(`tables/${table.name}.tex`, latexTable(table));
    out.write(`tables/${table.name}.csv`, table.csv ?? csvTable(table));
  }
  const drawn = [...figures.main, ...figures.others.flatMap((part) => part.figures)];
  const svgs = new Map<StudyFigure, string>();
  const draw = async (figure: StudyFigure): Promise<void> => {
    const task: FigureTask = { spec: figure.spec, style: report.style, everyFormat: all };
    const files = await (pool.size > 1 && drawn.length > FEW_FIGURES
      ? pool.call<FigureFiles>(FIGURE_THREAD, task)
      : (await import('./figure-thread.js')).default(task));
    // Drawing on this thread never waits, so Ctrl-C needs a turn of the event loop to arrive.
    await setImmediate();
    signal.throwIfAborted();
    out.writeEach(`figures/${figure.name}`, files);
    svgs.set(figure, files.svg);
    onDrawn(svgs.size / drawn.length);
  };
  await pool.each(drawn, signal, draw, MOST_FIGURES_AT_ONCE);
  const notes = [...gapsIn(report), ...figures.notes];
  const page = out.write('report.html', studyPage(report, { figures, svgs, tables, notes }));
  return { page, figures: drawn.length, tables: allTables.length, notes: [...notes, ...out.finish()] };
}
