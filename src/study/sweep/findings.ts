/** From the results of single runs to each point's means, and its differences from and ratios to the baseline. */
import { fixed } from '../../core/text.js';
import { meanInterval, pairedInterval, ratioInterval, type Interval } from '../intervals.js';
import { CELL_SE, measuresIn, NET_CELL_SE, type Measure } from './measure-list.js';
import type { Outline, OutlinePoint } from './outline.js';
import { runKey, type Axis } from './plan.js';
import type { Result } from './result.js';
import type { Label } from './study-file.js';

/** By measure; null where no run has a value. */
export type Estimates = Readonly<Record<string, Interval | null>>;

export interface MeasuredPoint extends OutlinePoint {
  /** One for each seed; undefined where the run failed or has not been done. */
  readonly results: readonly (Result | undefined)[];
  readonly means: Estimates;
}

/** A point against the baseline, seed by seed. */
export interface Comparison {
  readonly baseline: MeasuredPoint;
  readonly differences: Estimates;
  readonly ratios: Estimates;
}

export interface PointFindings extends MeasuredPoint {
  readonly isBaseline: boolean;
  /** Null for the baseline itself, and where the baseline has no point with the same settings. */
  readonly comparison: Comparison | null;
}

export interface Findings extends Outline {
  readonly points: readonly PointFindings[];
  readonly measures: readonly Measure[];
  /** The measure that ranks the points: cell SE, or net cell SE if anything has a price. */
  readonly se: Measure;
}

type Values = readonly (number | null)[];

/** Why a run of the point has no bound on this measure, if one has none. */
export function whyUnbounded({ results }: Pick<MeasuredPoint, 'results'>, key: string): string | undefined {
  return results.find((result) => result?.null_reason && result.measures[key] === null)?.null_reason;
}

/** One for each seed. If a run's is unbounded, so is the mean, and the other runs must not stand in for it. */
export function valuesOf(point: Pick<MeasuredPoint, 'results'>, key: string): Values {
  const isUnbounded = whyUnbounded(point, key) !== undefined;
  return point.results.map((result) => (isUnbounded ? null : (result?.measures[key] ?? null)));
}

/** An estimate from the seeds for which both have a value. */
export function overPairs(
  estimate: (ours: number[], theirs: number[]) => Interval | null,
  ours: Values,
  theirs: Values,
): Interval | null {
  const paired = (_: number | null, i: number): _ is number => ours[i] !== null && theirs[i] !== null;
  return ours.some(paired) ? estimate(ours.filter(paired), theirs.filter(paired)) : null;
}

function byMeasure(measures: readonly Measure[], estimate: (measure: Measure) => Interval | null): Estimates {
  return Object.fromEntries(measures.map((measure) => [measure.key, estimate(measure)]));
}

function compared(point: MeasuredPoint, baseline: MeasuredPoint, measures: readonly Measure[]): Comparison {
  const pair = (key: string): [Values, Values] => [valuesOf(point, key), valuesOf(baseline, key)];
  return {
    baseline,
    differences: byMeasure(measures, ({ key }) => overPairs(pairedInterval, ...pair(key))),
    // A ratio means nothing on a scale without a true zero, such as dB.
    ratios: byMeasure(measures, ({ key, range }) =>
      range[0] < 0 ? null : overPairs(ratioInterval, ...pair(key)),
    ),
  };
}

export function measuredPoint(
  point: OutlinePoint,
  results: MeasuredPoint['results'],
  measures: readonly Measure[],
): MeasuredPoint {
  const means = byMeasure(measures, ({ key }) => {
    const values = valuesOf({ results }, key).filter((value) => value !== null);
    return values.length === 0 ? null : meanInterval(values);
  });
  return { ...point, results, means };
}

