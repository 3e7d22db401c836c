import { readFileSync } from 'node:fs';
import { sum } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { fromDb, toDb } from '../../../src/core/units.js';
import { linkFinderOf } from '../../../src/environment/frame-links.js';
import { makeWorld } from '../../../src/environment/world.js';
import { Clusters } from '../../../src/radio/clusters.js';
import { ClusterCombining } from '../../../src/radio/sinr/cluster/combining.js';
import { clusterDownlinkSinr, clusterUplinkSinr } from '../../../src/radio/sinr/cluster/model.js';
import { downlinkSinr } from '../../../src/radio/sinr/downlink.js';
import { uplinkSinr } from '../../../src/radio/sinr/uplink.js';
import { receivedPowerOf } from '../../../src/radio/snapshot.js';
import { loadScenario } from '../../../src/scenario/load.js';
import { makeInspector } from '../../../src/simulation/inspector.js';
import { Simulation } from '../../../src/simulation/simulation.js';
import { movementOf, runOf, worldOf } from '../../support/run.js';
import { holdersOf, unevenNetwork } from './monte-carlo-support.js';

const CASES = JSON.parse(
  readFileSync(new URL('../../fixtures/reference/cellfree.json', import.meta.url), 'utf8'),
);

/** A small cell-free network, with up to three users at some sites of two antennas. */
const SMALL = {
  duration_s: 3,
  warmup_s: 0,
  network: { cells: 12, layout: 'random', site_distance_m: 100, cluster_sites: 4, antennas: 2, pilots: 4 },
  'users.per_cell': 1.5,
  'users.mobility.speed_kmh': 60,
  'handover.time_to_trigger_ms': 0,
};

function bothDirections(receivedPower, clusters, receiver, weights, downlinkPower) {
  const combining = new ClusterCombining(receivedPower, clusters, receiver, weights);
  const [uplink, downlink] = [0, 1].map(() => new Float64Array(downlinkPower.length));
  clusterUplinkSinr(combining, uplink);
  clusterDownlinkSinr(combining, downlinkPower, downlink);
  return { uplink, downlink };
}

test.each(['mr', 'zf', 'mr_equal', 'zf_equal'])(
  '%s matches the reference vectors in both directions',
  (name) => {
    const [processing, weights = 'lsfd'] = name.split('_');
    for (const { snapshot, sinr_db } of CASES) {
      const overNoise = (powersDbm) =>
        Float64Array.from(powersDbm, (dbm: number) => fromDb(dbm - snapshot.noise_dbm));
      const gain = snapshot.gain_db.map((row) => row.map(fromDb));
      const receivedPower = receivedPowerOf({
        ...snapshot,
        gain,
        uplinkPower: overNoise(snapshot.uplink_power_dbm),
      });
      const receiver = { antennas: snapshot.antennas, processing };
      const found = bothDirections(
        receivedPower,
        Clusters.of(snapshot.serving),
        receiver,
        weights,
        overNoise(snapshot.downlink_power_dbm),
      );
      for (const direction of ['uplink', 'downlink']) {
        for (const user of holdersOf(receivedPower))
          expect(toDb(found[direction][user])).toBeCloseTo(sinr_db[`${direction}_${name}`][user], 7);
      }
    }
  },
);

test.each(['mr', 'zf'] as const)(
  'with ageing, clusters of one give the cellular forms of %s',
  (processing) => {
    const receivedPower = unevenNetwork(true);
    const { cell } = receivedPower.allocation;
    const receiver = { antennas: 10, processing };
    const [downlinkPower, uplink, downlink] = [3, 0, 0].map((value) =>
      new Float64Array(cell.length).fill(value),
    );
    uplinkSinr(receivedPower, receiver, uplink);
    downlinkSinr(receivedPower, receiver, downlinkPower, downlink);
    const found = bothDirections(
      receivedPower,
      Clusters.of(Array.from(cell, (site) => [site])),
      receiver,
      'lsfd',
      downlinkPower,
    );
    for (const user of holdersOf(receivedPower)) {
      expect(found.uplink[user] / uplink[user]).toBeCloseTo(1, 10);
      expect(found.downlink[user] / downlink[user]).toBeCloseTo(1, 10);
    }
  },
);

