/** How the rest of the program reads large-scale gains. It says nothing of where they come from, or how they are stored. */
import type { PilotAllocation } from './allocation.js';
import type { Receiver } from './receiver.js';

export type Floats = Float32Array | Float64Array;

/** One user's links: `gains[k]` is the linear gain β to `cells[k]`. Do not write to either. */
export interface GainRow {
  /** All cells, or in a large network the nearby ones, in no set order. When the list changes, it is a new array. */
  readonly cells: Int32Array;
  /** The next update overwrites these. */
  readonly gains: Floats;
}

/** The links that the rows of a large network leave out, in aggregate. */
export interface DistantLinks {
  /** Uplink: the power that each cell receives over them from the users who hold a pilot. */
  received(power: Float64Array, pilot: Int32Array): Float64Array;
  /** Downlink: the power that each user hears over them, given the power that each cell sends. */
  heard(sent: Float64Array): Float64Array;
}

export interface Gains {
  /** No row has more links. */
  readonly longestRow: number;
  /** Null if every row has every cell. */
  readonly distant: DistantLinks | null;
  row(userIndex: number): GainRow;
  /** β, or 0 if the user's row leaves the cell out. */
  gainTo(userIndex: number, cell: number): number;
  /** Sums of these gains for so many pilots, which start at zero. */
  newSums(pilots: number): PilotSums;
}

/** What each cell receives on each pilot from other cells' users, with g = power × β. */
export interface PilotSums {
  /** Σ g */
  total(cell: number, pilot: number): number;
  /** Σ weight·g² */
  squares(cell: number, pilot: number): number;
  /** Adds a user's row, but for its own `cell`, to the sums of pilot `to`, and takes it out of `from` unless that is −1. */
  move(userIndex: number, from: number, to: number, cell: number, power: number, weight: number): void;
  /** Adds `share` of each cell's `power` to its total on the pilot. */
  addToTotals(pilot: number, share: number, power: Float64Array): void;
  /** Starts afresh with every user that holds a pilot, and puts its g at its own cell in `own`. */
  rebuild(allocation: PilotAllocation, weight: Float64Array, own: Float64Array): void;
  /** A quicker way to sinr/uplink.ts's `uplinkSinr`, if there is one. */
  findUplinkSinr?(
    allocation: PilotAllocation,
    weight: Float64Array,
    own: Float64Array,
    receiver: Receiver | null,
    sinr: Float64Array,
  ): void;
  /**
   * A quicker way to the mean of that over a block's data (sinr/ageing.ts), for sums whose weights are 1. It returns false,
   * and leaves the work to its caller, if the powers are beyond its precision.
   */
  findMeanUplinkSinr?(
    fresh: {
      readonly allocation: PilotAllocation;
      readonly weight: Float64Array;
      readonly own: Float64Array;
    },
    receiver: Receiver,
    speedMps: Float64Array,
    delays: readonly { readonly radPerMps: number; readonly share: number }[],
    sinr: Float64Array,
  ): boolean;
}
