import type { NamedScheme } from '../schemes/scheme.js';
import { VERSION } from '../core/package.js';
import type { RunHeader } from '../core/records.js';
import { linkedSitesOf, pathLossOf, shadowingOf } from '../environment/radio-setup.js';
import type { World } from '../environment/world.js';
import { mirroredDeg } from '../geometry/sectors.js';
import { blocksPerDraw } from '../radio/sinr/monte-carlo/model.js';
import { unlessAuto } from '../scenario/auto-values.js';
import { pilotGroupsOf } from '../scenario/pilot-groups.js';
import { shiftAssumption } from '../scenario/shift-keys.js';

/** A trace holds its input files' content, so it need not say how they were read where that was left to the reader. */
function withoutAuto(section: object): object {
  return Object.fromEntries(Object.entries(section).filter(([, value]) => value !== 'auto'));
}

/** With a value for every `auto` that the world has left, so that a later meaning of `auto` cannot change a recording. */
function resolvedScenario({ scenario, layout, frameBlocks }: World, scheme: NamedScheme): object {
  const { radio, assignment } = scenario;
  const { sigmaDb, decorrelationM } = shadowingOf(scenario, 'nlos');
  // The 3GPP models have a value for each state of a link.
  const ifSingle = (value: number): number | string =>
    radio.path_loss.model === 'log-distance' ? value : 'per-model';
  const linkedSites = linkedSitesOf(scenario);
  return {
    ...scenario,
    radio: {
      ...radio,
      path_loss: { ...radio.path_loss, min_distance_m: pathLossOf(scenario).minDistanceM },
      shadowing: {
        ...radio.shadowing,
        sigma_db: unlessAuto(radio.shadowing.sigma_db, ifSingle(sigmaDb)),
        decorrelation_m: unlessAuto(radio.shadowing.decorrelation_m, ifSingle(decorrelationM)),
      },
      monte_carlo_every_blocks: blocksPerDraw(radio.monte_carlo_every_blocks, frameBlocks),
      monte_carlo_precoder_norm: unlessAuto(radio.monte_carlo_precoder_norm, 'per-processing'),
      nearby_sites: linkedSites === layout.cells ? 'all' : linkedSites,
    },
    assignment: {
      ...assignment,
      admission: unlessAuto(assignment.admission, 'own'),
      // With the scheme's defaults, so that a recording still repeats when the scheme's file has other ones.
      parameters: { ...assignment.parameters, ...scheme.parameters },
    },
    movement: withoutAuto(scenario.movement),
    sites: withoutAuto(scenario.sites),
  };
}

export function headerOf(world: World, scheme: NamedScheme): RunHeader {
  const { scenario, layout } = world;
  const { network, radio, assignment } = scenario;
  const { perCell, largestReuse } = pilotGroupsOf(network);
  const sectors = layout.boresightDeg && {
    mast: [...layout.mastOf],
    azimuthDeg: layout.boresightDeg.map(mirroredDeg),
  };
  return {
    type: 'header',
    version: VERSION,
    scenario: resolvedScenario(world, scheme),
    imported: world.imported,
    name: scenario.name,
    seed: scenario.seed,
    scheme: scheme.name,
    customScheme: scheme.custom ?? false,
    policy: assignment.policy,
    periodMs: assignment.period_ms,
    switchOutageMs: assignment.switch_outage_ms,
    handoverInterruptionMs: scenario.handover.interruption_ms,
    blockMs: radio.block_ms,
    durationBlocks: world.durationBlocks,
    warmupBlocks: world.warmupBlocks,
    frameBlocks: world.frameBlocks,
    antennas: network.antennas,
    clusterSites: Math.min(network.cluster_sites, layout.cells),
    pilotsPerCell: perCell,
    pilotReuse: largestReuse,
    pilotShifts: network.pilot_shifts,
    assumption: shiftAssumption(scenario),
    direction: radio.direction,
    processing: radio.processing,
    sinrModel: radio.sinr,
    sites: { ids: layout.ids, xM: [...layout.xM], yM: [...layout.yM], ...(sectors && { sectors }) },
    siteDistanceM: layout.siteDistanceM,
    wrapAround: network.wrap_around,
    indoorShare: scenario.users.indoor_share,
    userIds: world.population.userIds,
  };
}
