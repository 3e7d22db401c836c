/** Where a run's users are, as its sites know it: late, if their gains are. */
import { fromDb } from '../../core/units.js';
import { pathLossOf } from '../../environment/radio-setup.js';
import type { RadioState } from '../../environment/radio-state.js';
import type { World } from '../../environment/world.js';
import { lineOfSightProbability, pathLossDb, type PathLoss } from '../../radio/propagation/path-loss.js';
import type { Channels, Whereabouts } from './knowledge.js';

/** A position does not say whether a link is in sight, so the two losses are weighed by their probabilities. */
function meanLossDb(pathLoss: PathLoss, groundM: number): number {
  const nlosDb = pathLossDb(pathLoss, groundM, false);
  const inSight = lineOfSightProbability(pathLoss, groundM);
  return inSight > 0 ? nlosDb + inSight * (pathLossDb(pathLoss, groundM, true) - nlosDb) : nlosDb;
}

export function whereaboutsIn({ scenario, layout }: World, radio: RadioState): Whereabouts {
  const links = radio.knownLinks ?? radio.links;
  const { eastMps, northMps } = links.lines;
  const pathLoss = pathLossOf(scenario);
  const pathGain = (site: number, userIndex: number): number => {
    const { xM, yM } = links.offsetFrom(site, userIndex);
    return fromDb(links.antennaDb(userIndex, site) - meanLossDb(pathLoss, Math.sqrt(xM * xM + yM * yM)));
  };
  return {
    offsetFrom: (site, userIndex) => links.offsetFrom(site, userIndex),
    position(userIndex) {
      const point = links.position(userIndex);
      layout.fold(point);
      return point;
    },
    velocity: (userIndex) => ({ eastMps: eastMps[userIndex], northMps: northMps[userIndex] }),
    pathGain,
    unshadowedPower: (userIndex) => radio.powerControl.powerFor(pathGain(radio.cell[userIndex], userIndex)),
  };
}

export function channelsIn({ scenario, layout }: World, radio: RadioState): Channels {
  const { channel, kernel } = scenario.radio;
  const links = radio.knownLinks ?? radio.links;
  return {
    angularSpreadDeg: channel.model === 'local-scattering' ? channel.angular_spread_deg : null,
    kernel,
    sectors: layout.boresightDeg?.map((boresightDeg, cell) => ({ mast: layout.mastOf[cell], boresightDeg })),
    bearingRad(site, userIndex) {
      const { xM, yM } = links.offsetFrom(site, userIndex);
      return Math.atan2(yM, xM);
    },
  };
}
