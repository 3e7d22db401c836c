import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { verdictOn } from '../../src/study/paper/claims.js';
import { pilotdrift, tempFolder } from '../support/cli.js';

// From an independent NumPy script, over 20,000 drops: for M → ∞ the sum rate, least SINR and median; and for M = 100.
const REFERENCE = {
  random: [94.2, -13.1, 25.2, 16.83],
  spa: [87.3, 11.3, 25.3, 16.89],
  'greedy-lap': [101.9, -28.7, 25.0, 17.16],
  'greedy-lap-mutual': [96.2, -17.9, 27.3, 17.04],
};

// The reference values are from fixtures/reference/paper.py.
test(
  '4,000 drops agree with the reference, uphold the sum-rate claim and refute the max-min aim',
  { tags: 'slow' },
  () => {
    const out = join(tempFolder(), 'out');
    const { stdout, stderr } = pilotdrift(['paper', '--drops', '4000', '--json', '--out', out]);
    const { schemes, claims } = JSON.parse(stdout);
    // Three standard errors of a difference between 4,000 and 20,000 drops, and the reference's rounding.
    const slack = (halfWidth, rounding) => (3 / 1.96) * halfWidth * Math.sqrt(1.2) + rounding;
    for (const [name, [sumRate, leastDb, medianDb, finite]] of Object.entries(REFERENCE)) {
      const ours = schemes[name];
      expect(Math.abs(ours.sum_rate_asymptotic - sumRate)).toBeLessThan(
        slack(ours.sum_rate_asymptotic_ci95, 0.05),
      );
      expect(Math.abs(ours.min_sinr_db_mean - leastDb)).toBeLessThan(slack(ours.min_sinr_db_mean_ci95, 0.05));
      expect(Math.abs(ours.sinr_db_p50 - medianDb)).toBeLessThan(0.6);
      expect(Math.abs(ours.finite.sum_rate - finite)).toBeLessThan(slack(ours.finite.sum_rate_ci95, 0.005));
    }
    const verdicts = (id) => claims.filter((claim) => claim.id === id).map(({ verdict }) => verdict);
    expect(verdicts('sum-rate')).toEqual(['holds', 'holds']);
    expect(verdicts('max-min')).toEqual(['does not hold', 'does not hold']);

    expect(stderr).toBe(`note: five figures, as PDF, SVG, PNG and CSV, are in ${out}\n`);
    for (const ending of ['.pdf', '.svg', '.png', '.csv'])
      expect(readdirSync(out).filter((file) => file.endsWith(ending))).toHaveLength(5);
    const markers = readFileSync(join(out, 'figure-3-antennas.svg'), 'utf8').match(
      /role-legend-symbol[^/]*/g,
    );
    // A marker's outline is whole, whatever its line's dash.
    expect(markers.map((marker) => /stroke-dasharray="[^"]/.test(marker))).toEqual([
      false,
      false,
      false,
      false,
    ]);
    const row = parse(readFileSync(join(out, 'figure-3-antennas.csv')), { columns: true, cast: true }).find(
      ({ scheme, antennas }) => scheme === 'spa' && antennas === 100,
    );
    expect(row.sum_rate).toBe(schemes.spa.finite.sum_rate);
    expect(row.minus_random_ci95).toBeLessThan(row.sum_rate_ci95 / 2);
  },
);

test.each([
  [
    [
      [1, 0.5],
      [2, 0.5],
    ],
    'holds',
  ],
  [
    [
      [1, 0.5],
      [0.2, 0.5],
    ],
    'not distinguishable',
  ],
  [
    [
      [1, 0.5],
      [-1, 0.5],
    ],
    'does not hold',
  ],
  [[[0, 0]], 'not distinguishable'],
])('differences %j give: %s', (differences, verdict) => {
  expect(verdictOn(differences.map(([mean, halfWidth]) => ({ mean, halfWidth, count: 100 })))).toBe(verdict);
});

test.each([
  [['--drops', '1'], /--drops/],
  [['--set', 'network.antenas=4'], /Did you mean .*antennas/],
  [['--set', 'radio.processing=zf', '--set', 'network.antennas=10'], /zero forcing/],
])('%j is refused', (args, cause) => {
  expect(pilotdrift(['paper', '--json', ...args])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(cause),
  });
});

test('with spare pilots, the means for endless antennas are null, and no claim rests on them', () => {
  const out = join(tempFolder(), 'out');
  const args = ['paper', '--drops', '20', '--set', 'network.pilots=20', '--json', '--out', out];
  const result = JSON.parse(pilotdrift(args).stdout);
  expect(result.schemes['greedy-lap']).toMatchObject({
    sum_rate_asymptotic: null,
    finite: { sum_rate: expect.any(Number) },
  });
  expect(result.null_reason).toMatch(/has a pilot to itself/);
  const { comparisons } = result.claims.find(({ id }) => id === 'sum-rate');
  expect(comparisons.map(({ against }) => against).sort()).toEqual(['random, M = 100', 'spa, M = 100']);
});
