import { mean, standardDeviation } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { toDb } from '../../src/core/units.js';
import { Measures } from '../../src/metrics/measures.js';
import { Signalling } from '../../src/pilots/knowledge/signalling.js';
import { readOnlySite } from '../../src/pilots/views/read-only.js';
import { SiteView } from '../../src/pilots/views/site-view.js';
import { receivedPowerOf } from '../../src/radio/snapshot.js';
import { loadScenario } from '../../src/scenario/load.js';
import { BlockScheduler } from '../../src/scheduler/block-scheduler.js';
import { builtInScheme, SCHEMES } from '../../src/schemes/built-in.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { movementOf, runOf, worldOf } from '../support/run.js';

const SMALL = {
  duration_s: 2,
  'network.cells': 7,
  'radio.channel_ageing': false,
  'radio.fading_update_ms': 100,
};
const knowing = (knowledge, set = {}) => ({ ...SMALL, 'assignment.knowledge': knowledge, ...set });
const held = (site) => site.users.map((user) => user.pilot);

/** Runs a user's scheme, and returns the summary and the events. */
function runWith(scheme, set, imported = {}) {
  const simulation = new Simulation(worldOf(set, imported), {
    custom: { name: 'probe', custom: true, ...scheme },
  });
  const measures = new Measures(simulation.header);
  const events = [];
  for (let tick; (tick = simulation.advance()); events.push(...tick.events)) measures.add(tick);
  return { summary: measures.summary(), events };
}

/** Every field of a view, and what each method gives for each user and cell, or else its error. */
function everythingIn(view, users: number, cells: number) {
  const tried = (read) => {
    try {
      return read();
    } catch (error) {
      return error.message;
    }
  };
  const calls = Array.from({ length: users * cells }, (_, i) => [i % users, Math.floor(i / users)]);
  return Object.keys(view).map((key) => [
    key,
    tried(() => {
      if (key === 'network') return everythingIn(view.network, users, cells);
      if (typeof view[key] !== 'function') return view[key];
      return calls.map((call) => tried(() => view[key](...call)));
    }),
  ]);
}

