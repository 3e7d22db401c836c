import { dataShareOf, receiverOf, sitePowerOf } from '../environment/radio-setup.js';
import type { RadioState } from '../environment/radio-state.js';
import type { World } from '../environment/world.js';
import type { PilotState } from '../pilots/state.js';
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
    pilotsPerCell: state.knowledge.plan.reuse.length,
    receiver: receiverOf(scenario),
    sitePower: sitePowerOf(scenario),
    dataShare: dataShareOf(scenario),
  };
  return sinrModel(setup, ageingOf(world, radio, state));
}
