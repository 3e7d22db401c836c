import { z } from 'zod';
import { uplinkDenominator } from '../../radio/sinr/uplink.js';
import { solveExact } from '../solvers/exact.js';
import type { Controller, Neighbour, SchemeDefinition, Site } from '../scheme.js';
import { utilityMatrix, type UtilityMatrix } from './utility.js';

const parameters = z.strictObject({
  bonus: z.number().min(0).max(1000).default(0.1).describe('What `steady` counts for keeping a pilot'),
  objective: z
    .enum(['log-se', 'log1p-se', 'se'])
    .default('log1p-se')
    .describe('What it sums over users; `log1p-se` also admits by it'),
});

/** ln(1 + SE) is flatter than ln(SE). Weighted so, it takes bonuses of the same size. */
const LOG1P_WEIGHT = 1.5;

function addHarms(
  matrix: UtilityMatrix,
  { noisePerAntenna, hears, users }: Neighbour,
  pilotLength: number,
  first: number,
): void {
  const { added, signal, denominator, pilot } = matrix;
  for (let user = first; user < hears.length; user++)
    added[user - first] = hears[user] * (noisePerAntenna + hears[user]);
  for (let victim = 0; victim < users.length; victim++) {
    const { pilot: held, gain, received, contamination } = users[victim];
    pilot[victim] = held;
    signal[victim] = gain * gain;
    denominator[victim] = uplinkDenominator(noisePerAntenna, pilotLength, gain + received, contamination);
  }
  matrix.addHarms(hears.length - first, users.length);
}

function addOwnUtility(
  matrix: UtilityMatrix,
  { users, pilots, pilotLength, noisePerAntenna }: Site,
  first: number,
): void {
  const { added, signal, denominator } = matrix;
  for (let user = first; user < users.length; user++) {
    const { gain } = users[user];
    signal[user - first] = gain * gain;
    added[user - first] = noisePerAntenna * gain;
  }
  for (let pilot = 0; pilot < pilots.length; pilot++) {
    const { received, contamination } = pilots[pilot];
    denominator[pilot] = uplinkDenominator(noisePerAntenna, pilotLength, received, contamination);
  }
  matrix.finish(users.length - first);
}

function create({ bonus, objective }: z.output<typeof parameters>): Controller {
  let matrix: UtilityMatrix | undefined;
  const rows: number[][] = [];
  const weight = objective === 'log1p-se' ? LOG1P_WEIGHT : 1;
  /** The utilities of the site's users, from number `first` on. */
  const utilitiesAt = (site: Site, first: number): UtilityMatrix => {
    matrix ??= utilityMatrix(site.pilots.length, objective, site.network.kernel);
    matrix.begin();
    for (const neighbour of site.neighbours()) addHarms(matrix, neighbour, site.pilotLength, first);
    addOwnUtility(matrix, site, first);
    return matrix;
  };
  const costOf = (site: Site): number[][] => {
    const { users, pilots } = site;
    const { utility, stride } = utilitiesAt(site, 0);
    return users.map(({ pilot: held }, user) => {
      const row = (rows[user] ??= pilots.map(() => NaN));
      for (let pilot = 0; pilot < row.length; pilot++) row[pilot] = -weight * utility[pilot * stride + user];
      row[held] -= bonus;
      return row;
    });
  };
  const admit: Controller['admit'] = (site, _user, free) => {
    const { utility, stride } = utilitiesAt(site, site.users.length - 1);
    return free.reduce((best, pilot) => (utility[pilot * stride] > utility[best * stride] ? pilot : best));
  };
  const meaning = "the harm to other cells, less the user's utility and any bonus";
  return {
    assign: (site) => solveExact(costOf(site)),
    ...(objective === 'log1p-se' && { admit }),
    costs: (site) => ({ cost: structuredClone(costOf(site)), meaning, ratios: false, greedy: false }),
  };
}

/** Maximises the utility of its own users, less the harm to its neighbours' users, plus a bonus for each pilot kept. */
export const steady = {
  name: 'steady',
  description:
    'The objective is {assignment.steady.objective} over a site’s own and its neighbours’ users, with a bonus of {assignment.steady.bonus} for keeping a pilot.',
  needs: 'shared',
  parameters,
  create,
} as const satisfies SchemeDefinition;
