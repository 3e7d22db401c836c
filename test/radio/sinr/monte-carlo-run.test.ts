import { mean } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.js';
import { Random } from '../../../src/core/random.js';
import type { Tick } from '../../../src/core/records.js';
import { toDb } from '../../../src/core/units.js';
import { BlockSinr } from '../../../src/radio/sinr/monte-carlo/block-sinr.js';
import { gramDraw } from '../../../src/radio/sinr/monte-carlo/gram-draw.js';
import { literalDraw } from './literal-draw.js';
import { uplinkSinr } from '../../../src/radio/sinr/uplink.js';
import { receivedPowerOf } from '../../../src/radio/snapshot.js';
import { loadScenario } from '../../../src/scenario/load.js';
import { MonteCarloModel } from '../../../src/radio/sinr/monte-carlo/model.js';
import { Simulation } from '../../../src/simulation/simulation.js';
import { makeWorld } from '../../../src/environment/world.js';
import { holdersOf, momentSinr, unevenNetwork } from './monte-carlo-support.js';

function worldWith(set: Record<string, unknown>) {
  const usual = { 'network.cells': 3, 'users.per_cell': 4, duration_s: 1, 'radio.sinr': 'monte-carlo' };
  return makeWorld(loadScenario({}, { ...usual, ...set }), { movement: null, sites: null });
}

function ticksOf(set: Record<string, unknown>) {
  const simulation = new Simulation(worldWith(set));
  const ticks: Tick[] = [];
  for (let tick = simulation.advance(); tick; tick = simulation.advance()) ticks.push(tick);
  return ticks;
}

describe('the model', () => {
  /** Three users of one cell, and two indices. */
  function bench(everyBlocks: number) {
    const world = worldWith({ 'radio.monte_carlo_every_blocks': everyBlocks, seed: 5 });
    const truth = receivedPowerOf({
      pilots: 2,
      cell: [0, 0],
      pilot: [0, 1],
      gain: [[1, 3]],
      uplinkPower: [1, 1],
    });
    const network = { truth, allocation: truth.allocation, userOf: Int32Array.of(0, 1) };
    const receiver = { antennas: 100, processing: 'zf' };
    const setup = {
      ...network,
      keys: world.scenario.radio,
      seed: 5,
      users: 4,
      receivedPower: truth,
      receiver,
      dataShare: 1,
    };
    const meter = new MonteCarloModel({ ...setup, pilotsPerCell: 2 } as never);
    const model = new BlockSinr(truth, 'zf', gramDraw({ antennas: 100, processing: 'zf' }));
    const drawn: number[][] = [];
    /** Runs up to a block, and notes what a draw in each block on the way gives each user. */
    const runTo = (last: number) => {
      for (let block = drawn.length; block <= last; block++) {
        const sinr = new Float64Array(2);
        model.uplink((site) => new Random(5, `block ${block}`, site), sinr);
        drawn.push([]);
        for (const userIndex of holdersOf(truth)) drawn[block][network.userOf[userIndex]] = sinr[userIndex];
        if (block % meter.sampleBlocks === 0) meter.sample(block);
      }
    };
    const expectFrame = (block: number, blocksByUser: number[][]) => {
      runTo(block);
      const [sinrDb, rate] = [new Float64Array(2), new Float64Array(2)];
      meter.measure(block, sinrDb, rate);
      blocksByUser.forEach((blocks, userIndex) => {
        const sinr = blocks.map((at) => drawn[at][network.userOf[userIndex]]);
        expect(rate[userIndex]).toBeCloseTo(mean(sinr.map((value) => Math.log2(1 + value))), 10);
        expect(sinrDb[userIndex]).toBeCloseTo(toDb(sinr.at(-1)!), 10);
      });
    };
    expectFrame(0, [[0], [0]]);
    return { ...network, runTo, expectFrame };
  }

  test('reports the mean rate since the frame before, and the last SINR', () => {
    const { expectFrame } = bench(4);
    expectFrame(10, Array(2).fill([4, 8]));
    expectFrame(20, Array(2).fill([12, 16, 20]));
  });

  test("draws at the frame's own block if no draw fell in between", () => {
    const { expectFrame } = bench(25);
    expectFrame(10, [[10], [10]]);
    expectFrame(20, [[20], [20]]);
    expectFrame(30, [[25], [25]]);
  });

  test("gives a newcomer none of its index's earlier blocks, and a draw if it missed the last", () => {
    const { expectFrame, runTo, userOf } = bench(4);
    runTo(5);
    userOf[1] = 2;
    expectFrame(10, [[4, 8], [8]]);
    runTo(17);
    userOf[1] = 3;
    expectFrame(19, [[12, 16, 19], [19]]);
  });

  test('follows users who change indices, and leaves out the blocks in which one waited', () => {
    const { expectFrame, runTo, userOf, allocation } = bench(2);
    runTo(3);
    userOf.reverse();
    allocation.assign(1, -1);
    runTo(7);
    allocation.assign(1, 1);
    expectFrame(10, [
      [2, 4, 6, 8, 10],
      [2, 8, 10],
    ]);
  });
});

