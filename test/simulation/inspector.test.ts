import { sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { makeInspector } from '../../src/simulation/inspector.js';
import { runOf } from '../support/run.js';

test.each(['uplink', 'downlink'])("a user's contaminators add up to its asymptotic SINR: %s", (direction) => {
  const { world, frames } = runOf({
    duration_s: 1,
    radio: { sinr: 'asymptotic', direction, channel_ageing: true },
  });
  const inspect = makeInspector(world);
  for (const frame of [frames[10], frames[3]]) {
    for (const user of frame.user.filter((_, row) => frame.pilot[row] >= 0)) {
      const harm = sum(
        inspect(frame)
          .contaminators(user)
          .map(({ relativeDb }) => 10 ** (relativeDb / 10)),
      );
      expect(-10 * Math.log10(harm)).toBeCloseTo(frame.sinrDb[user], 1);
    }
  }
});

test('a fresh assignment gains nothing in the cell that has just re-run, and something after random pilots', () => {
  const { world, frames, events } = runOf({ duration_s: 1 });
  const inspect = makeInspector(world);
  expect(inspect(frames.at(-1)).freshGainSe(events.at(-1).cell, 'greedy-lap')).toBe(0);
  const drawn = inspect(runOf({ duration_s: 1, 'assignment.scheme': 'random' }).frames.at(-1));
  expect(sum(world.layout.ids.map((_, cell) => drawn.freshGainSe(cell, 'greedy-lap')))).toBeGreaterThan(10);
  expect(drawn.freshGainSe(0, 'mine.mjs')).toBeNull();
});
