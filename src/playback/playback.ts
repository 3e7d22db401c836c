import { Record, type RecordOf } from 'immutable';
import type { Patch } from '../core/records.js';
import type { DecayCurve } from './decay.js';
import type { Explained } from './explainer.js';
import type { PlaybackWindow } from './window.js';

/** Simulated seconds per second. */
export const SPEEDS: readonly number[] = [0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 100, Infinity];

export interface PlaybackFields {
  readonly window: PlaybackWindow;
  readonly playing: boolean;
  readonly speed: number;
  /** The speed of the last second, if the machine could not reach the one asked for. */
  readonly reachedSpeed: number | null;
  /** Set while a seek or a search takes more than one turn. */
  readonly activity: 'seeking' | 'searching' | null;
  /**
   * Three tick indices: the first that can still be reached, the last simulated so far, and the last of the whole run.
   */
  readonly earliest: number;
  readonly latest: number;
  readonly last: number;
  /** A change that the next tick will bring. */
  readonly pending: Patch | null;
  /** The scheme that runs beside this one, and its window, which is null until it has caught up. */
  readonly otherScheme: string | null;
  readonly other: PlaybackWindow | null;
  readonly otherProgress: number;
  /** The last re-run of the cell that was asked about. */
  readonly explained: Explained | null;
  /** The hold-up curve since the last freeze. */
  readonly decay: DecayCurve | null;
}

/** Where a cursor is, and what it is doing. */
export type Playback = RecordOf<PlaybackFields>;

export function startingPlayback(window: PlaybackWindow, speed: number): Playback {
  return Record<PlaybackFields>(
    {
      window,
      playing: true,
      speed,
      reachedSpeed: null,
      activity: null,
      earliest: 0,
      latest: 0,
      last: 0,
      pending: null,
      otherScheme: null,
      other: null,
      otherProgress: 0,
      explained: null,
      decay: null,
    },
    'Playback',
  )();
}
