import { uplinkDenominator } from '../radio/closed-form.js';
import { solveExact } from './exact.js';
import type { Neighbour, Scheme, Site } from './scheme.js';
import { plainAppraisal, simdAppraisal, type Appraisal, type Objective } from './steady-worth.js';

export interface SteadySettings {
  /** What keeping a pilot is worth, in units of the objective. */
  readonly bonus: number;
  readonly objective: Objective;
}

function addHarms(
  appraisal: Appraisal,
  { noisePerAntenna, hears, users }: Neighbour,
  pilotLength: number,
): void {
  const { added, signal, denominator, pilot } = appraisal;
  for (let user = 0; user < hears.length; user++) added[user] = hears[user] * (noisePerAntenna + hears[user]);
  for (let victim = 0; victim < users.length; victim++) {
    const { pilot: held, gain, received, contamination } = users[victim];
    pilot[victim] = held;
    signal[victim] = gain * gain;
    denominator[victim] = uplinkDenominator(noisePerAntenna, pilotLength, gain + received, contamination);
  }
  appraisal.addHarms(hears.length, users.length);
}

function addOwnWorth(appraisal: Appraisal, { users, pilots, pilotLength, noisePerAntenna }: Site): void {
  const { added, signal, denominator } = appraisal;
  users.forEach(({ gain }, user) => {
    signal[user] = gain * gain;
    added[user] = noisePerAntenna * gain;
  });
  pilots.forEach(({ received, contamination }, pilot) => {
    denominator[pilot] = uplinkDenominator(noisePerAntenna, pilotLength, received, contamination);
  });
  appraisal.finish(users.length);
}

/** Maximises the worth of its own users, less the harm to its neighbours' users, plus a bonus for each pilot kept. */
export function steady({ bonus, objective }: SteadySettings): Scheme {
  // Kept from call to call.
  let appraisal: Appraisal | undefined;
  let rows: number[][] = [];
  return (site) => {
    const { length: pilots } = site.pilots;
    if (appraisal?.pilot.length !== pilots) {
      appraisal = simdAppraisal(pilots, objective) ?? plainAppraisal(pilots, objective);
      rows = site.pilots.map(() => site.pilots.map(() => NaN));
    }
    appraisal.begin();
    for (const neighbour of site.neighbours()) addHarms(appraisal, neighbour, site.pilotLength);
    addOwnWorth(appraisal, site);

    const { worth, stride } = appraisal;
    const cost = rows.slice(0, site.users.length);
    cost.forEach((row, user) => {
      for (let pilot = 0; pilot < pilots; pilot++) row[pilot] = -worth[pilot * stride + user];
      row[site.users[user].pilot] -= bonus;
    });
    return solveExact(cost);
  };
}
