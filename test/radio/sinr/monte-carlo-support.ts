import { Random } from '../../../src/core/random.js';
import { fromDb } from '../../../src/core/units.js';
import { distantPower } from '../../../src/radio/sinr/monte-carlo/block-sinr.js';
import { linkedNetwork, linksBySite } from '../../../src/radio/sinr/site-links.js';
import type { SiteDraw } from '../../../src/radio/sinr/monte-carlo/gram-draw.js';
import type { ReceivedPilotPower } from '../../../src/radio/received-power.js';
import { receivedPowerOf } from '../../../src/radio/snapshot.js';

/** Loads of 4, 2, 1 and 0, unequal powers, a pilot that one user has to itself, and a user without a pilot. */
export function unevenNetwork(aged = false) {
  const random = new Random(7, 'uneven network');
  const cell = [0, 0, 0, 0, 1, 1, 2, 1];
  const pilot = [2, 0, 3, 1, 0, 2, 0, -1];
  const gainDb = (own: boolean) => (own ? random.between(-3, 6) : random.between(-12, -3));
  return receivedPowerOf({
    pilots: 5,
    cell,
    pilot,
    gain: [0, 1, 2, 3].map((site) => cell.map((home) => fromDb(gainDb(home === site)))),
    uplinkPower: cell.map(() => fromDb(random.between(-5, 5))),
    ageing: aged ? Float64Array.from(cell, () => random.between(0.4, 0.95)) : undefined,
  });
}

export function holdersOf({ allocation }: ReceivedPilotPower) {
  return [...allocation.pilot.keys()].filter((userIndex) => allocation.pilot[userIndex] >= 0);
}

/** The use-and-then-forget SINRs by user index, from the sample moments of the draws and nothing else. */
export function momentSinr(
  receivedPower: ReceivedPilotPower,
  draw: SiteDraw,
  spent: Float64Array,
  draws: number,
  random: Random,
) {
  const { maxUsers, sites, load, power } = receivedPower.allocation;
  const uplink = new Float64Array(maxUsers);
  const signal = new Float64Array(maxUsers);
  const heard = new Float64Array(maxUsers);
  const bySite = linksBySite(linkedNetwork(receivedPower), 'by-cell');
  for (let site = 0; site < sites; site++) {
    if (load[site] === 0) continue;
    const linked = bySite[site];
    const { served, user: userIndex, received: gain } = linked;
    const members = userIndex.length;
    const energy = new Float64Array(served.length);
    const mean = new Float64Array(2 * members * served.length);
    const square = new Float64Array(members * served.length);
    for (let n = 0; n < draws; n++) {
      const { energy: drawn, response } = draw(linked, random);
      for (let k = 0; k < energy.length; k++) energy[k] += drawn[k] / draws;
      for (let i = 0; i < mean.length; i++) {
        mean[i] += response[i] / draws;
        square[i >> 1] += (response[i] * response[i]) / draws;
      }
    }
    served.forEach(({ own }, k) => {
      const at = own * served.length + k;
      const coherent = mean[2 * at] ** 2 + mean[2 * at + 1] ** 2;
      const share = spent[userIndex[own]] / energy[k];
      let received = (1 + distantPower(linked)) * energy[k];
      for (let member = 0; member < members; member++) {
        const unwanted = square[member * served.length + k] - (member === own ? coherent : 0);
        received += gain[member] * unwanted;
        heard[userIndex[member]] += (share * unwanted * gain[member]) / power[userIndex[member]];
      }
      uplink[userIndex[own]] = (gain[own] * coherent) / received;
      signal[userIndex[own]] = (share * coherent * gain[own]) / power[userIndex[own]];
    });
  }
  return { uplink, downlink: signal.map((value, userIndex) => value / (1 + heard[userIndex])) };
}

/** The two-sample Kolmogorov-Smirnov statistic of equally many values, scaled so that P(K > x) ≈ 2·exp(−2x²). */
export function kolmogorov(first: number[], second: number[]) {
  const [a, b] = [first, second].map((values) => Float64Array.from(values).sort());
  let most = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] < b[j]) i++;
    else j++;
    most = Math.max(most, Math.abs(i - j));
  }
  return most / Math.sqrt(2 * a.length);
}
