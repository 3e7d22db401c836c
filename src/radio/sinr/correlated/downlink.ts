/** The downlink with maximum ratio, added up from what each site sends: the use-and-then-forget bound. */
import type { Impairments } from '../model.js';
import { type LinkedNetwork, type SiteLinks } from '../site-links.js';

/** What one site's precoders put on each of its links, times the uplink power of the link's user. */
export interface Leakage {
  /** From all the precoders, without their means. */
  readonly nonCoherent: ArrayLike<number>;
  /** The squared mean from the precoder on the link's own pilot: the signal, or contamination. */
  readonly coherent: ArrayLike<number>;
}

export interface Downlink {
  readonly network: LinkedNetwork;
  /** By user: the power heard from the sites that it has no link to. Null if there are none. */
  readonly distant: ArrayLike<number> | null;
  /** Holds until the next call. */
  leakage(links: SiteLinks): Leakage;
}

/** Fills a linear SINR for each user who holds a pilot. */
export function downlinkSinr(downlink: Downlink, sites: readonly SiteLinks[], sinr: Float64Array): void {
  const { network, distant } = downlink;
  const { cell, pilot, power } = network;
  const against = Float64Array.from(power, (own, user) => own * (1 + (distant?.[user] ?? 0)));
  sites.forEach((links, site) => {
    if (links.served.length === 0) return;
    const { nonCoherent, coherent } = downlink.leakage(links);
    for (let link = 0; link < links.user.length; link++) {
      const user = links.user[link];
      against[user] += nonCoherent[link];
      if (cell[user] === site) sinr[user] = coherent[link];
      else against[user] += coherent[link];
    }
  });
  for (let user = 0; user < pilot.length; user++) if (pilot[user] >= 0) sinr[user] /= against[user];
}

/** For a user who holds a pilot. Its contaminators are those for whom the other precoders are meant. */
export function downlinkImpairments(
  downlink: Downlink,
  sites: readonly SiteLinks[],
  victim: number,
): Impairments {
  const power = downlink.network.power[victim];
  let nonCoherent = power * (downlink.distant?.[victim] ?? 0);
  const coherent = new Map<number, number>();
  for (const links of sites) {
    const link = links.user.indexOf(victim);
    if (link < 0) continue;
    const leakage = downlink.leakage(links);
    nonCoherent += leakage.nonCoherent[link];
    const group = links.served.find(({ first, end }) => first <= link && link < end);
    if (group) coherent.set(links.user[group.own], leakage.coherent[link]);
  }
  const signal = coherent.get(victim) ?? 0;
  coherent.delete(victim);
  return {
    noise: power / signal,
    nonCoherent: nonCoherent / signal,
    contaminators: Array.from(coherent, ([userIndex, value]) => ({ userIndex, power: value / signal })),
  };
}
