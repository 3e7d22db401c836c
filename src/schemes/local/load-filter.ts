/**
 * Estimates the other cells' power on each pilot from totals that are measured with an error. On a pilot that a strong
 * user holds, a small error in the total swamps that power. So each estimate weighs the measurement against the past.
 */
import { mean } from 'simple-statistics';
import type { Site } from '../scheme.js';

/** σ of ln(power) between pilots, and how long a pilot's power takes to forget its value. Both were tuned on `city`. */
const SPREAD = 1.2;
const MEMORY_S = 1;
/** Stands in for a total of 0, whose logarithm is not finite. */
const LEAST_POWER = 1e-12;
/** The posterior is summed at points this many standard deviations of the prior apart, out to `REACH` of them. */
const SPACING = 0.4;
const REACH = 4;

/** A normal distribution of ln(power). */
interface Belief {
  readonly mean: number;
  readonly variance: number;
}

/** Bayes' rule for ln(total) = ln(own + power) + a normal error. */
function updated(prior: Belief, total: number, own: number, errorVariance: number): Belief {
  const measured = Math.log(total + LEAST_POWER);
  if (own === 0) {
    const trust = prior.variance / (prior.variance + errorVariance);
    return { mean: prior.mean + trust * (measured - prior.mean), variance: (1 - trust) * prior.variance };
  }
  const deviation = Math.sqrt(prior.variance);
  let [weights, first, second] = [Number.MIN_VALUE, 0, 0];
  for (let point = 0; point <= (2 * REACH) / SPACING; point++) {
    const z = point * SPACING - REACH;
    const power = Math.exp(prior.mean + z * deviation);
    // A likelihood that is narrower than the spacing is widened, so that it cannot fall between two points.
    const halfSpacing = (power / (power + own)) * deviation * (SPACING / 2);
    const variance = errorVariance + halfSpacing * halfSpacing;
    const miss = measured - Math.log(power + own);
    const weight = Math.exp(-(z * z + (miss * miss) / variance) / 2) / Math.sqrt(variance);
    weights += weight;
    first += weight * z;
    second += weight * z * z;
  }
  const shift = first / weights;
  const narrowing = Math.max((SPACING * SPACING) / 12, second / weights - shift * shift);
  return { mean: prior.mean + deviation * shift, variance: prior.variance * narrowing };
}

/** One site's filter. Asking twice at one time counts the measurement once. */
export class LoadFilter {
  private timeS = -Infinity;
  private priors: readonly Belief[] = [];
  private posteriors: readonly Belief[];

  constructor({ totals }: Site) {
    this.posteriors = totals.map((total) => ({ mean: Math.log(total + LEAST_POWER), variance: 0 }));
  }

  /** The expected Σ g of other cells' users on each pilot. */
  received({ timeS, totals, users, knowledge }: Site): number[] {
    if (timeS > this.timeS) this.predict(timeS);
    const own = totals.map(() => 0);
    for (const { pilot, gain } of users) if (pilot >= 0) own[pilot] = gain;
    const error = (knowledge.loadErrorDb * Math.LN10) / 10;
    this.posteriors = this.priors.map((prior, m) => updated(prior, totals[m], own[m], error * error));
    return this.posteriors.map((belief) => Math.exp(belief.mean + belief.variance / 2));
  }

  /** As time passes, each pilot's belief returns to that of a typical pilot. */
  private predict(timeS: number): void {
    const kept = Math.exp((this.timeS - timeS) / MEMORY_S);
    const typical = mean(this.posteriors.map((belief) => belief.mean));
    this.priors = this.posteriors.map((belief) => ({
      mean: typical + kept * (belief.mean - typical),
      variance: kept * kept * belief.variance + (1 - kept * kept) * SPREAD * SPREAD,
    }));
    this.timeS = timeS;
  }
}
