/**
 * M-MMSE in uncorrelated fading: beam/m-mmse.ts where all beams are alike. The estimates on a pilot are then parallel,
 * and each matrix becomes a number.
 */
import { estimateQuality } from '../estimate.js';
import type { Impairments } from '../model.js';
import { contaminatorsIn, sharersIn, type SiteLinks } from '../site-links.js';
import { OWN_LOAD_SHARE, SWEEPS } from './beam/m-mmse.js';

/** By group: g·q of the site's own user, Σ g·q of the others, and T. */
function solve(
  links: SiteLinks,
  antennas: number,
): Record<'own' | 'others' | 'inverseInterference', number[]> {
  const { groups, received, ageing } = links;
  const [own, others, load, inverseInterference] = [0, 1, 2, 3].map(() => groups.map(() => 0));
  // Z, and later the loads too.
  let total = 1 + links.background;
  groups.forEach((group, t) => {
    const { pilotPower, errorPower } = sharersIn(links, group);
    total += errorPower;
    for (let link = group.first; link < group.end; link++)
      (link === group.own ? own : others)[t] +=
        received[link] * estimateQuality(received[link], ageing[link], pilotPower);
  });
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let t = 0; t < groups.length; t++) {
      const estimated = others[t] + own[t];
      inverseInterference[t] = 1 / (total - (1 - OWN_LOAD_SHARE) * load[t]);
      total -= load[t];
      load[t] = estimated / (1 + antennas * inverseInterference[t] * estimated);
      total += load[t];
    }
  }
  return { own, others, inverseInterference };
}

/** Fills a linear SINR for each user whom the site serves. */
export function uncorrelatedMmseSinr(links: SiteLinks, antennas: number, sinr: Float64Array): void {
  const { own, others, inverseInterference } = solve(links, antennas);
  links.groups.forEach((group, t) => {
    if (group.own >= 0)
      sinr[links.user[group.own]] = own[t] / (1 / (antennas * inverseInterference[t]) + others[t]);
  });
}

/** For a user whom the site serves. */
export function uncorrelatedMmseImpairments(links: SiteLinks, antennas: number, user: number): Impairments {
  const { groups, received, ageing } = links;
  const { own, inverseInterference } = solve(links, antennas);
  const ownLink = links.user.indexOf(user);
  const t = groups.findIndex((group) => group.own === ownLink);
  const noise = 1 / (antennas * own[t]);
  return {
    noise,
    nonCoherent: noise * (1 / inverseInterference[t] - 1),
    contaminators: contaminatorsIn(
      links,
      groups[t],
      (link) => (Math.sqrt(ageing[link] / ageing[ownLink]) * received[link]) / received[ownLink],
    ),
  };
}
