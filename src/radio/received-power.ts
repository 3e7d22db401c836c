import type { Gains, PilotSums } from './gains.js';
import type { PilotAllocation } from './allocation.js';

/**
 * What each site receives on each pilot, with g = power × gain. A cell's own user is kept apart from the
 * others, since "total minus own" cancels to nothing when gains span 100 dB.
 */
export class ReceivedPilotPower {
  /** g at the serving site, for each user that holds a pilot. */
  readonly own: Float64Array;
  /** a², by user index. */
  readonly weight: Float64Array;
  readonly sums: PilotSums;
  /** What each cell receives from users too distant to have a link, and each pilot's share of that. */
  private distant: { readonly power: Float64Array; readonly shares: readonly number[] } | null = null;

  /** `ageing` is a² by user index; null means 1. */
  constructor(
    readonly table: Gains,
    readonly allocation: PilotAllocation,
    ageing: Float64Array | null = null,
  ) {
    this.own = new Float64Array(allocation.maxUsers);
    this.weight = ageing ?? new Float64Array(allocation.maxUsers).fill(1);
    this.sums = table.newSums(allocation.pilots);
  }

  /** Starts afresh from the gains and pilots held as they are. */
  rebuild(): void {
    const { allocation, table } = this;
    if (table.distant) {
      // Distant users are spread over the pilots like all users. Their squares are too small to count.
      const holders = allocation.onPilot.reduce((sum, count) => sum + count, 0);
      this.distant = {
        power: table.distant.received(allocation.power, allocation.pilot).slice(),
        shares: Array.from(allocation.onPilot, (count) => count && count / holders),
      };
    }
    this.rebuildLike(this);
  }

  /** The same, with the distant users as other sums of this network have them. */
  rebuildLike({ distant }: ReceivedPilotPower): void {
    this.sums.rebuild(this.allocation, this.weight, this.own);
    distant?.shares.forEach((share, pilot) => this.sums.addToTotals(pilot, share, distant.power));
  }

  /** Call before a user changes to pilot `to`. That, or the one it holds, may be −1. */
  move(userIndex: number, to: number): void {
    const { allocation, table, sums } = this;
    const from = allocation.pilot[userIndex];
    const site = allocation.cell[userIndex];
    const power = allocation.power[userIndex];
    const weight = this.weight[userIndex];
    if (from < 0) this.own[userIndex] = power * table.gainTo(userIndex, site);
    if (to < 0) sums.move(userIndex, -1, from, site, -power, -weight);
    else sums.move(userIndex, from, to, site, power, weight);
  }

  /** Σ g over other cells' users on the pilot. */
  foreign(site: number, pilot: number): number {
    return this.read(this.sums.total(site, pilot), site, pilot);
  }

  /** b: Σ a²g² over the same users. */
  contamination(site: number, pilot: number): number {
    return this.read(this.sums.squares(site, pilot), site, pilot);
  }

  /** Taking users out of a sum leaves rounding errors, which must not pass for a user or make it negative. */
  private read(sum: number, site: number, pilot: number): number {
    const { onPilot, holder, pilots } = this.allocation;
    const holders = onPilot[pilot];
    if (holders === 0 || (holders === 1 && holder[site * pilots + pilot] >= 0)) return 0;
    return sum > 0 ? sum : 0;
  }
}
