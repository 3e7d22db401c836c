import { expect, test } from 'vitest';
import { Environment } from '../../src/environment/environment.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { runOf, tickText, worldOf } from '../support/run.js';

test('runs that share an environment are the runs that each would be alone', () => {
  const common = { duration_s: 4, 'radio.channel_ageing': true, 'assignment.knowledge.error_db': 2 };
  const worlds = [
    { 'assignment.scheme': 'steady', 'network.pilots': 7 },
    { 'assignment.policy': 'on-drop', 'radio.direction': 'downlink' },
    { 'assignment.scheme': 'random', 'network.pilots': 20, 'radio.sinr': 'asymptotic' },
  ].map((set) => worldOf({ ...common, ...set }));
  const environment = new Environment(worlds[0], [7, 12, 20]);
  const pairs = worlds.map((world) => [new Simulation(world, { environment }), new Simulation(world)]);
  for (let tick = 0; tick <= 40; tick++)
    for (const [shared, alone] of pairs) expect(tickText(shared.advance())).toBe(tickText(alone.advance()));
});

test("a scheme's error stops its own run for good, and no other", () => {
  const world = worldOf({ duration_s: 1, 'radio.fading_update_ms': 100 });
  const environment = new Environment(world, [12, 12]);
  const broken = new Simulation(world, {
    environment,
    custom: { name: 'x', custom: true, assign: () => [] },
  });
  const [sound, alone] = [new Simulation(world, { environment }), new Simulation(world)];
  for (let tick = 0; tick <= 10; tick++) {
    expect(() => broken.advance()).toThrow(/failed at site \d+, 0 s/);
    expect(tickText(sound.advance())).toBe(tickText(alone.advance()));
  }
});

test.each([
  ['uma', 21.975795],
  ['umi', 20.968455],
])('with the settings of the changelog, %s has the cell SE that 0.2.0 gave', (model, cellSe) => {
  const radio = {
    channel_ageing: false,
    fading_update_ms: 100,
    path_loss: { model, line_of_sight: 'hard', sight_field: 'smooth' },
    shadowing: { site_correlation: 0.5 },
  };
  expect(runOf({ duration_s: 3, radio }).summary.cell_se_mean).toBe(cellSe);
});
