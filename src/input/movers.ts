/** Gathers the samples that a reader finds, and puts them in order. */
import { InputError, type Place } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { quoted } from '../core/text.js';
import { CoordinateEvidence, type Declared } from './coordinates.js';
import { counted, FILE_LIMITS, pastLimit } from './limits.js';

/** Like a `Segment`, but on the file's clock and in its coordinates. */
export interface Path {
  readonly t: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface Journey {
  readonly id: string;
  readonly paths: readonly Path[];
  /** It stays where its last path ends, for ever. */
  readonly stays: boolean;
}

export type Format = 'sumo-fcd' | 'ns2' | 'bonnmotion' | 'gpx' | 'csv';

/** Samples far apart may hide an absence. Waypoints are far apart because the way between them is straight. */
export function isSampled(format: Format): boolean {
  return format !== 'ns2' && format !== 'bonnmotion';
}

/** What a reader hands back. */
export interface Reading {
  readonly format: Format;
  readonly movers: Movers;
  readonly declared: Declared;
  readonly clock: Clock;
  /** The header of each CSV column that was used, by its role. */
  readonly columns?: Readonly<Record<string, string>>;
  /** Samples further apart than this have an absence between them. */
  readonly maxGapS?: number;
  /** The first and last record's time, where those are not the first and last sample's. */
  readonly recordsS?: readonly [number, number];
}

export interface Clock {
  /** How the file writes its times, in words. */
  readonly description: string;
  /** The earliest time as an ISO date, if the file has dates. */
  readonly origin?: string;
  /** Turns the times given to `Movers.add` into seconds. */
  readonly toSeconds?: (time: number) => number;
}

export const SECONDS: Clock = { description: 'seconds' };

export class Mover {
  readonly t: number[] = [];
  readonly x: number[] = [];
  readonly y: number[] = [];
  /** Where each stretch of presence begins: its first sample, and the line of that. */
  readonly starts: { index: number; line: number | undefined }[] = [];
  present = false;
  stays = false;

  constructor(readonly id: string) {}
}

export class Movers {
  readonly evidence = new CoordinateEvidence();
  samples = 0;
  private readonly byId = new Map<string, Mover>();
  private segments = 0;

  constructor(private readonly file: string) {}

  get size(): number {
    return this.byId.size;
  }

  all(): Iterable<Mover> {
    return this.byId.values();
  }

  get(id: string, place: Place): Mover {
    let mover = this.byId.get(id);
    if (!mover) {
      if (this.byId.size === LIMITS.users) throw pastLimit('the movers pass', LIMITS.users, 'users', place);
      if (id.length > FILE_LIMITS.idCharacters) {
        throw pastLimit('an id passes', FILE_LIMITS.idCharacters, 'characters', place);
      }
      // A copy, because a slice of the input would keep its whole chunk in memory.
      mover = new Mover(Buffer.from(id).toString());
      this.byId.set(mover.id, mover);
    }
    return mover;
  }

  /** Clear `mover.present` first to start a new stretch of presence. */
  add(mover: Mover, t: number, x: number, y: number, place: Place): void {
    if (++this.samples > FILE_LIMITS.samples) {
      throw pastLimit('the file passes', FILE_LIMITS.samples, 'samples', place);
    }
    this.evidence.add(x, y, place);
    if (!mover.present) {
      this.countSegment(place);
      mover.starts.push({ index: mover.t.length, line: place.line });
      mover.present = true;
    }
    mover.t.push(t);
    mover.x.push(x);
    mover.y.push(y);
  }

  /** Everyone's samples in seconds and in time order, without exact repeats. This empties the movers. */
  journeys({ toSeconds }: Clock, maxGapS: number, notes: string[]): Journey[] {
    const journeys: Journey[] = [];
    let kept = 0;
    for (const mover of this.byId.values()) {
      const times = toSeconds ? mover.t.map(toSeconds) : mover.t;
      const paths: Path[] = [];
      for (const order of this.stretches(mover, times)) {
        let from = 0;
        for (let i = 1; i <= order.length; i++) {
          // The margin keeps a gap of exactly the limit from hanging on a rounding error.
          if (i < order.length && times[order[i]] - times[order[i - 1]] <= maxGapS + 1e-6) continue;
          if (from > 0) this.countSegment({ file: this.file });
          paths.push(pathThrough(order.slice(from, i), times, mover));
          from = i;
        }
      }
      for (const path of paths) kept += path.t.length;
      journeys.push({ id: mover.id, paths, stays: mover.stays });
      mover.t.length = mover.x.length = mover.y.length = 0;
    }
    if (kept < this.samples)
      notes.push(`dropped ${counted(this.samples - kept, 'exact repeat')} of a sample`);
    this.samples = kept;
    return journeys;
  }

  private countSegment(place: Place): void {
    if (++this.segments > FILE_LIMITS.segments) {
      throw pastLimit('the file passes', FILE_LIMITS.segments, 'stretches of presence', place);
    }
  }

  /** The sample indices of each stretch, all in time order. Stretches that touch become one. */
  private stretches({ id, starts }: Mover, times: readonly number[]): number[][] {
    const found = starts.map(({ index, line }, k) => {
      const order: number[] = [];
      for (let i = index; i < (starts[k + 1]?.index ?? times.length); i++) {
        if (!(Math.abs(times[i]) <= FILE_LIMITS.timeS)) {
          throw pastLimit(`a time of ${quoted(id)} passes`, FILE_LIMITS.timeS, 's', { file: this.file });
        }
        order.push(i);
      }
      return { line, order: order.sort((a, b) => times[a] - times[b]) };
    });
    const joined: number[][] = [];
    for (const { line, order } of found.sort((a, b) => times[a.order[0]] - times[b.order[0]])) {
      const last = joined.at(-1) ?? [];
      const gapS = last.length === 0 ? Infinity : times[order[0]] - times[last[last.length - 1]];
      if (gapS < 0) {
        const cause = `two segments of ${quoted(id)} overlap in time; put each in a track of its own`;
        throw new InputError(cause, { file: this.file, line });
      }
      if (gapS > 0) joined.push(order);
      else for (const index of order) last.push(index);
    }
    return joined;
  }
}

function pathThrough(order: readonly number[], t: readonly number[], { x, y }: Mover): Path {
  const distinct = order.filter((i, k) => {
    const before = order[k - 1];
    return k === 0 || t[i] !== t[before] || x[i] !== x[before] || y[i] !== y[before];
  });
  const pick = (values: readonly number[]): Float64Array => new Float64Array(distinct.map((i) => values[i]));
  return { t: pick(t), x: pick(x), y: pick(y) };
}
