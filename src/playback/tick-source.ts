import { type Recording, tickAt } from '../core/ticks.js';
import type { ControlEvent, RunHeader, Tick } from '../core/records.js';

/** The ticks of a run, live or recorded, by index. */
export interface TickSource {
  readonly header: RunHeader;
  /** The first position whose whole window can be read. */
  readonly earliest: number;
  /** The number of ticks that exist so far, and the number at the end of the run. */
  readonly count: number;
  readonly total: number;
  readonly controls: readonly ControlEvent[];
  read(first: number, end: number): Promise<Tick[]>;
}

/** Wraps the error of a recording that could not be read. */
export class Unreadable extends Error {}

export function recordedTicks(recording: Recording): TickSource {
  const { header, tickCount, controls } = recording;
  const read = (first: number, end: number): Promise<Tick[]> =>
    recording.read(first, end).catch((cause: unknown) => {
      throw new Unreadable('the recording cannot be read', { cause });
    });
  return { header, earliest: 0, count: tickCount, total: tickCount, controls, read };
}

const WINDOW = { seconds: 30, leastTicks: 30, mostTicks: 600, mostRows: 1_000_000 };

/**
 * The number of ticks in a window, including the current one. That is 30 s, or less where 30 s would be too much data.
 */
export function windowTicks(header: RunHeader): number {
  // A movement file may name far more users than are ever present together.
  const rows = Math.min(header.userIds.length, 4 * header.sites.ids.length * header.pilotsPerCell);
  const wanted = Math.max(WINDOW.leastTicks, Math.min(WINDOW.mostTicks, tickAt(header, WINDOW.seconds)));
  return 1 + Math.max(1, Math.min(wanted, 10 * Math.floor(WINDOW.mostRows / rows / 10)));
}
