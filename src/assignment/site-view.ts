import type { Random } from '../core/random.js';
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

/** What a site keeps from one re-run to the next. */
export interface Resources {
  readonly random: Pick<Random, 'uniform'>;
  readonly memory: Map<unknown, unknown>;
}

/** Rounds to 31 bits (Veltkamp), so that values that differ by rounding errors alone are ties. */
export function tied(value: number): number {
  const spread = value * 4194305;
  return spread - (spread - value);
}

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** A site's knowledge, in the form that schemes take. Turning one view to each site in turn saves making objects. */
export class SiteView implements Site {
  users: readonly SiteUser[] = [];
  readonly pilots: Writable<PilotLoad>[] = [];
  readonly pilotLength: number;
  cell = -1;
  timeS = NaN;
  /** The seat of each of `users`, and then some that mean nothing. */
  readonly seats: Int32Array;
  /** The network's number for the cell's pilot 0. */
  firstPilot = 0;
  readonly #knowledge: Knowledge;
  readonly #resources: (cell: number) => Resources;
  readonly #everyone: Writable<SiteUser>[] = [];
  /** By count: the first so many of everyone. */
  readonly #lists: SiteUser[][] = [];

  constructor(knowledge: Knowledge, resources: (cell: number) => Resources) {
    this.#knowledge = knowledge;
    this.#resources = resources;
    this.pilotLength = knowledge.reception.holdings.pilots;
    this.seats = new Int32Array(knowledge.pilotsPerCell);
    for (let pilot = 0; pilot < knowledge.pilotsPerCell; pilot++) {
      this.pilots.push({ received: NaN, contamination: NaN });
      this.#everyone.push({ id: 0, pilot: 0, gain: NaN });
    }
  }

  turnTo(cell: number, timeS: number): this {
    const { reception, pilotGroup, userOf } = this.#knowledge;
    const { holder, pilots } = reception.holdings;
    const { pilots: loads, seats } = this;
    const everyone = this.#everyone;
    const first = (this.firstPilot = pilotGroup[cell] * loads.length);
    this.cell = cell;
    this.timeS = timeS;
    let count = 0;
    for (let pilot = 0; pilot < loads.length; pilot++) {
      loads[pilot].received = reception.foreign(cell, first + pilot);
      loads[pilot].contamination = tied(reception.contamination(cell, first + pilot));
      // The next one overwrites a pilot that nobody holds, which spares a branch.
      const seat = (seats[count] = holder[cell * pilots + first + pilot]);
      everyone[count].pilot = pilot;
      count += +(seat >= 0);
    }
    for (let user = 0; user < count; user++) {
      everyone[user].id = userOf[seats[user]];
      everyone[user].gain = tied(reception.own[seats[user]]);
    }
    this.users = this.#lists[count] ??= everyone.slice(0, count);
    return this;
  }

  readonly random = (): number => this.#resources(this.cell).random.uniform();

  get memory(): Map<unknown, unknown> {
    return this.#resources(this.cell).memory;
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
    for (let user = 0; user < this.users.length; user++) {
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
