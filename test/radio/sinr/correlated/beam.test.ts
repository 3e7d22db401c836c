import { describe, expect, test } from 'vitest';
import { fromDb } from '../../../../src/core/units.js';
import { downlinkSinr } from '../../../../src/radio/sinr/downlink.js';
import { uplinkSinr } from '../../../../src/radio/sinr/uplink.js';
import { simdBeamKernel } from '../../../../src/radio/sinr/correlated/beam/kernel-simd.js';
import { plainBeamKernel, uplinkImpairments } from '../../../../src/radio/sinr/correlated/beam/kernel.js';
import { beamTable, flatTable } from '../../../../src/radio/sinr/correlated/beam/table.js';
import { downlinkImpairments } from '../../../../src/radio/sinr/correlated/downlink.js';
import { exactRates, exactSinr } from '../../../../src/radio/sinr/correlated/exact/exact.js';
import { totalOf } from '../../../../src/radio/sinr/model.js';
import { linksBySite } from '../../../../src/radio/sinr/site-links.js';
import * as uncorrelated from '../../../../src/radio/sinr/correlated/uncorrelated-m-mmse.js';
import { receivedPowerOf } from '../../../../src/radio/snapshot.js';
import { BEAM_CASES, beamSinr, caseOf, DEGREE, EXACT_CASES, randomCase, worstDb } from './support.js';

const FIELDS = { mr: 'uplink_mr', zf: 'uplink_zf', 'm-mmse': 'uplink_m_mmse', downlink: 'downlink_mr' };
const QUANTITIES = Object.keys(FIELDS);

const changed = (given, change) => ({ ...given, network: { ...given.network, ...change } });

/** With users and sites beyond the cut-off. */
function withDistant(given) {
  const distant = Array.from({ length: given.network.sites }, (_, site) => 0.5 + site);
  return { ...changed(given, { distant }), distant: given.spent.map((_, user) => user % 3) };
}

test.each(BEAM_CASES)('both kernels match the reference on snapshot $index', ({ index, sinr_db }) => {
  const given = caseOf(EXACT_CASES[index].snapshot);
  const table = beamTable(given.scattering.antennas, given.scattering.spreadRad);
  for (const [quantity, field] of Object.entries(FIELDS)) {
    const expected = sinr_db[field].map(fromDb);
    expect(worstDb(beamSinr(plainBeamKernel(table), given, quantity), expected), field).toBeLessThan(1e-4);
    expect(worstDb(beamSinr(simdBeamKernel(table), given, quantity), expected), field).toBeLessThan(0.01);
  }
});

test.each([
  ['ordinary gains', 50, 10, {}],
  ['an odd number of antennas', 33, 20, {}],
  ['hardly more antennas than users', 7, 60, {}],
  ['many sites, most of them faint', 50, 10, { sites: 16, pilots: 2, snrDb: -15 }],
  ['60 dB over the noise', 50, 10, { snrDb: 60, sigmaDb: 15 }],
  ['50 dB under the noise', 50, 10, { snrDb: -50 }],
])('the SIMD kernel is within 0.01 dB of the plain one: %s', (_, antennas, spreadDeg, options) => {
  const table = beamTable(antennas, spreadDeg * DEGREE);
  const given = randomCase(antennas, options);
  for (const each of [given, withDistant(given), changed(withDistant(given), { contamination: false })]) {
    for (const quantity of QUANTITIES) {
      const [simd, plain] = [simdBeamKernel, plainBeamKernel].map((kernel) =>
        beamSinr(kernel(table), each, quantity),
      );
      expect(worstDb(simd, plain), quantity).toBeLessThan(0.01);
    }
  }
});

test('powers beyond single precision are an error, and leave the kernel as it was', () => {
  const kernel = simdBeamKernel(beamTable(50, 10 * DEGREE));
  const before = beamSinr(kernel, randomCase(1), 'm-mmse');
  for (const quantity of ['zf', 'm-mmse'])
    expect(() => beamSinr(kernel, randomCase(1, { snrDb: 250 }), quantity)).toThrow('radio.kernel=plain');
  expect(beamSinr(kernel, randomCase(1), 'm-mmse')).toEqual(before);
});

