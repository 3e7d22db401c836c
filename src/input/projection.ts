import { Extent } from './coordinates.js';

const RADIANS = Math.PI / 180;
// WGS 84
const EQUATOR_RADIUS_M = 6_378_137;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;

export interface Positions {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/** The same meridian, within 180 degrees of `near`. */
export function wrapLongitude(lon: number, near = 0): number {
  return Math.abs(lon - near) <= 180 ? lon : lon - 360 * Math.round((lon - near) / 360);
}

/** Where the box crosses the 180th meridian, `west` or `east` lies beyond it. */
export function extentOf(parts: readonly Positions[], degrees = false): Extent {
  const extent = new Extent();
  const near = wrapLongitude(parts[0].x[0]);
  for (const { x, y } of parts) {
    for (let i = 0; i < x.length; i++) extent.add(degrees ? wrapLongitude(x[i], near) : x[i], y[i]);
  }
  return extent;
}

/** A point's distance from the Earth's axis, and its height over the equator's plane. */
function meridianPoint(lat: number): [axisM: number, heightM: number] {
  const sin = Math.sin(lat * RADIANS);
  const normalM = EQUATOR_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sin * sin);
  return [normalM * Math.cos(lat * RADIANS), normalM * (1 - ECCENTRICITY_SQUARED) * sin];
}

/**
 * Degrees to metres east and north of an origin: the direction in the ellipsoid's tangent plane, and the
 * length of the arc. That is azimuthal equidistant, so it holds at the poles and far points stay far.
 */
export class Projection {
  private readonly origin: readonly [axisM: number, heightM: number];

  constructor(
    readonly lon: number,
    readonly lat: number,
  ) {
    this.origin = meridianPoint(lat);
  }

  static centredOn(parts: readonly Positions[]): Projection {
    const { west, south, east, north } = extentOf(parts, true);
    return new Projection(wrapLongitude((west + east) / 2), (south + north) / 2);
  }

  point(lon: number, lat: number): [xM: number, yM: number] {
    const [axisM, heightM] = meridianPoint(lat);
    const turn = (lon - this.lon) * RADIANS;
    const outM = axisM * Math.cos(turn) - this.origin[0];
    const riseM = heightM - this.origin[1];
    const [sin, cos] = [Math.sin(this.lat * RADIANS), Math.cos(this.lat * RADIANS)];
    const eastM = axisM * Math.sin(turn);
    const northM = cos * riseM - sin * outM;
    const upM = sin * riseM + cos * outM;
    const flatM = Math.sqrt(eastM * eastM + northM * northM);
    const arcM = EQUATOR_RADIUS_M * Math.atan2(flatM, EQUATOR_RADIUS_M + upM);
    return flatM === 0 ? [0, arcM] : [(eastM * arcM) / flatM, (northM * arcM) / flatM];
  }

  all({ x: lon, y: lat }: Positions): { x: Float64Array; y: Float64Array } {
    const x = new Float64Array(lon.length);
    const y = new Float64Array(lon.length);
    for (let i = 0; i < x.length; i++) [x[i], y[i]] = this.point(lon[i], lat[i]);
    return { x, y };
  }
}
