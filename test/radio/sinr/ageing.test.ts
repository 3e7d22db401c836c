import { mean, sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { delaysOver } from '../../../src/radio/sinr/ageing.js';
import { Simulation } from '../../../src/simulation/simulation.js';
import { worldOf } from '../../support/run.js';

const SMALL = { 'network.cells': 3, 'network.pilots': 4, 'users.per_cell': 3, 'radio.channel_ageing': true };
/** Four pilots in 200 samples of a millisecond. */
const DATA_MS = 0.98;

const firstFrame = (set) => new Simulation(worldOf({ ...SMALL, ...set })).advance().frame;

/** J0 from its integral, so that nothing is shared with the product. */
const bessel = (x) =>
  mean(Array.from({ length: 300 }, (_, i) => Math.cos(x * Math.sin(((i + 0.5) * Math.PI) / 300))));

test.each([0.01, 0.15, 1, 1.6, 5, 30, 500])(
  'a few points give the mean rate up to a phase of %d rad',
  (phaseRad) => {
    const rateAt = (part) => {
      const fresh = bessel(phaseRad * part) ** 2;
      return Math.log2(1 + (10 * fresh) / (1.3 - fresh));
    };
    const delays = delaysOver(1, phaseRad);
    const count = Math.ceil(100 + 3 * phaseRad);
    const exact = mean(Array.from({ length: count }, (_, i) => rateAt((i + 0.5) / count)));
    expect(sum(delays.map(({ share }) => share))).toBeCloseTo(1, 8);
    expect(
      Math.abs(sum(delays.map(({ delayMs, share }) => share * rateAt(delayMs))) / exact - 1),
    ).toBeLessThan(0.005);
    expect(delays.length).toBeLessThanOrEqual(Math.min(1024, 4 + 2.5 * phaseRad));
  },
);

test.each([
  [{}, 30],
  [{}, 375],
  [{ processing: 'mr' }, 235],
  [{ kernel: 'plain' }, 120],
  [{ direction: 'downlink' }, 120],
  [{ contamination: false }, 120],
  [{ sinr: 'asymptotic' }, 30],
  [{ processing: 'm-mmse' }, 120],
  [{ channel: 'local-scattering' }, 120],
])("each user's SE is its mean over many fixed delays: %o at %d km/h", (radio, speedKmh) => {
  const seAt = (delayMs) =>
    firstFrame({ radio, ...SMALL, 'users.mobility.speed_kmh': speedKmh, 'radio.ageing_delay_ms': delayMs })
      .se;
  const fixed = Array.from({ length: 24 }, (_, i) => seAt((DATA_MS * (i + 0.5)) / 24));
  const { se, sinrDb, pilot } = firstFrame({ radio, ...SMALL, 'users.mobility.speed_kmh': speedKmh });
  expect(Math.max(...se)).toBeGreaterThan(0.5);
  se.forEach((value, user) => {
    expect(Math.abs(value - mean(fixed.map((each) => each[user])))).toBeLessThanOrEqual(0.02 * value);
    if (pilot[user] >= 0) expect(0.98 * Math.log2(1 + 10 ** (sinrDb[user] / 10))).toBeCloseTo(value, 3);
  });
});

test('users who stand still lose nothing', () => {
  const still = { 'users.mobility.model': 'static' };
  const fresh = firstFrame({ ...still, 'radio.channel_ageing': false }).sinrDb;
  firstFrame(still).sinrDb.forEach((sinrDb, user) => expect(sinrDb).toBeCloseTo(fresh[user], 3));
});

test.each([
  [{ 'users.mobility.speed_kmh': 3 }],
  [{ 'users.mobility.speed_kmh': 500 }],
  [{ 'users.mobility.speed_kmh': 500, 'radio.carrier_ghz': 60, 'radio.processing': 'mr' }],
  [{ 'radio.uplink_power': { p0_dbm: 100, max_dbm: 100 }, 'radio.bandwidth_mhz': 0.001 }],
  [{ 'network.cells': 37, 'radio.nearby_sites': 16 }],
])('the two kernels give the same mean: %o', (set) => {
  const plain = firstFrame({ ...set, 'radio.kernel': 'plain' }).sinrDb;
  firstFrame(set).sinrDb.forEach((sinrDb, user) => expect(sinrDb).toBeCloseTo(plain[user], 2));
});