describe('with a flat spectrum', () => {
  test.each([64, 7])('MR and ZF are the uncorrelated closed forms at %i antennas', (antennas) => {
    const given = randomCase(2);
    const kernel = plainBeamKernel(flatTable(antennas));
    const expected = new Float64Array(given.spent.length);
    for (const processing of ['mr', 'zf']) {
      uplinkSinr(receivedPowerOf(given.snapshot), { antennas, processing }, expected);
      expect(worstDb(beamSinr(kernel, given, processing), expected), processing).toBeLessThan(1e-4);
    }
    downlinkSinr(receivedPowerOf(given.snapshot), { antennas, processing: 'mr' }, given.spent, expected);
    expect(worstDb(beamSinr(kernel, given, 'downlink'), expected)).toBeLessThan(1e-9);
  });

  test.each([true, false])('M-MMSE is its scalar form, with contamination: %s', (contamination) => {
    const { network } = changed(withDistant(randomCase(3)), { contamination });
    const sinr = new Float64Array(network.cell.length);
    for (const links of linksBySite(network)) {
      uncorrelated.uncorrelatedMmseSinr(links, 20, sinr);
      for (const [user, expected] of uplinkImpairments(flatTable(20), links, 'm-mmse')) {
        const parts = ({ noise, nonCoherent, contaminators }) => [
          noise,
          nonCoherent,
          ...contaminators.map((each) => each.power),
        ];
        expect(
          worstDb(parts(uncorrelated.uncorrelatedMmseImpairments(links, 20, user)), parts(expected)),
        ).toBeLessThan(1e-6);
        expect(sinr[user] * totalOf(expected)).toBeCloseTo(1, 8);
      }
    }
  });
});

test.each([true, false])(
  'it follows the exact model with ageing and distant users, with contamination: %s',
  (contamination) => {
    const given = {
      ...changed(withDistant(randomCase(4, { sites: 4, pilots: 4 })), { contamination }),
      distant: null,
    };
    const scattering = { antennas: 32, spreadRad: 20 * DEGREE, correlation: 'exact' };
    const kernel = plainBeamKernel(beamTable(32, 20 * DEGREE));
    const { uplink, downlink } = exactSinr(scattering, given.network, given.spent);
    const rates = exactRates(scattering, given.network, { draws: 200, seed: 1, combiners: ['m-mmse'] })[
      'm-mmse'
    ];
    expect(worstDb(beamSinr(kernel, given, 'mr'), uplink)).toBeLessThan(0.7);
    expect(worstDb(beamSinr(kernel, given, 'downlink'), downlink)).toBeLessThan(0.7);
    expect(
      worstDb(
        beamSinr(kernel, given, 'm-mmse'),
        rates.mean.map((rate) => 2 ** rate - 1),
      ),
    ).toBeLessThan(0.7);
  },
);

test('without contamination the pilots do not matter, and MR in uncorrelated fading is never worse', () => {
  const given = randomCase(5);
  const kernel = plainBeamKernel(beamTable(32, 20 * DEGREE));
  const alone = changed(given, { contamination: false });
  const pilot = given.network.pilot.map((held, user) =>
    held < 0 ? -1 : (held + given.network.cell[user]) % 6,
  );
  for (const quantity of QUANTITIES)
    expect(beamSinr(kernel, changed(alone, { pilot }), quantity)).toEqual(beamSinr(kernel, alone, quantity));
  const flat = plainBeamKernel(flatTable(32));
  const shared = beamSinr(flat, given, 'mr');
  beamSinr(flat, alone, 'mr').forEach((sinr, user) => expect(sinr).toBeGreaterThanOrEqual(shared[user]));
});

test("a downlink user's impairments add up to its SINR, and name the others on its pilot", () => {
  const given = withDistant(randomCase(6));
  const { network, spent, distant } = given;
  const kernel = plainBeamKernel(beamTable(32, 20 * DEGREE));
  const sinr = beamSinr(kernel, given, 'downlink');
  const downlink = { network, distant, leakage: (links) => kernel.leakage(links, spent) };
  network.pilot.forEach((pilot, user) => {
    if (pilot < 0) return;
    const found = downlinkImpairments(downlink, linksBySite(network), user);
    expect(1 / totalOf(found) / sinr[user]).toBeCloseTo(1, 10);
    const others = [...network.pilot.keys()].filter(
      (other) => other !== user && network.pilot[other] === pilot,
    );
    expect(found.contaminators.map((each) => each.userIndex)).toEqual(others);
  });
});
