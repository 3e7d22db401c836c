import { counted, printable } from '../../core/text.js';
import { edgeSeOf, hidesScheme, howChosen } from '../../report/study/names.js';
import { bestPoints, hasTuning } from '../../study/sweep/best.js';
import {
  intervalText,
  NO_INTERVAL,
  percentOver,
  type Findings,
  type PointFindings,
} from '../../study/sweep/findings.js';
import {
  CELL_SE,
  CHURN,
  HALF_LIFE,
  SERVED_EDGE_SE,
  UNSERVED,
  type Measure,
} from '../../study/sweep/measure-list.js';
import type { Plan } from '../../study/sweep/plan.js';
import { tableLines } from '../terminal/output.js';

const MOST_POINTS_LISTED = 60;

function sizeLine({ name, points, seeds }: Plan | Findings): string {
  const runs = counted(points.length * seeds.length, 'run');
  return printable(
    `${name}: ${runs} (${counted(points.length, 'point')} × ${counted(seeds.length, 'replication')})`,
  );
}

export function planLines(plan: Plan): string[] {
  return [
    sizeLine(plan),
    ...tableLines(
      plan.axes.map(({ key, labels }) => [`  ${key}`, labels.join(', ')]),
      'l',
    ),
  ];
}

interface Column {
  readonly title: string;
  readonly unit: string;
  readonly of: (point: PointFindings) => string;
}

function columnsOf(findings: Findings): Column[] {
  const { axes, points, se, measures, baseline } = findings;
  const keys = axes.map(({ key }, i): Column => ({
    title: key.slice(key.lastIndexOf('.') + 1),
    unit: '',
    of: ({ labels }) => String(labels[i] ?? ''),
  }));
  const mean = (title: string, { key, unit }: Measure, shownUnit = unit): Column => ({
    title,
    unit: shownUnit,
    of: ({ means }) => intervalText(means[key]),
  });
  const isHidden = points.some((point) => hidesScheme(findings, point));
  const gain: Column = {
    title: 'gain',
    unit: '%',
    of: (point) => (point.isBaseline ? '' : intervalText(percentOver(point, se), true)),
  };
  const edge = edgeSeOf(findings);
  return [
    ...keys,
    ...(isHidden ? [{ title: 'scheme', unit: '', of: ({ scheme }: PointFindings) => scheme }] : []),
    mean(se === CELL_SE ? 'cell SE' : 'net cell SE', se),
    ...(baseline === null ? [] : [gain]),
    mean(edge === SERVED_EDGE_SE ? 'served SE, p5' : 'user SE, p5', edge),
    mean('waiting', UNSERVED, 'share'),
    mean('churn', CHURN, '/user/s'),
    ...(measures.includes(HALF_LIFE) ? [mean('half-life', HALF_LIFE)] : []),
  ];
}

/** A table of the points, or of the best ones if the study compares cases that it tunes. */
export function findingsLines(findings: Findings): string[] {
  const best = bestPoints(findings);
  const atBest = findings.baseline !== null && hasTuning(findings) && best.points.length > 0;
  const shown = atBest ? best : findings;
  const { points, seeds, baseline, se } = shown;
  const columns = columnsOf(shown);
  const rows = points.slice(0, MOST_POINTS_LISTED).map((point) => columns.map(({ of }) => of(point)));
  const more = points.length - rows.length;
  const partial = points.some(({ means }) =>
    [se, edgeSeOf(shown), ...(shown.holdup ? [HALF_LIFE] : [])].some(
      ({ key }) => (means[key]?.count ?? 0) < seeds.length,
    ),
  );
  const alignments = columns.map(({ unit }) => (unit === '' ? 'l' : 'r')).join('');
  return [
    sizeLine(findings),
    '',
    ...tableLines([columns.map(({ title }) => title), columns.map(({ unit }) => unit), ...rows], alignments),
    ...(more > 0 ? [`and ${counted(more, 'more point')}; summary.csv lists all`] : []),
    '',
    ...(atBest ? [`${howChosen(best)} summary.csv has every point.`] : []),
    seeds.length === 1 ? `These are single runs: ${NO_INTERVAL}.` : 'Each ± is a 95% interval.',
    ...(baseline === null ? [] : [printable(`The gain is over ${baseline}, on the same seeds.`)]),
    ...(partial ? ['Some runs gave no value and are left out of a mean; summary.csv has the counts.'] : []),
  ];
}
