import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { simulate, summarize } from '../../src/index.js';
import { pilotdrift, tempFolder } from '../support/cli.js';
import { runOf } from '../support/run.js';

const SET = { duration_s: 20, 'network.cells': 7 };
const laterReruns = (events) => events.filter(({ type, block }) => type === 'rerun' && block > 0);

test('periodic re-runs each site at its period, and never only at the start', () => {
  const blocks = runOf({ ...SET, 'assignment.period_ms': 730 })
    .events.filter(({ type, cell }) => type === 'rerun' && cell === 2)
    .map(({ block }) => block);
  expect(new Set(blocks.slice(1).map((block, i) => block - blocks[i]))).toEqual(new Set([730]));
  const reruns = runOf({ ...SET, 'assignment.policy': 'never' }).events.filter(
    ({ type }) => type === 'rerun',
  );
  expect(reruns.map(({ block }) => block)).toEqual(Array(7).fill(0));
});

test('on-handover re-runs exactly the two cells of each handover', () => {
  const { events } = runOf({ ...SET, 'assignment.policy': 'on-handover' });
  const expected = events.flatMap(({ type, block, cell, fromCell }) =>
    type === 'handover' ? [`${block} ${cell}`, `${block} ${fromCell}`] : [],
  );
  expect(expected.length).toBeGreaterThan(20);
  expect(new Set(laterReruns(events).map(({ block, cell }) => `${block} ${cell}`))).toEqual(
    new Set(expected),
  );
});

test("on-drop re-runs once a cell's least SINR has fallen that far from its peak", () => {
  // Under `random` a re-run changes nothing, and with a frame at each step the frames show what the policy saw.
  const { events, frames } = runOf({
    ...SET,
    'radio.fading_update_ms': 100,
    'assignment.scheme': 'random',
    'assignment.policy': 'on-drop',
    'assignment.drop_db': 4,
  });
  const expected = [];
  let peakDb = -Infinity;
  for (const { block, cell, pilot, sinrDb } of frames) {
    const leastDb = Math.min(...sinrDb.filter((_, row) => cell[row] === 3 && pilot[row] >= 0));
    if (leastDb < peakDb - 4) expected.push(block);
    peakDb = leastDb < peakDb - 4 ? leastDb : Math.max(peakDb, leastDb);
  }
  expect(expected.length).toBeGreaterThan(3);
  expect(
    laterReruns(events)
      .filter(({ cell }) => cell === 3)
      .map(({ block }) => block),
  ).toEqual(expected);
});

test('a least gain holds back more changes the higher it is', () => {
  const rates = [null, 0, 5, 1e6].map(
    (percent) => runOf({ ...SET, 'assignment.min_gain_percent': percent }).summary.reassignments_per_user_s,
  );
  expect(rates).toEqual([...new Set(rates)].sort((a, b) => b - a));
  expect(rates[3]).toBe(0);
});

test('net SE loses the outage of each change', () => {
  const { summary, events, frames } = runOf({
    ...SET,
    'users.stand_still': true,
    'assignment.switch_outage_ms': 20,
  });
  // Each change costs 20 ms at the SE of the first frame that shows it.
  const lost = laterReruns(events)
    .filter(({ block }) => block > 5000)
    .reduce(
      (sum, { block, changes }) =>
        sum + changes.reduce((each, { user }) => each + 20 * frames[Math.ceil(block / 100)].se[user], 0),
      0,
    );
  expect(lost).toBeGreaterThan(0);
  expect(summary.cell_se_mean - summary.net_cell_se_mean).toBeCloseTo(lost / 15_000 / 7, 4);
});

test("a user's scheme that sorts like spa gives spa's run", async () => {
  const weakestFirst = ({ users, pilots }) => {
    const cleanest = [...pilots.keys()].sort((a, b) => pilots[a].contamination - pilots[b].contamination);
    return users.map(({ gain }) => cleanest[users.filter((other) => other.gain < gain).length]);
  };
  const mine = await lastValueFrom(simulate({ duration_s: 10 }, { scheme: weakestFirst }).pipe(summarize()));
  expect(mine).toEqual({
    ...runOf({ duration_s: 10, 'assignment.scheme': 'spa' }).summary,
    scheme: 'weakestFirst',
  });
});

test.each([
  [({ users }) => users.map(() => 0), /gave pilot 0 to both/],
  [({ users }) => users.map((_, i) => i + 0.5), /whole numbers from 0 to 11/],
  [() => [], /returned 0 pilots/],
  [() => undefined, /not an array/],
  [async () => [], /returned 0 pilots for/],
  [() => JSON.parse('{'), /it threw/],
])('a result that is no assignment stops the run: %#', async (scheme, reason) => {
  const error = await lastValueFrom(simulate({}, { scheme })).catch((thrown) => thrown);
  expect(error.message).toMatch(/failed at site \d+, [\d.]+ s/);
  expect(error.message).toMatch(reason);
});

test('the example scheme runs, and only from the command line', () => {
  const example = packagePath('scenarios/schemes/rescue.mjs');
  const { scheme, reassignments_per_user_s } = JSON.parse(
    pilotdrift(['--scheme', example, '--duration', '10', '--json']).stdout,
  );
  expect([scheme, reassignments_per_user_s > 0]).toEqual(['rescue.mjs', true]);
  const cwd = tempFolder({
    'mine.mjs': "console.log('loaded'); export default () => [];",
    'scenario.yaml': 'assignment: { scheme: ./mine.mjs }',
    'study.yaml': 'vary: { assignment.scheme: [spa, ./mine.mjs] }',
  });
  for (const args of [
    ['run', 'scenario.yaml'],
    ['study', 'study.yaml', '--dry-run'],
  ])
    expect(pilotdrift(args, { cwd })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('--scheme'),
    });
});
