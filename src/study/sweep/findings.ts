/** From the results of single runs to each point's means, paired differences and SINR distribution. */
import { mean } from 'simple-statistics';
import { fixed } from '../../core/text.js';
import { meanInterval, pairedInterval, type Interval } from '../intervals.js';
import { measuresOf } from './measure-list.js';
import { runKey, type Plan } from './plan.js';
import { SINR_SHARES, type Result } from './result.js';
import type { Label } from './study-file.js';

export type Estimates = Readonly<Record<string, Interval | null>>;

export interface PointFindings {
  readonly labels: readonly Label[];
  /** One for each seed; undefined where the run failed. */
  readonly results: readonly (Result | undefined)[];
  /** By measure; null where no run has a value. */
  readonly means: Estimates;
  /** From the first scheme, seed by seed; null for that scheme itself, and if schemes are not compared. */
  readonly differences: Estimates | null;
}

export interface Findings {
  readonly plan: Plan;
  readonly points: readonly PointFindings[];
  /** The first scheme, if schemes are compared. */
  readonly baseline: Label | null;
  /** The cause for each failed run, by `runKey`. */
  readonly failures: ReadonlyMap<string, string>;
}

type Results = PointFindings['results'];

function valuesOf(results: Results, key: string): (number | null)[] {
  return results.map((result) => result?.measures[key] ?? null);
}

function meanOf(results: Results, key: string): Interval | null {
  const values = valuesOf(results, key).filter((value) => value !== null);
  return values.length === 0 ? null : meanInterval(values);
}

/** Over the seeds for which both have a value. */
function differenceOf(results: Results, baseline: Results, key: string): Interval | null {
  const [ours, theirs] = [valuesOf(results, key), valuesOf(baseline, key)];
  const paired = (value: number | null, i: number): value is number =>
    value !== null && ours[i] !== null && theirs[i] !== null;
  const values = ours.filter(paired);
  return values.length === 0 ? null : pairedInterval(values, theirs.filter(paired));
}

export function findingsOf(
  plan: Plan,
  saved: ReadonlyMap<string, Result>,
  failures: ReadonlyMap<string, string>,
): Findings {
  const { axes, seeds } = plan;
  const results = plan.points.map((_, point) => seeds.map((seed) => saved.get(runKey({ point, seed }))));
  const schemeAxis = axes.findIndex((axis) => axis.comparesSchemes && axis.labels.length > 1);
  const stride = axes.slice(schemeAxis + 1).reduce((product, { labels }) => product * labels.length, 1);
  const byMeasure = (estimate: (key: string) => Interval | null): Estimates =>
    Object.fromEntries(measuresOf(plan).map(({ key }) => [key, estimate(key)]));
  const points = plan.points.map(({ labels }, point): PointFindings => {
    const rank = schemeAxis < 0 ? 0 : axes[schemeAxis].labels.indexOf(labels[schemeAxis]);
    const baseline = results[point - rank * stride];
    return {
      labels,
      results: results[point],
      means: byMeasure((key) => meanOf(results[point], key)),
      differences: rank === 0 ? null : byMeasure((key) => differenceOf(results[point], baseline, key)),
    };
  });
  return { plan, points, baseline: schemeAxis < 0 ? null : axes[schemeAxis].labels[0], failures };
}

/** One run's distribution function, straight between its stored quantiles. */
function shareBelow(quantilesDb: readonly number[], sinrDb: number): number {
  const below = quantilesDb.findLastIndex((quantileDb) => quantileDb <= sinrDb);
  if (below < 0) return 0;
  if (below === quantilesDb.length - 1) return sinrDb > quantilesDb[below] ? 1 : SINR_SHARES[below];
  const part = (sinrDb - quantilesDb[below]) / (quantilesDb[below + 1] - quantilesDb[below]);
  return SINR_SHARES[below] + part * (SINR_SHARES[below + 1] - SINR_SHARES[below]);
}

/** The mean of the runs' distribution functions, which pools their users with equal weight for each seed. */
export function sinrDistribution({
  results,
}: Pick<PointFindings, 'results'>): { sinrDb: number; share: number }[] {
  const runs = results.flatMap((result) => (result?.sinr_db ? [result.sinr_db] : []));
  if (runs.length === 0) return [];
  return SINR_SHARES.map((_, i) => {
    const sinrDb = mean(runs.map((quantilesDb) => quantilesDb[i]));
    return { sinrDb, share: mean(runs.map((quantilesDb) => shareBelow(quantilesDb, sinrDb))) };
  });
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
