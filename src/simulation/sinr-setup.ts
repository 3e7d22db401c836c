import { fromDb } from '../core/units.js';
import { dataShareOf, pathLossOf, receiverOf, sitePowerOf } from '../environment/radio-setup.js';
import type { RadioState } from '../environment/radio-state.js';
import type { World } from '../environment/world.js';
import { squaredDistanceM2 } from '../geometry/torus.js';
import type { PilotState } from '../pilots/state.js';
import type { PilotShifts } from '../radio/pilot-plan.js';
import { pathLossDb } from '../radio/propagation/path-loss.js';
import { LIGHT_MPS } from '../radio/propagation/power.js';
import type { SinrModel } from '../radio/sinr/model.js';
import { ChannelAgeing } from '../radio/sinr/ageing.js';
import { sinrModel } from '../radio/sinr/models.js';
import { hasClusters } from '../scenario/cluster-keys.js';

function ageingOf(
  { scenario }: World,
  { speedMps }: RadioState,
  { truth, aged }: PilotState,
): ChannelAgeing | null {
  const { carrier_ghz, block_ms, ageing_delay_ms } = scenario.radio;
  const settings = {
    carrierGhz: carrier_ghz,
    dataMs: block_ms * dataShareOf(scenario),
    fixedDelayMs: typeof ageing_delay_ms === 'number' ? ageing_delay_ms : null,
  };
  return aged && new ChannelAgeing(settings, speedMps, truth, aged);
}

function shiftsOf({ scenario, layout }: World): PilotShifts | null {
  const groups = scenario.network.pilot_shifts;
  if (groups === 1) return null;
  const { shifted, carrier_ghz } = scenario.radio;
  const usersLoss = pathLossOf(scenario);
  const lossDbAt = (distanceM: number): number =>
    shifted.site_path_loss === 'free-space'
      ? 20 * Math.log10((4 * Math.PI * distanceM * carrier_ghz * 1e9) / LIGHT_MPS)
      : pathLossDb(usersLoss, distanceM, false);
  return {
    groups,
    group: layout.ids.map((_, cell) => layout.reuseSet(cell, groups)),
    overlapShare: shifted.overlap_share,
    siteGain(to, from) {
      const [eastM, northM] = [layout.xM[to] - layout.xM[from], layout.yM[to] - layout.yM[from]];
      const distanceM = Math.sqrt(squaredDistanceM2(layout.area.torus, eastM, northM));
      return fromDb(-lossDbAt(distanceM) - shifted.site_isolation_db);
    },
  };
}

/** The scenario's SINR model, on one run's pilots. */
export function sinrModelOf(world: World, radio: RadioState, state: PilotState): SinrModel {
  const { scenario, population, frameBlocks } = world;
  const { links, userOf } = radio;
  const setup = {
    keys: scenario.radio,
    seed: scenario.seed,
    frameBlocks,
    links,
    userOf,
    users: population.userIds.length,
    receivedPower: state.truth,
    clusters: hasClusters(scenario) ? radio.clusters : null,
    shifts: shiftsOf(world),
    pilotsPerCell: state.knowledge.plan.reuse.length,
    receiver: receiverOf(scenario),
    sitePower: sitePowerOf(scenario),
    dataShare: dataShareOf(scenario),
  };
  return sinrModel(setup, ageingOf(world, radio, state));
}
