import { expect, test } from 'vitest';
import { runOf } from '../support/run.js';

const SET = { duration_s: 6, warmup_s: 1, 'network.cells': 7, 'users.mobility.speed_kmh': 90 };

test('a handover interrupts data whether or not the pilot changes, and outages that overlap count once', () => {
  // With one pilot, no handover changes a pilot's number.
  const one = { ...SET, 'network.pilots': 1, 'users.per_cell': 0.15, duration_s: 30 };
  const charged = runOf({ ...one, 'handover.interruption_ms': 60 }).summary;
  expect(charged.handover_changes_per_user_s).toBe(0);
  expect(charged.net_cell_se_mean).toBeLessThan(charged.cell_se_mean);

  const lostShare = (set) => {
    const { summary } = runOf({ ...SET, 'assignment.scheme': 'keep', 'network.pilots': 30, ...set });
    return [1 - summary.net_cell_se_mean / summary.cell_se_mean, summary.handovers_per_user_s];
  };
  const [lost, handoversPerS] = lostShare({ 'handover.interruption_ms': 60 });
  // A user who hands over is at the edge, and so has somewhat less SE than the mean.
  expect(lost / (0.06 * handoversPerS)).toBeGreaterThan(0.5);
  expect(lost / (0.06 * handoversPerS)).toBeLessThan(1.1);
  const [both] = lostShare({ 'handover.interruption_ms': 60, 'assignment.switch_outage_ms': 1 });
  const [switches] = lostShare({ 'assignment.switch_outage_ms': 1 });
  expect(both).toBeGreaterThanOrEqual(lost);
  expect(both).toBeLessThan(lost + 0.5 * switches);
});
