import { rateOf } from '../core/units.js';
import { uplinkDenominator } from '../radio/closed-form.js';
import { solveExact } from './exact.js';
import type { Scheme } from './scheme.js';

export interface SteadySettings {
  /** What keeping a pilot is worth, in units of the objective. */
  readonly bonus: number;
  readonly objective: 'log-se' | 'se';
}

/** Maximises the worth of its own users, less the harm to its neighbours' users, plus a bonus for each pilot kept. */
export function steady({ bonus, objective }: SteadySettings): Scheme {
  const worth = objective === 'se' ? rateOf : (sinr: number) => Math.log(rateOf(sinr) + 1e-12);
  return (site) => {
    const { pilotLength, noisePerAntenna } = site;
    const cost = site.users.map(({ gain, pilot: held }) =>
      site.pilots.map(({ received, contamination }, pilot) => {
        const sinr =
          (gain * gain) / uplinkDenominator(noisePerAntenna, pilotLength, gain + received, contamination);
        return -worth(sinr) - (pilot === held ? bonus : 0);
      }),
    );
    for (const { noisePerAntenna: noise, hears, users } of site.neighbours()) {
      for (const { pilot, gain, received, contamination } of users) {
        const without = uplinkDenominator(noise, pilotLength, gain + received, contamination);
        const before = worth((gain * gain) / without);
        for (let user = 0; user < hears.length; user++) {
          cost[user][pilot] +=
            before - worth((gain * gain) / (without + hears[user] * (noise + hears[user])));
        }
      }
    }
    return solveExact(cost);
  };
}
