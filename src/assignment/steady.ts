import { uplinkDenominator } from '../radio/closed-form.js';
import { solveExact } from './exact.js';
import type { Scheme, Site } from './scheme.js';
import { addHarms, worth, type Objective } from './steady-worth.js';

export interface SteadySettings {
  /** What keeping a pilot is worth, in units of the objective. */
  readonly bonus: number;
  readonly objective: Objective;
}

/** The harm that each user would do on each pilot, less what it would be worth there, with the bonus for the one that it holds. */
function costsOf(
  { users, pilots, pilotLength, noisePerAntenna }: Site,
  settings: SteadySettings,
  harm: Float64Array,
): number[][] {
  const cost: number[][] = [];
  for (const { gain, pilot: held } of users) {
    const row: number[] = [];
    for (const { received, contamination } of pilots) {
      const denominator = uplinkDenominator(noisePerAntenna, pilotLength, gain + received, contamination);
      row.push(
        harm[row.length * users.length + cost.length] - worth(settings.objective, gain * gain, denominator),
      );
    }
    row[held] -= settings.bonus;
    cost.push(row);
  }
  return cost;
}

/** Maximises the worth of its own users, less the harm to its neighbours' users, plus a bonus for each pilot kept. */
export function steady(settings: SteadySettings): Scheme {
  // Kept from call to call: what each user would add to the denominator of whoever shared its pilot at one neighbour,
  // and the harm that it would do on each pilot, at pilot × users + user.
  let added = new Float64Array(0);
  let harm = new Float64Array(0);
  return (site) => {
    const count = site.users.length;
    const { length: pilots } = site.pilots;
    if (added.length < pilots) [added, harm] = [new Float64Array(pilots), new Float64Array(pilots * pilots)];
    harm.fill(0, 0, pilots * count);
    for (const { noisePerAntenna, hears, users } of site.neighbours()) {
      for (let user = 0; user < count; user++) added[user] = hears[user] * (noisePerAntenna + hears[user]);
      for (const { pilot, gain, received, contamination } of users) {
        const denominator = uplinkDenominator(
          noisePerAntenna,
          site.pilotLength,
          gain + received,
          contamination,
        );
        addHarms(harm, pilot * count, settings.objective, gain * gain, denominator, added, count);
      }
    }
    return solveExact(costsOf(site, settings, harm));
  };
}
