/** The exact model for a whole network. It takes seconds where the beam model takes milliseconds. */
import { Random } from '../../../../core/random.js';
import { downlinkSinr } from '../downlink.js';
import { linksBySite, type LinkedNetwork } from '../../site-links.js';
import type { Scattering } from './covariance.js';
import { exactMaximumRatio } from './maximum-ratio.js';
import { drawRates, type Combiner } from './monte-carlo.js';

/** The linear use-and-then-forget SINR with maximum ratio, by user. `downlinkPower` is ρ, by user. */
export function exactSinr(
  scattering: Scattering,
  network: LinkedNetwork,
  downlinkPower: ArrayLike<number>,
): { uplink: Float64Array; downlink: Float64Array } {
  const uplink = new Float64Array(network.cell.length);
  const downlink = new Float64Array(uplink.length);
  downlinkSinr(
    {
      network,
      distant: null,
      leakage: (links) => exactMaximumRatio(scattering, links, downlinkPower, uplink),
    },
    linksBySite(network),
    downlink,
  );
  return { uplink, downlink };
}

/** E log2(1 + SINR) by user, before the pilots' share of the block is taken off. */
export interface DrawnRates {
  readonly mean: Float64Array;
  /** NaN after a single draw. */
  readonly standardError: Float64Array;
}

/** The instantaneous uplink bound. Every combiner sees the same blocks. */
export function exactRates<Name extends Combiner>(
  scattering: Scattering,
  network: LinkedNetwork,
  { draws, seed, combiners }: { draws: number; seed: number; combiners: readonly Name[] },
): Record<Name, DrawnRates> {
  const byUser = (): Float64Array => new Float64Array(network.cell.length);
  const sums = Object.fromEntries(combiners.map((name) => [name, { rates: byUser(), squares: byUser() }]));
  linksBySite(network).forEach((links, site) => {
    const random = new Random(seed, 'exact blocks', site);
    drawRates(scattering, links, { draws, combiners, random }, (name, user, rate) => {
      sums[name].rates[user] += rate;
      sums[name].squares[user] += rate * rate;
    });
  });
  const entries = combiners.map((name) => {
    const mean = sums[name].rates.map((sum) => sum / draws);
    const standardError = sums[name].squares.map((sum, user) =>
      Math.sqrt(Math.max(0, sum / draws - mean[user] * mean[user]) / (draws - 1)),
    );
    return [name, { mean, standardError }];
  });
  return Object.fromEntries(entries) as Record<Name, DrawnRates>;
}
