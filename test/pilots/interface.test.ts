import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { loadScenario, simulate, summarize } from '../../src/index.js';
import { tickText, runOf, worldOf, movementOf } from '../support/run.js';
import { Simulation } from '../../src/simulation/simulation.js';

const SMALL = { duration_s: 2, 'network.cells': 7 };
const PLAN = {
  duration_s: 2,
  'network.cells': 12,
  'network.pilot_plan': [
    { pilots: 6, reuse: 1 },
    { pilots: 4, reuse: 3 },
  ],
};
const records = (scheme, set = {}, onNote?) =>
  lastValueFrom(
    simulate(loadScenario('city', { ...SMALL, ...set }), { scheme, onNote }).pipe(toArray()),
  ) as Promise<any[]>;
const text = (all) =>
  JSON.stringify(all.slice(1), (key, value) => (key === 'backhaulBits' ? undefined : value));
const held = (site) => site.users.map((user) => user.pilot);
const rotated = (site) => site.users.map((user) => (user.pilot + 1) % site.pilots.length);
const later =
  (work) =>
  async (...given) => (await new Promise((resolve) => setImmediate(resolve)), work(...given));

describe('parameters', () => {
  const seenWith = async (parameters) => {
    let seen;
    const scheme = {
      parameters: { step: 1, eager: false, mode: 'a' },
      assign: (site) => ((seen = site.parameters), held(site)),
    };
    const [header] = await records(scheme, parameters);
    expect(header.scenario.assignment.parameters).toEqual(seen);
    return seen;
  };

  test('have defaults, take the type of their default, and stand in the header', async () => {
    expect(await seenWith({})).toEqual({ step: 1, eager: false, mode: 'a' });
    const set = {
      'assignment.parameters.step': '2.5',
      'assignment.parameters': { eager: 'on', mode: 'off' },
    };
    expect(await seenWith(set)).toEqual({ step: 2.5, eager: true, mode: 'off' });
  });

  test('an unknown one lists those known, and a wrong type says so', async () => {
    await expect(seenWith({ 'assignment.parameters.stpe': 1 })).rejects.toThrow(
      /Did you mean step\? .* are step, eager, mode/,
    );
    await expect(seenWith({ 'assignment.parameters.step': 'big' })).rejects.toThrow(/step: must be a number/);
    await expect(records(undefined, { 'assignment.parameters.bonus': 1 })).rejects.toThrow(
      /assignment.steady.bonus/,
    );
  });
});

test.each([
  ['in turn', {}],
  ['simultaneously', { 'assignment.timing': 'simultaneous' }],
  ['on a drop', { 'assignment.policy': 'on-drop' }],
])('an async scheme gives the run that it would give at once: %s', async (_, set) => {
  const admit = (_site, _user, free) => free.at(-1);
  const [now, waited] = await Promise.all([
    records({ assign: rotated, admit }, set),
    records({ assign: later(rotated), admit: later(admit) }, set),
  ]);
  expect(text(waited)).toBe(text(now));
});

test("an async scheme's rejection ends the run with the site and the time", async () => {
  await expect(records(() => Promise.reject(new Error('no')))).rejects.toThrow(
    /failed at site \d+, 0\.05 s: it threw: no/,
  );
});

describe('a network-wide scheme', () => {
  test('decides once a period, as all sites would from the same state', async () => {
    const timesS = [];
    const assignNetwork = ({ sites, timeS }) => (timesS.push(timeS), sites.map(rotated));
    const frames = (all) =>
      JSON.stringify(all.filter(({ type }) => type === 'frame').map(({ pilot }) => pilot));
    expect(frames(await records({ assignNetwork }))).toBe(
      frames(await records(rotated, { 'assignment.timing': 'simultaneous' })),
    );
    expect(timesS).toEqual([0.05, 0.55, 1.05, 1.55]);
  });

  test('is refused with a least gain, or with a bad result', async () => {
    const assignNetwork = ({ sites }) => sites.map((site) => (site.cell === 3 ? [] : held(site)));
    await expect(records({ assignNetwork })).rejects.toThrow(
      /for the network, 0\.05 s: for site 3 it returned 0 pilots/,
    );
    await expect(records({ assignNetwork }, { 'assignment.min_gain_percent': 1 })).rejects.toThrow(
      /whole network/,
    );
  });
});

