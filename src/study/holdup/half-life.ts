/** From batches of starts to the curve, its band and its half-life. */
import { mean } from 'simple-statistics';
import { firstZero, halfLifeOf } from '../../core/half-life.js';
import { meanInterval, pairedInterval, type Interval } from '../intervals.js';
import type { Batch } from './starts.js';

export interface Estimate {
  /** By step: the held network less its twin, the two themselves, and the mean distance travelled. */
  readonly advantage: readonly Interval[];
  readonly held: readonly number[];
  readonly twin: readonly number[];
  readonly travelledM: readonly number[];
  /** The whole band at step 0 is above zero. */
  readonly startsAbove: boolean;
  /** In steps, with its 95% interval; null for what is undefined or lies beyond the window. */
  readonly halfLife: number | null;
  readonly halfLifeLow: number | null;
  readonly halfLifeHigh: number | null;
}

/** Needs at least one batch. */
export function estimate(batches: readonly Batch[]): Estimate {
  const steps = [...batches[0].held.keys()];
  const column = (field: 'held' | 'twin' | 'travelledM', step: number): number[] =>
    batches.map((batch) => batch[field][step]);
  const advantage = steps.map((step) => pairedInterval(column('held', step), column('twin', step)));
  const startsAbove = advantage[0].mean > (advantage[0].halfWidth ?? 0);
  // Fieller's method: the interval holds the ages at which the excess over half the start could be zero.
  const excess = steps.map((step) =>
    meanInterval(batches.map(({ held, twin }) => held[step] - twin[step] - (held[0] - twin[0]) / 2)),
  );
  const crossing = (side: number): number | null =>
    firstZero(excess.map((interval) => interval.mean + side * (interval.halfWidth ?? 0)));
  const halfLife = startsAbove ? halfLifeOf(advantage.map((interval) => interval.mean)) : null;
  const bounded = halfLife !== null && batches.length > 1;
  return {
    advantage,
    held: steps.map((step) => mean(column('held', step))),
    twin: steps.map((step) => mean(column('twin', step))),
    travelledM: steps.map((step) => mean(column('travelledM', step))),
    startsAbove,
    halfLife,
    halfLifeLow: bounded ? crossing(-1) : null,
    halfLifeHigh: bounded ? crossing(1) : null,
  };
}
