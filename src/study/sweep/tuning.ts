/**
 * Some varied keys are a designer's choices, such as the pilot length or a period; the others are conditions, such
 * as the speed. Points compete only under the same conditions.
 */
import { List } from 'immutable';
import { mean } from 'simple-statistics';
import { ratioInterval, type Interval } from '../intervals.js';
import { overPairs, valuesOf, type Findings, type PointFindings } from './findings.js';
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

/** The points in groups that agree in every key of this kind. */
export function groupedBy(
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

/** A point without contamination is a bound, which no designer can choose. */
export function isAttainable({ settings }: PointFindings): boolean {
  return settings['radio.contamination'] !== false;
}

/** The points that no other beats in both the measure and the cost, from the cheapest up. */
export function paretoFrontier(
  rivals: readonly PointFindings[],
  measure: Measure,
  cost = CHURN,
): PointFindings[] {
  const frontier: PointFindings[] = [];
  const byCost = rivals
    .filter(isAttainable)
    .filter(({ means }) => means[cost.key] && means[measure.key])
    .sort((a, b) => meanOf(a, cost) - meanOf(b, cost) || meanOf(b, measure) - meanOf(a, measure));
  for (const point of byCost)
    if (frontier.length === 0 || meanOf(point, measure) > meanOf(frontier.at(-1)!, measure))
      frontier.push(point);
  return frontier;
}

type Values = readonly (number | null)[];

/** Whether all that the runs lost was their outage for each pilot change, so that its cost can be read off. */
export function measuresOutage({ settings }: PointFindings): boolean {
  return (
    Number(settings['assignment.switch_outage_ms']) > 0 && !(Number(settings['handover.interruption_ms']) > 0)
  );
}

/** For each seed, the net cell SE if a pilot change were free, and what each millisecond of outage per change takes off it. */
function lineOf(point: PointFindings): { free: Values; losses: Values } {
  const outageMs = Number(point.settings['assignment.switch_outage_ms']) || 0;
  const [net, churn] = [valuesOf(point, NET_CELL_SE.key), valuesOf(point, CHURN.key)];
  const losses = valuesOf(point, CELL_SE.key).map((se, i) => {
    if (se === null || net[i] === null || churn[i] === null) return null;
    // Where the loss cannot be measured, a user who changes pilot is taken to have the mean SE.
    return measuresOutage(point) ? (se - net[i]) / outageMs : (se * churn[i]) / 1000;
  });
  return { losses, free: losses.map((loss, i) => (loss === null ? null : net[i]! + loss * outageMs)) };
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
    const { free, losses } = lineOf(point);
    const [se, loss] = [free, losses].map((values) => values.filter((value) => value !== null));
    return loss.length === 0 ? [] : { point, free, losses, se: mean(se), loss: mean(loss) };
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
    const fromMs = overPairs(ratioInterval, minus(last.free, top.free), minus(last.losses, top.losses));
    winners.push({
      point: top.point,
      fromMs: fromMs ?? { mean: crossingMs(top), halfWidth: null, count: 0 },
      extrapolated: last.loss * crossingMs(top) > MOST_OUTAGE_SHARE * last.se,
    });
  }
}
