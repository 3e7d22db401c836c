/**
 * The use-and-then-forget bounds with each user alone on its pilot, at the same τp and with the same data interference.
 * Zero forcing then nulls the cell's own users only.
 */
import type { ReceivedPilotPower } from '../received-power.js';
import { arrayGain, nulls, type Receiver } from '../receiver.js';
import type { Impairments } from './model.js';

/** For a user who holds a pilot. */
export type ImpairmentsOf = (userIndex: number) => Impairments;

/** q at the user's own site. */
function quality({ own, weight, allocation }: ReceivedPilotPower, userIndex: number): number {
  const energy = allocation.pilots * own[userIndex];
  return (weight[userIndex] * energy) / (1 + energy);
}

/** z at the user's own site. 1 − q is arranged so that nothing cancels. */
function notNulled(receivedPower: ReceivedPilotPower, receiver: Receiver, userIndex: number): number {
  const { own, weight, allocation } = receivedPower;
  const energy = allocation.pilots * own[userIndex];
  return nulls(receiver) ? (1 + (1 - weight[userIndex]) * energy) / (1 + energy) : 1;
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

/** `spent` is ρ by user index. */
export function uncontaminatedDownlink(
  receivedPower: ReceivedPilotPower,
  receiver: Receiver,
  spent: Float64Array,
): ImpairmentsOf {
  const { table, allocation, own } = receivedPower;
  const { cell, pilot, power, load } = allocation;
  const sent = new Float64Array(allocation.sites);
  pilot.forEach((held, userIndex) => {
    if (held >= 0) sent[cell[userIndex]] += spent[userIndex];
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
    const beamed = (arrayGain(receiver, load[site]) * spent[userIndex] * own[userIndex]) / power[userIndex];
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
