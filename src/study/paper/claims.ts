/** What the paper says of its scheme, each claim as paired differences that must all have one sign. */
import { probit } from 'simple-statistics';
import { pairedInterval, type Interval } from '../intervals.js';
import { percentAtMost, quantiles } from './curves.js';
import {
  PAPER_SCHEMES,
  GREEDY_LAP_VARIANTS,
  BASELINES,
  hasAsymptoticMean,
  type CellSamples,
  type PaperSamples,
  type PaperScheme,
  type Samples,
  type SchemeSamples,
  type Sweep,
} from './experiment.js';
import type { PaperSettings } from './settings.js';

export interface Comparison {
  /** Names what is subtracted from the scheme's value, and at which point of a sweep. */
  readonly against: string;
  readonly difference: Interval;
}

interface Claim {
  readonly id: string;
  readonly claim: string;
  /** The figure or equation in which the paper makes the claim. */
  readonly source: string;
  readonly unit: string;
  /** The sign that every difference has if the claim is true. */
  readonly sign: 1 | -1;
  readonly compare: (scheme: PaperScheme) => Comparison[];
}

export interface JudgedClaim extends Omit<Claim, 'compare'> {
  readonly scheme: PaperScheme;
  readonly verdict: Verdict;
  /** The one that supports the claim least comes first. */
  readonly comparisons: readonly Comparison[];
}

const RATE = 'bit/s/Hz';
/** Distributions are compared at these quantiles of all schemes' users together. */
const LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95];

const POINT_NAME: Readonly<Record<Sweep, (value: number) => string>> = {
  antennas: (value) => `M = ${value}`,
  users_per_cell: (value) => `K = ${value}`,
  edge_snr_db: (value) => `SNR ${value} dB`,
};

function claimsOf({ network, users, sweep }: PaperSettings, samples: PaperSamples): Claim[] {
  const againstBaselines = (
    scheme: PaperScheme,
    where: string,
    pick: (all: SchemeSamples) => Samples,
  ): Comparison[] =>
    BASELINES.map((baseline) => ({
      against: `${baseline}, ${where}`,
      difference: pairedInterval(pick(samples[scheme]), pick(samples[baseline])),
    }));
  const inTheLimit = (measure: keyof CellSamples) => (scheme: PaperScheme) =>
    hasAsymptoticMean(samples, measure)
      ? againstBaselines(scheme, 'M → ∞', (all) => all.asymptotic[measure])
      : [];
  const atBothSizes = (measure: keyof CellSamples) => (scheme: PaperScheme) => [
    ...againstBaselines(scheme, POINT_NAME.antennas(network.antennas), (all) => all.finite[measure]),
    ...inTheLimit(measure)(scheme),
  ];
  const allAlong = (name: Sweep) => (scheme: PaperScheme) =>
    sweep[name].flatMap((value, point) =>
      againstBaselines(scheme, POINT_NAME[name](value), (all) => all.sweep[name][point]),
    );
  const stepByStep = (name: Sweep) => (scheme: PaperScheme) =>
    sweep[name].slice(1).map((value, before) => {
      const rates = samples[scheme].sweep[name];
      return {
        against: `itself, from ${POINT_NAME[name](sweep[name][before])} to ${value}`,
        difference: pairedInterval(rates[before + 1], rates[before]),
      };
    });
  const levelsDb = quantiles(
    PAPER_SCHEMES.map((scheme) => samples[scheme].finite.sinrDb),
    LEVELS,
  );
  const belowLevels = (scheme: PaperScheme): Comparison[] =>
    levelsDb.flatMap((levelDb) =>
      againstBaselines(scheme, `below ${levelDb.toFixed(1)} dB`, (all) =>
        percentAtMost(all.finite.sinrDb, users.per_cell, levelDb),
      ),
    );

  const rows: [string, string, string, string, 1 | -1, Claim['compare']][] = [
    ['sum-rate', 'Higher sum rate than SPA and random', 'abstract', RATE, 1, atBothSizes('sumRate')],
    ['max-min', 'Highest least SINR', 'eqs. 9, 10', 'dB', 1, atBothSizes('minSinrDb')],
    ['least-interference', 'Least contamination, Σ 1/SINR', 'eq. 13', 'dB', -1, inTheLimit('costDb')],
    ['sinr-distribution', 'Better SINR distribution', 'Fig. 2', '% of users', -1, belowLevels],
    ['ahead-at-all-antennas', 'Highest sum rate at every M', 'Fig. 3', RATE, 1, allAlong('antennas')],
    ['rises-with-antennas', 'Sum rate rises with M', 'Fig. 3', RATE, 1, stepByStep('antennas')],
    ['ahead-at-all-users', 'Highest sum rate at every K', 'Fig. 4', RATE, 1, allAlong('users_per_cell')],
    ['falls-with-users', 'Sum rate falls with K', 'Fig. 4', RATE, -1, stepByStep('users_per_cell')],
    ['ahead-at-all-snr', 'Highest sum rate at every SNR', 'Fig. 5', RATE, 1, allAlong('edge_snr_db')],
  ];
  return rows.map(([id, claim, source, unit, sign, compare]) => ({ id, claim, source, unit, sign, compare }));
}

/** Each claim that has any evidence, for each reading of the paper's scheme. */
export function judgeClaims(settings: PaperSettings, samples: PaperSamples): JudgedClaim[] {
  return claimsOf(settings, samples).flatMap(({ compare, ...claim }) =>
    GREEDY_LAP_VARIANTS.flatMap((scheme) => {
      const support = ({ difference }: Comparison): Interval => ({
        ...difference,
        mean: claim.sign * difference.mean,
      });
      const comparisons = compare(scheme).sort((a, b) => margin(support(a)) - margin(support(b)));
      if (comparisons.length === 0) return [];
      return { ...claim, scheme, verdict: verdictOn(comparisons.map(support)), comparisons };
    }),
  );
}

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
