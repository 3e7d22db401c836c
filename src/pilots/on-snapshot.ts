import { whenReady, type Awaitable } from '../core/awaitable.js';
import { Clusters } from '../radio/clusters.js';
import { pilotPlan, type PilotShifts } from '../radio/pilot-plan.js';
import type { ReceivedPilotPower } from '../radio/received-power.js';
import type { Receiver } from '../radio/receiver.js';
import { shuffledPilots, type NamedScheme } from '../schemes/scheme.js';
import { decide, decideNetwork } from './decide.js';
import type { Channels } from './views/knowledge.js';
import { SiteView } from './views/site-view.js';

const UNCORRELATED: Channels = { angularSpreadDeg: null, kernel: 'plain', bearingRad: null };

/**
 * Lets one cell of a snapshot (see radio/snapshot.ts) run a scheme, and puts the result into effect. A network-wide
 * scheme decides for all cells.
 */
export function reassignCell(
  receivedPower: ReceivedPilotPower,
  receiver: Receiver,
  cell: number,
  scheme: NamedScheme,
  random: () => number,
  channels: Channels = UNCORRELATED,
  clusters = Clusters.of(Array.from(receivedPower.allocation.cell, (site) => [site])),
  sets: Pick<PilotShifts, 'groups' | 'group'> = { groups: 1, group: [] },
): Awaitable<void> {
  const { allocation } = receivedPower;
  const plan = pilotPlan([{ pilots: allocation.pilots / sets.groups, reuse: sets.groups }], {
    cells: allocation.sites,
    reuseSet: (site) => sets.group[site] ?? 0,
  });
  const userOf = Int32Array.from(allocation.cell.keys());
  const resources = { random: { uniform: random }, memory: new Map() };
  const view = new SiteView(
    { receivedPower, receiver, plan, userOf, clusters, channels, whereabouts: null },
    () => resources,
  );
  const apply = (chosen: readonly number[], site: number): void => {
    const { userIndices } = view.turnTo(site, 0);
    chosen.forEach((pilot, user) => allocation.assign(userIndices[user], plan.pilotIds[site][pilot]));
  };
  const site = view.turnTo(cell, 0, scheme.parameters).copyAt(cell);
  // A snapshot has no admission, so a scheme that draws then draws now.
  const applied = scheme.assignNetwork
    ? whenReady(decideNetwork(scheme, site.network), (chosen) => chosen.forEach(apply))
    : whenReady(scheme.admission === 'random' ? shuffledPilots(site) : decide(scheme, site), (chosen) =>
        apply(chosen, cell),
      );
  return whenReady(applied, () => receivedPower.rebuild());
}
