import { uplinkDenominator } from '../radio/closed-form.js';
import { solveExact } from './exact.js';
import type { Scheme, Site } from './scheme.js';
import { addHarms, worth, type Objective } from './steady-worth.js';

export interface SteadySettings {
  /** What keeping a pilot is worth, in units of the objective. */
  readonly bonus: number;
  readonly objective: Objective;
}

/** Minus what each user would be worth on each pilot, with the bonus for the one that it holds. */
function ownCosts(
  { users, pilots, pilotLength, noisePerAntenna }: Site,
  settings: SteadySettings,
): number[][] {
  const cost: number[][] = [];
  for (const { gain, pilot: held } of users) {
    const row: number[] = [];
    for (const { received, contamination } of pilots) {
      const denominator = uplinkDenominator(noisePerAntenna, pilotLength, gain + received, contamination);
      row.push(-worth(settings.objective, gain * gain, denominator));
    }
    row[held] -= settings.bonus;
    cost.push(row);
  }
  return cost;
}

/** Maximises the worth of its own users, less the harm to its neighbours' users, plus a bonus for each pilot kept. */
export function steady(settings: SteadySettings): Scheme {
  return (site) => {
    const cost = ownCosts(site, settings);
    const added = cost.map(() => NaN);
    for (const { noisePerAntenna, hears, users } of site.neighbours()) {
      // What each of our users would add to the denominator of whoever shared its pilot there.
      for (let user = 0; user < added.length; user++)
        added[user] = hears[user] * (noisePerAntenna + hears[user]);
      for (const { pilot, gain, received, contamination } of users) {
        const denominator = uplinkDenominator(
          noisePerAntenna,
          site.pilotLength,
          gain + received,
          contamination,
        );
        addHarms(cost, pilot, settings.objective, gain * gain, denominator, added);
      }
    }
    return solveExact(cost);
  };
}
