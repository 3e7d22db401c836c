import { arrayGain, nonCoherent } from '../radio/closed-form.js';
import type { Receiver } from '../radio/receiver.js';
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
    readonly memory = new Map<unknown, unknown>(),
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
    const { gain, width, quadSlot } = table;
    const { seats } = this;
    // Rows list whole quads, and the rows of one cell list much the same ones. `heard` is by slot.
    const heard: (number[] | undefined)[] = Array(table.slots.count);
    const slots: number[] = [];
    // Made from gains, so that V8 stores it and its copies as doubles from the start.
    const silence = this.users.map((user) => user.gain).fill(0);
    for (let user = 0; user < seats.length; user++) {
      const power = holdings.power[seats[user]];
      for (let link = seats[user] * width, end = link + width; link < end; link++) {
        const slot = quadSlot[link >> 2] + (link & 3);
        let hears = heard[slot];
        if (hears === undefined) {
          hears = heard[slot] = silence.slice();
          slots.push(slot);
        }
        hears[user] = power * gain[link];
      }
    }
    const neighbours: Neighbour[] = [];
    for (const slot of slots) {
      const cell = table.slots.siteOf[slot];
      if (cell < 0 || cell === this.cell || pilotGroup[cell] !== pilotGroup[this.cell]) continue;
      const hears = heard[slot]!;
      neighbours.push({
        cell,
        noisePerAntenna: this.#noiseAt(cell),
        hears,
        users: this.#usersAt(cell, hears),
      });
    }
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
