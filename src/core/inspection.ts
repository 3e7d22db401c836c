import type { Frame } from './records.js';

export interface Contaminator {
  readonly user: number;
  readonly cell: number;
  /** Its coherent interference over the victim's signal. */
  readonly relativeDb: number;
}

/** The causes behind one frame, worked out again from its positions and pilots, with the true gains. */
export interface Inspection {
  /** For each of the cell's pilots, √b over the noise power; null where no other cell uses it. */
  pilotContamination(cell: number): { readonly pilot: number; readonly overNoiseDb: number | null }[];
  /** The others on this user's pilot, the most harmful first. */
  contaminators(user: number): Contaminator[];
  /**
   * The change in the cell's SE (bit/s/Hz, by the uplink closed form) if it alone ran `scheme` now; null if
   * the scheme is not at hand.
   */
  freshGainSe(cell: number, scheme: string): number | null;
}

/** An inspection holds until the next call. */
export type Inspector = (frame: Frame) => Inspection;
