import { RADIANS_PER_DEGREE } from '../core/units.js';
import { boundedArea, type Area, type Layout } from './layout.js';

/**
 * The sectors' directions in 3GPP TR 38.901 Table 7.8-1, anticlockwise from the east. On the grid they face a hexagon's
 * corners.
 */
export const USUAL_BORESIGHTS_DEG = [30, 150, 270];

/** A compass azimuth, clockwise from the north, as an angle anticlockwise from the east; or the other way round. */
export function mirroredDeg(angleDeg: number): number {
  return (((90 - angleDeg) % 360) + 360) % 360;
}

/**
 * Makes a cell of each sector of each mast, numbered mast by mast. `masts` has one cell to a mast, and `boresightsOf`
 * gives a mast's directions, anticlockwise from the east.
 */
export function sectorLayout(masts: Layout, boresightsOf: (mast: number) => readonly number[]): Layout {
  const sectors = masts.ids.flatMap((_, mast) =>
    boresightsOf(mast).map((boresightDeg, sector) => ({ mast, sector, boresightDeg })),
  );
  const isNamed = masts.ids.some((id, mast) => id !== String(mast));

  /** The part of the mast's area that this sector faces more nearly than any other. */
  const cellArea = (cell: number): Area => {
    const { mast, boresightDeg } = sectors[cell];
    const whole = masts.cellArea(mast);
    const centre = { xM: masts.xM[mast], yM: masts.yM[mast] };
    return boundedArea(centre, whole.diameterM / 2, (xM, yM) => {
      const bearingRad = Math.atan2(yM - centre.yM, xM - centre.xM);
      const facing = (deg: number): number => Math.cos(bearingRad - deg * RADIANS_PER_DEGREE);
      return (
        boresightsOf(mast).every((other) => facing(other) <= facing(boresightDeg)) && whole.contains(xM, yM)
      );
    });
  };

  return {
    ...masts,
    cells: sectors.length,
    ids: sectors.map(({ mast, boresightDeg }, cell) =>
      isNamed ? `${masts.ids[mast]} ${Math.round(mirroredDeg(boresightDeg))}°` : String(cell),
    ),
    mastOf: Int32Array.from(sectors, ({ mast }) => mast),
    boresightDeg: sectors.map(({ boresightDeg }) => boresightDeg),
    xM: Float64Array.from(sectors, ({ mast }) => masts.xM[mast]),
    yM: Float64Array.from(sectors, ({ mast }) => masts.yM[mast]),
    reuseSet: (cell, reuse) => sectors[cell].sector % reuse,
    cellArea,
  };
}
