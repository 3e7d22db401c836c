/** The numbers behind the figures. */
import { quantileSorted } from 'simple-statistics';
import { meanInterval, pairedInterval, type Interval } from '../intervals.js';
import {
  byScheme,
  PAPER_SCHEMES,
  type PaperSamples,
  type PaperScheme,
  type Samples,
  type Sweep,
} from './experiment.js';
import type { PaperSettings } from './settings.js';

export interface CurvePoint {
  readonly scheme: PaperScheme;
  readonly x: number;
  readonly value: Interval;
  /** Differences on the same drops. */
  readonly minusRandom: Interval;
  readonly minusSpa: Interval;
}

export type Curves = Readonly<Record<Sweep | 'sinr' | 'minSinr', readonly CurvePoint[]>>;

/** A distribution is drawn between its quantiles this far from either end, in about so many steps. */
const TAIL = 0.005;
const STEPS = 50;

function curve(
  xs: readonly number[],
  samplesAt: (scheme: PaperScheme, point: number) => Samples,
): CurvePoint[] {
  const samples = xs.map((_, point) => byScheme((scheme) => samplesAt(scheme, point)));
  return PAPER_SCHEMES.flatMap((scheme) =>
    samples.map((at, point) => ({
      scheme,
      x: xs[point],
      value: meanInterval(at[scheme]),
      minusRandom: pairedInterval(at[scheme], at.random),
      minusSpa: pairedInterval(at[scheme], at.spa),
    })),
  );
}

/** The quantiles of all the groups' values taken together. */
export function quantiles(groups: readonly (readonly number[])[], shares: readonly number[]): number[] {
  const all = Float64Array.from(groups.flat()).sort();
  return shares.map((share) => quantileSorted(all as unknown as number[], share));
}

/** For each drop, the percentage of its `perDrop` values that are at most `level`. Drops are independent; users are not. */
export function percentAtMost(values: readonly number[], perDrop: number, level: number): Samples {
  const percent: Samples = [];
  for (let first = 0; first < values.length; first += perDrop) {
    let count = 0;
    for (let i = first; i < first + perDrop; i++) if (values[i] <= level) count++;
    percent.push((100 * count) / perDrop);
  }
  return percent;
}

function distribution(valuesOf: (scheme: PaperScheme) => readonly number[], perDrop: number): CurvePoint[] {
  const [low, high] = quantiles(PAPER_SCHEMES.map(valuesOf), [TAIL, 1 - TAIL]);
  const step = [0.125, 0.25, 0.5, 1, 2, 5].find((size) => (high - low) / size <= 1.5 * STEPS) ?? 10;
  const first = Math.ceil(low / step) - 1;
  const levels = Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, i) => (first + i) * step);
  return curve(levels, (scheme, point) => percentAtMost(valuesOf(scheme), perDrop, levels[point]));
}

export function curvesOf({ sweep, users }: PaperSettings, samples: PaperSamples): Curves {
  const swept = (name: Sweep): CurvePoint[] =>
    curve(sweep[name], (scheme, point) => samples[scheme].sweep[name][point]);
  return {
    sinr: distribution((scheme) => samples[scheme].finite.sinrDb, users.per_cell),
    antennas: swept('antennas'),
    users_per_cell: swept('users_per_cell'),
    edge_snr_db: swept('edge_snr_db'),
    minSinr: distribution((scheme) => samples[scheme].asymptotic.minSinrDb, 1),
  };
}
