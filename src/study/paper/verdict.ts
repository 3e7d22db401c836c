import { probit } from 'simple-statistics';
import type { Interval } from '../intervals.js';

export type Verdict = 'holds' | 'does not hold' | 'not distinguishable';

/** Differences this small, in any of the units used, are rounding errors. */
const TIE = 1e-9;

/** How many of its half-widths a difference lies above 0. */
export function margin({ mean, halfWidth }: Interval): number {
  return mean / Math.max(halfWidth ?? Infinity, TIE);
}

/**
 * Judges the claim that all these differences are positive. It holds if every 95% interval lies above 0. It fails if
 * one lies below 0 even when widened for their number (Bonferroni), since one in many would do so by chance.
 */
export function verdictOn(differences: readonly Interval[]): Verdict {
  const least = Math.min(...differences.map(margin));
  if (least > 1) return 'holds';
  const widening = probit(1 - 0.025 / differences.length) / probit(1 - 0.025);
  return least < -widening ? 'does not hold' : 'not distinguishable';
}
