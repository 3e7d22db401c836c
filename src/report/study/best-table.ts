/** The main table: each case at its best, in percent over the baseline. It fits one column of a paper. */
import { alternatives } from '../../core/text.js';
import type { BestPoints } from '../../study/sweep/best.js';
import { intervalText, percentOver, type PointFindings } from '../../study/sweep/findings.js';
import { groupedBy, highest, isAttainable, isCondition, meanOf } from '../../study/sweep/tuning.js';
import { csvTable, type Estimate, type Table } from '../table/table.js';
import {
  baselineName,
  caseName,
  hidesScheme,
  howChosen,
  intervalsNote,
  keyPhrase,
  keyTitle,
  withUnit,
  type Report,
} from './names.js';

type Best = Report & BestPoints;

/** More conditions than this, or longer ones, do not fit side by side in a column. */
const ACROSS = { mostConditions: 3, mostLetters: 24 };

/** Its rows are the cases under each of the conditions, with the chosen settings and every measure. */
function wholeCsv(best: Best): string {
  const { axes, points, measures, se, baseline } = best;
  const varied = axes.filter((axis) => !axis.comparesSchemes);
  const keys = [
    'case',
    'scheme',
    ...varied.map(({ key }) => key),
    'pilot_length',
    'measure',
    'baseline',
    'n',
  ];
  const rows = points.map((point) => ({
    keys: [
      best.label(caseName(best, point)),
      point.scheme,
      ...varied.map((axis) => best.label(point.labels[axes.indexOf(axis)] ?? '')),
      String(point.pilotLength ?? ''),
      se.key,
      best.label(baseline ?? ''),
      String(point.means[se.key]!.count),
    ],
    values: [point.means[se.key], percentOver(point, se), ...measures.map(({ key }) => point.means[key])].map(
      (interval) => ({ interval }),
    ),
  }));
  const values = ['mean', 'percent', ...measures.map(({ key }) => key)];
  return csvTable({ keys: keys.map((key) => ({ key })), values: values.map((key) => ({ key })), rows });
}

/** Such as "30 km/h". A number without a unit, or one of several, needs the name of its key. */
function conditionText(best: Best, { labels }: PointFindings): string {
  const conditions = best.axes.filter(isCondition);
  const phrases = conditions.flatMap((axis) => {
    const label = labels[best.axes.indexOf(axis)];
    if (label === null) return [];
    const text = best.label(label);
    const isClear = typeof label === 'string' || (conditions.length === 1 && withUnit(axis, text) !== text);
    return (isClear ? withUnit : keyPhrase)(axis, text);
  });
  return phrases.join(', ');
}

/** Nothing if no case has a best point. */
export function bestTable(best: Best): Table[] {
  const { axes, points, se, seeds, baseline } = best;
  if (points.length === 0) return [];
  const groups = groupedBy(axes, points, isCondition);
  const winners = groups
    .map((group) => group.filter(isAttainable))
    .flatMap((rivals) => (rivals.length > 1 ? highest(rivals, (point) => meanOf(point, se)) : []));
  const nameOf = (point: PointFindings): string =>
    best.label(caseName(best, point)) + (hidesScheme(best, point) ? ` (${best.label(point.scheme)})` : '');
  const estimate = (point: PointFindings | undefined, inPercent: boolean): Estimate => {
    const interval = point && (inPercent ? percentOver(point, se) : point.means[se.key]);
    const partial = !!interval && interval.count < seeds.length;
    return { interval, signed: inPercent, partial, bold: winners.includes(point!) };
  };
  const over = baseline === null ? '' : ` over ${baselineName(best)}`;
  const heading = {
    name: 'best',
    caption: se.title + (best.choosingSeeds.length > 0 ? ' of each case at its best' : ''),
    note: [intervalsNote(best), howChosen(best), winners.length > 0 && 'Bold marks the highest.']
      .filter(Boolean)
      .join(' '),
    oneColumn: true,
    csv: wholeCsv(best),
  };
  const nameColumn = {
    key: 'case',
    title: keyTitle(axes.find((axis) => axis.comparesSchemes) ?? { key: 'case' }),
  };
  const conditions = groups.map(([point]) => conditionText(best, point));
  const bases = points.filter(({ isBaseline }) => isBaseline);
  const fitsAcross =
    conditions.length <= ACROSS.mostConditions &&
    conditions.every(({ length }) => length <= ACROSS.mostLetters);
  if (groups.length > 1 && bases.length === groups.length && fitsAcross) {
    const levels = bases.map(({ means }) => intervalText(means[se.key]));
    const rows = [...new Set(points.map(nameOf))].map((name) => {
      const own = groups.map((group) => group.find((point) => nameOf(point) === name));
      return { keys: [name], values: own.map((point) => estimate(point, true)) };
    });
    return [
      {
        ...heading,
        caption: `${heading.caption}, in percent${over}`,
        note: `${heading.note} The baseline has ${alternatives(levels, 'and')} ${se.unit}.`,
        keys: [nameColumn],
        values: conditions.map((title) => ({ key: title, title })),
        rows,
      },
    ];
  }
  const hasConditions = axes.some(isCondition);
  return [
    {
      ...heading,
      keys: [...(hasConditions ? [{ key: 'condition', title: 'Condition' }] : []), nameColumn],
      values: [se, ...(over ? [{ key: 'percent', title: `Gain${over}`, unit: '%' }] : [])],
      rows: groups.flat().map((point) => ({
        keys: [...(hasConditions ? [conditionText(best, point)] : []), nameOf(point)],
        values: [estimate(point, false), ...(over ? [estimate(point, true)] : [])],
      })),
    },
  ];
}
