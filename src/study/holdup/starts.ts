/** Follows a held assignment and its twin, which never re-runs, from many starts. */
import type { Frame } from '../../core/records.js';
import { toSeconds } from '../../core/units.js';
import { sharedEnvironment } from '../../environment/sharing.js';
import { blocksOf, type World } from '../../environment/world.js';
import { withScheme } from '../../pilots/custom.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { Simulation } from '../../simulation/simulation.js';
import { step as stepTogether } from '../../simulation/together.js';
import type { Followed } from './followed.js';
import { replica, type RunOptions } from './runs.js';

/** The curve has a point at every step from 0 to `steps`. A step is a whole number of frames. */
export interface Grid {
  readonly frameBlocks: number;
  readonly stepBlocks: number;
  readonly steps: number;
}

export interface Sampling extends RunOptions {
  readonly followed: Followed;
  /** The least number wanted. */
  readonly starts: number;
  /** Takes all starts from the scenario's own seed. Batches are then not quite independent. */
  readonly oneSeed: boolean;
  /** The time in which movement undoes an assignment. Unlike the window, it is a fact of the world. */
  readonly memoryS: number;
}

/** For each batch, the frames at which its holds begin. */
export type Timetable = readonly (readonly number[])[];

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
 * The state at a start must not depend on the window, so both waits go by the world's memory. Before the first start,
 * the twin forgets that its pilots were all given out at once. Between starts the scheme runs as usual again, for 4 to 40
 * periods, since a scheme with a bonus would carry a hold's stale pilots into the next start.
 */
function waitsOf(world: World, memoryS: number): { firstBlocks: number; betweenBlocks: number } {
  const { scenario, warmupBlocks, durationBlocks } = world;
  const memory = Math.min(blocksOf(scenario, 1000 * memoryS), durationBlocks - warmupBlocks);
  const period = blocksOf(scenario, scenario.assignment.period_ms);
  return {
    firstBlocks: Math.max(warmupBlocks, world.imported.movement ? 0 : 2 * memory),
    betweenBlocks: Math.min(memory, Math.max(4 * period, Math.min(memory / 3, 40 * period))),
  };
}

export function timetableOf(world: World, grid: Grid, { starts, oneSeed, memoryS }: Sampling): Timetable {
  const { firstBlocks, betweenBlocks } = waitsOf(world, memoryS);
  const frames = (blocks: number): number => Math.ceil(blocks / grid.frameBlocks);
  const window = frames(grid.steps * grid.stepBlocks);
  const cycle = window + frames(betweenBlocks);
  const series = (from: number, length: number): number[] =>
    Array.from({ length }, (_, i) => from + i * cycle);
  if (!world.imported.movement) {
    // A movement model goes on for as long as is needed.
    const batches = Math.min(MOST_BATCHES, starts);
    const each = Math.ceil(starts / batches);
    return Array.from({ length: batches }, (_, i) =>
      series(frames(firstBlocks) + (oneSeed ? i * each * cycle : 0), each),
    );
  }
  // A file ends, so each batch is a pass over it, with its starts shifted from those of the others.
  const last = Math.max(0, Math.floor(world.durationBlocks / grid.frameBlocks) - window);
  const first = Math.min(frames(firstBlocks), last);
  const each = Math.max(1, (last - first + 1) / cycle);
  const batches = Math.max(Math.min(LEAST_FILE_BATCHES, starts), Math.ceil(starts / each));
  return Array.from({ length: batches }, (_, i) => {
    const from = first + Math.floor(((i * GOLDEN_FRACTION) % 1) * Math.min(cycle, last - first + 1));
    return series(from, 1 + Math.floor((last - from) / cycle));
  });
}

/** The same world with the grid's frames, up to a given one. The physics keep their own step. */
function sampled(world: World, { frameBlocks }: Grid, lastFrame: number): World {
  const { scenario } = world;
  const frame_ms = scenario.radio.frame_ms && frameBlocks * scenario.radio.block_ms;
  return {
    ...world,
    scenario: { ...scenario, radio: { ...scenario.radio, frame_ms } },
    frameBlocks,
    durationBlocks: lastFrame * frameBlocks,
  };
}

