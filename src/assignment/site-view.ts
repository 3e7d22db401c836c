import { arrayGain, nonCoherent, type Receiver } from '../radio/closed-form.js';
import { slotAt } from '../radio/gain-table.js';
import type { Reception } from '../radio/reception.js';
import type { Neighbour, NeighbourUser, PilotLoad, Site, SiteUser } from './scheme.js';

/** What all sites' views are drawn from. */
export interface Knowledge {
  readonly reception: Reception;
  readonly receiver: Receiver;
  readonly pilotsPerCell: number;
  /** By site: the set of pilots that it uses. */
  readonly pilotGroup: ArrayLike<number>;
  /** By seat. */
  readonly userOf: ArrayLike<number>;
}

/** Rounds to 31 bits (Veltkamp), so that values that differ by rounding errors alone are ties. */
export function tied(value: number): number {
  const spread = value * 4194305;
  return spread - (spread - value);
}

/** One site's knowledge, in the form that schemes take. */
export class SiteView implements Site {
  readonly users: SiteUser[] = [];
  readonly pilots: PilotLoad[] = [];
  readonly pilotLength: number;
  /** The seat of each of `users`. */
  readonly seats: number[] = [];
  /** The network's number for the cell's pilot 0. */
  readonly firstPilot: number;
  readonly #knowledge: Knowledge;

  constructor(
    knowledge: Knowledge,
    readonly cell: number,
    readonly timeS: number,
    readonly random: () => number,
  ) {
    const { reception, pilotsPerCell, userOf } = (this.#knowledge = knowledge);
    const { holder, pilots } = reception.holdings;
    const first = (this.firstPilot = knowledge.pilotGroup[cell] * pilotsPerCell);
    this.pilotLength = pilots;
    for (let pilot = 0; pilot < pilotsPerCell; pilot++) {
      this.pilots.push({
        received: reception.foreign(cell, first + pilot),
        contamination: tied(reception.contamination(cell, first + pilot)),
      });
      const seat = holder[cell * pilots + first + pilot];
      if (seat < 0) continue;
      this.seats.push(seat);
      this.users.push({ id: userOf[seat], pilot, gain: tied(reception.own[seat]) });
    }
  }

  get noisePerAntenna(): number {
    return this.#noiseAt(this.cell);
  }

  #noiseAt(site: number): number {
    const { reception, receiver } = this.#knowledge;
    return nonCoherent(reception, site, receiver) / arrayGain(receiver, reception.holdings.load[site]);
  }

  neighbours(): Neighbour[] {
    const { reception, pilotGroup } = this.#knowledge;
    const { table, holdings } = reception;
    const { siteOf } = table.slots;
    const heardAt = new Map<number, number[]>();
    this.seats.forEach((seat, user) => {
      for (let link = seat * table.width; link < (seat + 1) * table.width; link++) {
        const site = siteOf[slotAt(table, link)];
        if (site < 0 || site === this.cell || pilotGroup[site] !== pilotGroup[this.cell]) continue;
        let hears = heardAt.get(site);
        if (!hears) heardAt.set(site, (hears = this.seats.map(() => 0)));
        hears[user] = holdings.power[seat] * table.gain[link];
      }
    });
    const neighbours: Neighbour[] = [];
    heardAt.forEach((hears, cell) => {
      neighbours.push({
        cell,
        noisePerAntenna: this.#noiseAt(cell),
        hears,
        users: this.#usersAt(cell, hears),
      });
    });
    return neighbours;
  }

  #usersAt(site: number, hears: readonly number[]): NeighbourUser[] {
    const { reception, pilotsPerCell } = this.#knowledge;
    const { holder, pilots } = reception.holdings;
    const users: NeighbourUser[] = [];
    // Our own users are in order of pilot too.
    for (let pilot = 0, next = 0; pilot < pilotsPerCell; pilot++) {
      const ours = next < this.users.length && this.users[next].pilot === pilot ? hears[next++] : 0;
      const shared = this.firstPilot + pilot;
      const seat = holder[site * pilots + shared];
      if (seat < 0) continue;
      users.push({
        pilot,
        gain: reception.own[seat],
        received: Math.max(0, reception.foreign(site, shared) - ours),
        contamination: Math.max(0, reception.contamination(site, shared) - ours * ours),
      });
    }
    return users;
  }
}
