/** The one place that runs a clock: for a run alone, or for several that share an environment and advance in step. */
import type { Awaitable } from '../core/awaitable.js';
import type { TickPart } from '../core/records.js';
import { EVENTS_PER_PART } from '../core/ticks.js';
import type { Environment } from '../environment/environment.js';
import { sharedEnvironment } from '../environment/sharing.js';
import type { World } from '../environment/world.js';

/** What `step` needs of a `Simulation`. */
export interface Steppable {
  readonly environment: Environment;
  /** The events since they were last taken. */
  readonly eventCount: number;
  /** Schedules any change that is due before the next frame, and gives that frame's block. Null once the run is over. */
  prepareFrame(): number | null;
  /** The events so far, with the frame if the clock has reached it. Throws what the run failed with. */
  take(): TickPart;
}

function runUntil(runs: readonly Steppable[], block: number, mostEvents: number): Awaitable<true> {
  const { clock } = runs[0].environment;
  while (clock.nextDue() < block) {
    if (runs.some((run) => run.eventCount >= mostEvents)) return true;
    // Only a scheme that has to be waited for gives a promise, and awaiting nothing would slow all the others.
    const waiting = clock.runThrough(clock.nextDue());
    if (waiting) return waiting.then(() => runUntil(runs, block, mostEvents));
  }
  const waiting = clock.runThrough(block);
  return waiting ? waiting.then(() => true) : true;
}

/**
 * Runs the clock to the next frame, after which the caller takes a part from every run. It stops earlier once a run holds
 * `mostEvents`, so that memory is bounded however far apart the frames are. Gives false when the runs are over.
 */
export function step(runs: readonly Steppable[], mostEvents = EVENTS_PER_PART): Awaitable<boolean> {
  let block = null;
  for (const run of runs) block = run.prepareFrame();
  return block !== null && runUntil(runs, block, mostEvents);
}

export interface SharedRun {
  readonly simulation: Steppable;
  readonly measures: { add(part: TickPart): void };
}

/**
 * Takes a run in each world to its end, in one pass over their environment. `start` makes each run, and one that fails
 * stops no other. `afterStep` gets the share that is done.
 */
export async function runTogether<Run extends SharedRun>(
  worlds: readonly World[],
  start: (world: World, environment: Environment) => Run,
  afterStep?: (done: number) => Promise<void> | void,
): Promise<PromiseSettledResult<Run>[]> {
  const environment = sharedEnvironment(worlds);
  const outcomes = await Promise.allSettled(worlds.map(async (world) => start(world, environment)));
  let going = outcomes.flatMap((outcome, i) => ('value' in outcome ? { i, run: outcome.value } : []));
  while (await step(going.map(({ run }) => run.simulation))) {
    for (const { i, run } of going) {
      try {
        run.measures.add(run.simulation.take());
      } catch (reason) {
        outcomes[i] = { status: 'rejected', reason };
        going = going.filter((other) => other.i !== i);
      }
    }
    if (afterStep) await afterStep(environment.clock.now() / worlds[0].durationBlocks);
  }
  return outcomes;
}
