import type { Segment } from '../core/inputs.js';
import type { Point } from '../geometry/hex.js';

/** Straight motion at a steady speed. */
export interface Leg {
  readonly startS: number;
  readonly endS: number;
  /** The position at `startS`. */
  readonly xM: number;
  readonly yM: number;
  readonly eastMps: number;
  readonly northMps: number;
}

/** An endless sequence of legs, each of which starts where the last one ended. */
export type Path = Iterator<Leg, never>;

export function legBetween(from: Point, to: Point, startS: number, endS: number): Leg {
  const spanS = endS - startS;
  const { xM, yM } = from;
  return { startS, endS, xM, yM, eastMps: (to.xM - xM) / spanS, northMps: (to.yM - yM) / spanS };
}

export function* standing(at: Point, startS = 0): Generator<Leg, never> {
  for (;;) yield legBetween(at, at, startS, Infinity);
}

/** Goes straight from sample to sample, and stays at the last. */
export function* recorded({ timeS, xM, yM }: Segment): Generator<Leg, never> {
  const at = (sample: number): Point => ({ xM: xM[sample], yM: yM[sample] });
  const last = timeS.length - 1;
  for (let i = 0; i < last; i++) {
    if (timeS[i + 1] > timeS[i]) yield legBetween(at(i), at(i + 1), timeS[i], timeS[i + 1]);
  }
  return yield* standing(at(last), timeS[last]);
}

/** Follows a path forwards in time. The positions do not depend on how often they are asked for. */
export class PathFollower {
  speedMps = 0;
  private leg: Leg;

  constructor(private readonly path: Path) {
    this.leg = this.nextLeg();
  }

  private nextLeg(): Leg {
    const leg = this.path.next().value;
    this.speedMps = Math.sqrt(leg.eastMps * leg.eastMps + leg.northMps * leg.northMps);
    return leg;
  }

  /** The leg at this time. Before the path starts, it is the first leg. */
  legAt(timeS: number): Leg {
    while (timeS >= this.leg.endS) this.leg = this.nextLeg();
    return this.leg;
  }

  /** Writes the position to `into`. Before the path starts, that is its start. */
  locate(timeS: number, into: Point): void {
    const leg = this.legAt(timeS);
    const sinceS = Math.max(0, timeS - leg.startS);
    into.xM = leg.xM + leg.eastMps * sinceS;
    into.yM = leg.yM + leg.northMps * sinceS;
  }
}
