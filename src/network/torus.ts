import { nearestLatticePoint, SIN_60, type Point } from './hex.js';

/** A plane that repeats by a shift, and by that shift turned through each multiple of 60°. */
export class Torus {
  readonly periodM: number;
  /** The shift over its squared length. */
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

  /** `reduce`, for the points from `first` up to but not including `end`. */
  reduceAll(first: number, end: number, xM: Float64Array, yM: Float64Array): void {
    const { perXM, perYM } = this;
    for (let i = first; i < end; i++) {
      const along = Math.abs(xM[i] * perXM + yM[i] * perYM);
      const across = Math.abs(yM[i] * perXM - xM[i] * perYM);
      if (along < 0.5 && along / 2 + SIN_60 * across < 0.5) continue;
      const point = { xM: xM[i], yM: yM[i] };
      this.reduce(point);
      xM[i] = point.xM;
      yM[i] = point.yM;
    }
  }
}

/** The squared distance across an offset, to the nearest image where the plane wraps. */
export function squaredDistanceM2(torus: Torus | null, xM: number, yM: number): number {
  const offset = { xM, yM };
  torus?.reduce(offset);
  return offset.xM * offset.xM + offset.yM * offset.yM;
}