describe('a run', () => {
  const { world, frames, events, summary } = runOf(SMALL);
  const clusterOf = (frame, row) => [...frame.cluster.subarray(4 * row, 4 * row + 4)];

  test('serves each user from its master and three more sites, none 3 dB weaker than one left out', () => {
    const linksOf = linkFinderOf(world);
    let heldByHysteresis = 0;
    for (const frame of frames) {
      const links = linksOf(frame);
      frame.cell.forEach((cell, row) => {
        const [master, ...others] = clusterOf(frame, row);
        expect([master, new Set([master, ...others]).size]).toEqual([cell, 4]);
        const gainsDb = (sites) => sites.map((site) => links.link(row, site).gainDb);
        const outside = links.cells(row).filter((site) => site !== master && !others.includes(site));
        const marginDb = Math.max(...gainsDb(outside)) - Math.min(...gainsDb(others));
        expect(marginDb).toBeLessThan(3.01);
        if (marginDb > 0) heldByHysteresis++;
      });
    }
    expect(heldByHysteresis).toBeGreaterThan(20);
  });

  test('tells of every change of a cluster, and counts them', () => {
    const members = Array.from(frames[0].user, (_, row) => new Set(clusterOf(frames[0], row)));
    const changes = events.filter(({ type, block }) => type === 'cluster' && block > 0);
    for (const { user, cell, fromCell } of changes) {
      expect([members[user].delete(fromCell), members[user].has(cell)]).toEqual([true, false]);
      members[user].add(cell);
    }
    expect(members).toEqual(members.map((_, row) => new Set(clusterOf(frames.at(-1), row))));
    expect(changes.length).toBeGreaterThan(10);
    expect(summary.cluster_changes_per_user_s).toBeCloseTo(changes.length / 18 / 3, 6);
  });

  test('has the same clusters under any scheme', () => {
    expect(runOf({ ...SMALL, 'assignment.scheme': 'ngo-greedy' }).frames.at(-1).cluster).toEqual(
      frames.at(-1).cluster,
    );
  });

  test.each([{}, { direction: 'downlink' }, { processing: 'mr', cluster_weights: 'equal' }])(
    "has impairments that add up to each user's SINR: %o",
    (radio) => {
      const run = runOf({ ...SMALL, radio, duration_s: 1 });
      const frame = run.frames.at(-1);
      const inspection = makeInspector(run.world)(frame, []);
      for (const user of frame.user.filter((_, row) => frame.pilot[row] >= 0)) {
        const { noise, nonCoherent, contamination } = inspection.sinrCauses(user);
        expect(-toDb(noise + nonCoherent + contamination)).toBeCloseTo(frame.sinrDb[user], 2);
      }
    },
  );
});

test('clusters follow users who come and go', () => {
  const movement = movementOf(
    [
      [
        [0, -200, 0],
        [1, -190, 0],
      ],
    ],
    [
      [
        [0, 0, 0],
        [4, 0, 100],
      ],
    ],
    [
      [
        [2, 200, 0],
        [4, 150, 0],
      ],
    ],
  );
  const { frames } = runOf({ 'network.cluster_sites': 3, 'movement.file': 'made-up.csv' }, { movement });
  expect(new Set(frames.map(({ user }) => user.join())).size).toBeGreaterThan(2);
  for (const { cell, cluster } of frames)
    expect([...cluster].filter((_, at) => at % 3 === 0)).toEqual([...cell]);
});

test.each(['uplink', 'downlink'])('leaving out distant links changes the %s little', (direction) => {
  const [cut, all] = [32, 'all'].map((sites) => {
    const set = { 'radio.nearby_sites': sites, 'radio.direction': direction };
    const world = makeWorld(loadScenario('cell-free', set), { movement: null, sites: null });
    return sum([...new Simulation(world).advance().frame.se]);
  });
  expect(cut).not.toBe(all);
  expect(Math.abs(cut / all - 1)).toBeLessThan(0.03);
});

test.each([
  ['random', true],
  ['steady', true],
  ['scalable', false],
])('under keep_pilot, a handover to a cell with room keeps the pilot with %s: %s', (scheme, keeps) => {
  const set = {
    ...SMALL,
    'users.per_cell': 0.25,
    duration_s: 30,
    'assignment.scheme': scheme,
    'network.pilots': 2,
  };
  const { events } = runOf({ ...set, 'assignment.keep_pilot': true });
  const holders = new Map();
  let changedNeedlessly = 0;
  let handedOver = 0;
  for (const event of events) {
    if (event.type === 'rerun')
      for (const { user, pilot } of event.changes) holders.set(user, `${event.cell} ${pilot}`);
    if (event.type === 'handover') holders.delete(event.user);
    if (event.type !== 'admit') continue;
    const wasFree =
      event.fromPilot >= 0 && ![...holders.values()].includes(`${event.cell} ${event.fromPilot}`);
    if (wasFree) handedOver++;
    if (wasFree && event.pilot !== event.fromPilot) changedNeedlessly++;
    holders.set(event.user, `${event.cell} ${event.pilot}`);
  }
  expect(handedOver).toBeGreaterThan(10);
  expect(changedNeedlessly === 0).toBe(keeps);
});

test('random sites depend on the seed, and cover the wrapped area evenly', () => {
  const [first, again, other] = [1, 1, 2].map(
    (seed) =>
      worldOf({ seed, 'network.layout': 'random', 'network.cells': 400, 'users.per_cell': 0.1 }).layout,
  );
  expect(again.xM).toEqual(first.xM);
  expect(other.xM).not.toEqual(first.xM);
  // The area is a hexagon 5 km across. Its inscribed circle holds 91% of it, and half of that radius a quarter as much.
  const within = first.xM.filter((xM, site) => Math.hypot(xM, first.yM[site]) < 1250).length;
  expect(Math.abs(within - 400 * 0.2267)).toBeLessThan(25);
  expect(first.area.torus.periodM).toBeCloseTo(5000, 6);
});

test.each([
  [{ 'radio.sinr': 'monte-carlo' }, /not built for radio.sinr monte-carlo/],
  [{ 'radio.processing': 'm-mmse' }, /not built for m-mmse/],
  [{ 'radio.channel.model': 'local-scattering' }, /not built for local scattering/],
  [{ 'radio.contamination': false }, /not built for the bound/],
  [{ 'network.cluster_sites': 13 }, /needs as many cells/],
  [{ 'network.pilot_reuse': 3 }, /does not go with pilot reuse/],
  [{ 'network.cluster_sites': 1, 'network.layout': 'hexagonal' }, /needs more antennas than pilots/],
])('%o is refused', (set, reason) => {
  expect(() => worldOf({ ...SMALL, ...set })).toThrow(reason);
});
