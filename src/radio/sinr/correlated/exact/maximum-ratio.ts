/** The use-and-then-forget bounds of maximum ratio in closed form, with full covariance matrices. */
import type { Leakage } from '../downlink.js';
import { addScaledMatrix, gram, square, traceOfProduct, zeros } from '../matrices.js';
import type { SiteLinks } from '../../site-links.js';
import type { Scattering } from './covariance.js';
import { covarianceOf, estimateGroup } from './estimates.js';

/**
 * Fills the linear uplink SINR of each user whom the site serves, and returns what it sends in the downlink. `downlinkPower` is
 * ρ by user, and a precoder is the estimate over its root mean square.
 */
export function exactMaximumRatio(
  scattering: Scattering,
  links: SiteLinks,
  downlinkPower: ArrayLike<number>,
  uplinkSinr: Float64Array,
): Leakage {
  const heard = zeros(scattering.antennas);
  links.user.forEach((_, link) => addScaledMatrix(heard, covarianceOf(scattering, links, link), 1));
  const white = links.groups.reduce((sum, { distant }) => sum + distant, 1 + links.background);
  const sent = zeros(scattering.antennas);
  const coherent = new Float64Array(links.user.length);
  for (const group of links.served) {
    const { factor } = estimateGroup(scattering, links, group);
    const { own } = group;
    const user = links.user[own];
    const ownFactor = factor(own);
    const estimated = gram(ownFactor);
    const power = traceOfProduct(ownFactor, ownFactor);
    let against = white * power + traceOfProduct(estimated, heard);
    for (let link = group.first; link < own; link++) {
      const overlap = square(traceOfProduct(ownFactor, factor(link)));
      against += overlap;
      coherent[link] = (downlinkPower[user] * overlap) / power;
    }
    uplinkSinr[user] = (power * power) / against;
    coherent[own] = downlinkPower[user] * power;
    addScaledMatrix(sent, estimated, downlinkPower[user] / power);
  }
  const nonCoherent = coherent.map((_, link) => traceOfProduct(sent, covarianceOf(scattering, links, link)));
  return { nonCoherent, coherent };
}
