/** Turns long gaps between a mover's samples into absences. */
import { counted, grouped } from './limits.js';
import { checkSegments, type FileSegment, type FileTrack } from './movers.js';
import { median, rounded } from './numbers.js';
import { optionName } from './settings.js';

/** A gap is an absence if it is this many times the usual interval, and longer than a receiver's short dropouts. */
const USUAL_INTERVALS = 10;
const LEAST_ABSENCE_S = 30;
/** With fewer intervals than this, a mover's own median could be the gap itself. */
const LEAST_INTERVALS = 3;

function intervalsS({ segments }: FileTrack): number[] {
  const intervals: number[] = [];
  for (const { t } of segments)
    for (let i = 1; i < t.length; i++) if (t[i] > t[i - 1]) intervals.push(t[i] - t[i - 1]);
  return intervals;
}

function split(segment: FileSegment, maxGapS: number): FileSegment[] {
  const { t, x, y } = segment;
  const starts = [0];
  // The margin keeps a gap of exactly the limit from hanging on a rounding error.
  for (let i = 1; i < t.length; i++) if (t[i] - t[i - 1] > maxGapS + 1e-6) starts.push(i);
  if (starts.length === 1) return [segment];
  return starts.map((from, k) => {
    const to = starts[k + 1];
    return { t: t.slice(from, to), x: x.slice(from, to), y: y.slice(from, to) };
  });
}

/**
 * The longest gap that is not an absence, for each mover. A mover that is sampled more slowly than the rest has a
 * longer one.
 */
function longestGapsS(tracks: readonly FileTrack[]): number[] {
  const intervals = tracks.map(intervalsS);
  const usualS = median(intervals.flat()) ?? 0;
  return intervals.map((own) => {
    const ownS = own.length < LEAST_INTERVALS ? 0 : median(own)!;
    return Math.max(LEAST_ABSENCE_S, USUAL_INTERVALS * Math.max(usualS, ownS));
  });
}

/** Without `maxGapS`, the limit comes from the file's usual interval, and the user is told of the absences. */
export function withAbsences(
  tracks: readonly FileTrack[],
  maxGapS: number | undefined,
  { file, notes }: { file: string; notes: string[] },
): FileTrack[] {
  const limitsS = maxGapS === undefined ? longestGapsS(tracks) : tracks.map(() => maxGapS);
  let [count, gaps, leastLimitS] = [0, 0, Infinity];
  const parted = tracks.map((track, i) => {
    const segments = track.segments.flatMap((segment) => split(segment, limitsS[i]));
    checkSegments((count += segments.length), { file });
    gaps += segments.length - track.segments.length;
    if (segments.length > track.segments.length) leastLimitS = Math.min(leastLimitS, limitsS[i]);
    return { ...track, segments };
  });
  if (gaps > 0 && maxGapS === undefined) {
    notes.push(
      `movers are absent during ${counted(gaps, 'gap')} of over ${grouped(rounded(leastLimitS, 1))} s, ` +
        `far above the usual interval; ${optionName('movement', 'max_gap_s')} changes that`,
    );
  }
  return parted;
}
