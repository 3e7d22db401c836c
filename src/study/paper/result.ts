import { reported } from '../../core/units.js';
import { meanInterval } from '../intervals.js';
import { judgeClaims, type JudgedClaim } from './claims.js';
import { quantiles } from './curves.js';
import {
  byScheme,
  hasAsymptoticMean,
  type CellSamples,
  type PaperSamples,
  type PaperScheme,
} from './experiment.js';
import type { PaperSettings } from './settings.js';

/** The fields are for M → ∞. Those under `finite` are for `network.antennas`. */
interface SchemeResult extends Omit<CellResult, 'sum_rate' | 'sum_rate_ci95'> {
  readonly sum_rate_asymptotic: number | null;
  readonly sum_rate_asymptotic_ci95: number | null;
  readonly finite: CellResult;
}

/** A `_ci95` is half the width of a 95% interval. */
interface CellResult {
  readonly sum_rate: number | null;
  readonly sum_rate_ci95: number | null;
  readonly min_sinr_db_mean: number | null;
  readonly min_sinr_db_mean_ci95: number | null;
  readonly sinr_db_p50: number | null;
}

export interface ClaimResult extends Omit<JudgedClaim, 'sign' | 'comparisons'> {
  readonly claimed_sign: 1 | -1;
  /** The one that supports the claim least comes first. */
  readonly comparisons: readonly {
    readonly against: string;
    readonly difference: number | null;
    readonly ci95: number | null;
  }[];
}

/** What `paper --json` prints. */
export interface PaperResult {
  readonly drops: number;
  readonly settings: Omit<PaperSettings, 'drops'>;
  readonly schemes: Readonly<Record<PaperScheme, SchemeResult>>;
  readonly claims: readonly ClaimResult[];
  /** Why a mean for M → ∞ is null, if one is. */
  readonly null_reason?: string;
}

const NULL_REASON =
  'A user who has a pilot to itself has no finite SINR for M → ∞, so means that include one are left out, also from the claims';

function cellResult(samples: CellSamples, hasMean: (measure: keyof CellSamples) => boolean): CellResult {
  const [sumRate, minSinrDb] = (['sumRate', 'minSinrDb'] as const).map((measure) =>
    hasMean(measure) ? meanInterval(samples[measure]) : { mean: NaN, halfWidth: null },
  );
  return {
    sum_rate: reported(sumRate.mean),
    sum_rate_ci95: reported(sumRate.halfWidth ?? NaN),
    min_sinr_db_mean: reported(minSinrDb.mean),
    min_sinr_db_mean_ci95: reported(minSinrDb.halfWidth ?? NaN),
    sinr_db_p50: reported(quantiles([samples.sinrDb], [0.5])[0]),
  };
}

export function paperResult(all: PaperSettings, samples: PaperSamples): PaperResult {
  const { drops, ...settings } = all;
  const hasMean = (measure: keyof CellSamples): boolean => hasAsymptoticMean(samples, measure);
  const schemes = byScheme((scheme) => {
    const { sum_rate, sum_rate_ci95, ...limit } = cellResult(samples[scheme].asymptotic, hasMean);
    const finite = cellResult(samples[scheme].finite, () => true);
    return { sum_rate_asymptotic: sum_rate, sum_rate_asymptotic_ci95: sum_rate_ci95, ...limit, finite };
  });
  const claims = judgeClaims(all, samples).map(({ sign, comparisons, ...claim }) => ({
    ...claim,
    claimed_sign: sign,
    comparisons: comparisons.map(({ against, difference }) => ({
      against,
      difference: reported(difference.mean),
      ci95: reported(difference.halfWidth ?? NaN),
    })),
  }));
  return { drops, settings, schemes, claims, null_reason: hasMean('sumRate') ? undefined : NULL_REASON };
}
