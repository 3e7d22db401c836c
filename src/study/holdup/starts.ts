/** Follows a held assignment and its twin with random pilots, from many starts. */
import type { NextInstance } from '../../pilots/custom.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import type { Frame } from '../../core/records.js';
import { toSeconds } from '../../core/units.js';
import { Simulation } from '../../simulation/simulation.js';
import { sharedEnvironment } from '../../environment/sharing.js';
import { blocksOf, type World } from '../../environment/world.js';
import type { Followed } from './followed.js';
import { randomTwinOf, replica, withFrames } from './variants.js';

/** The curve has a point at every step from 0 to `steps`. */
export interface Grid {
  readonly stepBlocks: number;
  readonly steps: number;
}

export interface RunOptions {
  /** A user's own scheme: a new instance for the next run. */
  readonly nextCustom?: NextInstance;
  /** Awaited often, with the share of a stage that is done, so that the caller can show progress and interrupt. */
  readonly onStep?: (stage: string, done: number) => Promise<void>;
}

export interface Sampling extends RunOptions {
  readonly followed: Followed;
  /** The least number wanted. */
  readonly starts: number;
  /** Takes all starts from the scenario's own seed. Batches are then not quite independent. */
  readonly oneSeed: boolean;
}

/** Several starts, pooled. Arrays are by step. */
export interface Batch {
  readonly starts: number;
  readonly held: readonly number[];
  readonly twin: readonly number[];
  readonly travelledM: readonly number[];
}

const MOST_BATCHES = 20;
const LEAST_FILE_BATCHES = 8;
const GOLDEN_FRACTION = 0.6180339887498949;

/**
 * A hold leaves stale pilots, which a scheme with a bonus would carry into the next start. So the network first
 * runs as usual again: for a third of the window, but for 4 to 40 periods, and never longer than the window.
 */
function settlingSteps({ scenario }: World, { stepBlocks, steps }: Grid): number {
  const period = blocksOf(scenario, scenario.assignment.period_ms) / stepBlocks;
  return Math.ceil(Math.min(steps, Math.max(4 * period, Math.min(steps / 3, 40 * period))));
}

/** The steps at which holds begin, in each batch. */
function timetable(world: World, grid: Grid, { starts, oneSeed }: Sampling): number[][] {
  const cycle = grid.steps + settlingSteps(world, grid);
  const warmup = Math.ceil(world.warmupBlocks / grid.stepBlocks);
  const series = (from: number, length: number): number[] =>
    Array.from({ length }, (_, i) => from + i * cycle);
  if (!world.imported.movement) {
    // A movement model goes on for as long as is needed.
    const batches = Math.min(MOST_BATCHES, starts);
    const each = Math.ceil(starts / batches);
    return Array.from({ length: batches }, (_, i) => series(warmup + (oneSeed ? i * each * cycle : 0), each));
  }
  // A file ends, so each batch is a pass over it, with its starts shifted from those of the others.
  const last = Math.floor(world.durationBlocks / grid.stepBlocks) - grid.steps;
  const first = Math.min(warmup, last);
  const each = Math.max(1, (last - first + 1) / cycle);
  const batches = Math.max(Math.min(LEAST_FILE_BATCHES, starts), Math.ceil(starts / each));
  return Array.from({ length: batches }, (_, i) => {
    const from = first + Math.floor(((i * GOLDEN_FRACTION) % 1) * Math.min(cycle, last - first + 1));
    return series(from, 1 + Math.floor((last - from) / cycle));
  });
}

/** The scheme's network and its twin, in step. */
class Twins {
  readonly held: Simulation;
  private readonly twin: Simulation;
  nextStep = 0;

  constructor(world: World, custom?: NamedScheme) {
    const twin = randomTwinOf(world);
    const options = { environment: sharedEnvironment([world, twin]), frames: 'borrowed' } as const;
    this.held = new Simulation(world, { ...options, custom });
    this.twin = new Simulation(twin, options);
  }

  async advance(): Promise<[held: Frame, twin: Frame]> {
    this.nextStep++;
    return [(await this.held.advance())!.frame, (await this.twin.advance())!.frame];
  }
}

/** Gathers one batch. */
class Pool {
  private readonly held: number[][][];
  private readonly twin: number[][][];
  /** The users' mean speed, summed over starts. */
  private readonly speedMps: number[];
  private starts = 0;

  constructor(
    private readonly followed: Followed,
    private readonly cells: number,
    steps: number,
  ) {
    this.speedMps = Array<number>(steps + 1).fill(0);
    this.held = this.speedMps.map(() => []);
    this.twin = this.speedMps.map(() => []);
  }

  add(step: number, [held, twin]: [Frame, Frame]): void {
    if (step === 0) this.starts++;
    this.held[step].push(this.followed.sample(held, this.cells));
    this.twin[step].push(this.followed.sample(twin, this.cells));
    this.speedMps[step] += held.speedMps.reduce((sum, speed) => sum + speed, 0) / (held.user.length || 1);
  }

  /** Null if it has no start. */
  batch(stepS: number): Batch | null {
    const { starts, speedMps } = this;
    if (starts === 0) return null;
    // Once everyone has left, neither network has an advantage.
    const pooled = (samples: number[][]): number =>
      samples.some((values) => values.length > 0) ? this.followed.pooled(samples.flat()) : 0;
    const travelledM = [0];
    for (let step = 1; step < speedMps.length; step++)
      travelledM.push(travelledM[step - 1] + (stepS * (speedMps[step - 1] + speedMps[step])) / (2 * starts));
    return { starts, held: this.held.map(pooled), twin: this.twin.map(pooled), travelledM };
  }
}

/** Starts within a run are correlated, so each batch has a seed of its own, and a band is taken over batches. */
export async function sampleBatches(world: World, grid: Grid, sampling: Sampling): Promise<Batch[]> {
  const { stepBlocks, steps } = grid;
  const stepS = toSeconds(stepBlocks, world.scenario.radio.block_ms);
  const stage = `curve over ${Number((steps * stepS).toPrecision(3))} s`;
  const table = timetable(world, grid, sampling);
  const lastStep = table.reduce((last, begins) => Math.max(last, begins.at(-1)! + steps), 0);
  const batches: Batch[] = [];
  let twins: Twins | undefined;
  for (const [index, begins] of table.entries()) {
    if (!twins || !sampling.oneSeed || world.imported.movement) {
      const own = replica(world, sampling.oneSeed ? 0 : index);
      twins = new Twins(withFrames(own, stepBlocks, lastStep), await sampling.nextCustom?.());
    }
    const pool = new Pool(sampling.followed, world.layout.cells, steps);
    for (const [count, begin] of begins.entries()) {
      const done = (index + count / begins.length) / table.length;
      for (; twins.nextStep < begin; await sampling.onStep?.(stage, done)) await twins.advance();
      twins.held.freeze(true);
      for (let step = 0; step <= steps; step++, await sampling.onStep?.(stage, done)) {
        const frames = await twins.advance();
        if (step === 0 && frames[0].user.length === 0) break;
        pool.add(step, frames);
      }
      twins.held.freeze(false);
    }
    const batch = pool.batch(stepS);
    if (batch) batches.push(batch);
  }
  return batches;
}
