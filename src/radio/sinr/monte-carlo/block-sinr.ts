/** The SINR of single coherence blocks (eqs. 7 and 8 before their limits), for a receiver that knows its channel. */
import type { Random } from '../../../core/random.js';
import { nulls, type Receiver } from '../../receiver.js';
import type { ReceivedPilotPower } from '../../received-power.js';
import { linkedNetwork, linksBySite, sharersIn, type SiteLinks } from '../site-links.js';
import type { Responses, SiteDraw } from './gram-draw.js';

export interface Downlink {
  /** What each site with a user sends in every block, over the noise power. */
  readonly sitePower: number;
  /** `per-user` gives the beams equal powers. `per-cell`, the paper's, scales the whole precoding matrix at once. */
  readonly norm: 'per-user' | 'per-cell';
}

/** The paper's for its own precoder. It has no zero forcing, so that gets the equal shares of the closed form. */
export function usualNorm(processing: Receiver['processing']): Downlink['norm'] {
  return nulls({ processing }) ? 'per-user' : 'per-cell';
}

/** Σ g of all the users who have no link to the site. */
export function distantPower({ groups, background }: SiteLinks): number {
  return groups.reduce((sum, { distant }) => sum + distant, background);
}

/** The same links with each of the cell's own users alone on its pilot. A draw estimates nobody else, so the rest need no group. */
export function withoutContamination(links: SiteLinks): SiteLinks {
  const own = links.served.map((group) => group.own);
  const order = [...new Set([...own, ...links.user.keys()])];
  const served = own.map((_, link) => ({ first: link, end: link + 1, own: link, distant: 0 }));
  return {
    ...links,
    groups: served,
    served,
    background: distantPower(links),
    user: links.user.map((_, link) => links.user[order[link]]),
    received: links.received.map((_, link) => links.received[order[link]]),
    ageing: links.ageing.map((_, link) => links.ageing[order[link]]),
  };
}

/** Each method draws one block, and fills a linear SINR for every user that holds a pilot. */
export class BlockSinr {
  /** By beam. */
  private readonly perBeam: Float64Array;
  /** By user index. */
  private readonly interference: Float64Array;

  constructor(
    private readonly receivedPower: ReceivedPilotPower,
    readonly processing: Receiver['processing'],
    private readonly draw: SiteDraw,
    private readonly contamination = true,
  ) {
    this.perBeam = new Float64Array(receivedPower.allocation.pilots);
    this.interference = new Float64Array(receivedPower.allocation.maxUsers);
  }

  private eachSite(
    streamAt: (site: number) => Random,
    use: (links: SiteLinks, responses: Responses) => void,
  ): void {
    linksBySite(linkedNetwork(this.receivedPower), 'by-cell').forEach((heard, site) => {
      if (heard.served.length === 0) return;
      const links = this.contamination ? heard : withoutContamination(heard);
      use(links, this.draw(links, streamAt(site)));
    });
  }

  /** g·|vᴴf|² of the beam's own user, over that of all the others plus the noise·‖v‖². */
  uplink(streamAt: (site: number) => Random, sinr: Float64Array): void {
    this.eachSite(streamAt, (links, { energy, response }) => {
      const { served, user, received } = links;
      const dataNoise = 1 + distantPower(links);
      for (let beam = 0; beam < served.length; beam++) {
        const own = served[beam].own;
        let signal = 0;
        let others = dataNoise * energy[beam];
        for (let link = 0, at = 2 * beam; link < user.length; link++, at += 2 * served.length) {
          const power = received[link] * (response[at] * response[at] + response[at + 1] * response[at + 1]);
          if (link === own) signal = power;
          else others += power;
        }
        sinr[user[own]] = signal / others;
      }
    });
  }

  /** By beam, the c for which the precoder is √c·v*, so that Σ c·‖v‖² is the site's power. */
  private precoderScales(links: SiteLinks, energy: Float64Array, downlink: Downlink): Float64Array {
    const { served, user } = links;
    const scales = this.perBeam;
    let total = 0;
    served.forEach((group, beam) => {
      // The variance of eq. 5's estimate, which v leaves out. A pseudo-inverse scales the opposite way.
      const variance =
        sharersIn(links, group).pilotPower / this.receivedPower.allocation.power[user[group.own]];
      if (downlink.norm === 'per-user') scales[beam] = 1 / energy[beam];
      else scales[beam] = nulls(this) ? 1 / variance : variance;
      total += scales[beam] * energy[beam];
    });
    for (let beam = 0; beam < served.length; beam++) scales[beam] *= downlink.sitePower / total;
    return scales;
  }

  /** c·β·|vᴴf|² of a user's own beam, over that of all other beams of all sites plus the noise. */
  downlink(downlink: Downlink, streamAt: (site: number) => Random, sinr: Float64Array): void {
    const { interference } = this;
    const { table, allocation } = this.receivedPower;
    const distant = table.distant?.heard(
      Float64Array.from(allocation.load, (load) => (load > 0 ? downlink.sitePower : 0)),
    );
    for (let userIndex = 0; userIndex < allocation.maxUsers; userIndex++)
      interference[userIndex] = 1 + (distant ? distant[userIndex] : 0);
    this.eachSite(streamAt, (links, { energy, response }) => {
      const { served, user, received } = links;
      const scales = this.precoderScales(links, energy, downlink);
      // Beams are in the order of their links.
      for (let link = 0, at = 0, next = 0; link < user.length; link++) {
        const own = next < served.length && served[next].own === link ? next++ : -1;
        const beta = received[link] / allocation.power[user[link]];
        let others = 0;
        for (let beam = 0; beam < served.length; beam++, at += 2) {
          const power = scales[beam] * (response[at] * response[at] + response[at + 1] * response[at + 1]);
          if (beam === own) sinr[user[link]] = beta * power;
          else others += power;
        }
        interference[user[link]] += beta * others;
      }
    });
    for (let userIndex = 0; userIndex < allocation.maxUsers; userIndex++)
      if (allocation.pilot[userIndex] >= 0) sinr[userIndex] /= interference[userIndex];
  }
}
