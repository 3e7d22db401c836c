import { describe, expect, test } from 'vitest';
import { Environment } from '../../src/environment/environment.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { movementOf, runOf, sitesOf, worldOf } from '../support/run.js';

const SPEED = 'users.mobility.speed_kmh';
const TRIGGER = 'handover.time_to_trigger_ms';
const stepMs = (set, imported?) => worldOf(set, imported).scenario.radio.fading_update_ms;
const drive = (speedMps, durationS) => [
  [
    [0, 100, 0],
    [durationS, 100 + speedMps * durationS, 0],
  ],
];

function updateBlocks(set) {
  const environment = new Environment(worldOf({ 'network.cells': 3, ...set }));
  const blocks = [];
  environment.updates$.subscribe(() => blocks.push(environment.clock.now()));
  environment.events$.subscribe();
  void environment.clock.runThrough(10_000);
  return blocks;
}

describe('the automatic step', () => {
  test('is a hundredth of the decorrelation distance, and shorter for a short time-to-trigger', () => {
    expect([0, 3, 30, 120, 300].map((speed) => stepMs({ [SPEED]: speed }))).toEqual([100, 100, 60, 15, 6]);
    expect(stepMs({ 'radio.shadowing.decorrelation_m': 10 })).toBe(12);
    expect([0, 100].map((ms) => stepMs({ [TRIGGER]: ms }))).toEqual([24, 37]);
  });

  test('follows the cars of a movement file, however many people stand about', () => {
    const movement = movementOf(drive(25, 10), ...Array(20).fill(drive(0, 10)));
    expect(stepMs({}, { movement })).toBe(stepMs({ [SPEED]: 90 }));
  });

  test('puts an update on each frame, a time-to-trigger before it, and at the end', () => {
    expect(updateBlocks({ duration_s: 0.25 })).toEqual([0, 40, 100, 140, 200, 240, 250]);
    const fast = updateBlocks({ duration_s: 0.1, [SPEED]: 120, [TRIGGER]: 256 });
    expect(fast).toEqual([0, 15, 29, 44, 58, 72, 86, 100]);
    expect(updateBlocks({ duration_s: 0.25, 'radio.fading_update_ms': 100 })).toEqual([0, 100, 200, 250]);
  });

  test.each([0, 40, 64, 160, 256, 640])('lets a time-to-trigger of %i ms act as itself', (triggerMs) => {
    // 37.6·log10(x/(400 − x)) passes 3 dB at this x, so the first frame in the new cell is known in closed form.
    const crossingM = 400 / (1 + 10 ** (-3 / 37.6));
    for (const speedMps of [9, 10, 11, 12, 13]) {
      const { frames } = runOf(
        { 'radio.shadowing.sigma_db': 0, [TRIGGER]: triggerMs },
        { sites: sitesOf([0, 0], [400, 0]), movement: movementOf(drive(speedMps, 15)) },
      );
      const dueMs = (1000 * (crossingM - 100)) / speedMps + triggerMs;
      expect(frames.find(({ cell }) => cell[0] === 1).block).toBe(100 * Math.ceil(dueMs / 100));
    }
  });

  test('chooses itself again after a live change, unless it was set', () => {
    const changed = (set) => new Simulation(worldOf(set)).set({ [SPEED]: 120 });
    expect(changed({})).toEqual({ [SPEED]: 120, 'radio.fading_update_ms': 15 });
    expect(changed({ 'radio.fading_update_ms': 50 })).toEqual({ [SPEED]: 120 });
    expect(changed({ 'radio.fading_update_ms': 50, 'radio.frame_ms': 100 })).toEqual({ [SPEED]: 120 });
  });
});

test('the errors in known gains do not depend on the step', () => {
  const seenAt = (ms) => {
    const seen = [];
    const assignNetwork = (network) => {
      seen.push(network.gain(0, 1));
      return network.sites.map((site) => site.users.map((user) => user.pilot));
    };
    const world = worldOf({
      duration_s: 2,
      'users.stand_still': true,
      'assignment.knowledge.error_db': 3,
      radio: { fading_update_ms: ms, frame_ms: 100 },
    });
    const simulation = new Simulation(world, { custom: { name: 'x', custom: true, assignNetwork } });
    while (simulation.advance());
    return seen;
  };
  expect(new Set(seenAt(100)).size).toBe(4);
  expect(seenAt(7)).toEqual(seenAt(100));
});

test('the warm-up covers 40 m of travel, and the usual duration makes room for it', () => {
  const timing = (set) => [worldOf(set).scenario.warmup_s, worldOf(set).scenario.duration_s];
  expect([0, 1, 3, 30, 120].map((speed) => timing({ [SPEED]: speed }))).toEqual([
    [5, 120],
    [144, 288],
    [48, 120],
    [5, 120],
    [5, 120],
  ]);
  expect(worldOf({ [SPEED]: 3, duration_s: 20 }).notes).toEqual([
    'the warm-up is cut from 48 to 10 s, half of the run',
  ]);
});

describe('keys that follow others', () => {
  const TEXTBOOK = { duration_s: 0.1, 'radio.channel_ageing': false };

  test('a shorter block spends more of itself on pilots', () => {
    const se = (blockMs) => runOf({ ...TEXTBOOK, 'radio.block_ms': blockMs }).frames[0].se[0];
    expect(se(0.25) / se(1)).toBeCloseTo((1 - 12 / 50) / (1 - 12 / 200), 6);
  });

  test('ten times the carrier loses 20 dB more', () => {
    expect(worldOf({ 'radio.carrier_ghz': 35 }).scenario.radio.path_loss.loss_at_1m_db).toBe(55.3);
    const sinrDb = (set) => runOf({ ...TEXTBOOK, ...set }).frames[0].sinrDb;
    expect(sinrDb({ 'radio.carrier_ghz': 35 })).toEqual(sinrDb({ 'radio.path_loss.loss_at_1m_db': 55.3 }));
    expect(sinrDb({ 'radio.carrier_ghz': 35 })).not.toEqual(sinrDb({}));
  });

  test.each(['uma', 'umi'])('%s follows the standard, and refuses to go outside it', (model) => {
    const under = (set, imported?) => worldOf({ 'radio.path_loss.model': model, ...set }, imported);
    expect(under({}).scenario.radio).toMatchObject({
      path_loss: { line_of_sight: 'soft' },
      shadowing: { site_correlation: 0 },
    });
    expect(() => under({ 'radio.carrier_ghz': 140 })).toThrow(/from 0.5 to 100 GHz, not at 140/);
    expect(() => under({ 'network.site_distance_m': 8000 })).toThrow(/to 5000 m between sites/);
    expect(() => under({}, { movement: movementOf(drive(30, 2000)) })).toThrow(/to 5000 m between sites/);
    expect(() => under({ 'radio.carrier_ghz': 140, 'radio.path_loss.extrapolate': true })).not.toThrow();
  });
});
