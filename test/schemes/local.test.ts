import { mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { LoadFilter } from '../../src/schemes/local/load-filter.js';
import { runOf } from '../support/run.js';

test("the filter finds a held pilot's foreign power far better than subtraction, and a free one's as well", () => {
  const random = new Random(1, 'loads');
  const users = [0, 1, 2, 3].map((pilot) => ({ pilot, gain: 1 }));
  let logs = Array.from({ length: 8 }, () => 1.2 * random.normal());
  let filter: LoadFilter;
  const misses = { filtered: [[], []], subtracted: [[], []] };
  for (let timeS = 0; timeS < 50; timeS += 0.5) {
    logs = logs.map((value) => 0.8 * value + 0.6 * 1.2 * random.normal());
    const truth = logs.map((value) => 0.05 * Math.exp(value));
    const own = (pilot) => users[pilot]?.gain ?? 0;
    const totals = truth.map((power, pilot) => (own(pilot) + power) * 10 ** (random.normal() / 10));
    const site = { timeS, totals, users, knowledge: { loadErrorDb: 1 } };
    filter ??= new LoadFilter(site);
    const estimates = filter.received(site);
    expect(filter.received(site)).toEqual(estimates);
    truth.forEach((power, pilot) => {
      misses.filtered[own(pilot)].push(Math.abs(estimates[pilot] - power));
      misses.subtracted[own(pilot)].push(Math.abs(Math.max(0, totals[pilot] - own(pilot)) - power));
    });
  }
  expect(mean(misses.filtered[1]) / mean(misses.subtracted[1])).toBeLessThan(0.7);
  expect(mean(misses.filtered[0]) / mean(misses.subtracted[0])).toBeLessThan(1.05);
});

test(
  'local has more SE than greedy-lap with a fifth of its changes, even with an error',
  { tags: 'slow' },
  () => {
    const set = { duration_s: 30, seed: 11, 'radio.channel_ageing': false, 'radio.fading_update_ms': 100 };
    const greedy = runOf(set).summary;
    for (const load_error_db of [0, 0.5]) {
      const assignment = { scheme: 'local', knowledge: { level: 'measured', load_error_db } };
      const { summary } = runOf({ ...set, assignment });
      expect(summary.cell_se_mean / greedy.cell_se_mean).toBeGreaterThan(1.015);
      expect(summary.churn_per_user_s / greedy.churn_per_user_s).toBeLessThan(0.2);
    }
  },
);
