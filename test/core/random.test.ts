import { mean, sampleCorrelation, sampleKurtosis, standardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { toBlocks } from '../../src/core/units.js';

const draws = (random, count = 40_000) => Array.from({ length: count }, () => random.normal());

test('normal draws have the moments of N(0, 1)', () => {
  const values = draws(new Random(1, 'test'));
  expect(Math.abs(mean(values))).toBeLessThan(0.02);
  expect(Math.abs(standardDeviation(values) - 1)).toBeLessThan(0.015);
  expect(Math.abs(sampleKurtosis(values))).toBeLessThan(0.1);
});

test('a key fixes its stream, and any other key gives an unrelated one', () => {
  const values = draws(new Random(1, 'path', 5));
  expect(draws(new Random(1, 'path', 5), 10)).toEqual(values.slice(0, 10));
  for (const other of [new Random(2, 'path', 5), new Random(1, 'pati', 5), new Random(1, 'path', 6)]) {
    expect(Math.abs(sampleCorrelation(values, draws(other)))).toBeLessThan(0.02);
  }
});

test('durations round up to whole blocks, but not for a rounding error', () => {
  expect([toBlocks(160, 1), toBlocks(160.2, 1), toBlocks(0.1 + 0.2, 0.1), toBlocks(0, 1)]).toEqual([
    160, 161, 3, 0,
  ]);
});
