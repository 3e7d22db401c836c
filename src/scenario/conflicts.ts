import { LIMITS } from '../core/limits.js';
import { wrappingCounts, wrapShift } from '../geometry/hex.js';
import { outsideRange } from '../radio/sinr/correlated/beam/range.js';
import { schemeDefinition } from '../schemes/built-in.js';
import { blockSamplesOf } from './auto-values.js';
import { clusterConflicts, hasClusters } from './cluster-keys.js';
import { pilotGroupsOf } from './pilot-groups.js';
import type { Scenario } from './schema.js';
import { shiftConflicts } from './shift-keys.js';

/** Values that are each allowed, but not together. */
export interface Conflict {
  /** The message goes to the one that the user set last. */
  readonly keys: readonly string[];
  readonly cause: string;
}

function countsNear(cells: number, reuse: number): string {
  const counts = wrappingCounts(Math.max(70, Math.ceil(1.3 * cells)), reuse);
  const above = counts.findIndex((count) => count > cells);
  const from = cells < 40 ? 0 : Math.max(0, above - 3);
  return `${from > 0 ? '..., ' : ''}${counts.slice(from, Math.max(above + 3, 7)).join(', ')}, ...`;
}

function* sectorConflicts({ network, movement, sites }: Scenario): Generator<Conflict> {
  const { cells, sectors } = network;
  if (sectors === 1) return;
  const wraps = network.wrap_around && movement.file === null;
  if (sites.file === null && (cells % sectors !== 0 || (wraps && !wrapShift(cells / sectors)))) {
    // Three times a count that wraps also wraps, and no other multiple of three does.
    const counts = wraps
      ? `with wrap-around it must be one of ${countsNear(Math.min(LIMITS.cells, cells % sectors === 0 ? cells : sectors * cells), sectors)}`
      : `it must be a multiple of ${sectors}`;
    yield {
      keys: ['network.cells', 'network.sectors'],
      cause: `network.cells counts sectors, so 19 masts are 57 cells. It is ${cells}, but ${counts}`,
    };
  }
  if (pilotGroupsOf(network).largestReuse > sectors) {
    yield {
      keys: [network.pilot_plan ? 'network.pilot_plan' : 'network.pilot_reuse', 'network.sectors'],
      cause: 'with sectors, reuse is 1, or 3 to give each sector of a mast its own set of pilots',
    };
  }
}

function* layoutConflicts({ network, movement, sites, users }: Scenario): Generator<Conflict> {
  const { cells } = network;
  const { groups, largestReuse } = pilotGroupsOf(network);
  const shifted = network.pilot_shifts > 1;
  const reuseKey = `network.${shifted ? 'pilot_shifts' : network.pilot_plan ? 'pilot_plan' : 'pilot_reuse'}`;
  if (network.wrap_around && movement.file === null && sites.file === null) {
    // The factors are primes, so their product must divide the cells.
    const reuse = [...new Set(groups.map((group) => group.reuse))].reduce((product, each) => product * each);
    if (reuse > 1 && (cells % reuse !== 0 || !wrapShift(cells))) {
      yield {
        keys: [reuseKey],
        cause: `${shifted ? `${reuse} groups` : `reuse ${reuse}`} cannot tile ${cells} cells with wrap-around. Set network.cells to one of ${countsNear(cells, reuse)} or network.wrap_around to false`,
      };
    }
    if (!wrapShift(cells)) {
      yield {
        keys: ['network.cells'],
        cause: `${cells} cells cannot wrap around. Use one of ${countsNear(cells, 1)} or set network.wrap_around to false`,
      };
    }
  }
  if (largestReuse > 1 && sites.file !== null && network.sectors === 1) {
    yield {
      keys: [reuseKey],
      cause: 'reuse patterns need the hexagonal grid, or sectors; with a site list it must otherwise be 1',
    };
  }
  if (users.confine && movement.file !== null) {
    yield {
      keys: ['users.confine'],
      cause: 'users from a movement file cannot be confined; set it to false',
    };
  }
  if (users.indoor_share > 0 && movement.file !== null) {
    yield {
      keys: ['users.indoor_share'],
      cause:
        'users from a movement file follow their recorded paths, and so cannot be kept indoors; set it to 0',
    };
  }
  if (users.confine && !Number.isInteger(users.per_cell)) {
    yield { keys: ['users.per_cell'], cause: 'must be a whole number when users are confined' };
  }
}

function* radioConflicts(scenario: Scenario): Generator<Conflict> {
  const { network, radio, assignment } = scenario;
  const { antennas, pilot_plan } = network;
  const { perCell: pilots, length } = pilotGroupsOf(network);
  const pilotsKey = pilot_plan ? 'network.pilot_plan' : 'network.pilots';
  if (pilots > 512)
    yield { keys: [pilotsKey], cause: `a cell can have at most 512 pilots, but has ${pilots}` };
  if (radio.processing === 'zf' && antennas <= pilots && !hasClusters(scenario)) {
    yield {
      keys: ['network.antennas', pilotsKey, 'radio.processing'],
      cause: `zero forcing needs more antennas than pilots, but has ${antennas} antennas and ${pilots} pilots. Add antennas, or set radio.processing to mr`,
    };
  }
  if (length >= blockSamplesOf(scenario)) {
    yield {
      keys: ['radio.block_samples', 'radio.block_ms', pilotsKey, 'network.pilot_reuse'],
      cause: `pilots of ${length} samples leave no room for data in a block of ${blockSamplesOf(scenario)}. ${pilot_plan ? 'The sum of pilots × reuse' : 'network.pilots × network.pilot_reuse'} must be less than radio.block_samples`,
    };
  }
  if (!radio.contamination && radio.sinr === 'asymptotic') {
    yield {
      keys: ['radio.contamination', 'radio.sinr'],
      cause:
        'contamination is all that limits the asymptotic SINR, so without it every SINR is infinite. Set radio.sinr to closed-form or monte-carlo',
    };
  }
  const { name, mostPilots = Infinity } = schemeDefinition(assignment.scheme);
  if (pilots > mostPilots) {
    yield {
      keys: ['assignment.scheme', pilotsKey],
      cause: `${name} is for small cells: ${pilotsKey} must be at most ${mostPilots}, but is ${pilots}`,
    };
  }
}

