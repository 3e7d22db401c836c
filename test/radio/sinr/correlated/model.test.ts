import { sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { fromDb } from '../../../../src/core/units.js';
import { receiverOf } from '../../../../src/environment/radio-setup.js';
import { RadioState } from '../../../../src/environment/radio-state.js';
import { expectedRateAt } from '../../../../src/pilots/expected-rate.js';
import { PilotState } from '../../../../src/pilots/state.js';
import { SiteView } from '../../../../src/pilots/views/site-view.js';
import { noisePowerDbm } from '../../../../src/radio/propagation/power.js';
import { besselJ0 } from '../../../../src/radio/propagation/special.js';
import { plainBeamKernel } from '../../../../src/radio/sinr/correlated/beam/kernel.js';
import { beamTable, flatTable } from '../../../../src/radio/sinr/correlated/beam/table.js';
import { linkedNetworkOf } from '../../../../src/radio/sinr/site-links.js';
import { makeInspector } from '../../../../src/simulation/inspector.js';
import { Simulation } from '../../../../src/simulation/simulation.js';
import { sinrModelOf } from '../../../../src/simulation/sinr-setup.js';
import { runOf, worldOf } from '../../../support/run.js';
import { beamSinr, DEGREE, worstDb } from './support.js';

const SCATTERING = { 'radio.channel.model': 'local-scattering' };
const SMALL = {
  duration_s: 1,
  'network.cells': 12,
  'network.antennas': 32,
  'network.pilots': 4,
  'users.per_cell': 3.5,
  'radio.ageing_delay_ms': 0.5,
};

/** A frame without shadowing as a snapshot, from its positions alone. */
function snapshotOf({ layout, scenario }, frame) {
  const { xM: shiftXM, yM: shiftYM } = layout.area.torus.shift;
  const images = [0, 1, 2, 3, 4, 5]
    .map((turn) => Math.atan2(shiftYM, shiftXM) + 60 * turn * DEGREE)
    .map((rad) => [Math.cos(rad), Math.sin(rad)].map((part) => part * Math.hypot(shiftXM, shiftYM)));
  const [cell, rows] = [[...frame.cell], [...frame.cell.keys()]];
  const ways = layout.ids.map((_, site) =>
    rows.map((row) =>
      [[0, 0], ...images]
        .map(([xM, yM]) => [frame.xM[row] - layout.xM[site] - xM, frame.yM[row] - layout.yM[site] - yM])
        .reduce((a, b) => (Math.hypot(...b) < Math.hypot(...a) ? b : a)),
    ),
  );
  const gainDb = ways.map((row) =>
    row.map((way) => -35.3 - 37.6 * Math.log10(Math.max(35, Math.hypot(...way)))),
  );
  const noiseDbm = noisePowerDbm(20, 7);
  const snapshot = {
    pilots: scenario.network.pilots * scenario.network.pilot_reuse,
    cell,
    pilot: frame.pilot,
    gain: gainDb.map((row) => row.map(fromDb)),
    uplinkPower: rows.map((row) => fromDb(Math.min(23, -80 - 0.8 * gainDb[cell[row]][row]) - noiseDbm)),
    ageing: Float64Array.from(
      rows,
      (row) => besselJ0((2 * Math.PI * frame.speedMps[row] * 3.5e9 * 0.0005) / 299_792_458) ** 2,
    ),
  };
  const load = (site) => rows.filter((row) => cell[row] === site && frame.pilot[row] >= 0).length;
  return {
    network: linkedNetworkOf(
      snapshot,
      ways.map((row) => row.map(([xM, yM]) => Math.atan2(yM, xM))),
    ),
    spent: cell.map((site) => fromDb(46 - noiseDbm) / load(site)),
  };
}

const linear = (frame) =>
  Array.from(frame.sinrDb, (sinrDb: number, row) => (frame.pilot[row] < 0 ? 0 : fromDb(sinrDb)));

test.each([
  ['mr', { ...SCATTERING, 'radio.processing': 'mr' }],
  ['zf', { ...SCATTERING, 'network.pilot_reuse': 3 }],
  ['m-mmse', { ...SCATTERING, 'radio.processing': 'm-mmse', 'network.pilot_reuse': 3 }],
  ['downlink', { ...SCATTERING, 'radio.processing': 'mr', 'radio.direction': 'downlink' }],
  ['m-mmse', { 'radio.processing': 'm-mmse' }],
])("a run's SINR follows from where its users are: %s, %j", (quantity, set) => {
  const moving = {
    'radio.shadowing.sigma_db': 0,
    'radio.channel_ageing': true,
    'users.mobility.speed_kmh': 90,
  };
  const { world, frames } = runOf({ ...SMALL, ...moving, ...set });
  const kernel = plainBeamKernel(set['radio.channel.model'] ? beamTable(32, 10 * DEGREE) : flatTable(32));
  for (const frame of [frames[0], frames.at(-1)]) {
    expect(frame.pilot).toContain(-1);
    expect(worstDb(linear(frame), beamSinr(kernel, snapshotOf(world, frame), quantity))).toBeLessThan(0.01);
  }
});

test.each([{ 'radio.processing': 'm-mmse' }, { 'radio.processing': 'mr', 'radio.direction': 'downlink' }])(
  'the cut-off changes cell SE by under a hundredth: %j',
  (set) => {
    const large = {
      ...SMALL,
      ...SCATTERING,
      ...set,
      'network.cells': 61,
      'radio.path_loss.exponent': 3,
      duration_s: 0.2,
    };
    const [near, all] = [24, 'all'].map(
      (sites) =>
        runOf({ ...large, 'assignment.scheme': 'random', 'radio.nearby_sites': sites }).summary.cell_se_mean,
    );
    expect(Math.abs(near / all - 1)).toBeLessThan(0.01);
  },
);

test('the inspector names the others on a pilot, and a narrow spread makes them less harmful', () => {
  const harmDb = (set) => {
    const { world, frames } = runOf({
      ...SMALL,
      'assignment.scheme': 'random',
      'radio.processing': 'mr',
      ...set,
    });
    const frame = frames.at(-1);
    const inspection = makeInspector(world)(frame, []);
    const levels = [...frame.user].flatMap((user, row) => {
      const found = inspection.sinrCauses(user)?.contaminators ?? [];
      const others = frame.user.filter(
        (_, other) => other !== row && frame.pilot[other] === frame.pilot[row],
      );
      expect(new Set(found.map((each) => each.user))).toEqual(new Set(frame.pilot[row] < 0 ? [] : others));
      return found.map(({ relativeDb }) => relativeDb);
    });
    return levels.reduce((sum, level) => sum + level) / levels.length;
  };
  expect(harmDb(SCATTERING)).toBeLessThan(harmDb({}) - 10);
});

test.each([
  ['zf', 100, 5, null],
  ['zf', 32, 15, null],
  ['zf', 32, 10, /at least 480°, but it is 32 × 10°/],
  ['zf', 14, 90, /at least 16 antennas, not 14/],
  ['mr', 16, 10, null],
  ['mr', 16, 5, /at least 160°/],
  ['mr', 25, 40, /even or above 100/],
  ['m-mmse', 16, 10, null],
  ['m-mmse', 32, 5, /at least 200°/],
])(
  '%s on %i antennas at %i° is refused if the fast model is off',
  (processing, antennas, spreadDeg, refusal) => {
    const set = {
      ...SCATTERING,
      'radio.processing': processing,
      'network.antennas': antennas,
      'radio.channel.angular_spread_deg': spreadDeg,
    };
    if (refusal) expect(() => worldOf(set)).toThrow(refusal);
    expect(worldOf({ ...set, 'radio.channel.extrapolate': refusal !== null }).notes).toEqual([]);
  },
);

test('a live change that leaves the range is refused too', () => {
  const simulation = new Simulation(worldOf({ ...SMALL, ...SCATTERING }));
  expect(() => simulation.set({ 'network.antennas': 16, 'radio.processing': 'zf' })).toThrow(
    /only accurate if/,
  );
});

test.each([
  [
    { 'radio.processing': 'm-mmse', 'radio.direction': 'downlink' },
    /downlink m-mmse is not built.*Built are/,
  ],
  [{ ...SCATTERING, 'radio.direction': 'downlink' }, /downlink zf is not built for local-scattering/],
  [{ ...SCATTERING, 'radio.sinr': 'asymptotic' }, /asymptotic is not built/],
  [{ 'radio.processing': 'm-mmse', 'radio.sinr': 'monte-carlo' }, /monte-carlo is not built for m-mmse/],
  [{ ...SCATTERING, 'network.antennas': 2000 }, /at most 1024 antennas/],
])('refuses %j', (set, message) => {
  expect(() => worldOf(set)).toThrow(message);
});

test.each([
  {
    ...SCATTERING,
    'radio.processing': 'm-mmse',
    'network.pilot_plan': [
      { pilots: 3, reuse: 1 },
      { pilots: 1, reuse: 3 },
    ],
  },
  { ...SCATTERING, 'radio.processing': 'mr', 'network.cells': 27, 'radio.nearby_sites': 16 },
  { 'radio.processing': 'm-mmse' },
])("the gain that a site expects from a re-run is that of the run's own model: %j", (set) => {
  const { world, frames } = runOf({
    ...SMALL,
    ...set,
    'radio.channel_ageing': false,
    duration_s: 0.1,
    'assignment.scheme': 'random',
  });
  const radio = new RadioState(world);
  const state = new PilotState(world, radio);
  const sinrModel = sinrModelOf(world, radio, state);
  radio.restore(frames.at(-1));
  frames.at(-1).pilot.forEach((held, userIndex) => held >= 0 && state.allocation.assign(userIndex, held));
  const view = new SiteView(state.knowledge, () => null).turnTo(0, 0);
  const userIndices = [...view.userIndices.subarray(0, view.users.length)];
  const chosen = view.users.map(({ pilot }) => (pilot + 1) % 4);
  const expected = expectedRateAt(state.knowledge, view)(chosen);
  const cellRate = () => sum(userIndices.map((userIndex) => Math.log2(1 + sinrModel.sinr()[userIndex])));
  expect(expected).not.toBeCloseTo(cellRate(), 2);
  userIndices.forEach((userIndex, row) => state.allocation.assign(userIndex, view.pilotIds[chosen[row]]));
  expect(expected).toBeCloseTo(cellRate(), 4);
});

test('with M-MMSE, sites plan with maximum ratio if a pilot plan leaves no antenna for zero forcing', () => {
  const set = { 'radio.processing': 'm-mmse', 'network.pilot_plan': [{ pilots: 20, reuse: 1 }] };
  const planned = (antennas) => receiverOf(worldOf({ ...set, 'network.antennas': antennas }).scenario);
  expect([planned(20).processing, planned(21).processing]).toEqual(['mr', 'zf']);
});
