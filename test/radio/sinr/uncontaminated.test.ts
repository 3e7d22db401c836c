import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { ClosedFormModel } from '../../../src/radio/sinr/closed-form-model.js';
import { gramDraw } from '../../../src/radio/sinr/monte-carlo/gram-draw.js';
import { withoutContamination } from '../../../src/radio/sinr/monte-carlo/block-sinr.js';
import { literalDraw } from './literal-draw.js';
import { loadScenario } from '../../../src/scenario/load.js';
import { runOf } from '../../support/run.js';
import { holdersOf, momentSinr, unevenNetwork } from './monte-carlo-support.js';

const BOUND = { 'radio.contamination': false };
const SMALL = {
  'network.cells': 3,
  'network.antennas': 32,
  'network.pilots': 6,
  'users.per_cell': 3,
  duration_s: 1,
};
const SCATTERING = { 'radio.channel.model': 'local-scattering' };

test.each([
  ['mr', gramDraw],
  ['zf', gramDraw],
  ['zf', literalDraw],
] as const)('the closed forms for %s are the moments of drawn channels', (processing, makeDraw) => {
  const receivedPower = unevenNetwork(true);
  const { cell, load, maxUsers } = receivedPower.allocation;
  const receiver = { antennas: 10, processing };
  const draw = makeDraw(receiver);
  const literal = makeDraw === literalDraw;
  const drawn = momentSinr(
    receivedPower,
    (linked, random) => {
      // Back into the order of `linked`.
      const alone = withoutContamination(linked);
      const { energy, response } = draw(alone, random);
      const size = 2 * linked.served.length;
      const ordered = new Float64Array(linked.user.length * size);
      alone.user.forEach((userIndex, i) =>
        ordered.set(response.subarray(i * size, (i + 1) * size), linked.user.indexOf(userIndex) * size),
      );
      return { energy, response: ordered };
    },
    Float64Array.from(cell, (site) => 6 / load[site]),
    literal ? 1000 : 8000,
    new Random(1, 'draws'),
  );
  for (const direction of ['uplink', 'downlink']) {
    const keys = { direction, contamination: false };
    const setup: any = { keys, receivedPower, receiver, sitePower: 6, userOf: new Int32Array(maxUsers) };
    const sinr = new ClosedFormModel(setup, receiver).sinr();
    for (const user of holdersOf(receivedPower))
      expect(Math.abs(drawn[direction][user] / sinr[user] - 1)).toBeLessThan(literal ? 0.15 : 0.05);
  }
});

test.each([
  {},
  { 'radio.processing': 'mr', 'radio.direction': 'downlink' },
  { 'radio.direction': 'downlink', 'radio.channel_ageing': true },
  { 'radio.processing': 'm-mmse' },
  { ...SCATTERING },
  { ...SCATTERING, 'radio.processing': 'm-mmse' },
  { ...SCATTERING, 'radio.processing': 'mr', 'radio.direction': 'downlink' },
])('it is what no sharing gives, and no scheme changes it: %j', (set) => {
  const se = (more) => runOf({ ...SMALL, ...set, ...more }).summary.cell_se_mean;
  const apart = { 'network.pilot_reuse': 3 };
  expect(se({ ...apart, ...BOUND })).toBeCloseTo(se(apart), 4);
  expect(se({ ...BOUND, 'assignment.scheme': 'random' })).toBeCloseTo(se(BOUND), 4);
  expect(se(BOUND)).toBeGreaterThan(se({}));
});

test('with many antennas, monte-carlo gains as much from it as the closed form does', () => {
  const crowded = { ...SMALL, 'network.antennas': 10_000, 'radio.processing': 'mr', 'users.per_cell': 6 };
  const [closed, drawn] = ['closed-form', 'monte-carlo'].map((sinr) => {
    const se = (more) => runOf({ ...crowded, 'radio.sinr': sinr, ...more }).summary.cell_se_mean;
    return se(BOUND) / se({});
  });
  expect(closed).toBeGreaterThan(1.1);
  expect(Math.abs(drawn - closed)).toBeLessThan(0.03);
});

test('with the asymptotic SINR it is refused', () => {
  expect(() => loadScenario('city', { ...BOUND, 'radio.sinr': 'asymptotic' })).toThrow(
    /every SINR is infinite/,
  );
});