describe('admission', () => {
  test('by a scheme that picks the cleanest free pilot is the built-in rule', async () => {
    const admit = (site, user, free) => {
      expect([user, user.pilot]).toEqual([site.users.at(-1), -1]);
      expect(site.neighbours()[0].hears).toHaveLength(site.users.length);
      return free.reduce((best, pilot) =>
        site.pilots[pilot].contamination < site.pilots[best].contamination ? pilot : best,
      );
    };
    expect(text(await records({ admit }))).toBe(text(await records(held)));
  });

  test('assignment.admission overrides any scheme', async () => {
    const drawn = await records({ admit: () => -1 }, { 'assignment.admission': 'random' });
    expect(text(drawn)).toBe(text(await records(undefined, { 'assignment.scheme': 'random' })));
    const cleanest = await records(undefined, {
      'assignment.scheme': 'random',
      'assignment.admission': 'cleanest',
    });
    expect(text(cleanest)).toBe(text(await records(held)));
  });

  test('to a pilot that is held is refused', async () => {
    await expect(records({ admit: () => 0 })).rejects.toThrow(
      /to admit a user.*returned 0, but the free pilots are 1, 2/,
    );
  });
});

describe('what a scheme can ask', () => {
  test('distances and bearings are to the nearest image, and give the path loss', async () => {
    const seen = [];
    const assignNetwork = (network) => {
      for (const { id } of network.sites.flatMap((site) => site.users))
        for (const { cell } of network.sites) {
          const [distanceM, bearingDeg] = [network.distanceM(id, cell), network.bearingDeg(id, cell)];
          expect(network.gains(id)[cell]).toBe(network.gain(id, cell));
          const lossDb = -10 * Math.log10(network.gain(id, cell) / network.power(id));
          expect(lossDb).toBeCloseTo(35.3 + 37.6 * Math.log10(Math.max(35, distanceM)), 2);
          seen.push({ cell, distanceM, bearingDeg, ...network.position(id) });
        }
      return network.sites.map(held);
    };
    const [{ sites }] = await records({ assignNetwork }, { duration_s: 0.1, 'radio.shadowing.sigma_db': 0 });
    const periodM = 250 * Math.sqrt(7);
    const jumpsM = seen.map(({ cell, distanceM, bearingDeg, xM, yM }) => {
      expect(distanceM).toBeLessThan(periodM / Math.sqrt(3) + 1e-6);
      const rad = (bearingDeg * Math.PI) / 180;
      return Math.hypot(
        sites.xM[cell] + distanceM * Math.cos(rad) - xM,
        sites.yM[cell] + distanceM * Math.sin(rad) - yM,
      ).toFixed(3);
    });
    expect(new Set(jumpsM)).toEqual(new Set(['0.000', periodM.toFixed(3)]));
  });

  test('late knowledge makes positions and all gains late, for users who come and go', () => {
    const movement = movementOf(
      [
        [
          [0, 0, 0],
          [1, 1, 0],
        ],
      ],
      [
        [
          [2, 0, 100],
          [6, 40, 70],
        ],
      ],
    );
    const seenAt = (delayMs) => {
      const seen = new Map();
      const assign = (site) => {
        const { network, timeS, users, cell } = site;
        const [{ id, gain }] = users;
        expect(network.gain(id, cell) / gain).toBeCloseTo(1, 8);
        seen.set(timeS, {
          id,
          ...network.position(id),
          ...network.velocity(id),
          beta: network.gain(id, 2) / network.power(id),
        });
        return held(site);
      };
      const world = worldOf(
        {
          'network.cells': 3,
          duration_s: 6,
          'assignment.timing': 'simultaneous',
          'radio.fading_update_ms': 100,
          'assignment.knowledge.delay_ms': delayMs,
        },
        { movement },
      );
      const simulation = new Simulation(world, { custom: { name: 'x', custom: true, assign } });
      while (simulation.advance());
      return seen;
    };
    const [now, late] = [seenAt(0).get(3), seenAt(1000).get(4)];
    expect(now).toMatchObject({
      id: 1,
      xM: expect.closeTo(10),
      yM: expect.closeTo(92.5),
      eastMps: 10,
      northMps: -7.5,
    });
    expect(late).toEqual({ ...now, beta: expect.closeTo(now.beta, 22) });
  });

  test("neighbours' users have the ids that their own sites give them, on a mixed plan too", async () => {
    let checked = 0;
    const assign = (site) => {
      for (const { cell, users } of site.neighbours()) {
        const other = site.network.sites[cell];
        const sharing = other.users.filter(({ pilot }) => other.pilotIds[pilot] === site.pilotIds[pilot]);
        expect(users.map(({ id, pilot }) => [id, pilot])).toEqual(
          sharing.map(({ id, pilot }) => [id, pilot]),
        );
        checked++;
      }
      return rotated(site);
    };
    await records(assign, { ...PLAN, duration_s: 0.5 });
    expect(checked).toBeGreaterThan(100);
  });
});

