import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { otherRunsOf } from '../../src/cli/runs/other-runs.js';
import { recordedWorld } from '../../src/cli/runs/trace-input.js';
import { Explainer } from '../../src/playback/explainer.js';
import { recordedTicks } from '../../src/playback/tick-source.js';
import { userScheme } from '../../src/pilots/user-scheme.js';
import { openTrace } from '../../src/trace/recording.js';
import { tempFolder } from '../support/cli.js';
import { checkEveryRerun } from '../support/explain.js';
import { recordRun, worldOf } from '../support/run.js';

async function recorded(set, controls = {}, custom?) {
  const file = join(tempFolder(), 'a.mcap');
  await recordRun(file, worldOf({ duration_s: 2, 'network.cells': 7, ...set }), { controls, custom });
  const recording = openTrace(file);
  onTestFinished(() => recording.close());
  return recording;
}

function explainerOf(recording, world = recordedWorld(recording, 'a')) {
  return new Explainer(recordedTicks(recording), otherRunsOf(world, recording).explained);
}

// test/system/explain.test.ts does the same for whole runs of `city`.
test.each([
  [{}],
  [{ 'assignment.knowledge': { error_db: 3, delay_ms: 300 }, 'assignment.timing': 'simultaneous' }],
  [{ 'assignment.scheme': 'greedy-lap-mutual', 'assignment.period_ms': 330, 'users.per_cell': 2 }],
  [{ 'network.cells': 21, 'network.pilot_reuse': 3, duration_s: 0.5 }],
  [{ 'network.cells': 3, 'network.pilot_plan': [{ pilots: 4 }, { pilots: 3, reuse: 3 }], duration_s: 3 }],
  [
    { 'assignment.knowledge': { level: 'measured', load_error_db: 1 } },
    { 9: { 'assignment.knowledge.level': 'ideal' } },
  ],
  [{ 'assignment.scheme': 'greedy-lap-mutual', 'assignment.knowledge.level': 'shared' }],
  [{ 'assignment.switch_delay_ms': 270, 'users.confine': true }],
  [{}, { 5: { 'users.mobility.speed_kmh': 200 }, 9: { 'assignment.frozen': true } }],
])('the picks are the recorded changes, and what greedy makes of the matrix: %o', async (set, controls) => {
  expect(await checkEveryRerun(await recorded(set, controls))).toBeGreaterThan(15);
});

const turned = (site) =>
  site.users.map(({ pilot }) => (pilot + site.parameters.by + site.cell) % site.pilots.length);

test.each([
  ['an async scheme', { assign: async (site) => turned(site) }],
  ['a network-wide scheme', { assignNetwork: async ({ sites }) => sites.map(turned) }],
])('the picks of %s are the recorded changes, also after a change of its parameter', async (_, roles) => {
  const custom = userScheme('mine', { ...roles, parameters: { by: 1 } }, () => {});
  const recording = await recorded({}, { 8: { 'assignment.parameters.by': '3' } }, custom);
  expect(await checkEveryRerun(recording, custom)).toBeGreaterThan(15);
  const steps = (await recording.read(0, recording.tickCount))
    .flatMap(({ events }) => events.filter(({ type, cell }) => type === 'rerun' && cell === 0))
    .map(({ block, changes: [{ pilot, fromPilot }] }) => [block > 700, (pilot - fromPilot + 12) % 12].join());
  expect(new Set(steps)).toEqual(new Set(['false,1', 'true,3']));
});

test.each([
  { channel: 'local-scattering', processing: 'm-mmse' },
  { sinr: 'monte-carlo', monte_carlo_every_blocks: 50 },
])('a leap to a late re-run explains it as going through all of them does: %o', async (radio) => {
  const set = {
    radio,
    duration_s: 4,
    'network.cells': 3,
    'network.antennas': 16,
    'assignment.period_ms': 300,
  };
  const recording = await recorded(set, { 5: { 'network.antennas': 20 } });
  const stepping = explainerOf(recording);
  for (let block = 0; block < 3000; block += 500) await stepping.lastRerun(1, block);
  const leaping = explainerOf(recording);
  for (const block of [4000, 3100, 3000, 900]) {
    const leapt = await leaping.lastRerun(1, block);
    expect(leapt.status).toBe('ready');
    expect(leapt).toEqual(await stepping.lastRerun(1, block));
  }
});