/** Pairs each point with the baseline's point that agrees with it in every key that the baseline varies and that `matters`. */
export function pairedWithBaseline(
  { axes, baseline, measures, points: planned }: Outline & Pick<Findings, 'measures'>,
  points: readonly MeasuredPoint[],
  matters: (axis: Axis) => boolean = () => true,
): PointFindings[] {
  const schemeAxis = axes.findIndex((axis) => axis.comparesSchemes);
  const isOfBaseline = ({ labels }: OutlinePoint): boolean => labels[schemeAxis] === baseline;
  const varied = axes.map(
    (axis, i) =>
      matters(axis) && new Set(planned.filter(isOfBaseline).map(({ labels }) => labels[i])).size > 1,
  );
  const placeOf = ({ labels }: MeasuredPoint): string => JSON.stringify(labels.filter((_, i) => varied[i]));
  const partners = new Map(points.filter(isOfBaseline).map((point) => [placeOf(point), point]));
  return points.map((point) => {
    const isBaseline = isOfBaseline(point);
    const partner = isBaseline ? undefined : partners.get(placeOf(point));
    return { ...point, isBaseline, comparison: partner ? compared(point, partner, measures) : null };
  });
}

const PRICES = ['assignment.switch_outage_ms', 'assignment.switch_delay_ms', 'handover.interruption_ms'];

/** A folder of format 1 may lack the settings, but its runs still show a loss. */
function hasPrice({ settings, results }: MeasuredPoint): boolean {
  return (
    PRICES.some((key) => Number(settings[key]) > 0) ||
    results.some(
      (result) => (result?.measures[NET_CELL_SE.key] ?? NaN) < (result?.measures[CELL_SE.key] ?? NaN),
    )
  );
}

export function findingsOf(outline: Outline, saved: ReadonlyMap<string, Result>): Findings {
  const measures = measuresIn(saved.values());
  const measured = outline.points.map((each, point) => {
    const results = outline.seeds.map((seed) => saved.get(runKey({ point, seed })));
    return measuredPoint(each, results, measures);
  });
  return {
    ...outline,
    points: pairedWithBaseline({ ...outline, measures }, measured),
    measures,
    se: measured.some(hasPrice) ? NET_CELL_SE : CELL_SE,
  };
}

/** How far a point lies above the baseline, in percent of it. The baseline's own is exactly 0. */
export function percentOver(
  { isBaseline, means, comparison }: PointFindings,
  { key }: Measure,
): Interval | null {
  const own = means[key];
  if (isBaseline) return own && { mean: 0, halfWidth: 0, count: own.count };
  const ratio = comparison?.ratios[key];
  if (!ratio) return null;
  return { ...ratio, mean: 100 * (ratio.mean - 1), halfWidth: ratio.halfWidth && 100 * ratio.halfWidth };
}

/** The findings of the named schemes or cases, and of the baseline. */
export function narrowed<Whole extends Findings>(findings: Whole, names: readonly Label[]): Whole {
  const { axes, points, seeds, failures } = findings;
  const at = axes.findIndex((axis) => axis.comparesSchemes);
  const kept = points.filter(({ labels, isBaseline }) => isBaseline || names.includes(labels[at]!));
  const renumbered = kept.flatMap((each, point) =>
    seeds.map((seed) => [runKey({ point, seed }), failures[runKey({ point: points.indexOf(each), seed })]]),
  );
  return {
    ...findings,
    axes: axes.map((axis, i) => ({
      ...axis,
      labels: axis.labels.filter((label) => kept.some(({ labels }) => labels[i] === label)),
    })),
    points: kept,
    failures: Object.fromEntries(
      renumbered.filter(([, cause]) => cause !== undefined),
    ) as Outline['failures'],
  };
}

/** Runs that neither finished nor failed. */
export function missingRuns({ points, seeds, failures }: Findings): number {
  return points.flatMap(({ results }, point) =>
    seeds.filter((seed, i) => !results[i] && !(runKey({ point, seed }) in failures)),
  ).length;
}

/** Such as "16.58 ± 0.12", to two digits of the interval's half-width. A dash for no value. */
export function intervalText(interval: Interval | null | undefined, signed = false): string {
  if (!interval) return '-';
  const { mean: value, halfWidth } = interval;
  const [scale, digits] = halfWidth ? [halfWidth, 2] : [Math.abs(value), 4];
  const decimals = scale === 0 ? 0 : Math.min(6, Math.max(0, digits - 1 - Math.floor(Math.log10(scale))));
  const text = fixed(value, decimals);
  const sign = signed && Number(text) > 0 ? '+' : '';
  return `${sign}${text}${halfWidth ? ` ± ${halfWidth.toFixed(decimals)}` : ''}`;
}

export const NO_INTERVAL = 'one replication gives no interval';
