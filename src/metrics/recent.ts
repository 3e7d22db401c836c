import type { Frame, RunEvent, RunHeader, Tick } from '../core/records.js';
import { toSeconds } from '../core/units.js';
import { statsOf, type TickStats } from './tick-stats.js';

export type Reading = (stats: TickStats) => number;

/** The row of a user in a frame, or −1 if it is absent. */
export function rowOf({ user: users }: Frame, user: number): number {
  let [low, high] = [0, users.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (users[middle] < user) low = middle + 1;
    else high = middle;
  }
  return users[low] === user ? low : -1;
}

/** Statistics over some consecutive ticks, the last of which is now. NaN stands for nothing to measure. */
export class Recent {
  readonly frame: Frame;
  readonly now: TickStats;
  readonly stats: readonly TickStats[];
  readonly timesS: readonly number[];
  /** The time that each frame stands for. */
  private readonly spansS: readonly number[];
  private readonly frameS: number;
  private rowsByCell: number[][] | undefined;

  constructor(
    private readonly header: RunHeader,
    readonly ticks: readonly Tick[],
  ) {
    const { blockMs, frameBlocks, sites } = header;
    const blocks = ticks.map((tick) => tick.frame.block);
    this.stats = ticks.map((tick) => statsOf(tick, sites.ids.length));
    this.timesS = blocks.map((block) => toSeconds(block, blockMs));
    this.spansS = blocks.map((block) =>
      toSeconds(block % frameBlocks || Math.min(block, frameBlocks), blockMs),
    );
    this.frameS = toSeconds(frameBlocks, blockMs);
    this.frame = ticks[ticks.length - 1].frame;
    this.now = this.stats[ticks.length - 1];
  }

  /** The first of the ticks that make up the `spanS` seconds before tick `end`. */
  startOf(spanS: number, end = this.ticks.length): number {
    return Math.max(0, end - Math.max(1, Math.round(spanS / this.frameS)));
  }

  /** The frame's rows that belong to a cell. */
  rowsOf(cell: number): readonly number[] {
    if (!this.rowsByCell) {
      const rows = (this.rowsByCell = this.header.sites.ids.map((): number[] => []));
      this.frame.cell.forEach((serving, row) => rows[serving].push(row));
    }
    return this.rowsByCell[cell];
  }

  /** The mean over the ticks that have a value. */
  mean(read: Reading): number {
    let [total, count] = [0, 0];
    for (const stats of this.stats) {
      const value = read(stats);
      if (Number.isNaN(value)) continue;
      total += value;
      count++;
    }
    return total / count;
  }

  /** A count per user-second, over the ticks from `first` up to `end`. */
  rate(count: Reading, users: Reading, first = 0, end = this.ticks.length): number {
    let [total, userS] = [0, 0];
    for (let i = first; i < end; i++) {
      total += count(this.stats[i]);
      userS += users(this.stats[i]) * this.spansS[i];
    }
    return userS > 0 ? total / userS : NaN;
  }

  /** The backhaul's rate, over those ticks from `first` on in which it was counted. */
  backhaulBitsPerCellS(first = 0): number {
    let [bits, spanS] = [0, 0];
    for (let i = first; i < this.ticks.length; i++) {
      const { backhaulBits, block } = this.ticks[i].frame;
      if (backhaulBits === null || block === 0) continue;
      bits += backhaulBits;
      spanS += this.spansS[i];
    }
    return this.frame.backhaulBits === null ? NaN : bits / spanS / this.header.sites.ids.length;
  }

  /** At each tick, a network-wide count per user-second over the `spanS` seconds up to it. */
  trailingRates(count: Reading, spanS: number): number[] {
    return this.stats.map((_, i) =>
      this.rate(count, (stats) => stats.users, this.startOf(spanS, i + 1), i + 1),
    );
  }

  /** A user's SINR at each tick; NaN while it waits or is absent. */
  userSinrDb(user: number): number[] {
    return this.ticks.map(({ frame }) => {
      const row = rowOf(frame, user);
      return row < 0 || frame.pilot[row] < 0 ? NaN : frame.sinrDb[row];
    });
  }

  /** The share of served users' samples in each bin, over the last `spanS`. The end bins take what lies beyond. */
  sinrShares(leastDb: number, binDb: number, bins: number, spanS: number): number[] {
    const counts = Array.from({ length: bins }, () => 0);
    let total = 0;
    for (const { frame } of this.ticks.slice(this.startOf(spanS))) {
      const { pilot, sinrDb } = frame;
      for (let row = 0; row < pilot.length; row++) {
        if (pilot[row] < 0) continue;
        counts[Math.max(0, Math.min(bins - 1, Math.floor((sinrDb[row] - leastDb) / binDb)))]++;
        total++;
      }
    }
    return counts.map((count) => count / Math.max(1, total));
  }

  /** Up to `most` of the events that pass, the newest first. */
  latest<T extends RunEvent>(most: number, passes: (event: RunEvent) => event is T): T[];
  latest(most: number, passes: (event: RunEvent) => boolean): RunEvent[];
  latest(most: number, passes: (event: RunEvent) => boolean): RunEvent[] {
    const found: RunEvent[] = [];
    for (let i = this.ticks.length - 1; i >= 0 && found.length < most; i--) {
      found.push(...this.ticks[i].events.filter(passes).slice(-most).reverse());
    }
    return found.slice(0, most);
  }
}
