import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { loadInputs, makeWorld } from '../../src/environment/world.js';
import { whyIdle } from '../../src/scenario/idle-keys.js';
import { loadScenario } from '../../src/scenario/load.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { pilotdrift, tempFolder } from '../support/cli.js';
import { tickText } from '../support/run.js';

const SMALL = { duration_s: 1, 'network.cells': 3, 'users.per_cell': 4 };

async function ticksOf(set) {
  const scenario = loadScenario({}, { ...SMALL, ...set });
  const simulation = new Simulation(makeWorld(scenario, await loadInputs(scenario)));
  const texts = [];
  for (let tick; (tick = await simulation.advance());) texts.push(tickText(tick));
  return texts;
}

const TEXTBOOK = { 'radio.channel_ageing': false };
const FILE = { 'movement.file': packagePath('test/fixtures/input/scheduled-jump.ns_movements') };

test.each([
  ['users.mobility.speed_kmh', 90, FILE, {}],
  ['users.per_cell', 2, FILE, {}],
  ['users.mobility.speed_kmh', 90, { 'users.mobility.model': 'static' }, {}],
  [
    'users.mobility.speed_kmh',
    90,
    { 'users.groups': [{ mobility: { speed_kmh: 5 } }] },
    { 'users.groups': [{}] },
  ],
  ['users.mobility.pause_s', 100, {}, { 'users.groups': [{}, { mobility: { model: 'random-waypoint' } }] }],
  ['radio.carrier_ghz', 28, { ...TEXTBOOK, 'radio.path_loss.loss_at_1m_db': 30 }, TEXTBOOK],
  ['radio.path_loss.exponent', 3, { 'radio.path_loss.model': 'uma' }, {}],
  ['radio.path_loss.line_of_sight', 'hard', {}, { 'radio.path_loss.model': 'umi' }],
  ['radio.downlink_power_dbm', 0, {}, { 'radio.direction': 'downlink' }],
  ['radio.ageing_delay_ms', 3, TEXTBOOK, {}],
  ['handover.hysteresis_db', 0, { 'users.confine': true }, { 'users.mobility.speed_kmh': 200 }],
  ['assignment.period_ms', 100, { 'assignment.policy': 'never' }, {}],
  ['assignment.steady.bonus', 0, {}, { 'assignment.scheme': 'steady', 'network.pilots': 5 }],
])('%s=%s is called idle just where it changes nothing: %j', async (key, value, idle, active) => {
  const why = (set) => {
    const scenario = loadScenario({}, { ...SMALL, ...set, [key]: value });
    return whyIdle(scenario, key, [scenario.assignment.scheme]);
  };
  expect(why(idle)).toEqual(expect.any(String));
  expect(await ticksOf({ ...idle, [key]: value })).toEqual(await ticksOf(idle));
  expect(why(active)).toBeNull();
  expect(await ticksOf({ ...active, [key]: value })).not.toEqual(await ticksOf(active));
});

test('an idle key is refused on the command line and in a study, and allowed in a scenario file', () => {
  const cwd = tempFolder({
    'still.yaml': 'duration_s: 1\nusers: { mobility: { model: static, speed_kmh: 50 } }',
    'study.yaml': 'scenario: still.yaml\nvary:\n  users.mobility.speed_kmh: [3, 30]',
  });
  const refusal = /users.mobility.speed_kmh can have no effect here: the mobility model is static/;
  expect(pilotdrift(['still.yaml', '--json'], { cwd }).status).toBe(0);
  expect(pilotdrift(['still.yaml', '--set', 'users.mobility={speed_kmh: 3}'], { cwd }).stderr).toMatch(
    refusal,
  );
  const { stderr } = pilotdrift(['study', 'study.yaml', '--out', 'out'], { cwd });
  expect(stderr).toMatch(refusal);
  expect(stderr).toMatch(/study.yaml:3/);
});
