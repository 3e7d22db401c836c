/** One speed for a whole population, from which the step and the warm-up are chosen. */
import type { Movement } from '../core/inputs.js';
import { kmhToMps } from '../core/units.js';
import type { Scenario } from '../scenario/schema.js';
import { indoorSpeedKmh } from './population.js';

/** A leg that is faster than any built-in user can be is a jump in the file, and no travel. */
const FASTEST_MPS = kmhToMps(2000);

/** Time, in any unit, spent at a speed. */
type Spell = readonly [time: number, speedMps: number];

function* recordedSpells({ tracks }: Movement): Generator<Spell> {
  for (const { timeS, xM, yM } of tracks.flatMap((track) => track.segments)) {
    for (let i = 1; i < timeS.length; i++) {
      const [eastM, northM, spanS] = [xM[i] - xM[i - 1], yM[i] - yM[i - 1], timeS[i] - timeS[i - 1]];
      const speedMps = Math.sqrt(eastM * eastM + northM * northM) / spanS;
      if (speedMps <= FASTEST_MPS) yield [spanS, speedMps];
    }
  }
}

/** Indoor users count only if all are indoors. Going nowhere, they must not lengthen the step of those who travel. */
function builtInSpells(users: Scenario['users']): Spell[] {
  const { mobility, groups } = users;
  if (users.indoor_share === 1) return [[1, kmhToMps(indoorSpeedKmh(users))]];
  return (groups.length > 0 ? groups : [{ share: 1, mobility: {} }]).map((group) => {
    const { model, speed_kmh } = { ...mobility, ...group.mobility };
    return [group.share, model === 'static' ? 0 : kmhToMps(speed_kmh)];
  });
}

/**
 * The mean speed over the distance covered, E[v²]/E[v], or 0 if nobody moves. Handovers come with distance, so this is
 * the speed of the users who make them. A mean over time would let a waiting crowd hide the cars.
 */
export function typicalSpeedMps({ users }: Scenario, movement: Movement | null): number {
  if (users.stand_still) return 0;
  let [distance, weightedSpeed] = [0, 0];
  for (const [time, speedMps] of movement ? recordedSpells(movement) : builtInSpells(users)) {
    distance += time * speedMps;
    weightedSpeed += time * speedMps * speedMps;
  }
  return distance > 0 ? weightedSpeed / distance : 0;
}
