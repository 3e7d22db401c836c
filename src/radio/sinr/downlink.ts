/** The downlink's use-and-then-forget bound (docs/model.md). `downlinkPower` is ρ by user index, and a null receiver has M → ∞. */
import type { PilotAllocation } from '../allocation.js';
import type { ReceivedPilotPower } from '../received-power.js';
import { arrayGain, nulls, type Receiver } from '../receiver.js';
import { estimateQuality, pilotPower } from './estimate.js';
import type { Impairments } from './model.js';

/** ρ, by user index, when each site shares its power equally among its users. */
export function equalDownlinkPowers({ cell, load }: PilotAllocation, sitePower: number): Float64Array {
  return new Float64Array(cell.length).map((_, userIndex) => sitePower / load[cell[userIndex]]);
}

interface Heard {
  readonly signal: number;
  readonly coherent: number;
  /** The noise, which is 1, and the non-coherent interference. */
  readonly spread: number;
}

type Hear = (userIndex: number, onBeam?: (site: number, power: number) => void) => Heard;

/** What a user who holds a pilot hears. `onBeam` is told of each other site's beam on its pilot. */
function hearing(
  receivedPower: ReceivedPilotPower,
  receiver: Receiver | null,
  downlinkPower: Float64Array,
): Hear {
  const { table, allocation, own, weight } = receivedPower;
  const { pilots, cell, pilot, power, load, sites } = allocation;
  const sent = new Float64Array(sites);
  // By pilot × sites + site: G·ρ of the cell's user, and 1/τp + Σ g. A cell that does not use the pilot has 0 and ∞.
  const beamed = new Float64Array(pilots * sites);
  const onPilot = new Float64Array(pilots * sites).fill(Infinity);
  pilot.forEach((held, userIndex) => {
    if (held < 0) return;
    const site = cell[userIndex];
    const at = held * sites + site;
    sent[site] += downlinkPower[userIndex];
    beamed[at] = (receiver ? arrayGain(receiver, load[site]) : 1) * downlinkPower[userIndex];
    onPilot[at] = pilotPower(pilots, receivedPower.foreign(site, held) + own[userIndex]);
  });
  const distant = table.distant?.heard(sent);
  const nulled = receiver && nulls(receiver) ? 1 : 0;

  return (userIndex, onBeam) => {
    let signal = 0;
    let coherent = 0;
    let spread = 1 + (distant ? distant[userIndex] : 0);
    const { cells, gains } = table.row(userIndex);
    for (let k = 0; k < cells.length; k++) {
      const site = cells[k];
      const gain = gains[k];
      const quality = estimateQuality(
        power[userIndex] * gain,
        weight[userIndex],
        onPilot[pilot[userIndex] * sites + site],
      );
      spread += sent[site] * gain * (1 - nulled * quality);
      const beam = beamed[pilot[userIndex] * sites + site] * gain * quality;
      if (site === cell[userIndex]) signal = beam;
      else coherent += beam;
      if (onBeam && beam > 0 && site !== cell[userIndex]) onBeam(site, beam);
    }
    return { signal, coherent, spread };
  };
}

/** Fills a linear SINR for every user who holds a pilot. */
export function downlinkSinr(
  receivedPower: ReceivedPilotPower,
  receiver: Receiver | null,
  downlinkPower: Float64Array,
  sinr: Float64Array,
): void {
  const hear = hearing(receivedPower, receiver, downlinkPower);
  receivedPower.allocation.pilot.forEach((held, userIndex) => {
    if (held < 0) return;
    const { signal, coherent, spread } = hear(userIndex);
    sinr[userIndex] = signal && signal / (coherent + (receiver ? spread : 0));
  });
}

export function downlinkImpairments(
  receivedPower: ReceivedPilotPower,
  receiver: Receiver | null,
  downlinkPower: Float64Array,
  victim: number,
): Impairments {
  const { holder, pilots, pilot } = receivedPower.allocation;
  const beams: { userIndex: number; power: number }[] = [];
  const { signal, spread } = hearing(
    receivedPower,
    receiver,
    downlinkPower,
  )(victim, (site, power) => beams.push({ userIndex: holder[site * pilots + pilot[victim]], power }));
  const noise = receiver ? 1 / signal : 0;
  const contaminators = beams.map(({ userIndex, power }) => ({ userIndex, power: power / signal }));
  return { noise, nonCoherent: noise * (spread - 1), contaminators };
}
