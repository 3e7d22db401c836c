import type { Random } from '../core/random.js';
import type { Area } from '../geometry/layout.js';
import type { Leg, Path } from './path.js';

export interface GaussMarkovSettings {
  readonly speedMps: number;
  /** The standard deviation of the speed over its mean. */
  readonly speedSpread: number;
  readonly memoryS: number;
  /** The mean heading, anticlockwise from the east; null draws one. */
  readonly headingRad: number | null;
  readonly headingSigmaRad: number;
}

const LONGEST_STEP_S = 1;
const PROBES = 24;

/** The direction of the edge's outward normal, from which points of a circle lie outside. */
function outwardRad(area: Area, xM: number, yM: number, radiusM: number): number {
  let [east, north] = [0, 0];
  for (let probe = 0; probe < PROBES; probe++) {
    const [cos, sin] = [Math.cos((2 * Math.PI * probe) / PROBES), Math.sin((2 * Math.PI * probe) / PROBES)];
    if (!area.contains(xM + radiusM * cos, yM + radiusM * sin)) [east, north] = [east + cos, north + sin];
  }
  return Math.atan2(north, east);
}

/**
 * Speed and heading each follow x ← a·x + (1 − a)·mean + √(1 − a²)·σ·w. Users bounce off an edge. It is a class since
 * a generator, which boxes all its numbers at each yield, is slower.
 */
export class GaussMarkov implements Path {
  private readonly stepS: number;
  private readonly a: number;
  private readonly result = {
    value: { startS: NaN, endS: NaN, xM: NaN, yM: NaN, eastMps: NaN, northMps: NaN },
  };
  private step = 0;
  private xM: number;
  private yM: number;
  private meanRad: number;
  /** Both deviations are in units of σ, and start in their stationary distribution. */
  private speedDeviation: number;
  private headingDeviation: number;

  constructor(
    private readonly settings: GaussMarkovSettings,
    private readonly area: Area,
    private readonly random: Random,
  ) {
    // A step must be short against the area, or a fast user in a small cell could not move.
    this.stepS = Math.max(
      0.01,
      Math.min(LONGEST_STEP_S, area.torus ? Infinity : area.diameterM / 20 / settings.speedMps),
    );
    this.a = Math.exp(-this.stepS / settings.memoryS);
    const start = area.sample(random);
    this.xM = start.xM;
    this.yM = start.yM;
    const drawnRad = random.between(0, 2 * Math.PI);
    this.meanRad = settings.headingRad ?? drawnRad;
    this.speedDeviation = random.normal();
    this.headingDeviation = random.normal();
  }

  next(): IteratorYieldResult<Leg> {
    const { area, random, stepS, a, xM, yM } = this;
    const { speedMps, speedSpread, headingSigmaRad } = this.settings;
    const nowMps = Math.max(0, speedMps * (1 + speedSpread * this.speedDeviation));
    let eastMps = 0;
    let northMps = 0;
    // The user tries straight on, then mirrored in the edge, and in a corner back the way it came.
    for (let attempt = 0; attempt < 3; attempt++) {
      const headingRad = this.meanRad + headingSigmaRad * this.headingDeviation;
      const east = nowMps * Math.cos(headingRad);
      const north = nowMps * Math.sin(headingRad);
      if (area.torus || area.contains(xM + east * stepS, yM + north * stepS)) {
        eastMps = east;
        northMps = north;
        break;
      }
      if (attempt > 0) this.meanRad += Math.PI;
      else {
        this.meanRad = 2 * outwardRad(area, xM, yM, 2 * nowMps * stepS) + Math.PI - this.meanRad;
        this.headingDeviation = -this.headingDeviation;
      }
    }
    const innovation = Math.sqrt(1 - a * a);
    this.xM += eastMps * stepS;
    this.yM += northMps * stepS;
    this.speedDeviation = a * this.speedDeviation + innovation * random.normal();
    this.headingDeviation = a * this.headingDeviation + innovation * random.normal();
    const leg = this.result.value;
    leg.startS = this.step * stepS;
    leg.endS = ++this.step * stepS;
    leg.xM = xM;
    leg.yM = yM;
    leg.eastMps = eastMps;
    leg.northMps = northMps;
    return this.result;
  }
}
