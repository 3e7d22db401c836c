/** A quantity against what it costs in pilot changes or in signalling, with the Pareto frontier. */
import { reported } from '../../core/units.js';
import type { PointFindings } from '../../study/sweep/findings.js';
import { BACKHAUL, CHURN, titleWithUnit, type Measure } from '../../study/sweep/measure-list.js';
import type { Axis } from '../../study/sweep/plan.js';
import { isTuned, paretoFrontier } from '../../study/sweep/tuning.js';
import { EXACT_TICKS } from '../figure/theme.js';
import { groupingOf, type Placed } from './grouping.js';
import { pointName, type Report } from './names.js';
import { intervalFields, isLogarithmic, Plot, type Quantity, type StudyFigure } from './plot.js';

export interface Cost {
  readonly name: string;
  readonly measure: Measure;
  /** Whether the points that differ in this key share a panel, as ways to spend more or less. */
  readonly isSpentBy: (axis: Axis) => boolean;
}

export const CHURN_COST: Cost = { name: 'churn', measure: CHURN, isSpentBy: isTuned };
export const BACKHAUL_COST: Cost = {
  name: 'backhaul',
  measure: BACKHAUL,
  isSpentBy: (axis) => isTuned(axis) || /^assignment\.knowledge(\.(level|report_\w+))?$/.test(axis.key),
};

/** A panel for each of the conditions, with all the points that compete under them. */
export function againstCost(report: Report, cost: Cost, measure: Measure, quantity: Quantity): StudyFigure[] {
  const points = report.points.filter((point) => quantity.of(point) && point.means[cost.measure.key]);
  const grouping = groupingOf(report, points, report.axes.filter(cost.isSpentBy));
  // Against different baselines, the points of a panel could not be ranked.
  const baselines = (panel: string): Set<unknown> =>
    new Set(
      grouping.placed.flatMap((each) => (each.panel === panel && each.point.comparison?.baseline) || []),
    );
  if (quantity.level !== null && grouping.panels.some((panel) => baselines(panel).size !== 1)) return [];
  const rivals = ({ panel, series }: Placed): PointFindings[] =>
    grouping.placed
      .filter((each) => each.panel === panel && (grouping.series?.comparesSchemes || each.series === series))
      .map(({ point }) => point);
  const costOf = ({ means }: PointFindings): number => means[cost.measure.key]!.mean;
  const frontiers = new Map<string, PointFindings[]>();
  const values = grouping.placed.map((placed) => {
    const { point, series, panel } = placed;
    const frontier = grouping.series?.comparesSchemes ? '' : series;
    if (!frontiers.has(panel + frontier))
      frontiers.set(panel + frontier, paretoFrontier(rivals(placed), measure, cost.measure));
    return {
      series,
      panel,
      point: pointName(report, point),
      [cost.name]: reported(costOf(point)),
      ...intervalFields(quantity.of(point)!, quantity),
      frontier: frontiers.get(panel + frontier)!.includes(point) ? frontier : null,
    };
  });
  const plot = new Plot(report, grouping);
  const series = plot.series(false);
  const [scale, ticks] = isLogarithmic(points.map(costOf))
    ? [
        { type: 'log', zero: undefined },
        { values: ROUND_RATES, format: EXACT_TICKS, labelOverlap: 'greedy' },
      ]
    : [];
  const x = plot.axis(
    cost.name,
    titleWithUnit(cost.measure),
    plot.width,
    { ...scale, nice: false, padding: 12 * plot.scale },
    ticks,
  );
  const y = plot.axis('mean', quantity.title, plot.height);
  const frontier = {
    transform: [{ filter: 'datum.frontier !== null' }],
    mark: { type: 'line', interpolate: 'step-after', color: '#bbbbbb', strokeWidth: 3 * plot.scale },
    encoding: { x, y, detail: { field: 'frontier' } },
  };
  const unknown = report.points.some((point) => quantity.of(point) && !point.means[cost.measure.key])
    ? `. Points whose ${cost.name} is not known are left out`
    : '';
  return plot.figure(
    `${quantity.name}-by-${cost.name}`,
    `${quantity.caption}. The grey steps are the Pareto frontier of the means against ${cost.name}: no point lies above and to the left of them${unknown}`,
    values,
    [frontier, plot.bars('y', { x, y, color: series.color }, { opacity: 0.5 }), series.markers({ x, y })],
  );
}

const ROUND_RATES = [-4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7].flatMap((power) =>
  [1, 2, 5].map((digit) => Number(`${digit}e${power}`)),
);
