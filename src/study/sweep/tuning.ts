/**
 * Some varied keys are a designer's choices, such as the pilot length or a period; the others are conditions, such
 * as the speed. Points compete only under the same conditions.
 */
import { List } from 'immutable';
import { mean } from 'simple-statistics';
import { ratioInterval, type Interval } from '../intervals.js';
import { compared, overPairs, valuesOf, type Findings, type PointFindings } from './findings.js';
import { CELL_SE, CHURN, NET_CELL_SE, type Measure } from './measure-list.js';
import type { Axis } from './plan.js';

export function isTuned({ key, comparesSchemes, labels }: Axis): boolean {
  const choice =
    /^network\.pilot|^assignment\.(?!knowledge|switch_outage_ms|switch_delay_ms|holdup_admission)/.test(key);
  return choice && !comparesSchemes && labels.length > 1;
}

export function isCondition(axis: Axis): boolean {
  return !axis.comparesSchemes && !isTuned(axis) && axis.labels.length > 1;
}

/** Schemes that were tuned are fairly compared only at their best. */
export function comparesBestPoints({ axes, baseline }: Findings): boolean {
  return baseline !== null && axes.some(isTuned);
}

function groupedBy(
  axes: readonly Axis[],
  points: readonly PointFindings[],
  kind: (axis: Axis) => boolean,
): PointFindings[][] {
  return [
    ...List(points)
      .groupBy(({ labels }) => JSON.stringify(labels.filter((_, i) => kind(axes[i]))))
      .values(),
  ].map((group) => group.toArray());
}

export function meanOf({ means }: PointFindings, { key }: Measure): number {
  return means[key]?.mean ?? NaN;
}

/** The points that have the measure, in groups of equal conditions. */
export function rivalsOf({ axes, points }: Findings, measure: Measure): PointFindings[][] {
  return groupedBy(
    axes,
    points.filter(({ means }) => means[measure.key]),
    isCondition,
  );
}

export function highest<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return items.reduce((best, item) => (score(item) > score(best) ? item : best));
}

/** Under each of the conditions, each scheme's point with the highest mean, compared with the baseline's highest. */
export function bestPoints(findings: Findings, measure: Measure): PointFindings[] {
  return rivalsOf(findings, measure).flatMap((rivals) => {
    const best = groupedBy(findings.axes, rivals, (axis) => axis.comparesSchemes).map((points) =>
      highest(points, (point) => meanOf(point, measure)),
    );
    const baseline = best.find((point) => point.isBaseline);
    return best.map((point) => ({
      ...point,
      comparison: baseline && !point.isBaseline ? compared(point, baseline, findings.measures) : null,
    }));
  });
}

/** A point without contamination is a bound, which no designer can choose. */
function isAttainable({ settings }: PointFindings): boolean {
  return settings['radio.contamination'] !== false;
}

/** The points that no other beats in both the measure and churn, from the least churn up. */
export function paretoFrontier(rivals: readonly PointFindings[], measure: Measure): PointFindings[] {
  const frontier: PointFindings[] = [];
  const byChurn = rivals
    .filter(isAttainable)
    .filter(({ means }) => means[CHURN.key] && means[measure.key])
    .sort((a, b) => meanOf(a, CHURN) - meanOf(b, CHURN) || meanOf(b, measure) - meanOf(a, measure));
  for (const point of byChurn)
    if (frontier.length === 0 || meanOf(point, measure) > meanOf(frontier.at(-1)!, measure))
      frontier.push(point);
  return frontier;
}

type Values = readonly (number | null)[];

/** The outage that the runs were charged for each pilot change. It is 0 where their loss has another cause too. */
export function chargedOutageMs({ settings }: PointFindings): number {
  if (Number(settings['handover.interruption_ms']) > 0) return 0;
  return Number(settings['assignment.switch_outage_ms']) || 0;
}

/**
 * For each seed, the cell SE that one millisecond of outage per change costs. It is measured if the runs were charged
 * an outage. Otherwise a user who changes is taken to have the mean SE.
 */
function lossesPerMs(point: PointFindings): Values {
  const outageMs = chargedOutageMs(point);
  const [net, churn] = [valuesOf(point, NET_CELL_SE.key), valuesOf(point, CHURN.key)];
  return valuesOf(point, CELL_SE.key).map((se, i) => {
    if (se === null || net[i] === null || churn[i] === null) return null;
    return outageMs > 0 ? (se - net[i]) / outageMs : (se * churn[i]) / 1000;
  });
}

/** A user who sits out this share of the time has outages that often overlap, which a straight line ignores. */
const MOST_OUTAGE_SHARE = 0.1;

export interface Winner {
  readonly point: PointFindings;
  /** The outage per pilot change from which it has the highest net cell SE, until the next winner's. Null for 0. */
  readonly fromMs: Interval | null;
  /** The winner before it would lose so much at that price that its line no longer holds. */
  readonly extrapolated: boolean;
}

/** Each point's net SE falls along a straight line as the price of a switch rises. These form the upper envelope. */
export function winnersByPrice(rivals: readonly PointFindings[]): Winner[] {
  const minus = (a: Values, b: Values): Values =>
    a.map((value, i) => (value === null || b[i] === null ? null : value - b[i]));
  const lines = rivals.filter(isAttainable).flatMap((point) => {
    const losses = lossesPerMs(point);
    const known = losses.filter((loss) => loss !== null);
    return known.length === 0 ? [] : { point, losses, se: meanOf(point, CELL_SE), loss: mean(known) };
  });
  if (lines.length === 0) return [];
  // Of lines that tie, the flattest stays on top.
  lines.sort((a, b) => a.loss - b.loss);
  let top = highest(lines, ({ se }) => se);
  const winners: Winner[] = [{ point: top.point, fromMs: null, extrapolated: false }];
  for (;;) {
    const last = top;
    const flatter = lines.filter(({ loss }) => loss < last.loss);
    const crossingMs = ({ se, loss }: typeof top): number => (last.se - se) / (last.loss - loss);
    if (flatter.length === 0) return winners;
    top = highest(flatter, (line) => -crossingMs(line));
    if (top.se <= top.loss * crossingMs(top)) return winners;
    const gains = minus(valuesOf(last.point, CELL_SE.key), valuesOf(top.point, CELL_SE.key));
    const fromMs = overPairs(ratioInterval, gains, minus(last.losses, top.losses));
    winners.push({
      point: top.point,
      fromMs: fromMs ?? { mean: crossingMs(top), halfWidth: null, count: 0 },
      extrapolated: last.loss * crossingMs(top) > MOST_OUTAGE_SHARE * last.se,
    });
  }
}
