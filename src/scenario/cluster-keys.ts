/** When a scenario is computed as a network of clusters (docs/architectures.md), and what that excludes. */
import type { Conflict } from './conflicts.js';
import { pilotGroupsOf } from './pilot-groups.js';
import type { Scenario } from './schema.js';

/** Small sites at random places need it even for clusters of one, since only it lets ZF have fewer antennas than pilots. */
export function hasClusters({ network, radio }: Scenario): boolean {
  const fewAntennas = radio.processing === 'zf' && network.antennas <= pilotGroupsOf(network).perCell;
  return network.cluster_sites > 1 || (network.layout === 'random' && fewAntennas);
}

function* randomLayoutConflicts({ network, users, movement, sites }: Scenario): Generator<Conflict> {
  const excluded = [
    ['sites.file', sites.file !== null, 'a site list, which gives the sites itself'],
    ['movement.file', movement.file !== null, 'a movement file; give a site list, or use the hexagonal grid'],
    ['users.confine', users.confine, 'confined users'],
    [
      network.pilot_plan ? 'network.pilot_plan' : 'network.pilot_reuse',
      pilotGroupsOf(network).largestReuse > 1,
      'pilot reuse, whose patterns need the hexagonal grid',
    ],
  ] as const;
  for (const [key, isUsed, what] of excluded)
    if (isUsed) yield { keys: ['network.layout', key], cause: `a random layout does not go with ${what}` };
}

export function* clusterConflicts(scenario: Scenario): Generator<Conflict> {
  const { network, radio, sites } = scenario;
  if (network.layout === 'random') yield* randomLayoutConflicts(scenario);
  if (!hasClusters(scenario)) return;
  const [ownKey, subject] =
    network.cluster_sites > 1
      ? ['network.cluster_sites', 'clusters of several sites are']
      : ['network.antennas', 'zero forcing with no more antennas than pilots is'];
  const unbuilt = [
    ['radio.sinr', radio.sinr !== 'closed-form', `radio.sinr ${radio.sinr}`],
    [
      'radio.processing',
      radio.processing === 'm-mmse',
      'm-mmse, which has no closed form over several sites',
    ],
    ['radio.channel.model', radio.channel.model !== 'uncorrelated', 'local scattering'],
    ['radio.contamination', !radio.contamination, 'the bound without contamination'],
  ] as const;
  for (const [key, isUsed, what] of unbuilt) {
    if (!isUsed) continue;
    yield {
      keys: [ownKey, key],
      cause: `${subject} not built for ${what}. Built is the closed form of mr and zf, in uncorrelated fading`,
    };
  }
  if (sites.file === null && network.cluster_sites > network.cells) {
    yield {
      keys: [ownKey, 'network.cells'],
      cause: `a cluster of ${network.cluster_sites} sites needs as many cells, but there are ${network.cells}`,
    };
  }
  if (
    typeof radio.nearby_sites === 'number' &&
    radio.nearby_sites < Math.min(network.cells, 2 * network.cluster_sites)
  ) {
    yield {
      keys: [ownKey, 'radio.nearby_sites'],
      cause: `to choose a cluster of ${network.cluster_sites}, radio.nearby_sites must be at least twice that`,
    };
  }
}
