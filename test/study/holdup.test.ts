import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { hashOf, Random } from '../../src/core/random.js';
import { findingOf } from '../../src/study/holdup/finding.js';
import { estimate } from '../../src/study/holdup/half-life.js';
import { analyseHoldup, holdupMeasures } from '../../src/study/holdup/holdup.js';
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
  [{ 'assignment.scheme': 'keep' }, {}, 'no-advantage', /a re-run of keep changes nothing/],
  [{ 'users.mobility.model': 'static' }, {}, 'no-movement', /nobody moves, and 100%/],
  [{ 'users.mobility.speed_kmh': 0.1 }, {}, 'run-too-short', /too short/],
  [{}, { windowS: 0.1 }, 'window-too-short', /window ends/],
])('an undefined half-life says why: %j', async (set, options, because, sentence) => {
  const result = await holdupOf(
    { duration_s: 6, 'assignment.scheme': 'harmonic', ...set },
    { starts: 10, ...options },
  );
  expect(result).toMatchObject({ half_life_s: null, half_life_m: null, undefined_because: because });
  expect(findingOf(result)).toMatch(sentence);
});

test.each(['p5-se', 'min-sinr'])('the curve can follow %s', async (measure) => {
  const { curve } = await holdupOf({ 'assignment.scheme': 'steady', 'network.pilots': 16 }, { measure });
  expect(curve[0].low).toBeGreaterThan(0);
  expect(curve.at(-1).advantage).toBeLessThan(curve[0].advantage / 2);
});

const FAST = { 'users.mobility.speed_kmh': 120, 'network.cells': 7, duration_s: 6, warmup_s: 1 };

test('both networks admit by one rule, so the advantage goes and only the level differs', async () => {
  const options = { starts: 10, windowS: 4 };
  const own = await holdupOf(FAST, options);
  const drawn = await holdupOf({ ...FAST, 'assignment.holdup_admission': 'random' }, options);
  expect([own.admission, drawn.admission]).toEqual(['cleanest', 'random']);
  expect(findingOf(own)).toContain('entering users take the cleanest free pilot');
  for (const { curve } of [own, drawn]) expect(curve.at(-1).low).toBeLessThan(0);
  const level = ({ curve }) => mean(curve.map((point) => point.twin));
  expect(level(own)).toBeGreaterThan(level(drawn));
});

test.each([{}, { 'radio.fading_update_ms': 40 }])(
  'the first start is the same whatever the window, under the step %j',
  async (step) => {
    const startOf = async (windowS) =>
      (
        await holdupOf(
          { ...FAST, 'users.mobility.speed_kmh': 30, duration_s: 30, ...step },
          { starts: 2, windowS },
        )
      ).curve[0];
    expect(await startOf(20)).toEqual(await startOf(5));
  },
);

test('a step that is set is not refined for a narrow window', async () => {
  const { curve } = await holdupOf({ ...FAST, 'radio.fading_update_ms': 40 }, { starts: 2, windowS: 0.2 });
  expect(curve.map((point) => point.time_s)).toEqual([0, 0.04, 0.08, 0.12, 0.16, 0.2]);
});

test('a delay before decisions take effect does not make all cells decide at once', async () => {
  // Cells that decide together under greedy-lap all take the same clean pilots, which is worse than no re-run.
  const set = { ...FAST, 'network.cells': 19, duration_s: 2, 'assignment.switch_delay_ms': 250 };
  const { curve } = await holdupOf(set, { starts: 6, windowS: 0.5 });
  expect(curve[0].low).toBeGreaterThan(0);
});

test('monte-carlo is refused', async () => {
  await expect(holdupOf({ 'radio.sinr': 'monte-carlo' })).rejects.toThrow(/single instants.*closed-form/);
});

test("a scheme's admit decides in the twin too, on an instance that never re-runs", async () => {
  const instances = [];
  const loadCustom = async () => {
    const calls = { assign: 0, admit: 0 };
    instances.push(calls);
    return {
      name: 'mine',
      custom: true,
      assign: (site) => (calls.assign++, site.users.map((user) => user.pilot)),
      admit: (_site, _user, free) => (calls.admit++, free.at(-1)),
    };
  };
  const { admission, curve } = await holdupOf(FAST, { loadCustom, starts: 1, windowS: 1 });
  expect(admission).toBe('scheme');
  expect(instances.filter(({ assign, admit }) => assign === 0 && admit > 0)).toHaveLength(1);
  expect(curve.map((point) => point.advantage)).toEqual(curve.map(() => 0));
});

test('runs in one pass have the hold-up that each has alone', { tags: 'slow' }, async () => {
  const worlds = [
    { 'assignment.scheme': 'harmonic' },
    { 'assignment.scheme': 'keep', 'network.pilots': 16 },
    { 'assignment.period_ms': 100 },
  ].map((set) => worldOf({ ...FAST, 'users.per_cell': 4, ...set }));
  const together = await holdupMeasures(worlds);
  for (const [i, world] of worlds.entries()) expect(await holdupMeasures([world])).toEqual([together[i]]);
  expect(together[0].half_life_m).toBeGreaterThan(0);
});

test('a dearer change makes a longer period best, over several seeds', { tags: 'slow' }, async () => {
  const set = (outageMs) => ({ 'network.cells': 7, duration_s: 12, 'assignment.switch_outage_ms': outageMs });
  const [cheap, dear] = await Promise.all([0.01, 40].map((ms) => holdupOf(set(ms), { starts: 2 })));
  expect(dear.recommended_period_ms ?? Infinity).toBeGreaterThan(cheap.recommended_period_ms);
  expect(cheap.recommended_period_ms_low).toBeLessThanOrEqual(cheap.recommended_period_ms);
  expect(cheap.recommended_period_ms_high).toBeGreaterThanOrEqual(cheap.recommended_period_ms);
  expect(dear.periods[0].net_less_best_high).toBeLessThan(0);
  const seeds = [1, ...[1, 2, 3, 4].map((index) => hashOf(1, index, 0))];
  const direct = seeds.map((seed) => runOf({ ...set(40), seed }).summary.net_cell_se_mean);
  expect(dear.periods.find((row) => row.period_ms === 500).net_cell_se_mean).toBeCloseTo(mean(direct), 5);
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
