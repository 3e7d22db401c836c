/**
 * Cells take turns at the assignment that maximises the network's uplink sum SE, until none changes. The non-coherent
 * term is held throughout, so each turn is an exact assignment problem and every change raises one and the same sum.
 */
import { uplinkDenominator } from '../radio/sinr/uplink.js';
import { crossLinks, type CrossLinks } from './cross-links.js';
import { heldPilots, type Controller, type Network, type SchemeDefinition } from './scheme.js';
import { solveExact } from './solvers/exact.js';
import { utilityMatrix, type UtilityMatrix } from './steady/utility.js';

/** In bit/s/Hz. It is above the error of the utilities, so that equals do not trade places for ever. */
const LEAST_GAIN = 1e-7;
/** This only ends a cycle that rounding might cause between gains 100 dB apart. */
const MOST_ROUNDS = 200;

/** A cell during the search. */
interface Cell {
  readonly index: number;
  readonly links: CrossLinks;
  /** By user. */
  readonly gain: readonly number[];
  chosen: number[];
  /** By user and pilot: what the network's sum SE loses. */
  readonly cost: number[][];
  /** The search's count of changes when `cost` was computed. */
  costsAsOf: number;
}

class Search {
  private readonly cells: Cell[];
  private readonly pilots: number;
  /** By cell. */
  private readonly noisePerAntenna: Float64Array;
  /** By cell × pilots + pilot: the network's number for it. */
  private readonly pilotId: Int32Array;
  /** Indexed likewise. The holder's SINR is signal / (own + foreign). `signal` is 0 if it has none. */
  private readonly signal: Float64Array;
  private readonly own: Float64Array;
  private readonly foreign: Float64Array;
  private changes = 0;
  /** By the network's number for a pilot: the count of changes when its users last changed. */
  private readonly changedAt: Int32Array;

  constructor(
    network: Network,
    private readonly matrix: UtilityMatrix,
  ) {
    const { sites, pilotLength } = network;
    const links = crossLinks(network);
    this.pilots = sites[0].pilots.length;
    this.noisePerAntenna = Float64Array.from(sites, (site) => site.noisePerAntenna);
    this.pilotId = Int32Array.from(sites.flatMap((site) => site.pilotIds));
    this.signal = new Float64Array(this.pilotId.length);
    this.own = new Float64Array(this.pilotId.length);
    this.foreign = Float64Array.from(
      sites.flatMap(({ cell, pilots }) =>
        pilots.map(({ received, contamination }) =>
          uplinkDenominator(this.noisePerAntenna[cell], pilotLength, received, contamination),
        ),
      ),
    );
    this.changedAt = new Int32Array(pilotLength);
    this.cells = sites.map((site) => ({
      index: site.cell,
      links: links[site.cell],
      gain: site.users.map(({ gain }) => gain),
      chosen: heldPilots(site),
      cost: site.users.map(() => site.pilots.map(() => NaN)),
      costsAsOf: -1,
    }));
    for (const cell of this.cells) this.setHolders(cell);
  }

  private setHolders({ index, chosen, gain }: Cell): void {
    const home = index * this.pilots;
    this.signal.fill(0, home, home + this.pilots);
    chosen.forEach((pilot, user) => {
      this.signal[home + pilot] = gain[user] * gain[user];
      this.own[home + pilot] = this.noisePerAntenna[index] * gain[user];
    });
  }

