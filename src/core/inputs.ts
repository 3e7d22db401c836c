/** Imported movement and sites, once read and put in one frame of metres (x east, y north). */

/**
 * An unbroken stretch of presence, from the first time to the last, both included. The mover goes straight
 * from sample to sample. Times never decrease; where one repeats, the mover jumps and the later sample holds.
 */
export interface Segment {
  readonly timeS: Float64Array;
  readonly xM: Float64Array;
  readonly yM: Float64Array;
}

export interface Track {
  readonly id: string;
  /** At least one; in time order, none empty, none overlapping. */
  readonly segments: readonly Segment[];
}

/** Time 0 is the file's first record. */
export interface Movement {
  readonly tracks: readonly Track[];
  readonly durationS: number;
}

export interface SiteList {
  readonly ids: readonly string[];
  /** If the list gives any: the directions of each site's sectors, clockwise from the north and in rising order. */
  readonly azimuthsDeg?: readonly (readonly number[])[];
  /** In their place, if they could not be read: the message for a run that asks for sectors. */
  readonly azimuthFault?: string;
  readonly xM: Float64Array;
  readonly yM: Float64Array;
}

export interface Imported {
  readonly movement: Movement | null;
  readonly sites: SiteList | null;
}
