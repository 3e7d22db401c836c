/** The message that a site sends over the backhaul: its users' reports, in whole decibels, and what it costs in bits. */
import { hashOf, Random } from '../../core/random.js';
import { fromDb, toDb } from '../../core/units.js';
import { noisePerAntennaAt, type PilotPowers } from '../../radio/sinr/uplink.js';
import type { Scenario } from '../../scenario/schema.js';
import type { Knowledge } from '../views/knowledge.js';
import { normalAt } from './measurement.js';

/** One user in its site's message. */
export interface UserReport {
  readonly id: number;
  readonly cell: number;
  /** By the cell's own numbers. */
  readonly pilot: number;
  /** g at its own site, and its uplink power over the noise power. */
  readonly gain: number;
  readonly power: number;
  /** Its strongest other sites, and its g at each. */
  readonly heardBy: readonly number[];
  readonly heard: readonly number[];
}

export interface SiteMessage {
  readonly cell: number;
  readonly noisePerAntenna: number;
  /** In the order of their pilots. */
  readonly users: readonly UserReport[];
}

/** As in 5G NR: a level in steps of 1 dB, a user's temporary identifier, and a physical cell identity. */
const BITS = { level: 7, user: 16, cell: 10 };

/** By whole decibels from −`MOST_DB`. Looking a power up is much quicker than computing it. */
const MOST_DB = 400;
const LEVELS = Float64Array.from({ length: 2 * MOST_DB + 1 }, (_, step) => fromDb(step - MOST_DB));

function inWholeDb(value: number): number {
  return LEVELS[Math.max(0, Math.min(2 * MOST_DB, Math.round(toDb(value)) + MOST_DB))];
}

export class Reporter {
  private readonly errorKey: number;
  private readonly errorDb: number;
  private readonly mostSites: number;
  private readonly pilotBits: number;
  private readonly cellBits: number;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly measured: PilotPowers,
    { seed, assignment }: Scenario,
  ) {
    const { pilotIds, reuse } = knowledge.plan;
    this.errorKey = new Random(seed, 'report errors').uint32();
    this.errorDb = assignment.knowledge.report_error_db;
    this.mostSites = assignment.knowledge.report_sites;
    this.pilotBits = Math.ceil(Math.log2(reuse.length));
    this.cellBits = Math.max(BITS.cell, Math.ceil(Math.log2(pilotIds.length)));
  }

  message(cell: number, block: number): SiteMessage {
    const { plan, receiver } = this.knowledge;
    const { holder, pilots } = this.measured.allocation;
    const users: UserReport[] = [];
    plan.pilotIds[cell].forEach((id, pilot) => {
      const userIndex = holder[cell * pilots + id];
      if (userIndex >= 0) users.push(this.report(userIndex, cell, pilot, block));
    });
    return { cell, noisePerAntenna: inWholeDb(noisePerAntennaAt(this.measured, cell, receiver)), users };
  }

  private report(userIndex: number, cell: number, pilot: number, block: number): UserReport {
    const { errorDb, mostSites, measured } = this;
    const { receivedPower, userOf } = this.knowledge;
    const id = userOf[userIndex];
    const errorKey = hashOf(this.errorKey, id, block);
    const { cells, gains } = receivedPower.table.row(userIndex);
    // An insertion sort, the strongest first, which drops what falls off the end.
    const heardBy: number[] = [];
    const heard: number[] = [];
    for (let link = 0; link < cells.length; link++) {
      if (cells[link] === cell) continue;
      const gain =
        errorDb > 0 ? gains[link] * fromDb(errorDb * normalAt(errorKey, cells[link], 0)) : gains[link];
      let place = heard.length;
      if (place === mostSites && gain <= heard[--place]) continue;
      for (; place > 0 && heard[place - 1] < gain; place--) {
        heard[place] = heard[place - 1];
        heardBy[place] = heardBy[place - 1];
      }
      heard[place] = gain;
      heardBy[place] = cells[link];
    }
    const power = inWholeDb(measured.allocation.power[userIndex]);
    for (let place = 0; place < heard.length; place++) heard[place] = power * inWholeDb(heard[place]);
    return { id, cell, pilot, gain: inWholeDb(measured.own[userIndex]), power, heardBy, heard };
  }

  messageBits({ users }: SiteMessage): number {
    const userBits = BITS.user + this.pilotBits + 2 * BITS.level;
    const siteBits = this.cellBits + BITS.level;
    return users.reduce((bits, { heard }) => bits + userBits + heard.length * siteBits, siteBits);
  }

  /** Of a central decision: each change names a user and its new pilot. */
  orderBits(changes: number): number {
    return changes * (BITS.user + this.pilotBits);
  }
}