test.each([
  ['sorts its users', (site) => site.users.sort((a, b) => a.gain - b.gain)],
  ['reverses its pilots', (site) => site.pilots.reverse()],
  ['replaces its users', (site) => (site.users = site.users.toReversed())],
  ['changes a gain', (site) => (site.users[0].gain = 1)],
  ['takes a user out', (site) => site.users.pop()],
  ['sorts what a neighbour hears', (site) => site.neighbours()[0].hears.reverse()],
  ['reverses the sites', (site) => site.network.sites.reverse()],
])('a scheme that %s in place is stopped, and told to sort a copy', async (_, change) => {
  await expect(records((site) => (change(site), held(site)))).rejects.toThrow(/read-only: sort a copy/);
});

describe('a pilot plan', () => {
  test('of one group is pilots and pilot_reuse', () => {
    const [plan, keys] = [
      { 'network.pilot_plan': [{ pilots: 5, reuse: 3 }] },
      { 'network.pilots': 5, 'network.pilot_reuse': 3 },
    ].map((set) => runOf({ duration_s: 1, 'network.cells': 12, 'assignment.scheme': 'steady', ...set }));
    expect(tickText({ events: plan.events, frame: plan.frames.at(-1) })).toBe(
      tickText({ events: keys.events, frame: keys.frames.at(-1) }),
    );
  });

  test('of two keeps the rarer pilots apart, and pays for all 18', () => {
    const { frames, header } = runOf({ ...PLAN, 'users.per_cell': 12 });
    const { cell, pilot, sinrDb, se } = frames.at(-1);
    const { xM, yM } = header.sites;
    expect(Math.max(...pilot)).toBe(17);
    pilot.forEach((held, row) => {
      if (held >= 0) expect(se[row]).toBeCloseTo((1 - 18 / 200) * Math.log2(1 + 10 ** (sinrDb[row] / 10)), 4);
      const others = held < 6 ? [] : [...cell].filter((_, other) => other !== row && pilot[other] === held);
      for (const other of others)
        expect(Math.hypot(xM[other] - xM[cell[row]], yM[other] - yM[cell[row]])).toBeGreaterThan(400);
    });
  });

  test('that cannot tile the cells is refused', async () => {
    expect(() => loadScenario('city', { ...PLAN, 'network.cells': 19 })).toThrow(
      /pilot_plan: reuse 3 cannot tile 19/,
    );
    expect(() => loadScenario('city', { 'network.pilot_plan': [{ pilot: 3 }] })).toThrow(
      /pilot_plan.0.pilot: unknown key/,
    );
    expect((await lastValueFrom(simulate(loadScenario('city', PLAN)).pipe(summarize()))).cells).toBe(12);
  });
});
