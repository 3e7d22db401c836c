/**
 * Each scheme at its best point. The highest of several noisy means is too high, so the first seeds choose the point and
 * only the others measure it.
 */
import { mean } from 'simple-statistics';
import {
  measuredPoint,
  pairedWithBaseline,
  valuesOf,
  type Findings,
  type PointFindings,
} from './findings.js';
import type { Measure } from './measure-list.js';
import { groupedBy, highest, isCondition, isTuned } from './tuning.js';

/** Findings with one point for each scheme under each of the conditions, and only the seeds that measure those. */
export interface BestPoints extends Findings {
  /** The seeds that chose the points. There are none if no scheme had more than one. */
  readonly choosingSeeds: readonly number[];
}

/** The points of one scheme under the same conditions make a group. */
function candidatesOf({ axes, points }: Findings): PointFindings[][] {
  return groupedBy(axes, points, (axis) => !isTuned(axis));
}

export function hasTuning(findings: Findings): boolean {
  return candidatesOf(findings).some((group) => group.length > 1);
}

/** Seeds differ far more than points do, so only points with values on the same seeds are compared. */
function chosenAmong(group: readonly PointFindings[], { key }: Measure, count: number): PointFindings[] {
  if (group.length === 1) return [...group];
  const seedsOf = (point: PointFindings): number[] =>
    valuesOf(point, key).flatMap((value, i) => (i < count && value !== null ? i : []));
  const seeds = highest(group.map(seedsOf), ({ length }) => length);
  if (seeds.length === 0) return [];
  const complete = group.filter((point) => String(seedsOf(point)) === String(seeds));
  return [highest(complete, ({ results }) => mean(seeds.map((i) => results[i]!.measures[key]!)))];
}

/** Each is paired with the baseline's best point. There are none if no seed is left to measure them. */
export function bestPoints<Whole extends Findings>(
  findings: Whole,
  measure = findings.se,
): Whole & BestPoints {
  // A third of the seeds is enough to choose, since the points are compared on the same ones.
  const count = hasTuning(findings)
    ? (findings.tuningSeeds ?? Math.max(1, Math.round(findings.seeds.length / 3)))
    : 0;
  const chosen = candidatesOf(findings)
    .flatMap((group) => chosenAmong(group, measure, count))
    .map((point) => measuredPoint(point, point.results.slice(count), findings.measures))
    .filter(({ means }) => means[measure.key]);
  return {
    ...findings,
    points: pairedWithBaseline(findings, chosen, isCondition),
    seeds: findings.seeds.slice(count),
    choosingSeeds: findings.seeds.slice(0, count),
  };
}

/** Every point of the other schemes, paired with the baseline's best point on the seeds that did not choose it. */
export function againstBestOfBaseline<Whole extends Findings>(findings: Whole): Whole & BestPoints {
  const best = bestPoints(findings);
  const others = findings.points
    .filter(({ isBaseline }) => !isBaseline)
    .map((point) => measuredPoint(point, point.results.slice(best.choosingSeeds.length), findings.measures));
  const points = [...best.points.filter(({ isBaseline }) => isBaseline), ...others];
  return { ...best, points: pairedWithBaseline(findings, points, isCondition) };
}
