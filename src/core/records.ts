/** What a run hands out: one header, then events and frames in time order. Time is counted in blocks. */
import { Record, type RecordOf } from 'immutable';
import type { Imported } from './inputs.js';

/** The pilot of a user who waits for one. */
export const NO_PILOT = -1;

export interface RunHeader {
  readonly type: 'header';
  /** Of the program that made the run. */
  readonly version: string;
  /** Every key of the scenario, as run. With `imported`, it is enough to repeat the run. */
  readonly scenario: object;
  readonly imported: Imported;
  readonly name: string;
  readonly seed: number;
  /** The scheme, policy and period at the start. A user's own scheme goes by its name. */
  readonly scheme: string;
  readonly customScheme: boolean;
  readonly policy: string;
  readonly periodMs: number;
  /** How long a user sends no data after a change of pilot, and after a handover. */
  readonly switchOutageMs: number;
  readonly handoverInterruptionMs: number;
  readonly blockMs: number;
  readonly durationBlocks: number;
  readonly warmupBlocks: number;
  /** Frames come at every multiple of this, and at the end. */
  readonly frameBlocks: number;
  readonly antennas: number;
  /** How many sites serve each user. */
  readonly clusterSites: number;
  /** Pilots are numbered from 0, and below pilotsPerCell × pilotReuse. Under mixed reuse that is the largest factor. */
  readonly pilotsPerCell: number;
  readonly pilotReuse: number;
  /** Groups of cells whose pilots are shifted in time. Each has pilot numbers of its own, so `pilotReuse` counts them. */
  readonly pilotShifts: number;
  /** A sentence on which the results hinge, to be shown beside them. */
  readonly assumption: string | null;
  readonly direction: string;
  readonly processing: string;
  readonly sinrModel: string;
  /** Indexed by cell. */
  readonly sites: {
    readonly ids: readonly string[];
    readonly xM: readonly number[];
    readonly yM: readonly number[];
    /** If the cells are sectors: the mast of each, and the way that it faces, clockwise from the north. */
    readonly sectors?: { readonly mast: readonly number[]; readonly azimuthDeg: readonly number[] };
  };
  /** Of the hexagonal grid, whose cells have a corner at the top; null for a site list. */
  readonly siteDistanceM: number | null;
  readonly wrapAround: boolean;
  readonly indoorShare: number;
  /** Indexed by user. */
  readonly userIds: readonly string[];
}

/** One row for each user present, in rising order of `user`. Read the columns; never write to them. */
export interface FrameColumns {
  readonly user: Int32Array;
  readonly xM: Float32Array;
  readonly yM: Float32Array;
  readonly speedMps: Float32Array;
  readonly cell: Int32Array;
  /** −1 while the user waits. */
  readonly pilot: Int32Array;
  /** When the user got this pilot, or began to wait. */
  readonly assignedBlock: Int32Array;
  /** −200 while the user waits. */
  readonly sinrDb: Float32Array;
  /** bit/s/Hz */
  readonly se: Float32Array;
}

interface FrameFields extends FrameColumns {
  readonly type: 'frame';
  readonly block: number;
  /** What all sites have sent for the scheme since the frame before. Null if its knowledge has no price. */
  readonly backhaulBits: number | null;
  /** The header's `clusterSites` sites for each row, of which its `cell` is the first. Empty if that is the only one. */
  readonly cluster: Int32Array;
}

/** The network after all events of its block. It stands for the time since the frame before. */
export type Frame = RecordOf<FrameFields>;

/** Zeroed columns on one buffer. */
export function frameColumns(rows: number): FrameColumns {
  const bytes = 4 * rows;
  const buffer = new ArrayBuffer(9 * bytes);
  return {
    user: new Int32Array(buffer, 0, rows),
    xM: new Float32Array(buffer, bytes, rows),
    yM: new Float32Array(buffer, 2 * bytes, rows),
    speedMps: new Float32Array(buffer, 3 * bytes, rows),
    cell: new Int32Array(buffer, 4 * bytes, rows),
    pilot: new Int32Array(buffer, 5 * bytes, rows),
    assignedBlock: new Int32Array(buffer, 6 * bytes, rows),
    sinrDb: new Float32Array(buffer, 7 * bytes, rows),
    se: new Float32Array(buffer, 8 * bytes, rows),
  };
}

