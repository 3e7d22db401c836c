import { mean, quantile, sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { movementOf, runOf } from '../support/run.js';

test('the measures agree with a plain calculation on all the frames after the warm-up', () => {
  const { frames, events, summary } = runOf({ duration_s: 12, warmup_s: 2, 'users.per_cell': 9 });
  const rows = frames
    .filter((frame) => frame.block > 2000)
    .flatMap((frame) =>
      [...frame.user].map((_, i) => ({
        key: `${frame.block}:${frame.cell[i]}`,
        cell: frame.cell[i],
        se: frame.se[i],
        sinrDb: frame.sinrDb[i],
        served: frame.pilot[i] >= 0,
      })),
    );
  const served = rows.filter((row) => row.served);
  const least = new Map<string, number>();
  for (const { key, sinrDb } of served) least.set(key, Math.min(least.get(key) ?? Infinity, sinrDb));
  const late = (type) => events.filter((event) => event.block > 2000 && event.type === type);
  const userS = 171 * 10;

  expect(summary.cell_se_mean).toBeCloseTo(sum(rows.map((row) => row.se)) / 100 / 19, 5);
  expect(summary.per_cell[3].se_mean).toBeCloseTo(
    sum(rows.filter((row) => row.cell === 3).map((row) => row.se)) / 100,
    5,
  );
  expect(summary.user_se_p5).toBeCloseTo(
    quantile(
      rows.map((row) => row.se),
      0.05,
    ),
    2,
  );
  expect(
    Math.abs(
      summary.sinr_db_p5 -
        quantile(
          served.map((row) => row.sinrDb),
          0.05,
        ),
    ),
  ).toBeLessThan(0.01);
  expect(
    Math.abs(
      summary.sinr_db_p50 -
        quantile(
          served.map((row) => row.sinrDb),
          0.5,
        ),
    ),
  ).toBeLessThan(0.01);
  expect(summary.served_user_se_p5).toBeCloseTo(
    quantile(
      served.map((row) => row.se),
      0.05,
    ),
    2,
  );
  expect(summary.served_user_se_p5).toBeGreaterThan(summary.user_se_p5 + 0.05);
  expect(summary.min_sinr_db_mean).toBeCloseTo(mean([...least.values()]), 5);
  expect(summary.unserved_fraction).toBeGreaterThan(0);
  expect(summary.unserved_fraction).toBeCloseTo(1 - served.length / rows.length, 7);
  expect(summary.reassignments_per_user_s).toBeCloseTo(
    late('rerun').flatMap((event) => event.changes).length / userS,
    6,
  );
  expect(summary.handovers_per_user_s).toBeCloseTo(late('handover').length / userS, 6);
  expect(summary.ping_pong_fraction).toBeCloseTo(mean(late('handover').map((event) => +event.pingPong)), 6);
  expect(summary.admissions_per_user_s).toBeCloseTo(
    late('admit').filter((event) => event.fromPilot < 0).length / userS,
    6,
  );
  expect(summary.churn_per_user_s).toBeCloseTo(
    summary.reassignments_per_user_s +
      late('admit').filter((event) => event.fromPilot !== event.pilot).length / userS,
    6,
  );
});

test('with nobody there after the warm-up, measures are null and never NaN', () => {
  const { summary } = runOf(
    { duration_s: 20 },
    {
      movement: movementOf([
        [
          [0, 0, 0],
          [1, 5, 0],
        ],
      ]),
    },
  );
  expect(summary).toMatchObject({
    users: 1,
    cell_se_mean: 0,
    user_se_p5: null,
    served_user_se_p5: null,
    sinr_db_p50: null,
    handovers_per_user_s: null,
  });
});

test.each([
  [19, 7],
  [37, 19],
  [7, 1],
])('of %i cells without wrap-around, the interior mean is over the inner %i', (cells, inner) => {
  const { summary, header } = runOf({ duration_s: 0.2, network: { cells, wrap_around: false } });
  const { xM, yM } = header.sites;
  const fromCentreM = (cell) => Math.hypot(xM[cell] - mean(xM), yM[cell] - mean(yM));
  const nearest = summary.per_cell
    .toSorted((a, b) => fromCentreM(a.cell) - fromCentreM(b.cell))
    .slice(0, inner);
  expect(summary.interior_cell_se_mean).toBeCloseTo(mean(nearest.map((cell) => cell.se_mean)), 5);
});

test('with wrap-around every cell is interior, and of three without it none is', () => {
  const { summary } = runOf({ duration_s: 0.2 });
  expect(summary.interior_cell_se_mean).toBe(summary.cell_se_mean);
  const three = runOf({ duration_s: 0.2, network: { cells: 3, wrap_around: false } });
  expect(three.summary.interior_cell_se_mean).toBeNull();
});

test('a mean that includes users with an unbounded SINR is null, with the reason', () => {
  const sparse = {
    'radio.sinr': 'asymptotic',
    'network.cells': 3,
    'users.per_cell': 6,
    'assignment.scheme': 'random',
    duration_s: 1,
    warmup_s: 0,
  };
  const { summary, frames } = runOf(sparse);
  const levels = frames.slice(1).flatMap(({ sinrDb }) => [...sinrDb]);
  const percent = (100 * levels.filter((sinrDb) => sinrDb === 200).length) / levels.length;
  expect(percent).toBeGreaterThan(5);
  expect(summary).toMatchObject({ cell_se_mean: null, net_cell_se_mean: null, user_se_mean: null });
  expect(parseFloat(summary.null_reason)).toBeCloseTo(percent, -0.5);
  expect(summary.served_user_se_p5).toBeGreaterThan(0);
  const alone = runOf({ ...sparse, 'network.cells': 1 }).summary;
  expect(alone).toMatchObject({ sinr_db_p5: null, served_user_se_p5: null, min_sinr_db_mean: null });
  const crowded = runOf({ ...sparse, 'network.cells': 7, 'network.pilots': 2 }).summary;
  expect([crowded.null_reason, crowded.cell_se_mean > 0]).toEqual([undefined, true]);
});
