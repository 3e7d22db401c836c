import { sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { makeInspector } from '../../src/simulation/inspector.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { runOf, worldOf } from '../support/run.js';

const MODELS = [
  ...['uplink', 'downlink'].flatMap((direction) => [
    { direction, sinr: 'asymptotic' },
    { direction, processing: 'zf' },
    { direction, processing: 'mr' },
    { direction, processing: 'zf', contamination: false },
    { direction, processing: 'mr', contamination: false },
    { direction, processing: 'mr', channel: 'local-scattering', contamination: false },
    { direction, processing: 'mr', channel: 'local-scattering' },
  ]),
  { processing: 'm-mmse' },
  { processing: 'm-mmse', contamination: false },
  { processing: 'm-mmse', channel: 'local-scattering', contamination: false },
  { processing: 'zf', channel: 'local-scattering' },
  { processing: 'm-mmse', channel: 'local-scattering' },
];

test.each(MODELS)("a user's three impairments add up to its SINR, also after a change: %o", async (radio) => {
  const world = worldOf({
    'network.cells': 7,
    'users.per_cell': 4,
    radio: { ...radio, channel_ageing: true },
  });
  const [simulation, inspect] = [new Simulation(world), makeInspector(world)];
  const before = await simulation.advance();
  simulation.set({ 'network.antennas': 48 });
  const after = await simulation.advance();
  const controls = after.events.filter(({ type }) => type === 'control');
  for (const [{ frame }, made] of [
    [after, controls],
    [before, []],
  ]) {
    for (const user of frame.user.filter((_, row) => frame.pilot[row] >= 0 && frame.sinrDb[row] < 200)) {
      const { noise, nonCoherent, contamination, contaminators } = inspect(frame, made).sinrCauses(user);
      expect(-10 * Math.log10(noise + nonCoherent + contamination)).toBeCloseTo(frame.sinrDb[user], 2);
      expect(sum(contaminators.map(({ relativeDb }) => 10 ** (relativeDb / 10)))).toBeCloseTo(
        contamination,
        6,
      );
    }
  }
});

test('distance is to the nearest image of the site, and power follows it by the rule of power control', () => {
  const { world, frames } = runOf({ duration_s: 0.1, 'radio.shadowing.sigma_db': 0 });
  const inspection = makeInspector(world)(frames[0], []);
  for (const user of frames[0].user.filter((_, row) => frames[0].pilot[row] >= 0)) {
    const { distanceM, powerDbm } = inspection.sinrCauses(user);
    expect(distanceM).toBeLessThan(250 / Math.sqrt(3) + 0.01);
    expect(powerDbm).toBeCloseTo(-80 + 0.8 * (35.3 + 37.6 * Math.log10(Math.max(35, distanceM))), 1);
  }
});

test('a fresh assignment gains nothing in the cell that has just re-run, and something after random pilots', () => {
  const { world, frames, events } = runOf({ duration_s: 1, 'radio.fading_update_ms': 100 });
  const inspect = makeInspector(world);
  expect(inspect(frames.at(-1), []).freshGainSe(events.at(-1).cell, 'greedy-lap')).toBe(0);
  const drawn = inspect(runOf({ duration_s: 1, 'assignment.scheme': 'random' }).frames.at(-1), []);
  expect(sum(world.layout.ids.map((_, cell) => drawn.freshGainSe(cell, 'greedy-lap')))).toBeGreaterThan(10);
  expect(drawn.freshGainSe(0, 'mine.mjs')).toBeNull();
});
