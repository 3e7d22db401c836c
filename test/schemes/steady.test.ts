import fc from 'fast-check';
import { mean } from 'simple-statistics';
import { expect, onTestFinished, test, vi } from 'vitest';
import { solveExact } from '../../src/schemes/solvers/exact.js';
import { reassignCell } from '../../src/pilots/on-snapshot.js';
import { builtInScheme } from '../../src/schemes/built-in.js';
import { Random } from '../../src/core/random.js';
import { receivedPowerOf } from '../../src/radio/snapshot.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { runOf, worldOf } from '../support/run.js';

/** Every way to give `rows` rows a column each. */
function assignments(rows, columns) {
  if (rows === 0) return [[]];
  return assignments(rows - 1, columns).flatMap((start) =>
    [...Array(columns).keys()]
      .filter((column) => !start.includes(column))
      .map((column) => [...start, column]),
  );
}

test('the exact solver agrees with brute force, on square and wide matrices, with and without ties', () => {
  const entries = fc.constantFrom(
    fc.integer({ min: -2, max: 2 }),
    fc.double({ min: -1e3, max: 1e3, noNaN: true }),
  );
  const matrices = fc
    .tuple(fc.integer({ min: 1, max: 5 }), fc.nat(2), entries)
    .chain(([rows, spare, entry]) =>
      fc.array(fc.array(entry, { minLength: rows + spare, maxLength: rows + spare }), {
        minLength: rows,
        maxLength: rows,
      }),
    );
  fc.assert(
    fc.property(matrices, (cost) => {
      const total = (chosen) => chosen.reduce((sum, column, row) => sum + cost[row][column], 0);
      const chosen = solveExact(cost);
      expect(new Set(chosen).size).toBe(cost.length);
      expect(total(chosen)).toBeCloseTo(Math.min(...assignments(cost.length, cost[0].length).map(total)), 8);
    }),
    { seed: 1, numRuns: 400 },
  );
});

// Under maximum ratio the non-coherent term does not depend on the pilots, so steady's objective is the true one.
test.each([
  ['log-se', 0.2],
  ['log1p-se', 0.1],
  ['se', 0],
])("steady maximises the whole network's %s, with a bonus of %d", (objective, bonus) => {
  const [antennas, pilots] = [200, 4];
  const cell = [0, 0, 0, 1, 1, 1, 1, 2, 2];
  const held = [0, 1, 2, 0, 1, 2, 3, 1, 3];
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed, 'gains');
    const gain = [0, 1, 2].map((site) => cell.map((home) => 10 ** random.between(-2, home === site ? 1 : 0)));
    const utility = (pilot) =>
      cell.reduce((sum, site, user) => {
        const g = gain[site];
        const sharing = [...cell.keys()].filter((other) => pilot[other] === pilot[user]);
        const quality = (other) =>
          (pilots * g[other]) / (1 + pilots * sharing.reduce((total, each) => total + g[each], 0));
        const coherent = sharing.reduce(
          (total, other) => total + (other === user ? 0 : g[other] * quality(other)),
          0,
        );
        const se = Math.log2(
          1 + (antennas * g[user] * quality(user)) / (g.reduce((a, b) => a + b, 1) + antennas * coherent),
        );
        return (
          sum +
          { se, 'log-se': Math.log(se), 'log1p-se': 1.5 * Math.log1p(se) }[objective] +
          (pilot[user] === held[user] ? bonus : 0)
        );
      }, 0);
    const receivedPower = receivedPowerOf({
      pilots,
      gain,
      cell,
      pilot: held,
      uplinkPower: cell.map(() => 1),
    });
    void reassignCell(
      receivedPower,
      { antennas, processing: 'mr' },
      0,
      builtInScheme('steady', { steady: { objective, bonus } }),
      () => 0.5,
    );
    const best = Math.max(...assignments(3, pilots).map((own) => utility([...own, ...held.slice(3)])));
    expect(utility(receivedPower.allocation.pilot)).toBeCloseTo(best, 6);
  }
});

function fiveSeeds(set) {
  const summaries = [1, 2, 3, 4, 5].map((seed) => runOf({ seed, ...set }).summary);
  return (field) => mean(summaries.map((summary) => summary[field]));
}

test(
  'on city, steady has more SE than greedy-lap with a sixth of the reassignments',
  { tags: 'slow' },
  () => {
    const [ours, greedy, spa] = ['steady', 'greedy-lap', 'spa'].map((scheme) =>
      fiveSeeds({ 'assignment.scheme': scheme }),
    );
    expect(ours('cell_se_mean') / greedy('cell_se_mean')).toBeGreaterThan(1.04);
    expect(ours('user_se_p5') / greedy('user_se_p5')).toBeGreaterThan(1.4);
    expect(ours('user_se_p5')).toBeGreaterThan(spa('user_se_p5'));
    expect(ours('reassignments_per_user_s') / greedy('reassignments_per_user_s')).toBeLessThan(1 / 6);
  },
);

test('when nobody moves, steady settles and greedy-lap does not', () => {
  const rate = (scheme) =>
    fiveSeeds({ 'assignment.scheme': scheme, 'users.stand_still': true, duration_s: 30 })(
      'reassignments_per_user_s',
    );
  expect(rate('steady')).toBeLessThan(0.005);
  expect(rate('greedy-lap')).toBeGreaterThan(1.7);
});

test('with log1p-se an entering user takes the pilot that a re-run would give it, were the others to stay', () => {
  const steady = builtInScheme('steady', { steady: { objective: 'log1p-se', bonus: 1000 } });
  let [asked, notCleanest] = [0, 0];
  const admit = (site, user, free) => {
    const chosen = steady.admit(site, user, free) as number;
    expect((steady.assign(site) as number[]).at(-1)).toBe(chosen);
    asked++;
    notCleanest += +free.some(
      (pilot) => site.pilots[pilot].contamination < site.pilots[chosen].contamination,
    );
    return chosen;
  };
  void new Simulation(worldOf({ duration_s: 1 }), { custom: { name: 'probe', admit } }).advance();
  expect(asked).toBeGreaterThan(100);
  expect(notCleanest).toBeGreaterThan(10);
});

test.each(['steady', 'joint'])('with the plain kernel, %s starts no WebAssembly', (scheme) => {
  const started = vi.spyOn(WebAssembly, 'Memory');
  onTestFinished(() => started.mockRestore());
  const set = { duration_s: 0.5, 'network.cells': 3, 'assignment.scheme': scheme };
  const { summary } = runOf({ ...set, 'radio.kernel': 'plain' });
  expect(started).not.toHaveBeenCalled();
  started.mockRestore();
  expect(runOf(set).summary.cell_se_mean).toBeCloseTo(summary.cell_se_mean, 3);
});
