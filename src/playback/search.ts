import type { RunEvent } from '../core/records.js';
import { tickAt } from '../core/ticks.js';
import { LiveTicks } from './live-ticks.js';
import { windowTicks, type TickSource } from './tick-source.js';

/** A search simulates no further than this, since what has been simulated can no longer be changed. */
const LOOKAHEAD_S = 60;

/** Looks for the nearest tick with a wanted event, a little at a time. */
export class Search {
  /** The furthest tick that it will look at. */
  readonly limit: number;
  private next: number;

  constructor(
    private readonly source: TickSource,
    from: number,
    readonly direction: 1 | -1,
    readonly what: string,
    private readonly wanted: (event: RunEvent) => boolean,
  ) {
    this.next = from + direction;
    const ahead = Math.max(source.count - 1, from + tickAt(source.header, LOOKAHEAD_S));
    this.limit = direction < 0 ? source.earliest : Math.min(source.total - 1, ahead);
  }

  /**
   * Searches a stretch. Gives the index of the tick, 'none' if there is no such tick, or 'more' if it must be called
   * again.
   */
  async step(): Promise<number | 'none' | 'more'> {
    const { source, next, limit, direction } = this;
    if (direction * (limit - next) < 0) return 'none';
    if (source instanceof LiveTicks && next === source.count) await source.extend();
    const batch = Math.ceil(windowTicks(source.header) / 10);
    const first = direction > 0 ? next : Math.max(limit, next + 1 - batch);
    const end = direction > 0 ? Math.min(source.count, next + batch) : next + 1;
    const hits = (await source.read(first, end)).map((tick) => tick.events.some(this.wanted));
    const hit = direction > 0 ? hits.indexOf(true) : hits.lastIndexOf(true);
    this.next += direction * hits.length;
    return hit < 0 ? 'more' : first + hit;
  }
}
