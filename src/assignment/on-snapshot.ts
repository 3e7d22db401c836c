import type { Receiver } from '../radio/receiver.js';
import type { Reception } from '../radio/reception.js';
import { decide } from './decide.js';
import { shuffledPilots, type NamedScheme } from './scheme.js';
import { SiteView } from './site-view.js';

/** Lets one cell of a snapshot (see radio/snapshot.ts) run a scheme, and puts the result into effect. */
export function reassignCell(
  reception: Reception,
  receiver: Receiver,
  cell: number,
  scheme: NamedScheme,
  random: () => number,
): void {
  const { holdings } = reception;
  const knowledge = {
    reception,
    receiver,
    pilotsPerCell: holdings.pilots,
    pilotGroup: new Int32Array(holdings.sites),
    userOf: [...holdings.cell.keys()],
  };
  const view = new SiteView(knowledge, cell, 0, random);
  // A snapshot has no admission, which is when `random` would draw.
  const draws = scheme.name === 'random' && !scheme.custom;
  const chosen = draws ? shuffledPilots(view) : decide(scheme, view);
  for (const seat of view.seats) holdings.revoke(seat);
  view.seats.forEach((seat, user) => holdings.grant(seat, chosen[user]));
  reception.rebuild();
}
