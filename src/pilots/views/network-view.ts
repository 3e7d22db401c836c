import { RADIANS_PER_DEGREE } from '../../core/units.js';
import { beamPowers, beamTable } from '../../radio/sinr/correlated/beam/table.js';
import type { Network, SchemeParameters, Site } from '../../schemes/scheme.js';
import type { Knowledge, Resources, Whereabouts } from './knowledge.js';

const DEGREES_PER_RADIAN = 180 / Math.PI;

/** The whole network at one moment, in the form that schemes take. */
export class NetworkView implements Network {
  readonly pilotLength: number;
  readonly antennas: number;
  readonly processing: Network['processing'];
  readonly angularSpreadDeg: number | null;
  readonly kernel: Network['kernel'];
  readonly #knowledge: Knowledge;
  readonly #resources: () => Resources;
  readonly #siteAt: (cell: number) => Site;
  #sites: Site[] | undefined;
  #unshadowedPowers: Map<number, number> | undefined;
  #indices: Map<number, number> | undefined;

  constructor(
    knowledge: Knowledge,
    resources: () => Resources,
    siteAt: (cell: number) => Site,
    readonly timeS: number,
    readonly parameters: SchemeParameters,
  ) {
    this.#knowledge = knowledge;
    this.#resources = resources;
    this.#siteAt = siteAt;
    this.pilotLength = knowledge.receivedPower.allocation.pilots;
    this.antennas = knowledge.receiver.antennas;
    this.processing = knowledge.receiver.processing;
    this.angularSpreadDeg = knowledge.channels.angularSpreadDeg;
    this.kernel = knowledge.channels.kernel;
  }

  get sites(): readonly Site[] {
    return (this.#sites ??= this.#knowledge.plan.pilotIds.map((_, cell) => this.#siteAt(cell)));
  }

  get memory(): Map<unknown, unknown> {
    return this.#resources().memory;
  }

  random(): number {
    return this.#resources().random.uniform();
  }

  #indexOf(user: number): number {
    const { userOf } = this.#knowledge;
    // Built-in users are each at the index of their own number.
    if (userOf[user] === user) return user;
    this.#indices ??= new Map(Array.from(userOf, (each, userIndex) => [each, userIndex]));
    const userIndex = this.#indices.get(user);
    if (userIndex !== undefined && user >= 0) return userIndex;
    throw new RangeError(
      `no user with the id ${typeof user === 'number' ? user : `of type ${typeof user}`} is present; pass a user's id`,
    );
  }

  #checked(cell: number): number {
    const cells = this.#knowledge.plan.pilotIds.length;
    if (Number.isInteger(cell) && cell >= 0 && cell < cells) return cell;
    throw new RangeError(`a cell is a whole number from 0 to ${cells - 1}, not ${String(cell)}`);
  }

  get #whereabouts(): Whereabouts {
    const { whereabouts } = this.#knowledge;
    if (whereabouts) return whereabouts;
    throw new RangeError('a snapshot has no positions');
  }

  power(user: number): number {
    return this.#knowledge.receivedPower.allocation.power[this.#indexOf(user)];
  }

  gain(user: number, cell: number): number {
    const { table, allocation } = this.#knowledge.receivedPower;
    const userIndex = this.#indexOf(user);
    return allocation.power[userIndex] * table.gainTo(userIndex, this.#checked(cell));
  }

  gains(user: number): Float64Array {
    const { table, allocation } = this.#knowledge.receivedPower;
    const userIndex = this.#indexOf(user);
    const gains = new Float64Array(allocation.sites);
    const row = table.row(userIndex);
    for (let k = 0; k < row.cells.length; k++)
      gains[row.cells[k]] = allocation.power[userIndex] * row.gains[k];
    return gains;
  }

  beams(user: number, cell: number): Float64Array {
    const { antennas, angularSpreadDeg } = this;
    const gain = this.gain(user, cell);
    if (angularSpreadDeg === null) return new Float64Array(antennas).fill(gain);
    const table = beamTable(antennas, angularSpreadDeg * RADIANS_PER_DEGREE);
    return beamPowers(table, this.bearingDeg(user, cell) * RADIANS_PER_DEGREE, gain);
  }

  unshadowedGain(user: number, cell: number): number {
    const whereabouts = this.#whereabouts;
    const userIndex = this.#indexOf(user);
    const powers = (this.#unshadowedPowers ??= new Map<number, number>());
    let power = powers.get(userIndex);
    if (power === undefined) powers.set(userIndex, (power = whereabouts.unshadowedPower(userIndex)));
    return power * whereabouts.pathGain(this.#checked(cell), userIndex);
  }

  distanceM(user: number, cell: number): number {
    const { xM, yM } = this.#whereabouts.offsetFrom(this.#checked(cell), this.#indexOf(user));
    return Math.sqrt(xM * xM + yM * yM);
  }

  bearingDeg(user: number, cell: number): number {
    const { bearingRad } = this.#knowledge.channels;
    if (!bearingRad) throw new RangeError('this snapshot has no positions, and no angle_deg');
    return DEGREES_PER_RADIAN * bearingRad(this.#checked(cell), this.#indexOf(user));
  }

  position(user: number): ReturnType<Network['position']> {
    return this.#whereabouts.position(this.#indexOf(user));
  }

  velocity(user: number): ReturnType<Network['velocity']> {
    return this.#whereabouts.velocity(this.#indexOf(user));
  }
}