describe('measured', () => {
  const [cells, pilots] = [4, 4];
  const cell = Array.from({ length: 15 }, (_, user) => (user < 3 ? 0 : 1 + Math.floor((user - 3) / pilots)));

  const scenarios = [0, 1].map((errorDb) =>
    loadScenario('city', { 'assignment.knowledge.load_error_db': errorDb }),
  );

  /** Site 0's own gains and each pilot's total are fixed by `seed`. All else is drawn by `variant`. */
  function siteIn(level, seed, variant) {
    const [same, other] = [new Random(seed, 'measured'), new Random(variant, 'hidden')];
    const pilot = [0, 1, 3, ...[1, 2, 3].flatMap(() => other.permutation(pilots))];
    const gain = Array.from({ length: cells }, () => cell.map(() => other.uniform()));
    // Whole numbers over a power of two add up exactly, in any order.
    for (let user = 0; user < 3; user++) gain[0][user] = (500 + same.below(500)) / 1024;
    for (let on = 0; on < pilots; on++) {
      const total = 30 + same.below(600);
      const [first, second] = [1 + other.below(total / 2 - 2), 1 + other.below(total / 2 - 2)];
      const shares = [first, second, total - first - second];
      cell.forEach(
        (home, user) => home > 0 && pilot[user] === on && (gain[0][user] = shares[home - 1] / 1024),
      );
    }
    const knowledge = {
      receivedPower: receivedPowerOf({ pilots, gain, cell, pilot, uplinkPower: cell.map(() => 1) }),
      receiver: { antennas: 64, processing: 'zf' },
      plan: { pilotIds: Array.from({ length: cells }, () => [0, 1, 2, 3]), reuse: [1, 1, 1, 1] },
      userOf: Int32Array.from(cell.keys()),
      channels: { angularSpreadDeg: null, kernel: 'plain', bearingRad: () => other.uniform() },
      whereabouts: null,
    };
    const signalling = new Signalling(scenarios[seed % 2], new BlockScheduler(), knowledge);
    signalling.configure(level, { name: 'probe', custom: true });
    const resources = { random: new Random(1, 'scheme'), memory: new Map() };
    return new SiteView(knowledge, () => resources, signalling).turnTo(0, 0);
  }

  test('two networks that differ in all but the measured values look the same to a scheme', () => {
    const seen = (level, seed, variant) =>
      everythingIn(readOnlySite(siteIn(level, seed, variant), { name: 'probe', custom: true }), 15, cells);
    for (const seed of [0, 1]) expect(seen('measured', seed, 1)).toEqual(seen('measured', seed, 2));
    expect(siteIn('ideal', 0, 1).pilots).not.toEqual(siteIn('ideal', 0, 2).pilots);
  });

  test('and get the same decision from every built-in scheme that runs there, unlike under ideal', () => {
    const names = SCHEMES.filter(({ needs }) => needs === 'measured').map(({ name }) => name);
    const decisions = (level, variant) =>
      Array.from({ length: 12 }, (_, seed) =>
        names.map((name) => builtInScheme(name).assign?.(siteIn(level, seed, variant + seed))),
      );
    expect(names).toContain('local');
    expect(decisions('measured', 100)).toEqual(decisions('measured', 200));
    expect(decisions('ideal', 100)).not.toEqual(decisions('ideal', 200));
  });

  test('admission takes the least measured power, and on-drop does not see the true SINR', () => {
    const quietest = (site, _user, free) =>
      free.reduce((best, m) => (site.pilots[m].received < site.pilots[best].received ? m : best));
    const noisy = knowing({ level: 'measured', load_error_db: 3 });
    expect(runWith({ assign: held }, noisy).events).toEqual(
      runWith({ assign: held, admit: quietest }, noisy).events,
    );

    const events = (level, direction) =>
      runOf(knowing({ level }, { 'assignment.policy': 'on-drop', 'radio.direction': direction })).events;
    expect(events('measured', 'downlink')).toEqual(events('measured', 'uplink'));
    expect(
      events('measured', 'uplink').filter(({ type, block }) => type === 'rerun' && block > 0),
    ).not.toEqual([]);
    expect(events('ideal', 'downlink')).not.toEqual(events('ideal', 'uplink'));
  });

  test("the error is on a pilot's whole total, has the σ that was set, and does not depend on the step", () => {
    const totals = (load_error_db, stepMs) => {
      const seen = [];
      const assign = (site) => (seen.push(...site.totals), held(site));
      const set = {
        'assignment.timing': 'simultaneous',
        'users.stand_still': true,
        'radio.fading_update_ms': stepMs,
      };
      runWith({ assign, admission: 'random' }, knowing({ level: 'measured', load_error_db }, set));
      return seen;
    };
    const [exact, noisy] = [totals(0, 100), totals(2, 100)];
    const errorsDb = noisy.map((total, i) => toDb(total / exact[i])).filter(Number.isFinite);
    expect(Math.abs(mean(errorsDb))).toBeLessThan(0.3);
    expect(standardDeviation(errorsDb) / 2).toBeCloseTo(1, 1);
    expect(totals(2, 25)).toEqual(noisy);
  });
});

test.each([
  ['measured', 'shared', (site) => site.neighbours()],
  ['measured', 'shared', ({ network }) => network.sites],
  ['measured', 'shared', ({ network, users, cell }) => network.gain(users[0].id, (cell + 1) % 7)],
  ['measured', 'ideal', ({ network, users, cell }) => network.distanceM(users[0].id, cell)],
  ['shared', 'ideal', ({ network, users }) => network.position(users[0].id)],
  ['shared', 'ideal', ({ network, users, cell }) => network.bearingDeg(users[0].id, cell)],
  ['shared', 'ideal', ({ network }) => network.memory],
  ['shared', 'ideal', ({ network, cell }) => network.sites[(cell + 1) % 7].memory],
])('under %s, a scheme is stopped with the level that it needs, which is %s: %s', (level, needed, ask) => {
  expect(() => runWith({ assign: (site) => (ask(site), held(site)) }, knowing({ level }))).toThrow(
    new RegExp(`failed at site .*level to be ${needed}.*, but it is ${level}`),
  );
});