/** For each world, the scheme's network and its twin, all on one environment. */
class Twins {
  private readonly pairs: (readonly [held: Simulation, twin: Simulation])[];
  private readonly all: Simulation[];
  nextFrame = 0;

  constructor(worlds: readonly World[], custom?: NamedScheme, twinCustom?: NamedScheme) {
    const options = { environment: sharedEnvironment([...worlds, ...worlds]), frames: 'borrowed' } as const;
    this.pairs = worlds.map((world) => [
      new Simulation(world, { ...options, custom }),
      new Simulation(world, { ...options, custom: twinCustom, twin: true }),
    ]);
    this.all = this.pairs.flat();
  }

  freeze(frozen: boolean, block?: number): void {
    for (const [held] of this.pairs) held.freeze(frozen, block);
  }

  /** Measures nothing on the way. */
  async skipTo(frame: number, onFrame: () => Promise<void> | undefined): Promise<void> {
    for (; this.nextFrame < frame; this.nextFrame++, await onFrame()) {
      await stepTogether(this.all, Infinity);
      for (const run of this.all) run.take(false);
    }
  }

  async measure(): Promise<[held: Frame, twin: Frame][]> {
    this.nextFrame++;
    await stepTogether(this.all, Infinity);
    return this.pairs.map(([held, twin]) => [held.take().frame!, twin.take().frame!]);
  }
}

/** A user's scheme runs in the twin only to admit users, so one without `admit` needs no second instance. */
function withTwins<T>(
  worlds: readonly World[],
  { loadCustom }: RunOptions,
  work: (twins: Twins) => Promise<T>,
): Promise<T> {
  return withScheme(loadCustom, (custom) =>
    withScheme(custom?.admit && loadCustom, (second) => work(new Twins(worlds, custom, second ?? custom))),
  );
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

/**
 * The batches of each world, in one pass over the environment that they share. Starts within a run are correlated, so
 * each batch has a seed of its own, and a band is taken over batches.
 */
export async function sampleBatches(
  worlds: readonly World[],
  grid: Grid,
  timetable: Timetable,
  sampling: Sampling,
): Promise<Batch[][]> {
  const [{ scenario, layout, imported }] = worlds;
  const { followed, oneSeed, onStep } = sampling;
  const framesPerStep = grid.stepBlocks / grid.frameBlocks;
  const stepS = toSeconds(grid.stepBlocks, scenario.radio.block_ms);
  const stage = `curve over ${Number((grid.steps * stepS).toPrecision(3))} s`;
  const batches = worlds.map((): Batch[] => []);

  const follow = async (twins: Twins, index: number): Promise<void> => {
    const pools = worlds.map(() => new Pool(followed, layout.cells, grid.steps));
    for (const [count, begin] of timetable[index].entries()) {
      const done = (index + count / timetable[index].length) / timetable.length;
      twins.freeze(true, begin * grid.frameBlocks);
      for (let step = 0; step <= grid.steps; step++) {
        await twins.skipTo(begin + step * framesPerStep, () => onStep?.(stage, done));
        const frames = await twins.measure();
        if (step === 0 && frames[0][0].user.length === 0) break;
        pools.forEach((pool, i) => pool.add(step, frames[i]));
        await onStep?.(stage, done);
      }
      twins.freeze(false);
    }
    pools.forEach((pool, i) => batches[i].push(...[pool.batch(stepS) ?? []].flat()));
  };

  const indices = [...timetable.keys()];
  // With one seed and a movement model, the batches follow one another in a single run.
  for (const run of oneSeed && !imported.movement ? [indices] : indices.map((index) => [index])) {
    const lastFrame = timetable[run.at(-1)!].at(-1)! + grid.steps * framesPerStep;
    const own = worlds.map((world) => sampled(replica(world, oneSeed ? 0 : run[0]), grid, lastFrame));
    await withTwins(own, sampling, async (twins) => {
      for (const index of run) await follow(twins, index);
    });
  }
  return batches;
}
