/** Which runs can share an environment. */
import type { Scenario } from '../scenario/schema.js';
import { Environment } from './environment.js';
import { linkedSitesOf, pilotLengthOf } from './radio-setup.js';
import type { World } from './world.js';

/** The keys that only pilot control, the SINR model or the measures read. A key that is not listed keeps runs apart. */
const OF_THE_RUN = {
  network: ['antennas', 'pilots', 'pilot_reuse', 'pilot_shifts', 'pilot_plan'],
  radio: [
    'ageing_delay_ms',
    'block_samples',
    'channel',
    'channel_ageing',
    'cluster_weights',
    'contamination',
    'direction',
    'downlink_power_dbm',
    'monte_carlo_every_blocks',
    'monte_carlo_precoder_norm',
    'processing',
    'shifted',
    'sinr',
  ],
} as const satisfies { [Section in 'network' | 'radio']: (keyof Scenario[Section])[] };

function without(section: object, keys: readonly string[]): object {
  return Object.fromEntries(Object.entries(section).filter(([key]) => !keys.includes(key)));
}

/** Equal for scenarios whose users have the same paths, gains, powers and handovers, given the same input files. */
export function environmentKey(scenario: Scenario): string {
  const { delay_ms, error_db, error_ms } = scenario.assignment.knowledge;
  return JSON.stringify({
    ...without(scenario, ['name', 'warmup_s']),
    network: without(scenario.network, OF_THE_RUN.network),
    radio: without(scenario.radio, OF_THE_RUN.radio),
    handover: without(scenario.handover, ['interruption_ms']),
    assignment: [delay_ms, error_db, error_ms],
    linkedSites: linkedSitesOf(scenario),
  });
}

/** With room for a run in each of these worlds, whose keys must be equal. */
export function sharedEnvironment(worlds: readonly World[]): Environment {
  const scenarios = worlds.map(({ scenario }) => scenario);
  if (new Set(scenarios.map(environmentKey)).size > 1)
    throw new RangeError('these runs cannot share an environment');
  return new Environment(worlds[0], scenarios.map(pilotLengthOf));
}
