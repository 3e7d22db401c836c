/** The times of a run's ticks, and the interfaces that record them. Tick 0 is at block 0, and the last is at the end of the run. */
import type { ControlEvent, RunHeader, Tick, TickPart } from './records.js';
import { secondsOf, toBlocks } from './units.js';

export type Clock = Pick<RunHeader, 'blockMs' | 'frameBlocks' | 'durationBlocks'>;

/** A part of a tick ends at about this many events. */
export const EVENTS_PER_PART = 5000;

export function blockOfTick({ frameBlocks, durationBlocks }: Omit<Clock, 'blockMs'>, tick: number): number {
  return Math.min(tick * frameBlocks, durationBlocks);
}

export function secondsOfTick(clock: Clock, tick: number): number {
  return secondsOf(clock, blockOfTick(clock, tick));
}

/** The first tick at or after a time. */
export function tickAt({ frameBlocks, blockMs }: Clock, timeS: number): number {
  return Math.ceil(toBlocks(1000 * timeS, blockMs) / frameBlocks);
}

/** Of a run that goes to its end. */
export function fullTickCount({ frameBlocks, durationBlocks }: Omit<Clock, 'blockMs'>): number {
  return Math.ceil(durationBlocks / frameBlocks) + 1;
}

/** Where a run's ticks go, in order. Await each call before the next. */
export interface Recorder {
  write(part: TickPart): Promise<void>;
  close(): Promise<void>;
}

/** A recorded run. Tick i has the frame at block min(i × frameBlocks, durationBlocks). */
export interface Recording {
  readonly header: RunHeader;
  /** Fewer than the header promises if the run was stopped or the file is cut. */
  readonly tickCount: number;
  /** Every change of settings, so that a seek need not read what it skips. */
  readonly controls: readonly ControlEvent[];
  /** For the user, such as that the file is cut. */
  readonly warnings: readonly string[];
  /** The ticks from `first` up to but not including `end`. Rejects where the file is damaged. */
  read(first: number, end: number): Promise<Tick[]>;
  close(): Promise<void>;
}
