import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SCHEME_NAMES } from '../../src/schemes/built-in.js';
import { makeWorld } from '../../src/environment/world.js';
import { movementOf, runOf, sitesOf, worldOf } from '../support/run.js';

const ofType = (events, type) => events.filter((event) => event.type === type);

test('no cell ever gives one pilot to two users, and the events account for every frame', () => {
  const scenarios = fc.record({
    seed: fc.nat(1000),
    'assignment.scheme': fc.constantFrom(...SCHEME_NAMES),
    'assignment.timing': fc.constantFrom('staggered', 'simultaneous'),
    'assignment.policy': fc.constantFrom('periodic', 'on-handover', 'on-drop'),
    'assignment.period_ms': fc.constantFrom(30, 250),
    'assignment.knowledge.error_db': fc.constantFrom(0, 4),
    'network.pilots': fc.integer({ min: 1, max: 6 }),
    'network.pilot_reuse': fc.constantFrom(1, 3, 7),
    'radio.nearby_sites': fc.constantFrom(16, 'all'),
    'handover.time_to_trigger_ms': fc.constantFrom(0, 160),
  });
  const base = { duration_s: 2, 'network.cells': 21, 'users.per_cell': 4, 'users.mobility.speed_kmh': 200 };
  fc.assert(
    fc.property(scenarios, (set) => {
      const { frames, events, world } = runOf({ ...base, ...set });
      const pilots = set['network.pilots'];
      const state = new Map<number, { cell: number; pilot: number }>();
      let next = 0;
      for (const frame of frames) {
        for (; next < events.length && events[next].block <= frame.block; next++) {
          const event = events[next];
          if (event.type === 'arrive' || event.type === 'handover')
            state.set(event.user, { cell: event.cell, pilot: -1 });
          for (const { user, pilot } of event.type === 'admit' ? [event] : (event.changes ?? []))
            state.get(user).pilot = pilot;
          const held = [...state.values()]
            .filter(({ cell, pilot }) => cell === event.cell && pilot >= 0)
            .map(({ pilot }) => pilot);
          if (new Set(held).size < held.length) throw new Error(`a shared pilot at block ${event.block}`);
          if (
            held.some(
              (pilot) =>
                Math.floor(pilot / pilots) !== world.layout.reuseSet(event.cell, set['network.pilot_reuse']),
            )
          )
            throw new Error("another group's pilot");
        }
        const users = [...frame.user].map((user) => state.get(user));
        expect(users.map(({ cell, pilot }) => `${cell}:${pilot}`).join()).toBe(
          [...frame.cell].map((cell, row) => `${cell}:${frame.pilot[row]}`).join(),
        );
        const waitsInVain = users.some(
          ({ cell, pilot }) =>
            pilot < 0 && users.filter((other) => other.cell === cell && other.pilot >= 0).length < pilots,
        );
        expect(waitsInVain).toBe(false);
        expect([...frame.sinrDb, ...frame.se].every(Number.isFinite)).toBe(true);
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('the scheme, its timing and its knowledge leave every path and handover as it was', () => {
  const worldSeen = (set) => {
    const { frames, events } = runOf({ duration_s: 10, ...set });
    return {
      handovers: ofType(events, 'handover'),
      places: frames.map((frame) => [frame.xM, frame.yM, frame.cell].join()),
    };
  };
  const usual = worldSeen({});
  expect(usual.handovers.length).toBeGreaterThan(50);
  for (const scheme of ['random', 'spa', 'greedy-lap-mutual', 'steady'])
    expect(worldSeen({ 'assignment.scheme': scheme })).toEqual(usual);
  expect(
    worldSeen({ assignment: { timing: 'simultaneous', knowledge: { delay_ms: 300, error_db: 2 } } }),
  ).toEqual(usual);
});

describe('two sites 400 m apart, without shadowing', () => {
  const sites = sitesOf([0, 0], [400, 0]);
  const run = (set, ...followers) =>
    runOf(
      { 'radio.shadowing.sigma_db': 0, 'radio.fading_update_ms': 100, warmup_s: 0, ...set },
      { sites, movement: movementOf(...followers) },
    );
  const stand = (xM, fromS, toS) => [
    [
      [fromS, xM, 0],
      [toS, xM, 0],
    ],
  ];

  test('handover comes a time-to-trigger after the first update past the hysteresis', () => {
    // 37.6·log10(x/(400 − x)) > 3 from x = 218.3 m, which is 11.83 s in.
    const { events } = run({}, [
      [
        [0, 100, 0],
        [20, 300, 0],
      ],
    ]);
    expect(ofType(events, 'handover')).toEqual([
      { type: 'handover', block: 11_900 + 160, user: 0, fromCell: 0, cell: 1, pingPong: false },
    ]);
  });

  test.each([
    [0.1, []],
    [0.5, [false, true]],
    [1.5, [false, false]],
  ])('a visit of %d s to the other cell gives the ping-pongs %j', (visitS, pingPongs) => {
    const path = [
      [0, 100, 0],
      [0.95, 100, 0],
      [0.95, 300, 0],
      [0.95 + visitS, 300, 0],
      [0.95 + visitS, 100, 0],
      [4, 100, 0],
    ];
    expect(ofType(run({}, [path]).events, 'handover').map((event) => event.pingPong)).toEqual(pingPongs);
  });

  test('users wait for a pilot with SE 0, first come first served', () => {
    const { events, frames, summary } = run(
      { 'network.pilots': 1 },
      stand(50, 0, 1),
      stand(60, 0.5, 3),
      stand(70, 0.25, 2),
    );
    expect(ofType(events, 'admit').map(({ user, block }) => [user, block])).toEqual([
      [0, 0],
      [2, 1001],
      [1, 2001],
    ]);
    expect([...frames[7].se].map((se) => se > 0)).toEqual([true, false, false]);
    expect(summary.unserved_fraction).toBeCloseTo(24 / 54, 7);
  });

  test('an entering user takes the cleanest free pilot', () => {
    const { events } = run(
      { 'network.pilots': 2, 'assignment.policy': 'never' },
      stand(210, 0, 2),
      stand(390, 0, 2),
      stand(100, 1, 2),
    );
    const [edge, centre, late] = ofType(events, 'admit');
    expect([edge.pilot, centre.pilot, late.pilot]).toEqual([0, 1, 1]);
  });

  test('a path is absent during a gap, and counts once', () => {
    const { frames, summary } = run({}, [...stand(50, 0, 1), ...stand(350, 2, 3)]);
    expect([10, 11, 19, 20, 30].map((i) => [...frames[i].cell])).toEqual([[0], [], [], [1], [1]]);
    expect(summary).toMatchObject({ users: 1, handovers_per_user_s: 0 });
  });

  test.each([
    ['uplink', 0],
    ['downlink', 0],
    ['uplink', 10],
    ['downlink', 10],
  ])('SINR from first principles: %s, ageing at %d m/s', (direction, speedMps) => {
    const set = {
      'radio.direction': direction,
      'radio.processing': 'mr',
      'network.pilots': 1,
      'radio.channel_ageing': true,
      'radio.ageing_delay_ms': 1,
    };
    const [frame] = run(
      set,
      [
        [
          [0, 100, 0],
          [1, 100 + speedMps, 0],
        ],
      ],
      stand(250, 0, 1),
    ).frames;
    const x = (2 * Math.PI * speedMps * 3.5e6) / 299_792_458;
    const aged = (1 - x ** 2 / 4 + x ** 4 / 64 - x ** 6 / 2304) ** 2;
    const lossDb = (distanceM) => 35.3 + 37.6 * Math.log10(distanceM);
    const beta = (distanceM) => 10 ** (-lossDb(distanceM) / 10);
    const overNoise = (powerDbm) => 10 ** ((powerDbm + 174 - 10 * Math.log10(20e6) - 7) / 10);
    const [p, other] = [100, 150].map((distanceM) => overNoise(Math.min(23, -80 + 0.8 * lossDb(distanceM))));
    const [own, foreign] = [p * beta(100), other * beta(250)];
    const [q, qForeign] = [aged * own, foreign].map((g) => g / (1 + own + foreign));
    const qFar = (aged * p * beta(300)) / (1 + p * beta(300) + other * beta(150));
    const rho = overNoise(46);
    const sinr =
      direction === 'uplink'
        ? (100 * own * q) / (1 + own + foreign + 100 * foreign * qForeign)
        : (100 * rho * beta(100) * q) / (1 + rho * (beta(100) + beta(300)) + 100 * rho * beta(300) * qFar);
    expect(frame.sinrDb[0]).toBeCloseTo(10 * Math.log10(sinr), 3);
    expect(frame.se[0]).toBeCloseTo((199 / 200) * Math.log2(1 + sinr), 3);
  });

  test('a site with late knowledge reacts that much later', () => {
    // The two users of cell 0 swap which is the stronger at 5.05 s.
    const followers = [
      [
        [
          [0, -49.5, 0],
          [10, -149.5, 0],
        ],
      ],
      stand(100, 0, 10),
      stand(220, 0, 10),
      stand(380, 0, 10),
    ];
    const swapBlocks = (delay_ms) =>
      ofType(
        run(
          {
            'network.pilots': 2,
            assignment: { period_ms: 100, knowledge: { delay_ms } },
            'radio.uplink_power.compensation': 0,
            'radio.uplink_power.p0_dbm': 20,
          },
          ...followers,
        ).events,
        'rerun',
      )
        .filter(({ cell, block, changes }) => cell === 0 && block > 1000 && changes.length > 0)
        .map(({ block }) => block);
    expect([swapBlocks(0)[0], swapBlocks(700)[0]]).toEqual([5100, 5800]);
  });

  test('movement beyond all sites gets a warning', () => {
    expect(run({}, stand(50, 0, 1), stand(9400, 0, 1)).world.notes).toEqual([
      'warning: 50% of the movement lies outside all coverage, up to 9000 m from the nearest site',
    ]);
  });
});

test('errors in what sites see change their choices, never the SINR of given pilots', () => {
  const frames = (scheme, error_db) =>
    runOf({ duration_s: 1, assignment: { scheme, knowledge: { error_db } } }).frames.at(-1);
  expect(frames('random', 6).sinrDb).toEqual(frames('random', 0).sinrDb);
  expect(frames('spa', 6).pilot).not.toEqual(frames('spa', 0).pilot);
});

test('staggered sites have their own phases, and simultaneous ones decide from the same old state', () => {
  const reruns = (timing) => ofType(runOf({ duration_s: 2, 'assignment.timing': timing }).events, 'rerun');
  const staggered = reruns('staggered');
  expect(new Set(staggered.map(({ block }) => block % 500)).size).toBeGreaterThan(3);
  const blocks = staggered.filter(({ cell }) => cell === 4).map(({ block }) => block);
  expect(blocks.slice(0, 4).map((block) => block - blocks[0])).toEqual([0, 500, 1000, 1500]);

  // Two cells, one user each, on the same pilot: deciding at once, both flee to the other pilot for ever.
  const imported = {
    sites: sitesOf([0, 0], [400, 0]),
    movement: movementOf(
      [
        [
          [0, 50, 0],
          [3, 50, 0],
        ],
      ],
      [
        [
          [0, 350, 0],
          [3, 350, 0],
        ],
      ],
      [
        [
          [0, 40, 0],
          [0.2, 40, 0],
        ],
      ],
    ),
  };
  const changes = (timing) =>
    runOf({ 'network.pilots': 2, 'radio.shadowing.sigma_db': 0, 'assignment.timing': timing }, imported)
      .summary.reassignments_per_user_s;
  expect([changes('staggered'), changes('simultaneous')]).toEqual([0, 2]);
});

test('reuse pays for its longer pilots', () => {
  const [frame] = runOf({ duration_s: 0.1, network: { cells: 21, pilot_reuse: 7 } }).frames;
  expect(frame.se[0] / Math.log2(1 + 10 ** (frame.sinrDb[0] / 10))).toBeCloseTo(1 - 84 / 200, 5);
});

test('confined users never hand over, so each cell keeps its K', () => {
  const { summary } = runOf({ duration_s: 20, 'users.confine': true });
  expect(summary.handovers_per_user_s).toBe(0);
  expect(new Set(summary.per_cell.map((cell) => cell.users_mean))).toEqual(new Set([8]));
});

test('the grid is widened to cover the movement, and a world is the same when made again', () => {
  const corners = [
    [0, 5000, 5000],
    [100, 8000, 5000],
    [200, 8000, 7000],
    [300, 5000, 7000],
  ];
  const world = worldOf({}, { movement: movementOf([corners]) });
  expect(corners.every(([, xM, yM]) => world.layout.area.contains(xM, yM))).toBe(true);
  expect(world.notes[0]).toMatch(/widened from 250 m to \d+ m/);
  expect(world.scenario).toMatchObject({ duration_s: 300, network: { wrap_around: false } });
  expect(makeWorld(world.scenario, world.imported).layout.xM).toEqual(world.layout.xM);
});
