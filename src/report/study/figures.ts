/** Chooses the figures of a study, and makes their Vega-Lite specifications. */
import { againstBestOfBaseline, bestPoints, hasTuning } from '../../study/sweep/best.js';
import { seDistribution, sinrDistribution } from '../../study/sweep/distributions.js';
import { BACKHAUL, CELL_SE, EDGE_SE, HALF_LIFE, type Measure } from '../../study/sweep/measure-list.js';
import type { Axis } from '../../study/sweep/plan.js';
import { isCondition, isTuned } from '../../study/sweep/tuning.js';
import { againstCost, BACKHAUL_COST, CHURN_COST, type Cost } from './against-cost.js';
import { abscissaOf, against } from './against.js';
import { distribution, SE_DISTRIBUTION, SINR_DISTRIBUTION } from './distribution-figures.js';
import { howChosen, keyTitle, withUnit, type Report } from './names.js';
import { comparisonOf, meanOf, percentOf, type Quantity, type StudyFigure } from './plot.js';

export interface FigureSection {
  readonly heading: string;
  readonly figures: readonly StudyFigure[];
}

export interface StudyFigures {
  /** The few that answer the study's question. */
  readonly main: readonly StudyFigure[];
  /** The rest, which are made only when they are asked for. */
  readonly others: () => FigureSection[];
  /** Why a figure is missing. */
  readonly notes: readonly string[];
}

function withoutAxes(report: Report, isDropped: (axis: Axis) => boolean): Report {
  const rest = <Item>(items: readonly Item[]): Item[] => items.filter((_, i) => !isDropped(report.axes[i]));
  const points = report.points.map((point) => ({ ...point, labels: rest(point.labels) }));
  return { ...report, axes: rest(report.axes), points };
}

/**
 * A condition that one case alone varies says nothing of the other cases, so it cannot be a row of panels. Each point of
 * such a sweep becomes a case of its own, such as "hysteresis: 6 dB".
 */
function sweepsAsCases(report: Report): Report {
  const { axes } = report;
  const own = axes.filter((axis, i) => {
    const varying = report.points.filter(({ labels }) => labels[i] !== null);
    return (
      isCondition(axis) &&
      varying.length < report.points.length &&
      varying.every(({ labels }) => labels[0] === varying[0].labels[0])
    );
  });
  if (own.length === 0) return report;
  const points = report.points.map((point) => {
    const [name, ...rest] = point.labels;
    const values = point.labels.flatMap((label, i) =>
      own.includes(axes[i]) && label !== null ? withUnit(axes[i], report.label(label)) : [],
    );
    return values.length > 0
      ? { ...point, labels: [`${report.label(name!)}: ${values.join(', ')}`, ...rest] }
      : point;
  });
  const cases = { ...axes[0], labels: [...new Set(points.map(({ labels }) => labels[0]!))] };
  return withoutAxes({ ...report, axes: [cases, ...axes.slice(1)], points }, (axis) => own.includes(axis));
}

/** Makes figures that compare cases. If the cases were tuned, each is at its best point, and the caption says so. */
function comparing(report: Report): (figuresOf: (shown: Report) => StudyFigure[]) => StudyFigure[] {
  if (report.baseline === null || !hasTuning(report)) return (figuresOf) => figuresOf(sweepsAsCases(report));
  const best = bestPoints(report);
  const shown = sweepsAsCases(withoutAxes(best, isTuned));
  const how = howChosen(best).slice(0, -1);
  return (figuresOf) =>
    figuresOf(shown).map((figure) => ({ ...figure, caption: `${figure.caption}. ${how}` }));
}

/** The keys that a figure can run along, the most telling first: any other key that varies comes before the schemes. */
function axesOf(report: Report): Axis[] {
  const rank = ({ labels, comparesSchemes }: Axis): number =>
    2 * Number(labels.length < 2) + Number(comparesSchemes);
  return report.axes
    .filter((axis) => abscissaOf(report, axis).axes[0] === axis)
    .sort((a, b) => rank(a) - rank(b));
}