test('a built-in or network-wide scheme that needs more is refused before the run', () => {
  const measured = knowing({ level: 'measured' });
  expect(() => runOf({ ...measured, 'assignment.scheme': 'steady' })).toThrow(
    /"steady" needs .* shared or ideal/,
  );
  expect(() => runWith({ assignNetwork: () => [] }, measured)).toThrow(/"probe" needs .* shared or ideal/);
  const angles = { 'assignment.scheme': 'covariance-aware', 'radio.channel.model': 'local-scattering' };
  expect(() => runOf(knowing({ level: 'shared' }, angles))).toThrow(/to be ideal, but it is shared/);
});

describe('shared', () => {
  test('nothing of another cell is seen until the backhaul delay has passed', () => {
    // The second user stands until 1 s in both runs, and then walks off in one of them.
    const seenWith = (endXM, decides) => {
      const stands = (xM, yM) => [
        [
          [0, xM, yM],
          [2, xM, yM],
        ],
      ];
      const movement = movementOf(
        stands(0, 60),
        [
          [
            [0, 150, -100],
            [1, 150, -100],
            [2, endXM, -100],
          ],
        ],
        stands(-150, -100),
      );
      const seen = new Map();
      const note = (network, cell) => {
        const others = network.sites.filter((site) => site.cell !== cell);
        const all = [
          others.map((site) => [
            site.users,
            site.pilots,
            site.totals,
            site.noisePerAntenna,
            site.neighbours(),
          ]),
          network.sites[cell]?.neighbours(),
          [0, 1, 2].map((id) => [[...network.gains(id)], network.power(id)]),
        ];
        seen.set(Math.round(1000 * network.timeS), JSON.stringify(all));
      };
      const scheme = {
        assign: (site) => (site.users[0].id === 0 && note(site.network, site.cell), held(site)),
        assignNetwork: (network) => (note(network, -1), network.sites.map(held)),
      };
      const set = { 'network.cells': 3, 'radio.fading_update_ms': 20, 'assignment.period_ms': 20 };
      const knowledge = { level: 'shared', report_ms: 20, backhaul_ms: 300 };
      runWith({ [decides]: scheme[decides], admission: 'random' }, knowing(knowledge, set), { movement });
      return seen;
    };
    for (const decides of ['assign', 'assignNetwork']) {
      const [still, walked] = [seenWith(150, decides), seenWith(100, decides)];
      const firstMs = [...still.keys()].find((timeMs) => still.get(timeMs) !== walked.get(timeMs));
      expect(firstMs).toBeGreaterThan(1300);
      expect(firstMs).toBeLessThan(1400);
    }
  });

  test('a report has the strongest other sites, in whole decibels, and the neighbours add them up', () => {
    const lastSeen = (knowledge) => {
      let seen;
      const assign = (site) => {
        const { network } = site;
        const users = network.sites.flatMap(({ cell, users: own }) =>
          own.map((user) => ({ ...user, cell, gains: network.gains(user.id) })),
        );
        if (site.cell === 0) seen = { users, neighbours: site.neighbours() };
        return held(site);
      };
      runWith({ assign, admission: 'random' }, knowing(knowledge, { 'users.stand_still': true }));
      return seen;
    };
    const [truth, reported] = [lastSeen({}), lastSeen({ level: 'shared', report_sites: 3 })];
    expect(reported.users.map(({ id, pilot }) => [id, pilot])).toEqual(
      truth.users.map(({ id, pilot }) => [id, pilot]),
    );
    truth.users.forEach(({ cell, gains }, user) => {
      const others = [...gains.keys()].filter((at) => at !== cell).sort((a, b) => gains[b] - gains[a]);
      const heard = reported.users[user].gains;
      expect(others.map((at) => heard[at] > 0)).toEqual([true, true, true, false, false, false]);
      for (const at of others.slice(0, 3)) {
        // The gain and the power are rounded apart. A site knows its own users' powers exactly.
        expect(Math.abs(toDb(heard[at] / gains[at]))).toBeLessThanOrEqual(1);
        if (cell !== 0) expect(toDb(heard[at])).toBeCloseTo(Math.round(toDb(heard[at])), 9);
      }
    });
    expect(reported.neighbours.length).toBeGreaterThan(2);
    for (const { cell, users } of reported.neighbours)
      for (const { pilot, received, contamination } of users) {
        const sharers = reported.users.filter(
          (user) => user.pilot === pilot && user.cell !== cell && user.cell !== 0,
        );
        expect(received).toBeCloseTo(
          sharers.reduce((sum, { gains }) => sum + gains[cell], 0),
          9,
        );
        expect(contamination).toBeCloseTo(
          sharers.reduce((sum, { gains }) => sum + gains[cell] ** 2, 0),
          9,
        );
      }
  });

  test('the bits are those of the manual, and half as many reports are half as many bits', () => {
    const bits = (knowledge, scheme = 'steady') => {
      const set = { 'assignment.scheme': scheme, 'users.confine': true, 'users.per_cell': 3, warmup_s: 1 };
      return runOf(knowing(knowledge, set)).summary.backhaul_bits_per_cell_s;
    };
    const perMessage = 17 + 3 * (16 + 4 + 14 + 2 * 17);
    expect(bits({ level: 'shared', report_sites: 2, report_ms: 250 })).toBe(4 * perMessage);
    expect(bits({ level: 'shared', report_sites: 2, report_ms: 500 })).toBe(2 * perMessage);
    expect(bits({ level: 'shared', report_sites: 2, report_ms: 500 }, 'graph-colouring')).toBeGreaterThan(
      2 * perMessage,
    );
    expect(bits({})).toBeNull();
    expect(['ideal', 'measured', 'shared'].map((level) => bits({ level }, 'local'))).toEqual([0, 0, 0]);
  });

  test("a user's scheme pays only if it asks", () => {
    const bits = (assign) =>
      runWith({ assign }, knowing({ level: 'shared' })).summary.backhaul_bits_per_cell_s;
    expect(bits(held)).toBe(0);
    expect(bits((site) => (site.neighbours(), held(site)))).toBeGreaterThan(1000);
  });
});

