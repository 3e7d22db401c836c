import type { NamedScheme } from '../schemes/scheme.js';
import { VERSION } from '../core/package.js';
import type { RunHeader } from '../core/records.js';
import type { World } from '../environment/world.js';
import { mirroredDeg } from '../geometry/sectors.js';
import { pilotGroupsOf } from '../scenario/pilot-groups.js';
import { shiftAssumption } from '../scenario/shift-keys.js';

export function headerOf(world: World, scheme: NamedScheme): RunHeader {
  const { scenario, layout } = world;
  const { network, radio, assignment } = scenario;
  const { perCell, largestReuse } = pilotGroupsOf(network);
  // With its defaults, so that a recording still repeats when the scheme's file has other ones.
  const parameters = { ...assignment.parameters, ...scheme.parameters };
  const sectors = layout.boresightDeg && {
    mast: [...layout.mastOf],
    azimuthDeg: layout.boresightDeg.map(mirroredDeg),
  };
  return {
    type: 'header',
    version: VERSION,
    scenario: { ...scenario, assignment: { ...assignment, parameters } },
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
