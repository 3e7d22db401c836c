/** The work that is done for every user or link at every step. plain.ts defines it, and simd/ does the same faster. */
import type { Indoors } from '../../core/links.js';
import type { Point } from '../../geometry/hex.js';
import type { Lines } from '../../geometry/lines.js';
import type { Torus } from '../../geometry/torus.js';
import type { Floats, PilotSums } from '../gains.js';
import type { PowerControl } from '../propagation/power.js';
import type { Columns, GainTable } from './gain-table.js';

/** No gain is less, or more than its inverse: 2^−120 is near the end of single precision. */
export const LEAST_GAIN_DB = -1200 * Math.log10(2);

/** A position as measured from `centre`. With wrap-around it is the image nearest to that. */
export function localPoint(centre: Point, torus: Torus | null, xM: number, yM: number): Point {
  const point = { xM: xM - centre.xM, yM: yM - centre.yM };
  torus?.reduce(point);
  return point;
}

export interface KernelSetup {
  readonly centre: Point;
  readonly torus: Torus | null;
  readonly maxUsers: number;
  /** By user index. It is null, or past the end, for a user who is outdoors. */
  readonly indoors: readonly (Indoors | null)[];
  readonly columns: Columns;
  /** Links in a row. */
  readonly width: number;
  /** By column: where the cell's mast stands, as a local point. */
  readonly mastXM: Float64Array;
  readonly mastYM: Float64Array;
  /** The pilots of all the sums that will be asked for. */
  readonly summedPilots: number;
  /** σ of a normal error added to every link, and the N(0, 1) values that errors are read from. */
  readonly errorDb: number;
  readonly normals: Float32Array;
}

export interface Positions {
  /** How the users move. Whoever moves them writes to it. */
  readonly lines: Lines;
  /** By user index, as local points. */
  readonly xM: Float64Array;
  readonly yM: Float64Array;
  /** Puts the users from `first` up to but not including `end` where their lines are at this time. */
  place(first: number, end: number, timeS: number): void;
}

/** Fills the table's rows for the users' positions. Arrays are by user index. */
export interface RowWriter {
  readonly table: GainTable;
  /** An input: where among the normal values a user's errors start. */
  readonly errorIndex: Int32Array;
  /** Outputs: the largest β, and the N(0, 1) shadowing that all the user's links share. */
  readonly strongest: Floats;
  readonly commonShadow: Floats;
  /** For the users from `first` up to but not including `end`. */
  compute(first: number, end: number): void;
}

/** The logarithms that every user needs at every step, for all users at once. */
export interface UserMath {
  /** For each user in a cell: the gain to that cell, and `control.powerFor` of it. */
  findPowers(control: PowerControl, cell: Int32Array, servingGain: Float64Array, power: Float64Array): void;
  /** `sinrToDb` of each linear SINR, and `dataShare` times its `rateOf`. A user without a pilot has no signal. */
  findLevels(
    sinr: Float64Array,
    pilot: Int32Array,
    dataShare: number,
    sinrDb: Float32Array,
    se: Float32Array,
  ): void;
}

/** The parts are made together because in WebAssembly they share one memory. */
export interface Kernel {
  readonly positions: Positions;
  readonly rows: RowWriter;
  readonly userMath: UserMath;
  newSums(pilots: number): PilotSums;
}
