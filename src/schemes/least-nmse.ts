/** The schemes that minimise the sum of normalised mean square errors (NMSE) of the channel estimates. */
import { RADIANS_PER_DEGREE } from '../core/units.js';
import { fromBroadsideRad } from '../radio/propagation/antenna.js';
import { beamKernel, type BeamKernel } from '../radio/sinr/correlated/beam/kernel.js';
import { beamTable, flatTable } from '../radio/sinr/correlated/beam/table.js';
import type { PilotGroup } from '../radio/sinr/site-links.js';
import type { Controller, Network, SchemeDefinition, Site, SiteUser } from './scheme.js';
import { solveExact } from './solvers/exact.js';

/** g, as the scheme believes it to be. */
type GainOf = (network: Network, user: number, cell: number) => number;

/**
 * A link whose pilot arrives this far under the noise counts the same in every beam, and a neighbour who hears none of our
 * users better is left out. So a re-run does not cost more beams in a larger network.
 */
const FAINT = 1e-3;
/** In NMSE: enough to keep a user where it is when only rounding errors would move it. */
const BONUS_FOR_STAYING = 1e-6;

/** In uncorrelated fading all beams are alike, so one stands for them all. */
const ONE_BEAM = flatTable(1);

function kernelOf({ antennas, angularSpreadDeg, kernel }: Network): BeamKernel {
  const table =
    angularSpreadDeg === null ? ONE_BEAM : beamTable(antennas, angularSpreadDeg * RADIANS_PER_DEGREE);
  return beamKernel(table, kernel);
}

/** By user and pilot: the user's own NMSE there, plus what it adds to that of the other cells' users on the pilot. */
function nmseCosts(site: Site, users: readonly SiteUser[], gainOf: GainOf): number[][] {
  const { network, pilotLength } = site;
  const kernel = kernelOf(network);
  const neighbours = site.neighbours();
  const sharers = site.pilots.map((): number[] => []);
  for (const neighbour of neighbours) for (const { id, pilot } of neighbour.users) sharers[pilot].push(id);
  const costs = users.map(() => site.pilots.map(() => 0));

  /** Adds the errors of one site's estimates: of a neighbour's users, or of ours on pilots that have no `id`. */
  const addErrorsAt = (cell: number, victims: readonly { pilot: number; id?: number }[]): void => {
    const ours = users.map(({ id }) => gainOf(network, id, cell));
    if (victims.length === 0 || (cell !== site.cell && pilotLength * Math.max(...ours) < FAINT)) return;
    const received: number[] = [];
    const angleRad: number[] = [];
    const addLink = (user: number, gain: number): void => {
      received.push(gain);
      angleRad.push(
        network.angularSpreadDeg === null
          ? 0
          : fromBroadsideRad(network.bearingDeg(user, cell) * RADIANS_PER_DEGREE, network.sectors?.[cell]),
      );
    };
    const groups = victims.map(({ pilot, id }): PilotGroup => {
      const first = received.length;
      let distant = 0;
      for (const user of sharers[pilot]) {
        if (user === id) continue;
        const gain = gainOf(network, user, cell);
        if (pilotLength * gain < FAINT) distant += gain;
        else addLink(user, gain);
      }
      if (id !== undefined) addLink(id, gainOf(network, id, cell));
      return { first, end: received.length, own: id === undefined ? -1 : received.length - 1, distant };
    });
    users.forEach(({ id }, user) => addLink(id, ours[user]));
    const errors = kernel.addedErrors({ pilots: pilotLength, groups, received, angleRad });
    victims.forEach(({ pilot }, t) =>
      costs.forEach((row, user) => (row[pilot] += errors[t * users.length + user])),
    );
  };

  addErrorsAt(
    site.cell,
    site.pilots.map((_, pilot) => ({ pilot })),
  );
  for (const neighbour of neighbours) addErrorsAt(neighbour.cell, neighbour.users);
  return costs;
}

/** Takes the assignment, or for an entering user the free pilot, with the least sum of NMSE over the whole network. */
function leastNmse(gainOf: GainOf): Controller {
  const costOf = (site: Site): number[][] => {
    const cost = nmseCosts(site, site.users, gainOf);
    site.users.forEach(({ pilot }, user) => (cost[user][pilot] -= BONUS_FOR_STAYING));
    return cost;
  };
  return {
    assign: (site) => solveExact(costOf(site)),
    costs: (site) => ({
      cost: costOf(site),
      meaning: "the user's NMSE, plus what it adds to other cells' users'",
      ratios: false,
      greedy: false,
    }),
    admit(site, user, free) {
      const [cost] = nmseCosts(site, [user], gainOf);
      return free.reduce((best, pilot) => (cost[pilot] < cost[best] ? pilot : best));
    },
  };
}

/** Our reading of Yin et al. 2013. */
export const covarianceAware = {
  name: 'covariance-aware',
  description: 'Each site minimises the sum of channel estimation errors, from the covariances of all links.',
  needs: 'shared',
  readsAngles: true,
  create: () => leastNmse((network, user, cell) => network.gain(user, cell)),
} as const satisfies SchemeDefinition;

export const locationAware = {
  name: 'location-aware',
  description: 'Each site minimises the sum of channel estimation errors that the positions alone predict.',
  needs: 'ideal',
  create: () => leastNmse((network, user, cell) => network.unshadowedGain(user, cell)),
} as const satisfies SchemeDefinition;
