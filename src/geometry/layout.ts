import type { Random } from '../core/random.js';
import type { Point } from './hex.js';
import type { Torus } from './torus.js';

/** Ground that users move on. */
export interface Area {
  /** If set, the area has no edge: `contains` holds everywhere. */
  readonly torus: Torus | null;
  /** The largest distance between two points of the area. */
  readonly diameterM: number;
  contains(xM: number, yM: number): boolean;
  /** Draws a point uniformly from the area. */
  sample(random: Random): Point;
}

/** Where the cells are. A mast is a place with antennas, and a cell serves users from one, with its own pilots. */
export interface Layout {
  readonly cells: number;
  /** By cell: its name, the number of its mast, and where that stands. */
  readonly ids: readonly string[];
  readonly mastOf: Int32Array;
  readonly xM: Float64Array;
  readonly yM: Float64Array;
  /** By cell, if the cells are sectors: the way that each faces, anticlockwise from the east. */
  readonly boresightDeg?: readonly number[];
  /** The radio model takes this as its origin, so that single precision is enough for positions. */
  readonly centre: Readonly<Point>;
  /** The distance between neighbouring sites of the grid. It is null for a site list. */
  readonly siteDistanceM: number | null;
  /** Which set of pilots a cell uses under a reuse factor: 0 to `reuse` − 1. */
  reuseSet(cell: number, reuse: number): number;
  readonly area: Area;
  /** The part of the area nearest to this cell's mast, and of that what a sector faces. */
  cellArea(cell: number): Area;
  /** With wrap-around, moves `point` to its image among the cells. */
  fold(point: Point): void;
}

/** The area of the points that pass `contains`, all within `radiusM` of `centre`. */
export function boundedArea(centre: Point, radiusM: number, contains: Area['contains']): Area {
  return {
    torus: null,
    diameterM: 2 * radiusM,
    contains,
    sample(random) {
      for (;;) {
        const xM = centre.xM + random.between(-radiusM, radiusM);
        const yM = centre.yM + random.between(-radiusM, radiusM);
        if (contains(xM, yM)) return { xM, yM };
      }
    },
  };
}