  /** What each of the cell's users would take from the other cells' users on these pilots. */
  private addHarms({ index, chosen, links: { cells, hears } }: Cell, stale: readonly number[]): void {
    const { matrix, pilots, pilotId, signal, own, foreign } = this;
    const { added, signal: victimSignal, denominator, pilot: victimPilot } = matrix;
    const users = chosen.length;
    const home = index * pilots;
    const ours = stale.map((pilot) => chosen.indexOf(pilot));
    for (let link = 0; link < cells.length; link++) {
      const noisePerAntenna = this.noisePerAntenna[cells[link]];
      for (let user = 0, at = link * users; user < users; user++, at++)
        added[user] = hears[at] * (noisePerAntenna + hears[at]);
      let victims = 0;
      for (let i = 0; i < stale.length; i++) {
        const at = cells[link] * pilots + stale[i];
        if (signal[at] === 0 || pilotId[at] !== pilotId[home + stale[i]]) continue;
        const withoutUs = foreign[at] - (ours[i] < 0 ? 0 : added[ours[i]]);
        victimPilot[victims] = stale[i];
        victimSignal[victims] = signal[at];
        denominator[victims] = own[at] + Math.max(0, withoutUs);
        victims++;
      }
      if (victims > 0) matrix.addHarms(users, victims);
    }
  }

  private findCosts(cell: Cell, stale: readonly number[]): void {
    const { matrix, pilots } = this;
    const { added, signal, denominator, utility, stride } = matrix;
    const { index, gain, cost } = cell;
    matrix.begin();
    this.addHarms(cell, stale);
    for (let user = 0; user < gain.length; user++) {
      signal[user] = gain[user] * gain[user];
      added[user] = this.noisePerAntenna[index] * gain[user];
    }
    for (let pilot = 0; pilot < pilots; pilot++) denominator[pilot] = this.foreign[index * pilots + pilot];
    matrix.finish(gain.length);
    for (const pilot of stale)
      for (let user = 0; user < gain.length; user++) cost[user][pilot] = -utility[pilot * stride + user];
  }

  /** Adds one of the cell's users to what the others hear on a pilot, or with a `sign` of −1 takes it out. */
  private addInterference(
    { index, gain, links: { cells, hears } }: Cell,
    user: number,
    pilot: number,
    sign: number,
  ): void {
    const { pilots, pilotId, foreign, noisePerAntenna } = this;
    const id = pilotId[index * pilots + pilot];
    for (let link = 0; link < cells.length; link++) {
      const at = cells[link] * pilots + pilot;
      const heard = hears[link * gain.length + user];
      if (pilotId[at] === id)
        foreign[at] = Math.max(0, foreign[at] + sign * heard * (noisePerAntenna[cells[link]] + heard));
    }
    this.changedAt[id] = ++this.changes;
  }

  /** A pilot's costs depend only on the other cells' users on it, so late turns have little to find anew. */
  private takeTurn(cell: Cell): void {
    const { pilots, pilotId, changedAt } = this;
    const { index, chosen: held, cost } = cell;
    const stale: number[] = [];
    for (let pilot = 0; pilot < pilots; pilot++)
      if (changedAt[pilotId[index * pilots + pilot]] > cell.costsAsOf) stale.push(pilot);
    if (stale.length === 0 || held.length === 0) return;
    this.findCosts(cell, stale);
    held.forEach((pilot, user) => (cost[user][pilot] -= LEAST_GAIN));
    cell.chosen = solveExact(cost);
    held.forEach((pilot, user) => {
      cost[user][pilot] += LEAST_GAIN;
      if (cell.chosen[user] === pilot) return;
      this.addInterference(cell, user, pilot, -1);
      this.addInterference(cell, user, cell.chosen[user], 1);
    });
    this.setHolders(cell);
    cell.costsAsOf = this.changes;
  }

  run(): number[][] {
    for (let round = 0, before = -1; round < MOST_ROUNDS && this.changes > before; round++) {
      before = this.changes;
      for (const cell of this.cells) this.takeTurn(cell);
    }
    return this.cells.map(({ chosen }) => chosen);
  }
}

function create(): Controller {
  let matrix: UtilityMatrix | undefined;
  return {
    assignNetwork(network) {
      matrix ??= utilityMatrix(network.sites[0].pilots.length, 'se', network.kernel);
      return new Search(network, matrix).run();
    },
  };
}

export const joint = {
  name: 'joint',
  description:
    'Cells take turns at the assignment that maximises the network’s uplink sum SE, until none changes.',
  needs: 'shared',
  create,
} as const satisfies SchemeDefinition;
