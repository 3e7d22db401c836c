import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { Random } from '../../src/core/random.js';
import { findingOf } from '../../src/study/holdup/finding.js';
import { estimate } from '../../src/study/holdup/half-life.js';
import { analyseHoldup } from '../../src/study/holdup/holdup.js';
import { pilotdrift, tempFolder } from '../support/cli.js';
import { runOf, worldOf } from '../support/run.js';

const holdupOf = (set, options = {}) =>
  analyseHoldup(worldOf({ duration_s: 20, ...set }), { starts: 20, ...options });

test("an exponential's half-life is found, and its interval holds the true one 19 times in 20", () => {
  const random = new Random(1, 'curves');
  const steps = [...Array(41).keys()];
  let held = 0;
  for (let round = 0; round < 400; round++) {
    const batches = Array.from({ length: 12 }, () => {
      const [offset, size] = [0.08 * random.normal(), 1 + 0.1 * random.normal()];
      const twin = steps.map(() => 5 + random.normal());
      return {
        starts: 1,
        twin,
        held: steps.map((step) => twin[step] + size * 2 ** (-step / 10) + offset),
        travelledM: steps,
      };
    });
    const { halfLife, halfLifeLow, halfLifeHigh } = estimate(batches);
    expect(Math.abs(halfLife - 10)).toBeLessThan(1.6);
    held += Number(halfLifeLow <= 10 && halfLifeHigh >= 10);
  }
  expect(Math.abs(held / 400 - 0.95)).toBeLessThan(0.035);
});

test('the half-life is a distance of 6 to 25 m, whatever the speed', { tags: 'slow' }, async () => {
  const results = await Promise.all(
    [3, 30, 120].map((speedKmh) =>
      holdupOf({ 'users.mobility.speed_kmh': speedKmh, duration_s: 70 }, { starts: 40 }),
    ),
  );
  const metres = results.map((result) => result.half_life_m);
  expect(Math.min(...metres)).toBeGreaterThan(6);
  expect(Math.max(...metres)).toBeLessThan(Math.min(25, 2 * Math.min(...metres)));
  const { handovers_per_user_s: rate } = runOf({ duration_s: 70 }).summary;
  expect(results[1].handovers_per_half_life).toBeCloseTo(results[1].half_life_s * rate, 6);
  expect(results[0].half_life_m / results[0].half_life_s / (3 / 3.6)).toBeCloseTo(1, 1);
});

test('self-inflicted churn is that of the same run standing still', async () => {
  const [moving, still] = [false, true].map(
    (stand) => runOf({ duration_s: 20, 'users.stand_still': stand }).summary.reassignments_per_user_s,
  );
  const result = await holdupOf({}, { starts: 2 });
  expect(result.self_inflicted_per_user_s).toBe(still);
  expect(result.movement_driven_per_user_s).toBeCloseTo(moving - still, 7);
});

test.each([
  [{ 'assignment.scheme': 'random' }, {}, 'no-advantage', /random has no advantage/],
  [{ 'users.mobility.model': 'static' }, {}, 'no-movement', /nobody moves, and 100%/],
  [{ 'users.mobility.speed_kmh': 0.1 }, {}, 'run-too-short', /too short/],
  [{}, { windowS: 0.1 }, 'window-too-short', /window ends/],
])('an undefined half-life says why: %j', async (set, options, because, sentence) => {
  const result = await holdupOf({ duration_s: 12, ...set }, { starts: 10, ...options });
  expect(result).toMatchObject({ half_life_s: null, half_life_m: null, undefined_because: because });
  expect(findingOf(result)).toMatch(sentence);
});

test.each(['p5-se', 'min-sinr'])('the curve can follow %s', async (measure) => {
  const { curve } = await holdupOf({ 'assignment.scheme': 'steady', 'network.pilots': 16 }, { measure });
  expect(curve[0].low).toBeGreaterThan(0);
  expect(curve.at(-1).advantage).toBeLessThan(curve[0].advantage / 2);
});

test('a held assignment can keep its admission rule, and then keeps part of its advantage', async () => {
  const options = { starts: 10, windowS: 4 };
  const set = { 'users.mobility.speed_kmh': 120, duration_s: 10 };
  const drawn = await holdupOf(set, options);
  const own = await holdupOf({ ...set, 'assignment.holdup_admission': 'own' }, options);
  expect([drawn.admission, own.admission]).toEqual(['random', 'cleanest']);
  expect(findingOf(drawn)).toContain('entering users draw a free pilot');
  expect(findingOf(own)).toContain('entering users take the cleanest free pilot');
  expect(own.curve.map((point) => point.random)).toEqual(drawn.curve.map((point) => point.random));
  expect(drawn.curve.at(-1).low).toBeLessThan(0);
  expect(own.curve.at(-1).low).toBeGreaterThan(0);
});

test("a scheme's admit decides during a hold only if it is kept", async () => {
  const admitted = async (rule) => {
    let count = 0;
    const custom = {
      name: 'mine',
      assign: (site) => site.users.map((user) => user.pilot),
      admit: (_site, _user, free) => (count++, free[0]),
    };
    const set = { 'assignment.holdup_admission': rule, 'network.cells': 7, duration_s: 10 };
    const { admission } = await holdupOf(set, { nextCustom: async () => custom, starts: 2, windowS: 4 });
    return { admission, count };
  };
  const [drawn, own] = [await admitted('random'), await admitted('own')];
  expect([drawn.admission, own.admission]).toEqual(['random', 'scheme']);
  expect(own.count).toBeGreaterThan(drawn.count);
});

test('a dearer change makes a longer period best', async () => {
  const [cheap, dear] = await Promise.all(
    [0.01, 40].map((outageMs) => holdupOf({ 'assignment.switch_outage_ms': outageMs }, { starts: 2 })),
  );
  expect(dear.recommended_period_ms).toBeGreaterThan(cheap.recommended_period_ms);
  const direct = runOf({
    duration_s: 20,
    'assignment.switch_outage_ms': 40,
    'assignment.period_ms': dear.recommended_period_ms,
  });
  expect(Math.max(...dear.periods.map((row) => row.net_cell_se_mean))).toBe(direct.summary.net_cell_se_mean);
});

test(
  "the command draws the curve, ends with its finding, and writes figures, also for a user's scheme",
  { tags: 'slow' },
  () => {
    const out = join(tempFolder(), 'out');
    const scheme = packagePath('scenarios/schemes/rescue.mjs');
    const { stdout, stderr } = pilotdrift([
      'holdup',
      '--scheme',
      scheme,
      '--duration',
      '20',
      '--starts',
      '20',
      '--out',
      out,
    ]);
    expect(stdout).toMatch(/┤.*[⠁-⣿][^]*self-inflicted[^]*A fresh rescue.mjs assignment gains/);
    expect(stderr).toBe(`note: wrote the figures, CSV and JSON to ${out}\n`);
    expect(readdirSync(out)).toEqual(
      expect.arrayContaining(['curve.svg', 'curve.png', 'curve.csv', 'churn.png', 'holdup.json']),
    );
  },
);
