/** Gathers the samples that a reader finds, and puts them in order. */
import { InputError, type Place } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { quoted } from '../core/text.js';
import { CoordinateEvidence, type Declared } from './coordinates.js';
import { counted, FILE_LIMITS, pastLimit } from './limits.js';

/** Like a `Segment`, but on the file's clock and in its coordinates. */
export interface FileSegment {
  readonly t: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface FileTrack {
  readonly id: string;
  readonly segments: readonly FileSegment[];
  /** Whether the mover stays for ever where its last segment ends. */
  readonly stays: boolean;
}

export type Format = 'sumo-fcd' | 'ns2' | 'ns3' | 'bonnmotion' | 'gpx' | 'kml' | 'nmea' | 'csv';

/** What a reader hands back. */
export interface Reading {
  readonly format: Format;
  readonly movers: Movers;
  readonly declared: Declared;
  readonly clock: Clock;
  /** The header of each CSV column that was used, by its role. */
  readonly columns?: Readonly<Record<string, string>>;
  /** The points are corners of straight paths, not samples, so a long gap between two is no absence. */
  readonly waypoints?: boolean;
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

export interface FileMover {
  readonly id: string;
  /** Counts from 0 in order of appearance. */
  readonly index: number;
  /** The index of its latest sample, or ABSENT. */
  last: number;
  stays: boolean;
}

/** Set a mover's `last` to this, and its next sample starts a new stretch of presence. */
export const ABSENT = -1;

interface SampleChain {
  readonly mover: FileMover;
  readonly first: number;
  readonly line: number | undefined;
}

function doubled<A extends Float64Array | Int32Array>(values: A): A {
  const longer = new (values.constructor as new (length: number) => A)(2 * values.length);
  longer.set(values);
  return longer;
}

/** All samples share one set of typed arrays, chained by segment, which keeps large files off the heap. */
export class Movers {
  readonly evidence = new CoordinateEvidence();
  samples = 0;
  private t = new Float64Array(256);
  private x = new Float64Array(256);
  private y = new Float64Array(256);
  /** The next sample of the same chain; 0 at its end. */
  private next = new Int32Array(256);
  private readonly byId = new Map<string, FileMover>();
  private readonly chains: SampleChain[] = [];

  constructor(private readonly file: string) {}

  get size(): number {
    return this.byId.size;
  }

  /** Everyone's samples, in the order they were added. */
  get asAdded(): FileSegment {
    const [t, x, y] = [this.t, this.x, this.y].map((values) => values.subarray(0, this.samples));
    return { t, x, y };
  }

  /** Whether each mover has a single sample, at a time of its own. That is a sign that the table has been misread. */
  get areJustRows(): boolean {
    return this.size === this.samples && this.asAdded.t.some((time) => time !== this.t[0]);
  }

  ids(): Iterable<string> {
    return this.byId.keys();
  }

  /** The mover's index for each of the first samples. */
  owners(most: number): Int32Array {
    const owners = new Int32Array(Math.min(most, this.samples));
    for (const { mover, first } of this.chains) {
      for (let i = first; i < owners.length; i = this.next[i] || Infinity) owners[i] = mover.index;
    }
    return owners;
  }

  /** Gives every sample to a single mover, `0`. */
  mergeAll(): void {
    const { line } = this.chains[0];
    this.byId.clear();
    this.chains.splice(0, Infinity, { mover: this.get('0', {}), first: 0, line });
    for (let i = 0; i < this.samples; i++) this.next[i] = (i + 1) % this.samples;
  }

  scale(metresPerUnit: number): void {
    for (const values of [this.x, this.y]) values.forEach((value, i) => (values[i] = value * metresPerUnit));
  }

