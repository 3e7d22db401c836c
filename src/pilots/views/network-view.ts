import { RADIANS_PER_DEGREE } from '../../core/units.js';
import { fromBroadsideRad } from '../../radio/propagation/antenna.js';
import { beamPowers, beamTable } from '../../radio/sinr/correlated/beam/table.js';
import type { Network, SchemeParameters, Site } from '../../schemes/scheme.js';
import type { Access } from '../knowledge/access.js';
import type { SharedState } from '../knowledge/shared-state.js';
import { WHOLE_NETWORK, type Knowledge, type Resources, type Whereabouts } from './knowledge.js';

const DEGREES_PER_RADIAN = 180 / Math.PI;

/** Reports cannot tell whether a user is present, so only the kind of value is checked. */
function idOf(user: number): number {
  if (Number.isInteger(user) && user >= 0) return user;
  throw new RangeError(
    `pass a user's id, not ${typeof user === 'number' ? user : `a value of type ${typeof user}`}`,
  );
}

/** Who asks, and when. */
interface Occasion {
  /** A cell, or `WHOLE_NETWORK`. */
  readonly asker: number;
  readonly timeS: number;
  readonly parameters: SchemeParameters;
  readonly resources: (cell: number) => Resources;
  /** A site as it knows itself. */
  readonly siteAt: (cell: number) => Site;
}

/** The whole network at one moment, as far as the level of knowledge lets the asker see it. */
export class NetworkView implements Network {
  readonly timeS: number;
  readonly parameters: SchemeParameters;
  readonly knowledge: Network['knowledge'];
  readonly pilotLength: number;
  readonly pilotIds: Network['pilotIds'];
  readonly pilotReuse: Network['pilotReuse'];
  readonly antennas: number;
  readonly processing: Network['processing'];
  readonly sectors: Network['sectors'];
  readonly angularSpreadDeg: number | null;
  readonly kernel: Network['kernel'];
  readonly #knowledge: Knowledge;
  readonly #access: Access;
  readonly #occasion: Occasion;
  #sites: Site[] | undefined;
  #unshadowedPowers: Map<number, number> | undefined;
  #indices: Map<number, number> | undefined;

  constructor(knowledge: Knowledge, access: Access, occasion: Occasion) {
    this.#knowledge = knowledge;
    this.#access = access;
    this.#occasion = occasion;
    this.timeS = occasion.timeS;
    this.parameters = occasion.parameters;
    this.knowledge = { level: access.level, loadErrorDb: access.loadErrorDb };
    this.pilotLength = knowledge.receivedPower.allocation.pilots;
    this.pilotIds = knowledge.plan.pilotIds;
    this.pilotReuse = knowledge.plan.reuse;
    this.antennas = knowledge.receiver.antennas;
    this.processing = knowledge.receiver.processing;
    this.sectors = knowledge.channels.sectors ?? null;
    this.angularSpreadDeg = knowledge.channels.angularSpreadDeg;
    this.kernel = knowledge.channels.kernel;
  }

  get sites(): readonly Site[] {
    if (this.#sites) return this.#sites;
    const { asker, siteAt } = this.#occasion;
    const shared = this.#access.beyondSite('network.sites');
    this.#sites = this.pilotIds.map((_, cell) =>
      shared && cell !== asker ? this.#reportedSite(shared, cell) : siteAt(cell),
    );
    return this.#sites;
  }

