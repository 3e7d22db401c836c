import { Record, type RecordOf } from 'immutable';
import type { Control } from '../core/records.js';
import type { Moment } from './moment.js';

/** Simulated seconds per second. */
export const SPEEDS: readonly number[] = [0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 100, Infinity];

interface PlaybackFields {
  readonly moment: Moment;
  readonly playing: boolean;
  readonly speed: number;
  /** The speed of the last second, if the machine could not reach the one asked for. */
  readonly reachedSpeed: number | null;
  /** Set while it takes more than one turn. */
  readonly errand: 'seeking' | 'searching' | null;
  /** Positions: the first in reach, the last that exists, and the last there will be. */
  readonly earliest: number;
  readonly latest: number;
  readonly last: number;
  /** A change that the next tick will bring. */
  readonly pending: Control | null;
  /** The scheme that runs beside this one, and its moment, which is null until it has caught up. */
  readonly rivalScheme: string | null;
  readonly rival: Moment | null;
  readonly rivalProgress: number;
}

/** Where a cursor is, and what it is doing. */
export type Playback = RecordOf<PlaybackFields>;

export function startingPlayback(moment: Moment, speed: number): Playback {
  return Record<PlaybackFields>(
    {
      moment,
      playing: true,
      speed,
      reachedSpeed: null,
      errand: null,
      earliest: 0,
      latest: 0,
      last: 0,
      pending: null,
      rivalScheme: null,
      rival: null,
      rivalProgress: 0,
    },
    'Playback',
  )();
}
