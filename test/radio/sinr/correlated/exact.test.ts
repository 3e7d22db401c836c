import { expect, test } from 'vitest';
import { fromDb } from '../../../../src/core/units.js';
import { downlinkSinr } from '../../../../src/radio/sinr/downlink.js';
import { uplinkSinr } from '../../../../src/radio/sinr/uplink.js';
import { firstColumn } from '../../../../src/radio/sinr/correlated/exact/covariance.js';
import { exactRates, exactSinr } from '../../../../src/radio/sinr/correlated/exact/exact.js';
import { COMBINERS } from '../../../../src/radio/sinr/correlated/exact/monte-carlo.js';
import { receivedPowerOf } from '../../../../src/radio/snapshot.js';
import { caseOf, EXACT_CASES, randomCase, worstDb } from './support.js';

test.each(EXACT_CASES)(
  'the closed forms match the reference at $snapshot.asd_deg°, $snapshot.correlation',
  ({ snapshot, sinr_db, first_column_of_site_0_user_0: column }) => {
    const { scattering, network, spent } = caseOf(snapshot);
    const { re, im } = firstColumn(scattering, network.angleRad(0, 0));
    re.forEach((value, d) =>
      expect(Math.hypot(value - column.re[d], im[d] - column.im[d])).toBeLessThan(1e-11),
    );
    const { uplink, downlink } = exactSinr(scattering, network, spent);
    expect(worstDb(uplink, sinr_db.uplink_mr.map(fromDb))).toBeLessThan(1e-7);
    expect(worstDb(downlink, sinr_db.downlink_mr.map(fromDb))).toBeLessThan(1e-7);
  },
);

test('the drawn SE of each combiner matches the reference within sampling error', () => {
  const scores = EXACT_CASES.flatMap(({ snapshot, uplink_se }) => {
    const { scattering, network } = caseOf(snapshot);
    const dataShare = 1 - snapshot.pilots / snapshot.block_samples;
    const rates = exactRates(scattering, network, { draws: 80, seed: 1, combiners: COMBINERS });
    return COMBINERS.flatMap((name) =>
      uplink_se[name].mean.map((mean, user) => {
        const error = Math.hypot(
          dataShare * rates[name].standardError[user],
          uplink_se[name].standard_error[user],
        );
        return (dataShare * rates[name].mean[user] - mean) / error;
      }),
    );
  });
  expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4);
  const rms = Math.sqrt(scores.reduce((sum, z) => sum + z * z, 0) / scores.length);
  expect(rms).toBeGreaterThan(0.7);
  expect(rms).toBeLessThan(1.3);
});

test('without correlation it gives the uncorrelated closed forms, with ageing and waiting users', () => {
  const { snapshot, network, spent } = randomCase(1);
  const receiver = { antennas: 12, processing: 'mr' };
  const { uplink, downlink } = exactSinr(
    { antennas: 12, spreadRad: 1, correlation: 'uncorrelated' },
    network,
    spent,
  );
  const expected = new Float64Array(spent.length);
  uplinkSinr(receivedPowerOf(snapshot), receiver, expected);
  expect(worstDb(uplink, expected)).toBeLessThan(1e-9);
  downlinkSinr(receivedPowerOf(snapshot), receiver, spent, expected);
  expect(worstDb(downlink, expected)).toBeLessThan(1e-9);
});
