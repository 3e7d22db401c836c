import { expect, test } from 'vitest';
import { runOf, sitesOf } from '../../support/run.js';

// Under `random` both kernels give the same pilots.
const short = { duration_s: 2, 'assignment.scheme': 'random' };

test.each([
  ['city', {}],
  ['no wrap-around', { 'network.wrap_around': false, 'network.cells': 10 }],
  ['3 wrapped cells', { 'network.cells': 3, 'radio.shadowing.decorrelation_m': 500 }],
  [
    '12 wrapped cells, downlink MR',
    { 'network.cells': 12, 'radio.direction': 'downlink', 'radio.processing': 'mr' },
  ],
  ['log-distance from raised sites', { 'radio.path_loss.height_m': 30, 'radio.path_loss.min_distance_m': 1 }],
  ['UMa, past the breakpoint', { 'radio.path_loss.model': 'uma', 'network.site_distance_m': 500 }],
  ['UMa, soft sight', { 'radio.path_loss.model': 'uma', 'radio.path_loss.line_of_sight': 'soft' }],
  [
    'UMi at 28 GHz, soft sight',
    { 'radio.path_loss.model': 'umi', 'radio.path_loss.line_of_sight': 'soft', 'radio.carrier_ghz': 28 },
  ],
  ['UMi with ageing', { 'radio.path_loss.model': 'umi', 'radio.channel_ageing': true }],
  [
    'gains whose squares underflow 32 bits',
    { 'radio.path_loss.exponent': 6, 'network.site_distance_m': 20_000, 'radio.sinr': 'asymptotic' },
  ],
  ['uplink MR with reuse', { 'network.cells': 21, 'network.pilot_reuse': 3, 'radio.processing': 'mr' }],
  ['lone users, at the ceiling', { 'users.per_cell': 1, 'radio.sinr': 'asymptotic' }],
  ['SINRs far below 0 dB', { 'radio.uplink_power.max_dbm': -30 }],
  ['nearby sites only', { 'network.cells': 61, 'radio.nearby_sites': 24, duration_s: 1 }],
  [
    'known gains with errors',
    { 'assignment.scheme': 'spa', 'assignment.knowledge.error_db': 3, duration_s: 0.5 },
  ],
  ['sites far from the origin', {}, { sites: sitesOf([6e5, 5e6], [6.003e5, 5e6], [6e5, 5.0004e6]) }],
])('the SIMD kernel is within 0.01 dB of the plain one: %s', (_, set, imported = {}) => {
  const [simd, plain] = ['simd', 'plain'].map(
    (kernel) => runOf({ ...short, ...set, 'radio.kernel': kernel }, imported).frames,
  );
  expect(simd.map((frame) => frame.pilot.join())).toEqual(plain.map((frame) => frame.pilot.join()));
  const errorsDb = simd.flatMap((frame, i) =>
    [...frame.sinrDb].map((sinrDb, row) => Math.abs(sinrDb - plain[i].sinrDb[row])),
  );
  expect(Math.max(...errorsDb)).toBeLessThan(0.01);
  expect(Math.max(...errorsDb)).toBeGreaterThan(0);
  // Even the least SE keeps its digits.
  const seErrors = simd.flatMap((frame, i) =>
    [...frame.se].map((se, row) => Math.abs(se - plain[i].se[row]) / Math.max(se, 1e-9)),
  );
  expect(Math.max(...seErrors)).toBeLessThan(1e-3);
});

test.each(['uplink', 'downlink'])(
  'the cut-off moves cell SE by under 1%%, even where gains fall slowly: %s',
  (direction) => {
    const set = {
      ...short,
      duration_s: 1,
      'network.cells': 217,
      'radio.direction': direction,
      'radio.path_loss.exponent': 3,
    };
    const [near, all] = [64, 'all'].map(
      (sites) => runOf({ ...set, 'radio.nearby_sites': sites }).summary.cell_se_mean,
    );
    expect(near).not.toBe(all);
    expect(Math.abs(near / all - 1)).toBeLessThan(0.01);
  },
);
