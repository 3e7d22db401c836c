import { nearestLatticePoint, SIN_60, type Point } from './hex.js';

/** A plane that repeats by a shift, and by that shift turned through each multiple of 60°. */
export class Torus {
  readonly periodM: number;

  constructor(readonly shift: Readonly<Point>) {
    this.periodM = Math.sqrt(shift.xM * shift.xM + shift.yM * shift.yM);
  }

  /** Moves `point` to its image nearest the origin. */
  reduce(point: Point): void {
    const { xM, yM } = point;
    const squareM2 = this.periodM * this.periodM;
    if (4 * (xM * xM + yM * yM) < squareM2) return;
    const { xM: shiftX, yM: shiftY } = this.shift;
    const along = (xM * shiftX + yM * shiftY) / squareM2;
    const across = (yM * shiftX - xM * shiftY) / (squareM2 * SIN_60);
    const { q, r } = nearestLatticePoint(along - across / 2, across);
    point.xM -= (q + r / 2) * shiftX - r * SIN_60 * shiftY;
    point.yM -= (q + r / 2) * shiftY + r * SIN_60 * shiftX;
  }
}

/** The squared distance across an offset, to the nearest image where the plane wraps. */
export function squaredDistanceM2(torus: Torus | null, xM: number, yM: number): number {
  const offset = { xM, yM };
  torus?.reduce(offset);
  return offset.xM * offset.xM + offset.yM * offset.yM;
}
