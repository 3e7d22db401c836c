/** The uplink's use-and-then-forget bound (docs/model.md). A null receiver has M → ∞, which is the paper's eq. 7. */
import type { ReceivedPilotPower } from '../received-power.js';
import { arrayGain, nulls, type Receiver } from '../receiver.js';
import { errorPower, pilotPower } from './estimate.js';
import type { Impairments } from './model.js';

/** The powers on each site's pilots, as they are or as the site estimates them. */
export type PilotPowers = Pick<
  ReceivedPilotPower,
  'allocation' | 'own' | 'weight' | 'foreign' | 'contamination'
>;

/** Zero forcing nulls the pilots of a site's own users, or of the M − 1 strongest if it has more. */
export function nullsPilot(
  { allocation, own }: PilotPowers,
  receiver: Receiver,
  site: number,
  pilot: number,
): boolean {
  const { holder, pilots, load } = allocation;
  const userIndex = holder[site * pilots + pilot];
  if (userIndex < 0 || !nulls(receiver)) return false;
  if (load[site] < receiver.antennas) return true;
  let ahead = 0;
  for (let other = 0; other < pilots; other++) {
    const rival = holder[site * pilots + other];
    if (rival >= 0 && (own[rival] > own[userIndex] || (own[rival] === own[userIndex] && other < pilot)))
      ahead++;
  }
  return ahead < receiver.antennas - 1;
}

/** 1 + Σ z·g at a site: the noise, and the interference that more antennas would overcome. */
export function nonCoherent(receivedPower: PilotPowers, site: number, receiver: Receiver): number {
  const { holder, pilots } = receivedPower.allocation;
  let sum = 1;
  for (let pilot = 0; pilot < pilots; pilot++) {
    const foreign = receivedPower.foreign(site, pilot);
    const userIndex = holder[site * pilots + pilot];
    if (userIndex < 0) sum += foreign;
    else if (!nullsPilot(receivedPower, receiver, site, pilot)) sum += foreign + receivedPower.own[userIndex];
    else {
      const own = receivedPower.own[userIndex];
      // Nulling the pilot removes g·q = a²·g²/(1/τp + Σ g) of each user on it.
      const nulled = receivedPower.contamination(site, pilot) / pilotPower(pilots, foreign + own);
      sum += foreign - nulled + errorPower(own, receivedPower.weight[userIndex], foreign, pilots);
    }
  }
  return sum;
}

export function noisePerAntennaAt(receivedPower: PilotPowers, site: number, receiver: Receiver): number {
  return (
    nonCoherent(receivedPower, site, receiver) / arrayGain(receiver, receivedPower.allocation.load[site])
  );
}

/**
 * The uplink formula divided through by G·τp/(1 + τp·Σg). `noisePerAntenna` is nonCoherent/G, `received` is Σg on
 * the pilot with the user's own, and `contamination` is b.
 */
export function uplinkDenominator(
  noisePerAntenna: number,
  pilotLength: number,
  received: number,
  contamination: number,
): number {
  return noisePerAntenna * pilotPower(pilotLength, received) + contamination;
}

/** Fills a linear SINR for every user who holds a pilot. In the limit, it is Infinity for one alone on its pilot. */
export function uplinkSinr(
  receivedPower: ReceivedPilotPower,
  receiver: Receiver | null,
  sinr: Float64Array,
): void {
  const { sums, allocation, weight, own } = receivedPower;
  if (sums.findUplinkSinr) return sums.findUplinkSinr(allocation, weight, own, receiver, sinr);
  const { holder, pilots, sites } = allocation;
  for (let site = 0; site < sites; site++) {
    const noisePerAntenna = receiver ? noisePerAntennaAt(receivedPower, site, receiver) : 0;
    for (let pilot = 0; pilot < pilots; pilot++) {
      const userIndex = holder[site * pilots + pilot];
      if (userIndex < 0) continue;
      const signal = weight[userIndex] * own[userIndex] * own[userIndex];
      const received = own[userIndex] + receivedPower.foreign(site, pilot);
      const contamination = receivedPower.contamination(site, pilot);
      sinr[userIndex] =
        signal && signal / uplinkDenominator(noisePerAntenna, pilots, received, contamination);
    }
  }
}

export function uplinkImpairments(
  receivedPower: ReceivedPilotPower,
  receiver: Receiver | null,
  victim: number,
): Impairments {
  const { table, allocation, weight, own } = receivedPower;
  const { cell, pilot, power, pilots, load } = allocation;
  const site = cell[victim];
  const signal = weight[victim] * own[victim] * own[victim];
  const contaminators = [...pilot.keys()].flatMap((userIndex) => {
    if (pilot[userIndex] !== pilot[victim] || userIndex === victim) return [];
    const heard = power[userIndex] * table.gainTo(userIndex, site);
    return heard > 0 ? [{ userIndex, power: (weight[userIndex] * heard * heard) / signal }] : [];
  });
  if (!receiver) return { noise: 0, nonCoherent: 0, contaminators };
  const received = own[victim] + receivedPower.foreign(site, pilot[victim]);
  const noise = uplinkDenominator(1 / arrayGain(receiver, load[site]), pilots, received, 0) / signal;
  return { noise, nonCoherent: noise * (nonCoherent(receivedPower, site, receiver) - 1), contaminators };
}
