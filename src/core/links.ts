import type { Frame } from './records.js';

export type Building = 'low-loss' | 'high-loss';

/** Where in a building a user is, for the whole run. */
export interface Indoors {
  readonly building: Building;
  /** 0 is the ground floor. */
  readonly floor: number;
  /** From the outer wall. */
  readonly depthM: number;
  /** What the building takes from each of the user's links. */
  readonly lossDb: number;
}

/** Between a user and the nearest image of a cell's site. */
export interface Link {
  /** β, without power. It includes the antenna's gain and the building's loss. */
  readonly gainDb: number;
  /** Along the ground. */
  readonly distanceM: number;
  /** Of the user as seen from the site, anticlockwise from the x axis: −180 to 180. */
  readonly angleDeg: number;
}

/** What a frame leaves out, since the scenario and the positions determine it. By the frame's rows. */
export interface FrameLinks {
  /** In rising order. In a large network, only those nearby. */
  cells(row: number): number[];
  link(row: number, cell: number): Link;
  /** The part of a link's gain that a sector's antenna gives. */
  antennaDb(row: number, cell: number): number;
  /** Null for a user who is outdoors. */
  indoors(row: number): Indoors | null;
  /** In the uplink. */
  powerDbm(row: number): number;
}

/** What it returns holds until the next call. */
export type LinkFinder = (frame: Frame) => FrameLinks;
