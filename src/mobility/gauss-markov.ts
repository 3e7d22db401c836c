import type { Random } from '../core/random.js';
import type { Area } from '../geometry/layout.js';
import type { Leg } from './path.js';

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

/** Speed and heading each follow x ← a·x + (1 − a)·mean + √(1 − a²)·σ·w. Users bounce off an edge. */
export function* gaussMarkov(
  settings: GaussMarkovSettings,
  area: Area,
  random: Random,
): Generator<Leg, never> {
  const { speedMps, speedSpread, headingSigmaRad } = settings;
  // A step must be short against the area, or a fast user in a small cell could not move.
  const stepS = Math.max(
    0.01,
    Math.min(LONGEST_STEP_S, area.torus ? Infinity : area.diameterM / 20 / speedMps),
  );
  const a = Math.exp(-stepS / settings.memoryS);
  const innovation = Math.sqrt(1 - a * a);
  let { xM, yM } = area.sample(random);
  const drawnRad = random.between(0, 2 * Math.PI);
  let meanRad = settings.headingRad ?? drawnRad;
  // Both deviations are in units of σ, and start in their stationary distribution.
  let speedDeviation = random.normal();
  let headingDeviation = random.normal();
  for (let step = 0; ; step++) {
    const nowMps = Math.max(0, speedMps * (1 + speedSpread * speedDeviation));
    let eastMps = 0;
    let northMps = 0;
    // The user tries straight on, then mirrored in the edge, and in a corner back the way it came.
    for (let attempt = 0; attempt < 3; attempt++) {
      const headingRad = meanRad + headingSigmaRad * headingDeviation;
      const east = nowMps * Math.cos(headingRad);
      const north = nowMps * Math.sin(headingRad);
      if (area.torus || area.contains(xM + east * stepS, yM + north * stepS)) {
        eastMps = east;
        northMps = north;
        break;
      }
      if (attempt > 0) meanRad += Math.PI;
      else {
        meanRad = 2 * outwardRad(area, xM, yM, 2 * nowMps * stepS) + Math.PI - meanRad;
        headingDeviation = -headingDeviation;
      }
    }
    yield { startS: step * stepS, endS: (step + 1) * stepS, xM, yM, eastMps, northMps };
    xM += eastMps * stepS;
    yM += northMps * stepS;
    speedDeviation = a * speedDeviation + innovation * random.normal();
    headingDeviation = a * headingDeviation + innovation * random.normal();
  }
}