  /** A site as its last message describes it. */
  #reportedSite(shared: SharedState, cell: number): Site {
    const { timeS, parameters, knowledge, pilotLength, pilotReuse } = this;
    const users = shared.usersIn(cell);
    const pilots = shared.loadsAt(cell);
    const totals = pilots.map(({ received }) => received);
    for (const { pilot, gain } of users) totals[pilot] += gain;
    const memoryOf = (): Site['memory'] => this.#memoryOf(cell);
    return {
      cell,
      timeS,
      parameters,
      knowledge,
      pilotLength,
      pilotReuse,
      pilotIds: this.pilotIds[cell],
      users,
      pilots,
      totals,
      noisePerAntenna: shared.noisePerAntenna(cell),
      network: this,
      neighbours: () => shared.neighboursOf(cell, users, () => undefined),
      random: () => this.#occasion.resources(cell).random.uniform(),
      get memory() {
        return memoryOf();
      },
    };
  }

  get memory(): Map<unknown, unknown> {
    return this.#memoryOf(WHOLE_NETWORK);
  }

  /** A memory that several sites can reach would be a backhaul without delay or cost. */
  #memoryOf(owner: number): Map<unknown, unknown> {
    if (this.#occasion.asker !== WHOLE_NETWORK) this.#access.beyondReports('a memory that sites share');
    return this.#occasion.resources(owner).memory;
  }

  random(): number {
    return this.#occasion.resources(WHOLE_NETWORK).random.uniform();
  }

  /** Undefined if no such user is present. */
  #findIndex(user: number): number | undefined {
    const { userOf } = this.#knowledge;
    // Built-in users are each at the index of their own number.
    if (userOf[user] === user) return user;
    this.#indices ??= new Map(Array.from(userOf, (each, userIndex) => [each, userIndex]));
    return user >= 0 ? this.#indices.get(user) : undefined;
  }

  #indexOf(user: number): number {
    const userIndex = this.#findIndex(user);
    if (userIndex !== undefined) return userIndex;
    throw new RangeError(
      `no user with the id ${typeof user === 'number' ? user : `of type ${typeof user}`} is present; pass a user's id`,
    );
  }

  #isAskersOwn(user: number): boolean {
    const userIndex = this.#findIndex(user);
    return (
      userIndex !== undefined &&
      this.#knowledge.receivedPower.allocation.cell[userIndex] === this.#occasion.asker
    );
  }

  #checked(cell: number): number {
    const cells = this.#knowledge.plan.pilotIds.length;
    if (Number.isInteger(cell) && cell >= 0 && cell < cells) return cell;
    throw new RangeError(`a cell is a whole number from 0 to ${cells - 1}, not ${String(cell)}`);
  }

  get #whereabouts(): Whereabouts {
    this.#access.beyondReports("a user's position");
    const { whereabouts } = this.#knowledge;
    if (whereabouts) return whereabouts;
    throw new RangeError('a snapshot has no positions');
  }

  power(user: number): number {
    const shared = this.#isAskersOwn(user)
      ? null
      : this.#access.beyondSite("the power of another site's user");
    if (shared) return shared.reportOf(idOf(user))?.power ?? 0;
    return this.#knowledge.receivedPower.allocation.power[this.#indexOf(user)];
  }

  gain(user: number, cell: number): number {
    const measured = this.#checked(cell) === this.#occasion.asker && this.#isAskersOwn(user);
    const shared = measured ? null : this.#access.beyondSite("a gain beyond the site's own links");
    if (shared) return shared.gain(idOf(user), this.#powerIfOwn(user), cell);
    const { table, allocation } = this.#knowledge.receivedPower;
    const userIndex = this.#indexOf(user);
    return allocation.power[userIndex] * table.gainTo(userIndex, cell);
  }

  #powerIfOwn(user: number): number | undefined {
    return this.#isAskersOwn(user) ? this.power(user) : undefined;
  }

  gains(user: number): Float64Array {
    const { table, allocation } = this.#knowledge.receivedPower;
    const { asker } = this.#occasion;
    const gains = new Float64Array(allocation.sites);
    const shared = this.#access.beyondSite('network.gains()');
    if (shared) {
      shared.eachLink(idOf(user), this.#powerIfOwn(user), (cell, gain) => (gains[cell] = gain));
      if (this.#isAskersOwn(user)) gains[asker] = this.gain(user, asker);
      return gains;
    }
    const userIndex = this.#indexOf(user);
    const row = table.row(userIndex);
    for (let k = 0; k < row.cells.length; k++)
      gains[row.cells[k]] = allocation.power[userIndex] * row.gains[k];
    return gains;
  }

  cluster(user: number): number[] {
    if (!this.#isAskersOwn(user)) this.#access.beyondReports("the cluster of another site's user");
    return this.#knowledge.clusters.sitesOf(this.#indexOf(user));
  }

  beams(user: number, cell: number): Float64Array {
    const { antennas, angularSpreadDeg } = this;
    const gain = this.gain(user, cell);
    if (angularSpreadDeg === null) return new Float64Array(antennas).fill(gain);
    const table = beamTable(antennas, angularSpreadDeg * RADIANS_PER_DEGREE);
    return beamPowers(
      table,
      fromBroadsideRad(this.bearingDeg(user, cell) * RADIANS_PER_DEGREE, this.sectors?.[cell]),
      gain,
    );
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
    this.#access.beyondReports("a link's angle");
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
