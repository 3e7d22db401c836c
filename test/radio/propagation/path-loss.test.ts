import { expect, test } from 'vitest';
import { logDistanceLoss, pathLossDb, threeGppLoss } from '../../../src/radio/propagation/path-loss.js';
import { dopplerPhaseRad } from '../../../src/radio/sinr/ageing.js';
import { noisePowerDbm, PowerControl } from '../../../src/radio/propagation/power.js';
import { besselJ0, normalCdf } from '../../../src/radio/propagation/special.js';

// At 5 GHz and 10, 100 and 1000 m, as ns-3 and Sionna give them.
test.each([
  ['uma', true, [72.938, 86.2362, 109.7252]],
  ['uma', false, [82.5131, 106.1356, 144.7641]],
  ['umi', true, [69.8591, 88.4122, 119.3114]],
  ['umi', false, [76.7563, 107.9432, 143.1886]],
] as const)('3GPP %s, line of sight %s, within 0.001 dB', (model, inSight, lossesDb) => {
  [10, 100, 1000].forEach((groundM, i) => {
    expect(Math.abs(pathLossDb(threeGppLoss(model, 5, 1), groundM, inSight) - lossesDb[i])).toBeLessThan(
      0.001,
    );
  });
});

test('log-distance loss, held at the least distance', () => {
  const model = logDistanceLoss(35.3, 3.76, 10);
  expect(pathLossDb(model, 1000, false)).toBeCloseTo(148.1, 9);
  expect(pathLossDb(model, 0, false)).toBeCloseTo(72.9, 9);
});

test('noise and fractional power control', () => {
  expect(noisePowerDbm(20, 7)).toBeCloseTo(-93.99, 2);
  const control = new PowerControl(23, -80, 0.8, -94);
  expect(10 * Math.log10(control.powerFor(1e-10)) - 94).toBeCloseTo(0, 9);
  expect(10 * Math.log10(control.powerFor(1e-14)) - 94).toBeCloseTo(23, 9);
});

test('J0 agrees with its integral', () => {
  for (let x = 0; x < 60; x += 0.37) {
    let sum = 0;
    for (let i = 0; i < 400; i++) sum += Math.cos(x * Math.sin((Math.PI * (i + 0.5)) / 400)) / 400;
    expect(Math.abs(besselJ0(x) - sum)).toBeLessThan(2e-7);
  }
  // A Doppler shift of 100 Hz, and the first zero of J0.
  expect(besselJ0(dopplerPhaseRad(9.9930819, 3, 2.4048256 / (0.2 * Math.PI)))).toBeCloseTo(0, 6);
});

test('Φ agrees with its tables', () => {
  expect(normalCdf(-1.959964)).toBeCloseTo(0.025, 6);
  expect(normalCdf(1)).toBeCloseTo(0.8413447, 6);
});
