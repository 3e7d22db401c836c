import { readFileSync } from 'node:fs';
import { mean, sampleVariance } from 'simple-statistics';
import { expect, test } from 'vitest';
import { runOf } from '../support/run.js';

// The NumPy script has its own random numbers and shadowing, so only means over seeds can agree.
const script = JSON.parse(
  readFileSync(new URL('../fixtures/reference/city-seeds.json', import.meta.url), 'utf8'),
);
const runs = Object.fromEntries(
  Object.keys(script).map((scheme) => [
    scheme,
    [1, 2, 3, 4, 5].map(
      (seed) => runOf({ seed, 'radio.fading_update_ms': 100, 'assignment.scheme': scheme }).summary,
    ),
  ]),
);
const ours = (scheme, measure) => runs[scheme].map((summary) => summary[measure]);
const theirs = (scheme, measure) => script[scheme][measure];

/** The 99% bound on the difference of two means. Five seeds have 4 degrees of freedom, for which t is 4.6. */
const bound = (a, b) => 4.6 * Math.sqrt(sampleVariance(a) / a.length + sampleVariance(b) / b.length);

test.each([
  ['cell_se_mean', 'greedy-lap', 'random'],
  ['cell_se_mean', 'spa', 'random'],
  ['cell_se_mean', 'greedy-lap', 'spa'],
  ['user_se_p5', 'spa', 'greedy-lap'],
])(
  'on city, the paired difference in %s of %s from %s is that of the NumPy script',
  (measure, scheme, other) => {
    const [a, b] = [ours, theirs].map((of) =>
      of(scheme, measure).map((value, i) => value - of(other, measure)[i]),
    );
    expect(Math.abs(mean(a) - mean(b))).toBeLessThan(bound(a, b));
    // Or the test could not tell the effect from none.
    expect(bound(a, b)).toBeLessThan(mean(b) / 2);
  },
);

test.each(Object.keys(script))('city under %s has the levels and rates of the NumPy script', (scheme) => {
  const ratio = (measure) => mean(ours(scheme, measure)) / mean(theirs(scheme, measure));
  expect(Math.abs(ratio('cell_se_mean') - 1)).toBeLessThan(0.05);
  expect(Math.abs(ratio('user_se_p5') - 1)).toBeLessThan(0.15);
  const [churn, expected] = [ours, theirs].map((of) => mean(of(scheme, 'reassignments_per_user_s')));
  expect(Math.abs(churn - expected)).toBeLessThanOrEqual(0.05 * expected);
  expect(mean(ours(scheme, 'handovers_per_user_s'))).toBeGreaterThan(0.04);
  expect(mean(ours(scheme, 'handovers_per_user_s'))).toBeLessThan(0.12);
});
