/** The SINR of single coherence blocks (eqs. 7 and 8 before their limits), for a receiver that knows its channel. */
import type { Random } from '../../../core/random.js';
import { nulls, type Receiver } from '../../receiver.js';
import type { ReceivedPilotPower } from '../../received-power.js';
import { LinkedUsersBySite, withoutContamination, type LinkedUsers } from './linked-users.js';
import type { Responses, SiteDraw } from './draw.js';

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

/** Each method draws one block, and fills a linear SINR for every user that holds a pilot. */
export class BlockSinr {
  private readonly linkedUsers: LinkedUsersBySite;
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
    this.linkedUsers = new LinkedUsersBySite(receivedPower);
    this.perBeam = new Float64Array(receivedPower.allocation.pilots);
    this.interference = new Float64Array(receivedPower.allocation.maxUsers);
  }

  private eachSite(
    streamAt: (site: number) => Random,
    use: (linked: LinkedUsers, responses: Responses) => void,
  ): void {
    const { sites, load } = this.receivedPower.allocation;
    this.linkedUsers.refresh();
    for (let site = 0; site < sites; site++) {
      if (load[site] === 0) continue;
      const heard = this.linkedUsers.at(site);
      const linked = this.contamination ? heard : withoutContamination(heard);
      use(linked, this.draw(linked, streamAt(site)));
    }
  }

  /** g·|vᴴf|² of the beam's own user, over that of all the others plus the noise·‖v‖². */
  uplink(streamAt: (site: number) => Random, sinr: Float64Array): void {
    this.eachSite(streamAt, ({ served, members, userIndex, gain, dataNoise }, { energy, response }) => {
      for (let beam = 0; beam < served.length; beam++) {
        const own = served[beam].member;
        let signal = 0;
        let others = dataNoise * energy[beam];
        for (let member = 0, at = 2 * beam; member < members; member++, at += 2 * served.length) {
          const power = gain[member] * (response[at] * response[at] + response[at + 1] * response[at + 1]);
          if (member === own) signal = power;
          else others += power;
        }
        sinr[userIndex[own]] = signal / others;
      }
    });
  }

  /** By beam, the c for which the precoder is √c·v*, so that Σ c·‖v‖² is the site's power. */
  private precoderScales(linked: LinkedUsers, energy: Float64Array, downlink: Downlink): Float64Array {
    const { served, userIndex, pilotPower } = linked;
    const scales = this.perBeam;
    let total = 0;
    served.forEach(({ pilot, member }, beam) => {
      // The variance of eq. 5's estimate, which v leaves out. A pseudo-inverse scales the opposite way.
      const variance = pilotPower[pilot] / this.receivedPower.allocation.power[userIndex[member]];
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
    this.eachSite(streamAt, (linked, { energy, response }) => {
      const { served, members, userIndex, gain } = linked;
      const scales = this.precoderScales(linked, energy, downlink);
      // Beams are in the order of their members.
      for (let member = 0, at = 0, next = 0; member < members; member++) {
        const own = next < served.length && served[next].member === member ? next++ : -1;
        const beta = gain[member] / allocation.power[userIndex[member]];
        let others = 0;
        for (let beam = 0; beam < served.length; beam++, at += 2) {
          const power = scales[beam] * (response[at] * response[at] + response[at + 1] * response[at + 1]);
          if (beam === own) sinr[userIndex[member]] = beta * power;
          else others += power;
        }
        interference[userIndex[member]] += beta * others;
      }
    });
    for (let userIndex = 0; userIndex < allocation.maxUsers; userIndex++)
      if (allocation.pilot[userIndex] >= 0) sinr[userIndex] /= interference[userIndex];
  }
}
