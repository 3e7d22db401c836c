/** The movers' speeds and jumps, and the warnings that they call for. */
import { quoted } from '../core/text.js';
import { counted, grouped } from './limits.js';
import type { FileTrack, Reading } from './movers.js';
import { median, rounded } from './numbers.js';
import { optionName } from './settings.js';

/** The way from one sample to the next. */
export interface Step {
  readonly id: string;
  readonly fromS: number;
  readonly durationS: number;
  readonly length: number;
}

/** Lengths are in the tracks' own unit. */
export interface Motion {
  /** The median over the steps that change place. It is undefined if none does. */
  readonly medianSpeed: number | undefined;
  readonly topSpeed: number | undefined;
  /** Steps that take time. */
  readonly steps: number;
  /** Steps at an impossible speed, and the longest of them. */
  readonly jumps: number;
  readonly longestJump: Step | undefined;
  /** Steps that change place in no time. */
  readonly repeatedTimes: number;
  readonly absences: number;
}

/** A step faster than this, 252 km/h, counts as a jump. */
const JUMP_MPS = 70;
/** Below this, a step is rounding or noise however fast it is. */
const LEAST_JUMP_M = 1;
const CRAWL_MPS = 0.05;

export function motionOf(tracks: readonly FileTrack[]): Motion {
  const speeds: number[] = [];
  let [steps, jumps, repeatedTimes, absences] = [0, 0, 0, 0];
  let topSpeed: number | undefined;
  let longestJump: Step | undefined;
  for (const { id, segments } of tracks) {
    absences += segments.length - 1;
    for (const { t, x, y } of segments) {
      for (let i = 1; i < t.length; i++) {
        const durationS = t[i] - t[i - 1];
        const length = Math.sqrt((x[i] - x[i - 1]) ** 2 + (y[i] - y[i - 1]) ** 2);
        if (length > Math.max(LEAST_JUMP_M, JUMP_MPS * durationS)) {
          jumps++;
          if (length > (longestJump?.length ?? 0)) longestJump = { id, fromS: t[i - 1], durationS, length };
        }
        // Shorter than a nanosecond is the same instant, and could overflow the division.
        if (durationS < 1e-9) repeatedTimes++;
        else {
          steps++;
          if (length === 0) continue;
          speeds.push(length / durationS);
          topSpeed = Math.max(topSpeed ?? 0, length / durationS);
        }
      }
    }
  }
  return { medianSpeed: median(speeds), topSpeed, steps, jumps, longestJump, repeatedTimes, absences };
}

/** `motion` is in metres. */
export function motionNotes(motion: Motion, { format, waypoints }: Reading): string[] {
  const { medianSpeed, steps, longestJump, jumps, repeatedTimes, absences } = motion;
  const who = ({ id, fromS }: Step): string => `${quoted(id)} at ${rounded(fromS, 3)} s`;
  const notes: string[] = [];
  if (longestJump) {
    const { length, durationS } = longestJump;
    notes.push(
      `${counted(jumps, 'jump')} at an impossible speed (over ${JUMP_MPS} m/s); the longest is ` +
        `${grouped(rounded(length, 1))} m in ${rounded(durationS, 3)} s, by ${who(longestJump)}`,
    );
  }
  if (repeatedTimes > 0 && !waypoints) {
    notes.push(
      `${counted(repeatedTimes, 'repeated timestamp')} with another position; the later sample holds`,
    );
  }
  if (medianSpeed === undefined) {
    notes.push(absences > 0 && steps === 0 ? 'nobody is present in two steps in a row' : 'nobody moves');
  } else if (medianSpeed > JUMP_MPS || medianSpeed < CRAWL_MPS) {
    const options = [optionName('movement', 'coordinates'), optionName('movement', 'length_unit')];
    if (format === 'csv')
      options.push(optionName('movement', 'time_unit'), optionName('movement', 'frame_rate'));
    notes.push(
      `the median speed is ${Number(medianSpeed.toPrecision(3))} m/s; check the units: ${options.join(', ')}`,
    );
  }
  return notes;
}