/** TR 38.901 §7.4.1 gives its path loss for these carriers and distances. */
const THREE_GPP_RANGES = [
  {
    key: 'radio.carrier_ghz',
    unit: 'GHz',
    least: 0.5,
    most: 100,
    of: ({ radio }: Scenario) => radio.carrier_ghz,
  },
  {
    key: 'network.site_distance_m',
    unit: 'm between sites',
    least: 10,
    most: 5000,
    of: ({ network }: Scenario) => network.site_distance_m,
  },
];

export function* rangeConflicts(scenario: Scenario): Generator<Conflict> {
  const { model, extrapolate } = scenario.radio.path_loss;
  if (model === 'log-distance' || extrapolate) return;
  for (const { key, unit, least, most, of } of THREE_GPP_RANGES) {
    if (of(scenario) >= least && of(scenario) <= most) continue;
    yield {
      keys: [key, 'radio.path_loss.model'],
      cause: `TR 38.901 defines ${model} from ${least} to ${most} ${unit}, not at ${Number(of(scenario).toPrecision(4))}. Use log-distance, or set radio.path_loss.extrapolate to go outside the standard`,
    };
  }
}

const BUILT =
  'Built are, with radio.sinr closed-form: uplink mr, zf and m-mmse and downlink mr in either channel model, and downlink zf ' +
  'when uncorrelated. asymptotic and monte-carlo take uncorrelated channels with mr or zf';

function* channelConflicts({ network, radio }: Scenario): Generator<Conflict> {
  const { direction, processing, sinr } = radio;
  const correlated = radio.channel.model === 'local-scattering';
  const keys = [
    ...(processing === 'm-mmse' ? ['radio.processing'] : []),
    ...(correlated ? ['radio.channel.model'] : []),
  ];
  if (keys.length === 0) return;
  const channels = `${radio.channel.model} channels`;
  if (sinr !== 'closed-form') {
    yield {
      keys: ['radio.sinr', ...keys],
      cause: `${sinr} is not built for ${processing} with ${channels}. ${BUILT}`,
    };
  }
  if (direction === 'downlink' && processing !== 'mr') {
    yield {
      keys: ['radio.direction', 'radio.processing', ...keys],
      cause: `downlink ${processing} is not built for ${channels}. ${BUILT}`,
    };
  }
  if (correlated && network.antennas > LIMITS.correlatedAntennas) {
    yield {
      keys: ['network.antennas', 'radio.channel.model'],
      cause: `local-scattering takes at most ${LIMITS.correlatedAntennas} antennas, not ${network.antennas}`,
    };
  }
  const { angular_spread_deg, extrapolate } = radio.channel;
  const { perCell } = pilotGroupsOf(network);
  const wrong =
    correlated && !extrapolate && outsideRange(processing, network.antennas, angular_spread_deg, perCell);
  if (wrong) {
    yield {
      keys: [
        'network.antennas',
        'radio.channel.angular_spread_deg',
        'radio.processing',
        'network.pilots',
        ...keys,
      ],
      cause: `${wrong}. Change the antennas, the spread or the processing, or use solve --exact on a snapshot`,
    };
  }
}

function* sizeConflicts({
  network,
  users,
  radio,
  duration_s,
  movement,
  sites,
}: Scenario): Generator<Conflict> {
  const count = Math.round(network.cells * users.per_cell);
  if (movement.file === null && sites.file === null && count > LIMITS.users) {
    yield {
      keys: ['users.per_cell', 'network.cells'],
      cause: `${count} users are more than the limit of ${LIMITS.users}`,
    };
  }
  if (duration_s !== 'auto' && (1000 * duration_s) / radio.block_ms > LIMITS.blocks) {
    yield {
      keys: ['duration_s', 'radio.block_ms'],
      cause: `the run is longer than the limit of ${LIMITS.blocks} blocks. Shorten it, or raise radio.block_ms`,
    };
  }
}

function* fileConflicts(scenario: Scenario): Generator<Conflict> {
  for (const section of ['movement', 'sites'] as const) {
    if (scenario[section].file !== null) continue;
    for (const [key, value] of Object.entries(scenario[section])) {
      if (value === null || value === 'auto') continue;
      yield {
        keys: [`${section}.${key}`],
        cause: `has no effect without a file; name one with --${section} or ${section}.file`,
      };
    }
  }
}

export function firstConflict(scenario: Scenario): Conflict | undefined {
  return [
    shiftConflicts,
    sectorConflicts,
    layoutConflicts,
    rangeConflicts,
    clusterConflicts,
    channelConflicts,
    radioConflicts,
    sizeConflicts,
    fileConflicts,
  ].flatMap((find) => [...find(scenario)])[0];
}