describe('a run', () => {
  const rowsOf = (ticks: Tick[], column: 'se' | 'sinrDb') => ticks.flatMap(({ frame }) => [...frame[column]]);

  test('has the same world and events as with the closed form, and repeats itself', () => {
    const set = { 'users.mobility.speed_kmh': 300 };
    const worldOf = (ticks: Tick[]) =>
      ticks.map(({ events, frame }) => [events, frame.xM, frame.cell, frame.pilot]);
    const drawn = ticksOf(set);
    expect(worldOf(drawn)).toEqual(worldOf(ticksOf({ ...set, 'radio.sinr': 'closed-form' })));
    expect(rowsOf(ticksOf(set), 'se')).toEqual(rowsOf(drawn, 'se'));
  });

  test('draws the same block whichever others are drawn', () => {
    const [often, seldom] = [1, 50].map((every) => ticksOf({ 'radio.monte_carlo_every_blocks': every }));
    expect(rowsOf(often, 'sinrDb')).toEqual(rowsOf(seldom, 'sinrDb'));
    expect(rowsOf(often, 'se')).not.toEqual(rowsOf(seldom, 'se'));
  });

  test('draws every tenth block of a 100-block frame by default', () => {
    expect(rowsOf(ticksOf({}), 'se')).toEqual(
      rowsOf(ticksOf({ 'radio.monte_carlo_every_blocks': 10 }), 'se'),
    );
  });

  test.each([
    ['mr', 'per-cell', 'per-user'],
    ['zf', 'per-user', 'per-cell'],
  ])('under %s normalises the precoder %s by default', (processing, usual, other) => {
    const [auto, same, different] = ['auto', usual, other].map((norm) => {
      const set = { 'radio.direction': 'downlink', 'radio.processing': processing };
      return rowsOf(ticksOf({ ...set, 'radio.monte_carlo_precoder_norm': norm }), 'se');
    });
    expect(auto).toEqual(same);
    expect(auto).not.toEqual(different);
  });

  // Standing users and no re-runs, so that each frame's closed form holds for the blocks before it too.
  const still = { 'users.mobility.model': 'static', 'assignment.policy': 'never', duration_s: 0.2 };
  // The first frame is left out: its closed form has no distant users yet.
  const cutOff = { 'network.cells': 61, 'radio.nearby_sites': 16, 'radio.path_loss.exponent': 2.2 };
  test.each([
    ['reuse 3', { 'network.cells': 12, 'network.pilot_reuse': 3 }],
    ['rows cut off', cutOff],
    ['rows cut off, downlink', { ...cutOff, 'radio.direction': 'downlink' }],
  ])('with %s, lies just above the closed form', (_, set) => {
    const [drawn, closed] = ['monte-carlo', 'closed-form'].map((sinr) =>
      mean(rowsOf(ticksOf({ ...still, ...set, 'radio.sinr': sinr }).slice(1), 'se')),
    );
    expect(drawn / closed).toBeGreaterThan(1);
    expect(drawn / closed).toBeLessThan(1.06);
  });

  test('loses as much to ageing as the closed form does', () => {
    const [drawn, closed] = ['monte-carlo', 'closed-form'].map((sinr) => {
      const set = { 'users.mobility.speed_kmh': 150, 'users.confine': true, 'radio.sinr': sinr };
      const [aged, fresh] = [true, false].map((ageing) =>
        mean(rowsOf(ticksOf({ ...set, 'radio.channel_ageing': ageing }), 'se')),
      );
      return aged / fresh;
    });
    expect(closed).toBeLessThan(0.8);
    expect(drawn).toBeCloseTo(closed, 1);
  });

  test('is refused if one block would take for ever', () => {
    const world = worldWith({
      'network.cells': 19,
      'network.antennas': 1000,
      'network.pilots': 500,
      'users.per_cell': 500,
      'radio.block_samples': 1000,
    });
    expect(() => new Simulation(world)).toThrow(InputError);
    expect(() => new Simulation(world)).toThrow(/limit of 1e\+10\. Lower radio.nearby_sites/);
  });
});

test.each([
  ['fast', gramDraw, 20_000, 0.15],
  ['literal', literalDraw, 2000, 0.45],
])('the %s draw takes distant users as noise on pilots and data', (_, makeDraw, draws, toleranceDb) => {
  const receivedPower = unevenNetwork();
  // A pilot with one holder has no distant users.
  for (const userIndex of [2, 3]) receivedPower.allocation.assign(userIndex, -1);
  receivedPower.rebuild();
  const receiver = { antennas: 10, processing: 'zf' } as const;
  const [near, closed] = [new Float64Array(8), new Float64Array(8)];
  uplinkSinr(receivedPower, receiver, near);
  Object.assign(receivedPower.table, {
    distant: { received: () => new Float64Array(receivedPower.allocation.sites).fill(6) },
  });
  receivedPower.rebuild();
  uplinkSinr(receivedPower, receiver, closed);
  const { uplink } = momentSinr(receivedPower, makeDraw(receiver), near, draws, new Random(1, 'distant'));
  for (const userIndex of holdersOf(receivedPower)) {
    expect(toDb(near[userIndex] / closed[userIndex])).toBeGreaterThan(2);
    expect(Math.abs(toDb(uplink[userIndex] / closed[userIndex]))).toBeLessThan(toleranceDb);
  }
});
