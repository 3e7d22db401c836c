/** Each site maximises its own users' sum SE, plus a bonus for each pilot kept. It reads only what it can measure. */
import { z } from 'zod';
import { rateOf } from '../../core/units.js';
import { uplinkDenominator } from '../../radio/sinr/uplink.js';
import type { Controller, SchemeDefinition, Site, SiteUser } from '../scheme.js';
import { solveExact } from '../solvers/exact.js';
import { LoadFilter } from './load-filter.js';

const parameters = z.strictObject({
  bonus: z
    .number()
    .min(0)
    .max(1000)
    .default(0.13)
    .describe('What `local` counts for keeping a pilot, in bit/s/Hz'),
});

/** b is taken to be this share of (Σ g)². The share was tuned on `city`. */
const SQUARES_SHARE = 0.85;

/** Σ g of other cells' users on each pilot. */
function receivedAt(site: Site): number[] {
  if (site.knowledge.loadErrorDb === 0) return site.pilots.map(({ received }) => received);
  if (!site.memory.has(LoadFilter)) site.memory.set(LoadFilter, new LoadFilter(site));
  return (site.memory.get(LoadFilter) as LoadFilter).received(site);
}

function create({ bonus }: z.output<typeof parameters>): Controller {
  /** The bonus also stands for the harm that a site cannot see: its neighbours have made room for the pilots held. */
  const costOf = (site: Site, users: readonly SiteUser[]): number[][] => {
    const { noisePerAntenna, pilotLength } = site;
    const received = receivedAt(site);
    return users.map(({ gain, pilot: held }) =>
      received.map((power, pilot) => {
        const contamination = SQUARES_SHARE * power * power;
        const sinr =
          (gain * gain) / uplinkDenominator(noisePerAntenna, pilotLength, gain + power, contamination);
        return -rateOf(sinr) - (pilot === held ? bonus : 0);
      }),
    );
  };
  const meaning = "minus the user's expected SE, less any bonus";
  return {
    assign: (site) => solveExact(costOf(site, site.users)),
    admit(site, user, free) {
      const [cost] = costOf(site, [user]);
      return free.reduce((best, pilot) => (cost[pilot] < cost[best] ? pilot : best));
    },
    costs: (site) => ({ cost: costOf(site, site.users), meaning, ratios: false, greedy: false }),
  };
}

export const local = {
  name: 'local',
  description:
    'Each site maximises its own users’ expected sum SE from the total power on each pilot, with a bonus of {assignment.local.bonus} bit/s/Hz for keeping a pilot.',
  needs: 'measured',
  parameters,
  create,
} as const satisfies SchemeDefinition;
