/** Σ log2(1 + SINR) that a site expects in its own uplink, from what it knows, if its users took the chosen pilots. */
import { RADIANS_PER_DEGREE, rateOf } from '../core/units.js';
import { fromBroadsideRad } from '../radio/propagation/antenna.js';
import { beamKernel } from '../radio/sinr/correlated/beam/kernel.js';
import { beamTable } from '../radio/sinr/correlated/beam/table.js';
import { linkedNetwork, linksAt } from '../radio/sinr/site-links.js';
import { uncorrelatedMmseSinr } from '../radio/sinr/correlated/uncorrelated-m-mmse.js';
import { uplinkDenominator } from '../radio/sinr/uplink.js';
import { heldPilots, type Site } from '../schemes/scheme.js';
import type { Knowledge } from './views/knowledge.js';
import type { SiteView } from './views/site-view.js';

/** Of each user on its chosen pilot, by the closed form with the non-coherent term held. */
export function expectedSinr(site: Site, chosen: ArrayLike<number> = heldPilots(site)): number[] {
  const { noisePerAntenna, pilotLength } = site;
  return site.users.map(({ gain }, user) => {
    const { received, contamination } = site.pilots[chosen[user]];
    return (gain * gain) / uplinkDenominator(noisePerAntenna, pilotLength, gain + received, contamination);
  });
}

/** The rate as a function of the pilots chosen. It holds while the view does. */
export function expectedRateAt(knowledge: Knowledge, view: SiteView): (chosen: ArrayLike<number>) => number {
  const { angularSpreadDeg, kernel, sectors } = knowledge.channels;
  const { antennas, processing, multicell } = knowledge.receiver;
  // The other models need each link's gain and angle, which only ideal knowledge has.
  if ((angularSpreadDeg === null && !multicell) || view.knowledge.level !== 'ideal')
    return (chosen) => expectedSinr(view, chosen).reduce((sum, sinr) => sum + rateOf(sinr), 0);
  const { users, userIndices, pilotIds } = view;
  const heard = linkedNetwork(knowledge.receivedPower, (userIndex, site) =>
    fromBroadsideRad(knowledge.channels.bearingRad!(site, userIndex), sectors?.[site]),
  );
  const network = { ...heard, pilot: Int32Array.from(heard.pilot) };
  const sinr = new Float64Array(network.pilot.length);
  return (chosen) => {
    users.forEach((_, user) => (network.pilot[userIndices[user]] = pilotIds[chosen[user]]));
    const links = linksAt(network, view.cell);
    if (angularSpreadDeg === null) uncorrelatedMmseSinr(links, antennas, sinr);
    else {
      const table = beamTable(antennas, angularSpreadDeg * RADIANS_PER_DEGREE);
      beamKernel(table, kernel).uplinkSinr(links, multicell ? 'm-mmse' : processing, sinr);
    }
    return users.reduce((sum, _, user) => sum + rateOf(sinr[userIndices[user]]), 0);
  };
}
