import { NO_PILOT } from '../../core/records.js';
import { noisePerAntennaAt } from '../../radio/sinr/uplink.js';
import { idealAccess, type Access } from '../knowledge/access.js';
import { WHOLE_NETWORK, type Knowledge, type Resources } from './knowledge.js';
import { Neighbourhood } from './neighbourhood.js';
import { NetworkView } from './network-view.js';
import type {
  Neighbour,
  Network,
  PilotLoad,
  SchemeParameters,
  Site,
  SiteKnowledge,
  SiteUser,
  Writable,
} from '../../schemes/scheme.js';

const NO_PARAMETERS = Object.freeze({});

/** Rounds to 31 bits (Veltkamp), so that values that differ by rounding errors alone are ties. */
export function tied(value: number): number {
  const spread = value * 4194305;
  return spread - (spread - value);
}

/** A site's knowledge, in the form that schemes take. Turning one view to each site in turn saves making objects. */
export class SiteView implements Site {
  users: readonly SiteUser[] = [];
  readonly pilots: Writable<PilotLoad>[] = [];
  readonly pilotLength: number;
  cell = -1;
  timeS = NaN;
  /** The user index of each of `users`. Entries past their count are left over from other sites. */
  readonly userIndices: Int32Array;
  parameters: SchemeParameters = NO_PARAMETERS;
  /** Bound, so that a scheme can take it out of the view. */
  readonly random = this.#draw.bind(this);
  readonly #knowledge: Knowledge;
  readonly #resources: (cell: number) => Resources;
  readonly #access: Access;
  readonly #everyone: Writable<SiteUser>[] = [];
  /** By length: a list of the first so many of `#everyone`. */
  readonly #lists: SiteUser[][] = [];
  #neighbourhood: Neighbourhood | undefined;
  #network: Network | undefined;

  constructor(
    knowledge: Knowledge,
    resources: (cell: number) => Resources,
    access = idealAccess(knowledge.receivedPower),
  ) {
    this.#access = access;
    this.#knowledge = knowledge;
    this.#resources = resources;
    this.pilotLength = knowledge.receivedPower.allocation.pilots;
    this.userIndices = new Int32Array(knowledge.plan.reuse.length);
    for (let pilot = 0; pilot < knowledge.plan.reuse.length; pilot++) {
      this.pilots.push({ received: NaN, contamination: NaN });
      this.#everyone.push({ id: 0, pilot: 0, gain: NaN });
    }
  }

  turnTo(cell: number, timeS: number, parameters: SchemeParameters = NO_PARAMETERS): this {
    const { receivedPower, plan, userOf } = this.#knowledge;
    const { holder, pilots } = receivedPower.allocation;
    const { powers } = this.#access;
    const { pilots: loads, userIndices } = this;
    const everyone = this.#everyone;
    const ids = plan.pilotIds[cell];
    this.cell = cell;
    this.timeS = timeS;
    this.parameters = parameters;
    this.#network = undefined;
    let count = 0;
    for (let pilot = 0; pilot < loads.length; pilot++) {
      loads[pilot].received = powers.foreign(cell, ids[pilot]);
      loads[pilot].contamination = tied(powers.contamination(cell, ids[pilot]));
      const userIndex = holder[cell * pilots + ids[pilot]];
      if (userIndex < 0) continue;
      userIndices[count] = userIndex;
      const user = everyone[count++];
      user.id = userOf[userIndex];
      user.pilot = pilot;
      user.gain = tied(receivedPower.own[userIndex]);
    }
    this.users = this.#lists[count] ??= everyone.slice(0, count);
    return this;
  }

  /** After `turnTo`, lists a user who is entering the cell after those who hold a pilot. */
  withEntering(userIndex: number): this {
    const { receivedPower, userOf } = this.#knowledge;
    const { table, allocation } = receivedPower;
    const gain = tied(allocation.power[userIndex] * table.gainTo(userIndex, this.cell));
    this.userIndices[this.users.length] = userIndex;
    this.users = [...this.users, { id: userOf[userIndex], pilot: NO_PILOT, gain }];
    return this;
  }

  /** Another view of the same moment, which shares no object with this one. */
  copyAt(cell: number): SiteView {
    return new SiteView(this.#knowledge, this.#resources, this.#access).turnTo(
      cell,
      this.timeS,
      this.parameters,
    );
  }

  get pilotIds(): readonly number[] {
    return [...this.#knowledge.plan.pilotIds[this.cell]];
  }

  get pilotReuse(): readonly number[] {
    return [...this.#knowledge.plan.reuse];
  }

  get totals(): readonly number[] {
    const totals = this.#knowledge.plan.pilotIds[this.cell].map((id) => this.#access.excess(this.cell, id));
    for (const { pilot, gain } of this.users) if (pilot !== NO_PILOT) totals[pilot] += gain;
    return totals;
  }

  get knowledge(): SiteKnowledge {
    const { level, loadErrorDb } = this.#access;
    return { level, loadErrorDb };
  }

  get network(): Network {
    return (this.#network ??= this.#networkFor(this.cell));
  }

  /** The network as a scheme that decides for all cells knows it. */
  centralNetwork(): Network {
    return this.#networkFor(WHOLE_NETWORK);
  }

  #networkFor(asker: number): Network {
    const { timeS, parameters } = this;
    return new NetworkView(this.#knowledge, this.#access, {
      asker,
      timeS,
      parameters,
      resources: this.#resources,
      siteAt: (cell) => this.copyAt(cell),
    });
  }

  #draw(): number {
    return this.#resources(this.cell).random.uniform();
  }

  get memory(): Map<unknown, unknown> {
    return this.#resources(this.cell).memory;
  }

  get noisePerAntenna(): number {
    return noisePerAntennaAt(this.#access.powers, this.cell, this.#knowledge.receiver);
  }

  neighbours(): readonly Neighbour[] {
    const shared = this.#access.beyondSite('neighbours()');
    if (!shared) return (this.#neighbourhood ??= new Neighbourhood(this.#knowledge)).around(this);
    const { power } = this.#knowledge.receivedPower.allocation;
    return shared.neighboursOf(this.cell, this.users, (user) => power[this.userIndices[user]]);
  }
}