test.each([
  ['staggered', 'afterDb'],
  ['simultaneous', 'withAllDb'],
])("the SINRs around a %s re-run are the frames', where nobody moves", async (timing, field) => {
  const set = {
    'users.stand_still': true,
    'assignment.timing': timing,
    'assignment.period_ms': 5000,
    duration_s: 11,
  };
  const recording = await recorded(set, { 5: { 'network.antennas': 40 } });
  const ticks = await recording.read(0, recording.tickCount);
  const index = ticks.findIndex(
    ({ events }, i) => i > 6 && events.length === (timing === 'staggered' ? 1 : 7),
  );
  const [before, after] = [ticks[index - 1].frame, ticks[index].frame];
  const { rerun } = await explainerOf(recording).lastRerun(ticks[index].events[0].cell, after.block);
  for (const each of rerun.users) {
    expect(each.beforeDb).toBeCloseTo(before.sinrDb[each.user], 3);
    expect(each[field]).toBeCloseTo(after.sinrDb[each.user], 3);
  }
  if (timing === 'simultaneous') return;
  const hurt = [...after.user].filter(
    (user) => after.cell[user] !== rerun.cell && after.sinrDb[user] < before.sinrDb[user] - 0.05,
  );
  expect(hurt.length).toBeGreaterThan(0);
  const explained = rerun.others.filter(({ beforeDb, afterDb }) => afterDb < beforeDb - 0.05);
  expect(new Set(explained.map(({ user }) => user))).toEqual(new Set(hurt));
});

test('a choice that gained too little is shown, and said not to be applied', async () => {
  const { rerun } = await explainerOf(await recorded({ 'assignment.min_gain_percent': 900 })).lastRerun(
    1,
    2000,
  );
  expect(rerun).toMatchObject({ applied: false, others: [] });
  expect(
    rerun.users.every(
      ({ pilot, fromPilot, beforeDb, afterDb }) => pilot === fromPilot && beforeDb === afterDb,
    ),
  ).toBe(true);
});

test('what cannot be had is said, and never guessed', async () => {
  const recording = await recorded({});
  const another = worldOf({ duration_s: 2, 'network.cells': 7, 'assignment.knowledge.error_db': 1 });
  expect(await explainerOf(recording, another).lastRerun(1, 2000)).toMatchObject({
    status: 'unavailable',
    reason: expect.stringContaining('differs from a new simulation'),
  });
  const { explained } = otherRunsOf(another, {
    header: { ...recording.header, customScheme: true, scheme: 'mine' },
    controls: [],
  });
  expect((await new Explainer(recordedTicks(recording), explained).lastRerun(1, 2000)).reason).toContain(
    '"mine" is not at hand',
  );
});

test('what a site believed stands beside the truth, which is what it knows under ideal', async () => {
  const lastRerun = async (knowledge) => {
    const recording = await recorded({ duration_s: 1, assignment: { scheme: 'random', knowledge } });
    return (await explainerOf(recording).lastRerun(2, 1000)).rerun;
  };
  const [ideal, measured] = [await lastRerun({}), await lastRerun({ level: 'measured' })];
  expect(measured.pilots.map(({ pilot, truth }) => ({ pilot, ...truth, truth }))).toEqual(ideal.pilots);
  for (const { pilot, total, received, contamination, truth } of measured.pilots) {
    const own = measured.users.find(({ fromPilot }) => fromPilot === pilot)?.gain ?? 0;
    expect([total, received]).toEqual([truth.received + own, truth.received]);
    expect(contamination).toBeCloseTo(received ** 2 / 2, 7);
  }
});

test('a delayed decision is explained from what was known when it was taken, also after a leap', async () => {
  const set = { duration_s: 6, 'assignment.switch_delay_ms': 700, 'users.mobility.speed_kmh': 200 };
  const recording = await recorded({ ...set, 'radio.fading_update_ms': 100, 'radio.channel_ageing': false });
  const { rerun } = await explainerOf(recording).lastRerun(1, 6000);
  expect(rerun.block - rerun.decidedBlock).toBe(700);
  const [{ frame }] = await recording.read(rerun.decidedBlock / 100, rerun.decidedBlock / 100 + 1);
  const then = [...frame.user].filter((_, row) => frame.cell[row] === 1 && frame.pilot[row] >= 0);
  expect(new Set(rerun.users.map(({ user }) => user))).toEqual(new Set(then));
});

const sums = (site) => site.users.map(({ id }) => site.pilots.map((_, pilot) => id + pilot));

test.each([
  [sums, null],
  [async (site) => ({ cost: sums(site), greedy: false }), null],
  [() => [[1]], /No matrix: .*must return \d+ rows of 12 numbers/],
  [() => Promise.reject(new Error('no')), /No matrix: .*it threw: no/],
])("a user's scheme gives its cost matrix, and a faulty one is only a note: %#", async (costs, note) => {
  const custom = userScheme('mine', { assign: turned, costs, parameters: { by: 1 } }, () => {});
  const recording = await recorded({ duration_s: 1 }, {}, custom);
  const { explained } = otherRunsOf(recordedWorld(recording, 'a'), recording, async () => custom);
  const { rerun } = await new Explainer(recordedTicks(recording), explained).lastRerun(1, 1000);
  if (note) expect([rerun.matrix, rerun.notes]).toEqual([null, [expect.stringMatching(note)]]);
  else expect(rerun.matrix.cost.map((row) => row[3])).toEqual(rerun.users.map(({ user }) => user + 3));
});
