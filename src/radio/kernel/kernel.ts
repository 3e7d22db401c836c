import type { Point } from '../../geometry/hex.js';
import type { Lines } from '../../geometry/lines.js';
import type { Torus } from '../../geometry/torus.js';
import type { Floats, PilotSums } from '../gains.js';
import type { Columns, GainTable } from './gain-table.js';
import type { PowerControl } from '../propagation/power.js';
import type { Propagation } from '../propagation/propagation.js';

/** A position as kernels keep it: from the layout's centre, and the image nearest to that. */
export function localPoint(centre: Point, torus: Torus | null, xM: number, yM: number): Point {
  const point = { xM: xM - centre.xM, yM: yM - centre.yM };
  torus?.reduce(point);
  return point;
}

export interface KernelSetup {
  readonly centre: Point;
  readonly propagation: Propagation;
  readonly maxUsers: number;
  readonly width: number;
  /** The pilots of all the sums that will be asked for. */
  readonly summedPilots: number;
  readonly columns: Columns;
  /** Real sites; the columns after them are padding. */
  readonly sites: number;
  /** By column, as local points. */
  readonly siteXM: Float64Array;
  readonly siteYM: Float64Array;
  /** σ of a normal error added to every link. */
  readonly errorDb: number;
}

/** The logarithms that every user needs at every step, for all users at once. */
export interface UserMath {
  /** For each user in a cell: the gain to that site, and `control.powerFor` of it. */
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

/** The per-link work. plain.ts defines it, and simd/ does the same faster. */
export interface Kernel extends UserMath {
  /** In: how the users move. */
  readonly lines: Lines;
  /** By user index, as local points. */
  readonly xM: Float64Array;
  readonly yM: Float64Array;
  /** In, by user index: where in the normal table its errors start. */
  readonly errorIndex: Int32Array;
  readonly table: GainTable;
  /** Out, by user index: the largest β, and the N(0, 1) shadowing that its links out of sight have in common. */
  readonly strongest: Floats;
  readonly commonShadow: Floats;
  /** Puts the users from `first` up to but not including `end` where their lines are at this time. */
  place(first: number, end: number, timeS: number): void;
  /** Fills their rows. */
  computeGains(first: number, end: number): void;
  newSums(pilots: number): PilotSums;
}

/** No gain is less, or more than its inverse: 2^−120 is near the end of single precision. */
export const LEAST_GAIN_DB = -1200 * Math.log10(2);
