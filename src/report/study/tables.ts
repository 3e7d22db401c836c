/** The tables of a study's report. Each is narrow enough for a page. */
import { lacksInterval, type Interval } from '../../study/intervals.js';
import { bestPoints, hasTuning } from '../../study/sweep/best.js';
import type { PointFindings } from '../../study/sweep/findings.js';
import {
  CELL_SE,
  CHURN,
  EDGE_SE,
  HALF_LIFE,
  UNSERVED,
  type Measure,
} from '../../study/sweep/measure-list.js';
import type { Axis } from '../../study/sweep/plan.js';
import {
  isCondition,
  measuresOutage,
  paretoFrontier,
  rivalsOf,
  winnersByPrice,
} from '../../study/sweep/tuning.js';
import type { Column, Estimate, Table } from '../table/table.js';
import { bestTable } from './best-table.js';
import {
  edgeSeOf,
  hidesScheme,
  howChosen,
  intervalsNote,
  keyTitle,
  NO_RATIO_INTERVAL,
  PILOT_LENGTH,
  type Report,
} from './names.js';

/** A column, and how a point fills it. */
interface Filled<Cell> extends Column {
  of(point: PointFindings): Cell;
}

type Heading = Pick<Table, 'name' | 'caption' | 'note'>;

function keyColumns(report: Report, points: readonly PointFindings[]): Filled<string>[] {
  const column = (axis: Axis, i: number): Filled<string> => ({
    key: axis.key,
    title: keyTitle(axis),
    of: ({ labels }) => report.label(labels[i] ?? ''),
  });
  const columns = report.axes.map(column).filter((each) => points.some((point) => each.of(point) !== ''));
  const pilots = report.axes.findIndex(({ key }) => key === 'network.pilots');
  const lengths = new Set(points.map(({ pilotLength }) => pilotLength));
  if (
    lengths.size > 1 &&
    !lengths.has(null) &&
    points.some(({ pilotLength, labels }) => pilotLength !== labels[pilots])
  )
    columns.push({ key: 'pilot_length', title: PILOT_LENGTH, of: ({ pilotLength }) => String(pilotLength) });
  const scheme: Filled<string> = {
    key: 'scheme',
    title: 'Scheme',
    of: (point) => report.label(point.scheme),
  };
  const isHidden = points.some((point) => hidesScheme(report, point));
  return columns.length === 0 || isHidden ? [...columns, scheme] : columns;
}

function estimate({ seeds }: Report, interval: Interval | null | undefined, signed = false): Estimate {
  return { interval, signed, partial: !!interval && interval.count < seeds.length };
}

function mean(report: Report, measure: Measure): Filled<Estimate> {
  return { ...measure, of: ({ means }) => estimate(report, means[measure.key]) };
}

function difference(report: Report, { key, title, unit }: Measure): Filled<Estimate> {
  return {
    key: `diff_${key}`,
    title,
    unit,
    of: ({ comparison }) => estimate(report, comparison?.differences[key], true),
  };
}

function ratio(report: Report, { key, title }: Measure): Filled<Estimate> {
  return { key: `ratio_${key}`, title, of: ({ comparison }) => estimate(report, comparison?.ratios[key]) };
}

function table(
  report: Report,
  heading: Heading,
  points: readonly PointFindings[],
  values: Filled<Estimate>[],
): Table[] {
  const keys = keyColumns(report, points);
  const rows = points.map((point) => ({
    keys: keys.map((key) => key.of(point)),
    values: values.map((value) => value.of(point)),
  }));
  const unbounded = rows.some((row) => row.values.some(({ interval }) => lacksInterval(interval)));
  const note = [intervalsNote(report), heading.note, unbounded && `${NO_RATIO_INTERVAL}.`]
    .filter(Boolean)
    .join(' ');
  return rows.some((row) => row.values.some(({ interval }) => interval))
    ? [{ ...heading, note, keys, values, rows }]
    : [];
}

