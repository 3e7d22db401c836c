import { mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { userScheme } from '../../src/pilots/user-scheme.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { movementOf, tickText, worldOf } from '../support/run.js';

const SMALL = { duration_s: 4, 'network.cells': 7 };

/** `patches` are by the tick before which they are made. */
async function ticksOf(set, patches = {}) {
  const simulation = new Simulation(worldOf({ ...SMALL, ...set }));
  const ticks = [];
  for (let tick; (tick = await simulation.advance());) {
    ticks.push(tick);
    for (const patch of [patches[ticks.length] ?? []].flat()) simulation.set(patch);
  }
  return ticks;
}

const ofType = (ticks, wanted) => ticks.flatMap(({ events }) => events.filter(({ type }) => type === wanted));

test.each([
  [{ 'network.antennas': 32 }, {}],
  [{ 'radio.processing': 'mr' }, { 'radio.direction': 'downlink' }],
  [
    { 'network.antennas': 32, 'radio.processing': 'mr' },
    { 'radio.sinr': 'monte-carlo', duration_s: 1.2 },
  ],
])('after %o, frames are those of a run that began so: %o', async (patch, set) => {
  const [changed, usual, so] = [
    await ticksOf(set, { 10: patch }),
    await ticksOf(set),
    await ticksOf({ ...set, ...patch }),
  ];
  expect(changed[9].frame.se).toEqual(usual[9].frame.se);
  for (const tick of [10, changed.length - 1]) expect(changed[tick].frame.se).toEqual(so[tick].frame.se);
  expect(so[10].frame.se).not.toEqual(usual[10].frame.se);
});

test.each([
  [{ 'handover.hysteresis_db': 0, 'handover.time_to_trigger_ms': 40 }, {}],
  [{ 'assignment.steady.bonus': 0.01, 'network.antennas': 20 }, { 'assignment.scheme': 'steady' }],
  [{ 'network.antennas': 14 }, { 'assignment.policy': 'on-drop', 'assignment.drop_db': 1 }],
])('%o acts on what happens, and not only on what is measured', async (patch, set) => {
  const events = async (...args) =>
    (await ticksOf(...args)).flatMap((tick) => tick.events.filter(({ type }) => type !== 'control'));
  expect(await events(set, { 1: patch })).not.toEqual(await events(set));
});

test('a new hysteresis gives the handovers of a run that began with it', async () => {
  const patch = { 'handover.hysteresis_db': 0.5, 'handover.time_to_trigger_ms': 40 };
  expect(ofType(await ticksOf({}, { 1: patch }), 'handover')).toEqual(
    ofType(await ticksOf(patch), 'handover'),
  );
});

test.each(['gauss-markov', 'random-waypoint', 'manhattan'])(
  'a new speed takes users along the same paths: %s',
  async (model) => {
    const set = { 'users.mobility.model': model, 'network.wrap_around': false, duration_s: 8 };
    const key = 'users.mobility.speed_kmh';
    const usual = await ticksOf(set);
    const changed = await ticksOf(set, { 11: { [key]: 90 }, 31: { [key]: 0 }, 41: { [key]: 30 } });
    // 1 s as usual, 2 s at three times the speed, 1 s standing and 0.5 s as usual: 7.5 s of the path.
    for (const [ours, theirs] of [
      [30, 70],
      [45, 75],
    ])
      changed[ours].frame.xM.forEach((xM, row) => expect(xM).toBeCloseTo(usual[theirs].frame.xM[row], 1));
    expect(changed[40].frame.yM).toEqual(changed[31].frame.yM);
    expect(mean([...changed[20].frame.speedMps]) / mean([...usual[40].frame.speedMps])).toBeCloseTo(3, 0);
  },
);

test('late knowledge follows a new speed late, and a group keeps its own', async () => {
  const stop = { 11: { 'users.mobility.speed_kmh': 0 } };
  const set = { 'assignment.knowledge.delay_ms': 1000, 'users.confine': true, 'assignment.period_ms': 100 };
  const gains = [];
  const explain = {
    cell: 0,
    explained: ({ users }) => gains.push(users.find(({ user }) => user === 0).gain),
  };
  const simulation = new Simulation(worldOf({ ...SMALL, ...set }), { explain });
  for (let tick = 1; await simulation.advance(); tick++) if (stop[tick]) simulation.set(stop[tick]);
  expect(new Set(gains.slice(11, 21)).size).toBe(10);
  expect(new Set(gains.slice(21)).size).toBe(1);

  const grouped = await ticksOf({ 'users.groups': [{}, { mobility: { speed_kmh: 50 } }] }, stop);
  expect(Array.from(grouped[20].frame.speedMps.slice(0, 4), Boolean)).toEqual([false, true, false, true]);
});

test('a freeze re-runs every cell once and then none, until it ends', async () => {
  const [on, off] = [true, false].map((frozen) => ({ 'assignment.frozen': frozen }));
  const ticks = await ticksOf({}, { 10: on, 25: off });
  expect(ofType([ticks[10]], 'rerun')).toHaveLength(7);
  expect(ofType(ticks.slice(11, 25), 'rerun')).toEqual([]);
  expect(ofType(ticks.slice(25, 35), 'rerun')).toHaveLength(14);
  expect(ofType((await ticksOf({}, { 10: [on, off] })).slice(10, 20), 'rerun')).toHaveLength(14);
});

test("a user's own parameters are offered, and keep the types of their defaults", async () => {
  const custom = userScheme(
    'mine',
    { admit: (_, __, free) => free[0], parameters: { by: 1, on: false } },
    () => {},
  );
  const run = new Simulation(worldOf(SMALL), { custom });
  await run.advance();
  expect(run.set({ 'assignment.parameters.on': 'yes' })).toEqual({ 'assignment.parameters.on': true });
  expect(run.liveKeys().slice(-2)).toMatchObject([
    { key: 'assignment.parameters.by', value: 1, choices: [] },
    { key: 'assignment.parameters.on', value: true, choices: ['true', 'false'] },
  ]);
  expect(() => run.set({ 'assignment.parameters.by': 'far' })).toThrow(/must be a number/);
  expect(() => run.set({ 'assignment.parameters.bye': 2 })).toThrow(/Did you mean by/);
  run.set({ 'assignment.scheme': 'spa' });
  expect(() => run.set({ 'assignment.parameters.by': 2 })).toThrow(/the scheme in use is spa/);
});

test('a recorded choice that changed nothing, as format 1 has them, is repeated', async () => {
  const controls = [{ type: 'control', block: 201, scheme: 'greedy-lap', periodMs: 500 }];
  const run = new Simulation(worldOf(SMALL), { follow: { controls } });
  const ticks = [];
  while (ticks.length < 5) ticks.push(await run.advance());
  expect(ofType(ticks, 'control')).toEqual(controls);
});

test.each([
  [{ 'network.cells': 3 }, /network.cells cannot change during a run/],
  [{ 'network.antenas': 3 }, /Did you mean antennas/],
  [{ 'network.antennas': 'many' }, /must be a whole number from 1/],
  [{ 'handover.hysteresis_db': 9, 'network.antennas': 12 }, /zero forcing needs more antennas than pilots/],
  [{ 'assignment.scheme': 'exhaustive' }, /no scheme "exhaustive"/],
  [{ 'assignment.scheme': './mine.mjs' }, /no scheme/],
  [{ 'assignment.steady.bonus': 1 }, /parameter of steady, but the scheme in use is greedy-lap/],
  [{ 'assignment.parameters.by': 1 }, /These are for a scheme of your own/],
  [{ 'assignment.period_ms': 50 }, /has no period/, { 'assignment.policy': 'on-handover' }],
  [{ 'handover.hysteresis_db': 1 }, /never hand over/, { 'users.confine': true }],
  [{ 'users.mobility.speed_kmh': 9 }, /the mobility model is static/, { 'users.mobility.model': 'static' }],
  [
    { 'users.mobility.speed_kmh': 9 },
    /as their file says/,
    {},
    {
      movement: movementOf([
        [
          [0, 0, 0],
          [9, 90, 0],
        ],
      ]),
    },
  ],
])('%o is refused with its reason, and changes nothing', async (patch, reason, set = {}, imported = {}) => {
  const world = worldOf({ ...SMALL, ...set }, imported);
  const [tried, left] = [new Simulation(world), new Simulation(world)];
  for (const run of [tried, left]) await run.advance();
  expect(() => tried.set(patch)).toThrow(reason);
  expect(tried.liveKeys()).toEqual(left.liveKeys());
  expect(tickText(await tried.advance())).toBe(tickText(await left.advance()));
});