describe('a delayed decision', () => {
  test('takes effect so much later', () => {
    const decidedMs = [];
    const assign = (site) => (
      decidedMs.push(Math.round(1000 * site.timeS)),
      held(site).map((m) => (m + 1) % 12)
    );
    const { events } = runWith({ assign }, { ...SMALL, 'assignment.switch_delay_ms': 130 });
    const reruns = events.filter(({ type }) => type === 'rerun');
    expect(reruns.map(({ block }) => block)).toEqual(
      decidedMs.map((ms) => ms + 130).filter((ms) => ms <= 2000),
    );
    expect(reruns[0].changes.length).toBeGreaterThan(0);
  });

  test.each([
    ['greedy-lap', 'ideal'],
    ['graph-colouring', 'shared'],
  ])('of %s under %s never gives two users of a cell one pilot, while users come and go', (scheme, level) => {
    const set = {
      'assignment.scheme': scheme,
      'assignment.switch_delay_ms': 700,
      'assignment.period_ms': 200,
    };
    const { frames, events } = runOf(
      knowing({ level }, { ...set, 'users.mobility.speed_kmh': 200, 'users.per_cell': 11 }),
    );
    for (const { cell, pilot } of frames) {
      const places = [...cell.keys()]
        .filter((row) => pilot[row] >= 0)
        .map((row) => `${cell[row]} ${pilot[row]}`);
      expect(new Set(places).size).toBe(places.length);
    }
    const pilotOf = new Map();
    for (const event of events) {
      if (event.type === 'admit') pilotOf.set(event.user, event.pilot);
      for (const { user, fromPilot, pilot } of event.changes ?? []) {
        expect(fromPilot).toBe(pilotOf.get(user));
        pilotOf.set(user, pilot);
      }
    }
    expect(events.flatMap((event) => event.changes ?? []).length).toBeGreaterThan(30);
  });
});

test('the level changes live, unless the scheme needs more', () => {
  const simulation = new Simulation(worldOf({ ...SMALL, 'assignment.scheme': 'steady' }));
  const bitsOfNextFrames = () => Array.from({ length: 4 }, () => simulation.advance().frame.backhaulBits);
  expect(bitsOfNextFrames()).toEqual([null, null, null, null]);
  expect(() => simulation.set({ 'assignment.knowledge.level': 'measured' })).toThrow(/"steady" needs/);
  simulation.set({ 'assignment.knowledge.level': 'shared' });
  expect(bitsOfNextFrames()[0]).toBeGreaterThan(0);
  simulation.set({ 'assignment.knowledge.level': 'measured', 'assignment.scheme': 'local' });
  expect(bitsOfNextFrames()).toEqual([0, 0, 0, 0]);
});
