/** Our reading of the greedy assignment of Ngo et al. (2017), "Cell-free massive MIMO versus small cells". */
import { InputError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { Clusters } from '../radio/clusters.js';
import { ClusterCombining } from '../radio/sinr/cluster/combining.js';
import { clusterUplinkSinr } from '../radio/sinr/cluster/model.js';
import { receivedPowerOf } from '../radio/snapshot.js';
import type { Network, SchemeDefinition } from './scheme.js';

/**
 * The user with the least uplink SINR takes the pilot whose other users have the least power over all sites, of those that
 * its cell has free. That repeats until the worst user has that pilot already.
 */
function assignNetwork(network: Network): number[][] {
  const { sites, pilotLength } = network;
  const users = sites.flatMap(({ cell, users, pilotIds }) =>
    users.map(({ id, pilot }) => ({ id, cell, pilot: pilotIds[pilot] })),
  );
  if (users.length * sites.length > LIMITS.links)
    throw new InputError(
      `ngo-greedy weighs every user at every site, and takes at most ${LIMITS.links} such links`,
    );
  const gains = users.map(({ id }) => network.gains(id));
  const totalGains = gains.map((row) => row.reduce((sum, g) => sum + g));
  const receivedPower = receivedPowerOf({
    pilots: pilotLength,
    gain: sites.map(({ cell }) => gains.map((row) => row[cell])),
    cell: users.map(({ cell }) => cell),
    pilot: users.map(({ pilot }) => pilot),
    uplinkPower: users.map(() => 1),
  });
  const { allocation } = receivedPower;
  const clusters = Clusters.of(users.map(({ id }) => network.cluster(id)));
  const combining = new ClusterCombining(receivedPower, clusters, network, 'lsfd');
  const sinr = new Float64Array(users.length);
  for (let moves = 0; moves < users.length; moves++) {
    clusterUplinkSinr(combining, sinr);
    const worst = sinr.indexOf(sinr.reduce((least, each) => Math.min(least, each)));
    const { cell } = users[worst];
    const power = new Float64Array(pilotLength);
    allocation.pilot.forEach((pilot, user) => (power[pilot] += user === worst ? 0 : totalGains[user]));
    const best = sites[cell].pilotIds
      .filter((pilot) => allocation.holder[cell * pilotLength + pilot] < 0)
      .reduce((chosen, pilot) => (power[pilot] < power[chosen] ? pilot : chosen), allocation.pilot[worst]);
    if (best === allocation.pilot[worst]) break;
    receivedPower.move(worst, best);
    allocation.assign(worst, best);
  }
  let next = 0;
  return sites.map((site) => site.users.map(() => site.pilotIds.indexOf(allocation.pilot[next++])));
}

export const ngoGreedy = {
  name: 'ngo-greedy',
  description:
    'The user with the least SINR repeatedly takes the free pilot with the least power over all sites, in our reading of Ngo et al. (2017).',
  needs: 'ideal',
  create: () => ({ assignNetwork, admission: 'random' }),
} as const satisfies SchemeDefinition;