/** Each case in percent over the baseline, against a condition that varies, or else against the cases. */
function bestFigure(shown: Report): StudyFigure[] {
  const conditions = shown.axes.filter(isCondition);
  const axis =
    conditions.find(({ labels }) => labels.every((label) => typeof label === 'number')) ??
    conditions.at(0) ??
    shown.axes.find(({ comparesSchemes }) => comparesSchemes)!;
  return against(shown, axis, percentOf(shown, shown.se)).map((figure) => ({ ...figure, name: 'best' }));
}

/** Points can be ranked only against one point of the baseline. If that is tuned, it is its best. */
function ratioAgainstCost(report: Report, cost: Cost, measure: Measure): StudyFigure[] {
  const isBaselineTuned = hasTuning({
    ...report,
    points: report.points.filter(({ isBaseline }) => isBaseline),
  });
  const shown = sweepsAsCases(isBaselineTuned ? againstBestOfBaseline(report) : report);
  const how = isBaselineTuned
    ? '. The baseline is at its best point, and the seeds that chose it are left out'
    : '';
  return againstCost(shown, cost, measure, comparisonOf(shown, measure, 'ratios')).map((figure) => ({
    ...figure,
    caption: figure.caption + how,
  }));
}

/** A figure that would have no point is left out. */
export function studyFigures(report: Report): StudyFigures {
  const { se, baseline, points } = report;
  const compared = comparing(report);
  const byCase = sweepsAsCases(report);
  const along = (axis: Axis, quantity: Quantity): StudyFigure[] =>
    axis.comparesSchemes
      ? compared((shown) =>
          against(
            shown,
            shown.axes.find((each) => each.comparesSchemes)!,
            quantity,
          ),
        )
      : against(report, axis, quantity);
  const comparisons = (measures: Measure[], kind: 'differences' | 'ratios'): Quantity[] =>
    baseline === null ? [] : measures.map((measure) => comparisonOf(report, measure, kind));
  const atCost = (cost: Cost, measure: Measure): StudyFigure[] => [
    ...(baseline === null ? [] : ratioAgainstCost(report, cost, measure)),
    ...againstCost(byCase, cost, measure, meanOf(measure)),
  ];
  const lacksLength = points.some(
    (point) => sinrDistribution(point).length > 0 && seDistribution(point).length === 0,
  );
  const leading = axesOf(byCase).at(0);
  const backhauls = new Set(points.flatMap(({ means }) => means[BACKHAUL.key]?.mean ?? []));
  const delay = axesOf(report).find(({ key }) => key === 'assignment.knowledge.backhaul_ms');
  const main = [
    ...(leading ? along(leading, meanOf(HALF_LIFE)) : []),
    ...(baseline === null ? [] : compared(bestFigure)),
    ...(leading && (baseline === null || !leading.comparesSchemes) ? along(leading, meanOf(se)) : []),
    ...(backhauls.size > 1 ? atCost(BACKHAUL_COST, se).slice(0, 1) : []),
    ...(delay && delay.key !== leading?.key
      ? along(delay, comparisons([se], 'ratios').at(0) ?? meanOf(se))
      : []),
    ...(hasTuning(report) ? atCost(CHURN_COST, se).slice(0, 1) : []),
    ...compared((shown) => distribution(shown, lacksLength ? SINR_DISTRIBUTION : SE_DISTRIBUTION)),
  ];
  const others = (): FigureSection[] => {
    const headline = [...new Set([se, CELL_SE, EDGE_SE])];
    const costs = backhauls.size > 1 ? [CHURN_COST, BACKHAUL_COST] : [CHURN_COST];
    const first = [
      ...costs.flatMap((cost) => headline.flatMap((measure) => atCost(cost, measure))),
      ...compared((shown) => distribution(shown, SINR_DISTRIBUTION)),
    ];
    const sections = axesOf(report).map((axis, i) => ({
      heading: keyTitle(axis),
      figures: [
        ...comparisons(headline, 'ratios'),
        ...(i === 0 ? comparisons(headline, 'differences') : []),
        ...report.measures.map(meanOf),
      ].flatMap((quantity) => along(axis, quantity)),
    }));
    return [{ heading: 'Costs and SINR', figures: first }, ...sections].map(({ heading, figures }) => ({
      heading,
      figures: figures.filter(({ name }) => !main.some((figure) => figure.name === name)),
    }));
  };
  const lacking =
    'the distribution of per-user SE is left out, since this folder does not record the pilot length of every point';
  return { main, others, notes: lacksLength ? [lacking] : [] };
}
