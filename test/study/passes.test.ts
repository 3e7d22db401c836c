import { expect, test } from 'vitest';
import { passesOf, runsOf, taskOf } from '../../src/study/sweep/passes.js';
import { runKey } from '../../src/study/sweep/plan.js';
import runPass, { execute, warmUp } from '../../src/study/sweep/run.js';
import { planOf } from '../support/study.js';

const pointsInPasses = async (study, threads = 1) => {
  const plan = await planOf(study);
  return passesOf(plan, runsOf(plan), threads).map((pass) => pass.map(({ point }) => point));
};

test('runs that differ in pilots, scheme or SINR model share a pass, and give what they give alone', async () => {
  const plan = await planOf(`
set: { duration_s: 2, network.cells: 7, network.antennas: 48, users.mobility.speed_kmh: 120, radio.channel_ageing: true }
replications: 1
cases:
  steady: { network.pilots: 7, warmup_s: 0.5 }
  joint: { radio.direction: downlink, radio.downlink_power_dbm: 30 }
  spa: { network.pilot_reuse: 7, network.pilots: 4, radio.block_samples: 100 }
  soft-reuse: { network.pilot_plan: [{ pilots: 6, reuse: 1 }, { pilots: 2, reuse: 7 }] }
  random: { radio.sinr: monte-carlo, radio.monte_carlo_every_blocks: 70 }
  keep: { radio.contamination: false, network.antennas: 64 }
  greedy-lap: { radio.channel.model: local-scattering, radio.processing: m-mmse }
  harmonic: { assignment.policy: on-drop, assignment.switch_outage_ms: 20 }
`);
  const [pass, ...others] = passesOf(plan, runsOf(plan), 1);
  expect([pass.length, others]).toEqual([8, []]);
  const tasks = pass.map((run) => taskOf(plan, run));
  const alone = await Promise.all(tasks.map((task) => execute([task])));
  expect(await execute(tasks)).toEqual(alone.flat());
});

test('a run that cannot start fails alone', async () => {
  const plan = await planOf('set: { duration_s: 1 }\nvary: { assignment.scheme: [spa, keep] }');
  const tasks = structuredClone([0, 1].map((point) => taskOf(plan, { point, seed: 1 })));
  tasks[0].scenario.assignment.scheme = 'unheard-of';
  const [broken, sound] = await runPass(tasks);
  expect([broken, [sound.result]]).toEqual([{ failure: expect.any(String) }, await execute([tasks[1]])]);
});

test.each([
  'users.mobility.speed_kmh: [3, 30]',
  'handover.hysteresis_db: [1, 3]',
  'radio.uplink_power.p0_dbm: [-80, -70]',
  'assignment.knowledge.delay_ms: [0, 100]',
])('runs that differ in %s do not share', async (varied) => {
  const study = `replications: 1\nvary:\n  assignment.scheme: [spa, keep]\n  ${varied}`;
  expect(await pointsInPasses(study)).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test('passes are short where memory, the links or the number of threads ask for it', async () => {
  const two = 'replications: 1\nvary: { assignment.scheme: [spa, keep] }\n';
  const apart = [[0], [1]];
  expect(await pointsInPasses(two, 2)).toEqual(apart);
  const large = 'set: { network.cells: 127, radio.channel.model: local-scattering }';
  expect(await pointsInPasses(two + large)).toEqual(apart);
  const reuse = 'replications: 1\nset: { network.cells: 273 }\nvary: { network.pilot_reuse: [1, 3] }';
  expect(await pointsInPasses(reuse)).toEqual(apart);
});

test('shards take whole passes, and between them every run once', async () => {
  const plan = await planOf('replications: 20\nvary: { assignment.scheme: [spa, keep, random] }');
  const shards = [1, 2, 3].map((number) => runsOf(plan, { number, count: 3 }));
  expect(shards.flat().map(runKey).sort()).toEqual(runsOf(plan).map(runKey).sort());
  expect(shards.map((runs) => passesOf(plan, runs, 1).length)).toEqual([7, 7, 6]);
});

test("a user's scheme shares a pass with its own other points, as many as may be open at once", async () => {
  const own = (name, mostAtOnce) => ({ name, source: {}, imports: [], digest: name, traits: {}, mostAtOnce });
  const plan = await planOf(
    'replications: 1\nvary: { assignment.scheme: [spa], network.pilots: [12, 16, 20] }',
    {
      schemes: [own('a.py', 2), own('b.m', 1)],
    },
  );
  expect(passesOf(plan, runsOf(plan), 1).map((pass) => pass.map(({ point }) => point).join(''))).toEqual([
    '012',
    '34',
    '5',
    '6',
    '7',
    '8',
  ]);
});

test("a thread's warm-up runs to its end, and changes no later result", async () => {
  const plan = await planOf(
    'set: { duration_s: 2, warmup_s: 0 }\nreplications: 1\nvary: { assignment.scheme: [random, greedy-lap] }',
  );
  const tasks = runsOf(plan).map((run) => taskOf(plan, run));
  const before = await execute(tasks);
  await warmUp();
  expect(await execute(tasks)).toEqual(before);
});
