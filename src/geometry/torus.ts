import { nearestLatticePoint, SIN_60, type Point } from './hex.js';

/** A plane that repeats by a shift, and by that shift turned through each multiple of 60°. */
export class Torus {
  readonly periodM: number;
  /** The shift divided by its squared length. */
  private readonly perXM: number;
  private readonly perYM: number;

  constructor(readonly shift: Readonly<Point>) {
    const squareM2 = shift.xM * shift.xM + shift.yM * shift.yM;
    this.periodM = Math.sqrt(squareM2);
    this.perXM = shift.xM / squareM2;
    this.perYM = shift.yM / squareM2;
  }

  /** Moves `point` to its image nearest the origin. */
  reduce(point: Point): void {
    const { xM, yM } = point;
    if (4 * (xM * xM + yM * yM) < this.periodM * this.periodM) return;
    const { q, r } = nearestLatticePoint(
      xM * this.perXM + yM * this.perYM,
      yM * this.perXM - xM * this.perYM,
    );
    point.xM = xM - ((q + r / 2) * this.shift.xM - r * SIN_60 * this.shift.yM);
    point.yM = yM - ((q + r / 2) * this.shift.yM + r * SIN_60 * this.shift.xM);
  }
}

/** The squared distance across an offset, to the nearest image where the plane wraps. */
export function squaredDistanceM2(torus: Torus | null, xM: number, yM: number): number {
  const offset = { xM, yM };
  torus?.reduce(offset);
  return offset.xM * offset.xM + offset.yM * offset.yM;
}