  get(id: string, place: Place): FileMover {
    let mover = this.byId.get(id);
    if (!mover) {
      if (this.size === LIMITS.users) throw pastLimit('the movers pass', LIMITS.users, 'users', place);
      if (id.length > FILE_LIMITS.idCharacters) {
        throw pastLimit('an id passes', FILE_LIMITS.idCharacters, 'characters', place);
      }
      // V8 keeps a longer slice as a view, and with it the whole chunk of input.
      const own = id.length < 13 ? id : Buffer.from(id).toString();
      mover = { id: own, index: this.size, last: ABSENT, stays: false };
      this.byId.set(own, mover);
    }
    return mover;
  }

  add(mover: FileMover, t: number, x: number, y: number, place: Place): void {
    const i = this.samples++;
    if (i === FILE_LIMITS.samples) throw pastLimit('the file passes', FILE_LIMITS.samples, 'samples', place);
    if (i === this.t.length) {
      [this.t, this.x, this.y] = [this.t, this.x, this.y].map(doubled);
      this.next = doubled(this.next);
    }
    this.evidence.add(x, y, place);
    if (mover.last === ABSENT) checkSegments(this.chains.push({ mover, first: i, line: place.line }), place);
    else this.next[mover.last] = i;
    mover.last = i;
    this.t[i] = t;
    this.x[i] = x;
    this.y[i] = y;
  }

  /** Everyone's samples in seconds and in time order, without exact repeats. Call it once, at the end. */
  tracks({ toSeconds }: Clock, notes: string[]): FileTrack[] {
    const { t, file } = this;
    for (let i = 0; i < this.samples; i++) {
      if (toSeconds) t[i] = toSeconds(t[i]);
      if (!(Math.abs(t[i]) <= FILE_LIMITS.timeS))
        throw pastLimit(`the time ${t[i]} passes`, FILE_LIMITS.timeS, 's', { file });
    }
    const chainsOf = Array.from(this.byId, (): SampleChain[] => []);
    for (const chain of this.chains) chainsOf[chain.mover.index].push(chain);

    let kept = 0;
    const tracks = Array.from(this.byId.values(), ({ id, index, stays }) => {
      const segments = this.inTimeOrder(chainsOf[index]).map((order) => this.segmentOf(order));
      for (const segment of segments) kept += segment.t.length;
      return { id, segments, stays };
    });
    if (kept < this.samples)
      notes.push(`dropped ${counted(this.samples - kept, 'exact repeat')} of a sample`);
    this.samples = kept;
    return tracks;
  }

  /** The sample indices of each of one mover's chains. Chains that touch become one. */
  private inTimeOrder(chains: readonly SampleChain[]): number[][] {
    const { t, next, file } = this;
    const sorted = chains.map((chain) => {
      const order = [chain.first];
      for (let i = next[chain.first]; i > 0; i = next[i]) order.push(i);
      return { ...chain, order: order.sort((a, b) => t[a] - t[b]) };
    });
    const joined: number[][] = [];
    for (const { mover, line, order } of sorted.sort((a, b) => t[a.order[0]] - t[b.order[0]])) {
      const last = joined.at(-1) ?? [];
      const gapS = last.length === 0 ? Infinity : t[order[0]] - t[last[last.length - 1]];
      if (gapS < 0) {
        const cause = `two segments of ${quoted(mover.id)} overlap in time; put each in a track of its own`;
        throw new InputError(cause, { file, line });
      }
      if (gapS > 0) joined.push(order);
      else for (const index of order) last.push(index);
    }
    return joined;
  }

  private segmentOf(order: readonly number[]): FileSegment {
    const { t, x, y } = this;
    const distinct = order.filter((i, k) => {
      const before = order[k - 1];
      return k === 0 || t[i] !== t[before] || x[i] !== x[before] || y[i] !== y[before];
    });
    const pick = (values: Float64Array): Float64Array => new Float64Array(distinct.map((i) => values[i]));
    return { t: pick(t), x: pick(x), y: pick(y) };
  }
}

export function checkSegments(count: number, place: Place): void {
  if (count > FILE_LIMITS.segments)
    throw pastLimit('the file passes', FILE_LIMITS.segments, 'stretches of presence', place);
}
