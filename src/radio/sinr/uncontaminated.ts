/**
 * The use-and-then-forget bounds with each user alone on its pilot, at the same τp and with the same data interference.
 * Zero forcing then nulls the cell's own users only.
 */
import type { ReceivedPilotPower } from '../received-power.js';
import { arrayGain, nulls, type Receiver } from '../receiver.js';
import { errorPower, estimateQuality, pilotPower } from './estimate.js';
import type { Impairments } from './model.js';

/** For a user who holds a pilot. */
export type ImpairmentsOf = (userIndex: number) => Impairments;

/** q at the user's own site. */
function quality({ own, weight, allocation }: ReceivedPilotPower, userIndex: number): number {
  return estimateQuality(own[userIndex], weight[userIndex], pilotPower(allocation.pilots, own[userIndex]));
}

/** z at the user's own site. */
function notNulled(receivedPower: ReceivedPilotPower, receiver: Receiver, userIndex: number): number {
  const { own, weight, allocation } = receivedPower;
  return nulls(receiver)
    ? errorPower(own[userIndex], weight[userIndex], 0, allocation.pilots) / own[userIndex]
    : 1;
}

function over(signal: number, interference: number): Impairments {
  return { noise: 1 / signal, nonCoherent: interference && interference / signal, contaminators: [] };
}

export function uncontaminatedUplink(receivedPower: ReceivedPilotPower, receiver: Receiver): ImpairmentsOf {
  const { own, allocation } = receivedPower;
  const { holder, sites, pilots, cell, load } = allocation;
  const interference = new Float64Array(sites);
  for (let site = 0; site < sites; site++) {
    for (let pilot = 0; pilot < pilots; pilot++) {
      const userIndex = holder[site * pilots + pilot];
      interference[site] += receivedPower.foreign(site, pilot);
      if (userIndex >= 0)
        interference[site] += own[userIndex] * notNulled(receivedPower, receiver, userIndex);
    }
  }
  return (userIndex) =>
    over(
      arrayGain(receiver, load[cell[userIndex]]) * own[userIndex] * quality(receivedPower, userIndex),
      interference[cell[userIndex]],
    );
}

/** `downlinkPower` is ρ by user index. */
export function uncontaminatedDownlink(
  receivedPower: ReceivedPilotPower,
  receiver: Receiver,
  downlinkPower: Float64Array,
): ImpairmentsOf {
  const { table, allocation, own } = receivedPower;
  const { cell, pilot, power, load } = allocation;
  const sent = new Float64Array(allocation.sites);
  pilot.forEach((held, userIndex) => {
    if (held >= 0) sent[cell[userIndex]] += downlinkPower[userIndex];
  });
  const distant = table.distant?.heard(sent);
  return (userIndex) => {
    const site = cell[userIndex];
    let interference = distant ? distant[userIndex] : 0;
    const { cells, gains } = table.row(userIndex);
    for (let k = 0; k < cells.length; k++) {
      const share = cells[k] === site ? notNulled(receivedPower, receiver, userIndex) : 1;
      interference += share * sent[cells[k]] * gains[k];
    }
    const beamed =
      (arrayGain(receiver, load[site]) * downlinkPower[userIndex] * own[userIndex]) / power[userIndex];
    return over(beamed * quality(receivedPower, userIndex), interference);
  };
}

/** Fills a linear SINR for every user who holds a pilot. */
export function fillSinr(impairmentsOf: ImpairmentsOf, pilot: Int32Array, sinr: Float64Array): void {
  pilot.forEach((held, userIndex) => {
    if (held < 0) return;
    const { noise, nonCoherent } = impairmentsOf(userIndex);
    sinr[userIndex] = 1 / (noise + nonCoherent);
  });
}