/** The settings that were chosen, by the measure itself unless another is given. */
function chosenTable(report: Report, measure: Measure, chosenBy = measure): Table[] {
  const best = bestPoints(report, chosenBy);
  const baseline = report.baseline === null ? '' : report.label(report.baseline);
  const paired = baseline && ` The difference and the ratio are to the best point of ${baseline}.`;
  const heading = {
    name: `best-${measure.key}`,
    caption: `${measure.title} at each case's best point${chosenBy === measure ? '' : `, by ${chosenBy.key}`}`,
    note: howChosen(best) + paired,
  };
  const comparisons = [
    { ...difference(best, measure), title: 'Difference' },
    { ...ratio(best, measure), title: 'Ratio' },
  ];
  return table(best, heading, best.points, [mean(best, measure), ...(baseline ? comparisons : [])]);
}

function frontierTables(report: Report): Table[] {
  const rivals = rivalsOf(report, report.se).filter((group) => group.length > 1);
  const values = [report.se, CHURN].map((measure) => mean(report, measure));
  const each = report.axes.some(isCondition) ? ' under the same conditions' : '';
  const byPrice = rivals.flatMap(winnersByPrice);
  const far = byPrice.some(({ extrapolated }) => extrapolated)
    ? ' Prices at which outages would take over a tenth of the SE are left out.'
    : '';
  const winners = new Map(
    byPrice.filter(({ extrapolated }) => !extrapolated).map(({ point, fromMs }) => [point, fromMs]),
  );
  const price: Filled<Estimate> = {
    key: 'wins_from_ms',
    title: 'Wins from',
    unit: 'ms',
    of: (point) => ({ interval: winners.get(point) ?? { mean: 0, halfWidth: 0, count: 0 } }),
  };
  const charge = report.points.every(measuresOutage)
    ? 'The loss is scaled from the outage that the runs were charged.'
    : 'A user who changes pilot is taken to lose the mean SE.';
  return [
    ...table(
      report,
      {
        name: 'frontier',
        caption: `${report.se.title} and churn on their Pareto frontier`,
        note: `No other point${each} has both more SE and less churn.`,
      },
      rivals.flatMap((group) => paretoFrontier(group, report.se)),
      values,
    ),
    ...table(
      report,
      {
        name: 'switch-price',
        caption: 'The price of a switch at which each point wins',
        note: `The price is the outage per pilot change. A point has the highest net cell SE${each} from its price up to the next row's; the others never do. ${charge}${far}`,
      },
      [...winners.keys()],
      [price, ...values],
    ),
  ];
}

/** Every report has the `main` tables. The `others` have every measure, and are written with --all. */
export function studyTables(report: Report): { main: Table[]; others: Table[] } {
  const { points, measures, se } = report;
  const headline = [se, edgeSeOf(report), UNSERVED, CHURN, HALF_LIFE].filter((measure) =>
    measures.includes(measure),
  );
  const compared = points.filter(({ comparison }) => comparison);
  const baseline = report.label(report.baseline ?? '');
  const means = (name: string, caption: string, some: readonly Measure[]): Table[] =>
    table(
      report,
      { name, caption, note: '' },
      points,
      some.map((measure) => mean(report, measure)),
    );
  const differences = (name: string, caption: string, some: readonly Measure[]): Table[] =>
    table(
      report,
      {
        name,
        caption: `${caption} from ${baseline}`,
        note: 'Seed by seed.',
      },
      compared,
      some.map((measure) => difference(report, measure)),
    );
  const ratios = {
    name: 'ratios',
    caption: `Ratios to ${baseline}`,
    note: 'On the same seeds.',
  };
  const byTopic = [...new Set(measures.map(({ topic }) => topic))].flatMap((topic) => {
    const some = measures.filter((measure) => measure.topic === topic);
    const name = topic.toLowerCase();
    return [
      ...means(`${name}-means`, `${topic}: means`, some),
      ...differences(`${name}-differences`, `${topic}: differences`, some),
    ];
  });
  const tuned = hasTuning(report);
  // A share that is mostly 0 has no telling ratio.
  const ratioColumns = headline
    .filter((measure) => measure !== UNSERVED)
    .map((measure) => ratio(report, measure));
  return {
    main: [
      ...bestTable(bestPoints(report)),
      ...(tuned ? [se, EDGE_SE].flatMap((measure) => chosenTable(report, measure)) : []),
      ...means('summary', 'Summary', headline),
      ...table(report, ratios, compared, ratioColumns),
      ...differences('differences', 'Differences', headline),
      ...frontierTables(report),
    ],
    others: [...(tuned && se !== CELL_SE ? chosenTable(report, CELL_SE, se) : []), ...byTopic],
  };
}
