import { InputError } from '../core/errors.js';
import type { Random } from '../core/random.js';
import type { Point } from '../geometry/hex.js';
import type { Area } from '../geometry/layout.js';
import { legSpeedMps, momentSpeedMps, type SpeedSettings } from './leg-speed.js';
import { legBetween, type Leg } from './path.js';

export interface ManhattanSettings extends SpeedSettings {
  readonly streetSpacingM: number;
  /** The chance of a turn at each crossing. Left and right are equally likely. */
  readonly turnProbability: number;
}

const EAST = [1, 0, -1, 0];
const NORTH = [0, 1, 0, -1];
const START_ATTEMPTS = 1000;

/** Follows a square grid of streets through the origin. At the edge it takes any street that stays inside. */
export function* manhattan(settings: ManhattanSettings, area: Area, random: Random): Generator<Leg, never> {
  const { streetSpacingM, turnProbability } = settings;
  const along = (from: Point, heading: number): Point => ({
    xM: from.xM + EAST[heading] * streetSpacingM,
    yM: from.yM + NORTH[heading] * streetSpacingM,
  });
  const inside = ({ xM, yM }: Point): boolean => area.contains(xM, yM);
  const snap = (valueM: number): number => Math.round(valueM / streetSpacingM) * streetSpacingM;

  let from: Point, heading: number;
  let attempts = 0;
  do {
    if (attempts++ === START_ATTEMPTS) {
      throw new InputError(
        `users.mobility.street_spacing_m: no street of ${streetSpacingM} m fits in the users' area; make it shorter`,
      );
    }
    const { xM, yM } = area.sample(random);
    from = { xM: snap(xM), yM: snap(yM) };
    heading = random.below(4);
  } while (!inside(from) || !inside(along(from, heading)));

  let spanS = streetSpacingM / momentSpeedMps(settings, random);
  let startS = -random.uniform() * spanS;
  for (;;) {
    const to = along(from, heading);
    yield legBetween(from, to, startS, startS + spanS);
    from = to;
    startS += spanS;
    spanS = streetSpacingM / legSpeedMps(settings, random);
    const side = random.uniform() < 0.5 ? 1 : 3;
    const turns = random.uniform() < turnProbability ? [side, 0, 4 - side] : [0, side, 4 - side];
    heading = (heading + (turns.find((turn) => inside(along(to, (heading + turn) % 4))) ?? 2)) % 4;
  }
}
