import { expect, test } from 'vitest';
import { makeWorld } from '../../src/environment/world.js';
import { loadScenario } from '../../src/scenario/load.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { tickText, worldOf } from '../support/run.js';
import { IMPORTED } from '../support/trace.js';

const NO_FILES = { movement: null, sites: null };

test.each([
  [{}, NO_FILES],
  [{ 'radio.path_loss.model': 'umi', 'network.sectors': 3, 'network.cells': 21 }, NO_FILES],
  [{ 'network.cells': 169, 'users.per_cell': 0.2 }, NO_FILES],
  [{ 'radio.sinr': 'monte-carlo', 'radio.direction': 'downlink', 'network.cells': 3 }, NO_FILES],
  [{ 'assignment.scheme': 'random' }, IMPORTED],
])("a header's scenario has no auto, and gives the same run: %j", (set, imported) => {
  const first = new Simulation(worldOf({ duration_s: 0.2, ...set }, imported));
  expect(JSON.stringify(first.header.scenario)).not.toContain('"auto"');
  const again = new Simulation(makeWorld(loadScenario(first.header.scenario), imported));
  for (let tick; (tick = first.advance());) expect(tickText(again.advance())).toBe(tickText(tick));
});