const NO_CLUSTERS: Int32Array = new Int32Array(0);

const FrameRecord = Record<FrameFields>(
  { type: 'frame', block: 0, backhaulBits: 0, cluster: NO_CLUSTERS, ...frameColumns(0) },
  'Frame',
);

export function makeFrame(
  block: number,
  columns: FrameColumns,
  backhaulBits: number | null = 0,
  cluster = NO_CLUSTERS,
): Frame {
  return FrameRecord({ block, backhaulBits, cluster, ...columns });
}

export interface ArriveEvent {
  readonly type: 'arrive';
  readonly block: number;
  readonly user: number;
  readonly cell: number;
}

export interface LeaveEvent {
  readonly type: 'leave';
  readonly block: number;
  readonly user: number;
  readonly cell: number;
}

export interface HandoverEvent {
  readonly type: 'handover';
  readonly block: number;
  readonly user: number;
  readonly fromCell: number;
  readonly cell: number;
  /** A return to the previous cell within 1 s. */
  readonly pingPong: boolean;
}

/** The site `cell` takes the place of `fromCell` among those that serve a user. */
export interface ClusterEvent {
  readonly type: 'cluster';
  readonly block: number;
  readonly user: number;
  readonly fromCell: number;
  readonly cell: number;
}

/** A user who has entered a cell gets a pilot. */
export interface AdmitEvent {
  readonly type: 'admit';
  readonly block: number;
  readonly user: number;
  readonly cell: number;
  /** The pilot it held until a handover in this block; −1 if it has just arrived or has waited. */
  readonly fromPilot: number;
  readonly pilot: number;
}

export interface PilotChange {
  readonly user: number;
  readonly fromPilot: number;
  readonly pilot: number;
}

/** A site has run its scheme, perhaps changing nothing. */
export interface RerunEvent {
  readonly type: 'rerun';
  readonly block: number;
  readonly cell: number;
  readonly changes: readonly PilotChange[];
}

export type SettingValue = string | number | boolean | null;

/** New values for some scenario keys, dotted. */
export type Patch = { readonly [key: string]: SettingValue };

/** A viewer has changed the run's settings. */
export interface ControlEvent {
  readonly type: 'control';
  readonly block: number;
  /** In force from here on, changed or not. */
  readonly scheme: string;
  readonly periodMs: number;
  /** The other keys that changed, if any did. */
  readonly set?: Patch;
}

export type RunEvent =
  ArriveEvent | LeaveEvent | HandoverEvent | ClusterEvent | AdmitEvent | RerunEvent | ControlEvent;

export type RunRecord = RunHeader | RunEvent | Frame;

/** A frame, and the events since the frame before. */
export interface Tick {
  readonly events: readonly RunEvent[];
  readonly frame: Frame;
}

/** A tick with very many events comes in several parts, of which the last has the frame. */
export interface TickPart {
  readonly events: readonly RunEvent[];
  readonly frame: Frame | null;
}

/** A key that a run lets change. */
export interface LiveKey {
  readonly key: string;
  readonly description: string;
  /** With the changes that are yet to take effect. */
  readonly value: SettingValue;
  /** Empty for a number. */
  readonly choices: readonly string[];
}

/** A run that goes on when asked. */
export interface RunSource {
  readonly header: RunHeader;
  /** Null once the run is over. A promise if the scheme had to be waited for; let it settle before the next call. */
  advance(): Tick | null | Promise<Tick | null>;
  liveKeys(): LiveKey[];
  /**
   * Takes effect in the block after the latest frame, and shows as an event in the next tick. Values may be text, as
   * after --set. Returns those that it changes, or throws an InputError and changes none.
   */
  set(patch: Patch): Patch;
}
