import { noisePerAntennaAt } from '../../radio/sinr/uplink.js';
import { sharesAnyPilot } from '../../schemes/cross-links.js';
import type { Knowledge } from './knowledge.js';
import type { Neighbour, NeighbourUser, SiteUser, Writable } from '../../schemes/scheme.js';

interface Asker {
  readonly cell: number;
  readonly users: readonly SiteUser[];
  readonly userIndices: Int32Array;
}

/** One neighbour's objects. Its lists are by length, and those of users share their members. */
interface Reusable {
  readonly neighbour: Writable<Neighbour>;
  readonly everyone: Writable<NeighbourUser>[];
  readonly userLists: NeighbourUser[][];
  readonly gainLists: number[][];
}

/** What a site learns from its neighbours. Each answer reuses the objects of the one before. */
export class Neighbourhood {
  private readonly reusable: Reusable[] = [];
  /** By cell: what that site hears, during a call. */
  private readonly heard: (number[] | null)[];
  /** By pilot: the asker's user who holds it, or −1. */
  private readonly ours: Int32Array;

  constructor(private readonly knowledge: Knowledge) {
    this.heard = Array.from({ length: knowledge.receivedPower.allocation.sites }, () => null);
    this.ours = new Int32Array(knowledge.plan.reuse.length);
  }

  around({ cell: asker, users, userIndices }: Asker): Neighbour[] {
    const { heard, knowledge } = this;
    const { table, allocation } = knowledge.receivedPower;
    const { pilotIds } = knowledge.plan;
    const linked: number[] = [];
    this.ours.fill(-1);
    for (let user = 0; user < users.length; user++) {
      const power = allocation.power[userIndices[user]];
      if (users[user].pilot >= 0) this.ours[users[user].pilot] = user;
      const { cells, gains } = table.row(userIndices[user]);
      for (let k = 0; k < cells.length; k++) {
        const hears = (heard[cells[k]] ??= this.silence(linked.push(cells[k]) - 1, users.length));
        hears[user] = power * gains[k];
      }
    }
    const neighbours: Neighbour[] = [];
    for (let i = 0; i < linked.length; i++) {
      const cell = linked[i];
      const hears = heard[cell]!;
      heard[cell] = null;
      if (cell === asker || !sharesAnyPilot(pilotIds[cell], pilotIds[asker])) continue;
      const { neighbour } = this.reusable[i];
      neighbour.cell = cell;
      neighbour.noisePerAntenna = noisePerAntennaAt(knowledge.receivedPower, cell, knowledge.receiver);
      neighbour.hears = hears;
      neighbour.users = this.usersAt(cell, pilotIds[asker], hears, this.reusable[i]);
      neighbours.push(neighbour);
    }
    return neighbours;
  }

  private silence(index: number, count: number): number[] {
    const { gainLists } = (this.reusable[index] ??= {
      neighbour: { cell: -1, noisePerAntenna: NaN, hears: [], users: [] },
      everyone: Array.from(this.ours, () => ({
        id: 0,
        pilot: 0,
        gain: NaN,
        received: NaN,
        contamination: NaN,
      })),
      userLists: [],
      gainLists: [],
    });
    const gains = (gainLists[count] ??= Array.from({ length: count }, () => NaN));
    for (let user = 0; user < count; user++) gains[user] = 0;
    return gains;
  }

  private usersAt(
    site: number,
    ids: readonly number[],
    hears: readonly number[],
    { everyone, userLists }: Reusable,
  ): NeighbourUser[] {
    const { ours } = this;
    const { receivedPower, userOf } = this.knowledge;
    const { holder, pilots } = receivedPower.allocation;
    let count = 0;
    for (let pilot = 0; pilot < ours.length; pilot++) {
      const shared = ids[pilot];
      const userIndex = holder[site * pilots + shared];
      if (userIndex < 0) continue;
      const fromUs = ours[pilot] < 0 ? 0 : hears[ours[pilot]];
      const user = everyone[count++];
      user.id = userOf[userIndex];
      user.pilot = pilot;
      user.gain = receivedPower.own[userIndex];
      user.received = Math.max(0, receivedPower.foreign(site, shared) - fromUs);
      user.contamination = Math.max(0, receivedPower.contamination(site, shared) - fromUs * fromUs);
    }
    return (userLists[count] ??= everyone.slice(0, count));
  }
}
