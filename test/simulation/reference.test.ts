import { mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { runOf } from '../support/run.js';

// From test/bench/baseline.py, which has its own random numbers and shadowing: the mean of ten seeds.
test.each([
  ['random', 15.78, 0.5, [0, 0]],
  ['spa', 16.49, 0.77, [1.7, 1.9]],
  ['greedy-lap', 16.58, 0.56, [1.7, 1.9]],
])(
  'city under %s agrees with the NumPy script over five seeds',
  (scheme, cellSe, userSeP5, [leastChurn, mostChurn]) => {
    const summaries = [1, 2, 3, 4, 5].map((seed) => runOf({ seed, 'assignment.scheme': scheme }).summary);
    const average = (field) => mean(summaries.map((summary) => summary[field]));
    expect(Math.abs(average('cell_se_mean') / cellSe - 1)).toBeLessThan(0.05);
    expect(Math.abs(average('user_se_p5') / userSeP5 - 1)).toBeLessThan(0.15);
    expect(average('reassignments_per_user_s')).toBeGreaterThanOrEqual(leastChurn);
    expect(average('reassignments_per_user_s')).toBeLessThanOrEqual(mostChurn);
    expect(average('handovers_per_user_s')).toBeGreaterThan(0.04);
    expect(average('handovers_per_user_s')).toBeLessThan(0.12);
  },
);
