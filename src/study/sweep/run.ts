/** Runs of a study, alone or in one pass. */
import { messageOf } from '../../core/errors.js';
import { Measures } from '../../metrics/measures.js';
import { withScheme } from '../../pilots/custom.js';
import { loadScenario } from '../../scenario/load.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { Simulation } from '../../simulation/simulation.js';
import { runTogether } from '../../simulation/together.js';
import { makeWorld, type World } from '../../environment/world.js';
import { holdupMeasures } from '../holdup/holdup.js';
import { runOnOwnThread } from './own-thread.js';
import { unpackInputs } from './packed-inputs.js';
import type { RunTask } from './passes.js';
import { SINR_SHARES, type Result, type ResultOrFailure } from './result.js';
import { freshScheme, refuseIfChanged, type SchemeModule } from './scheme-module.js';

function worldsOf(tasks: readonly RunTask[]): World[] {
  const [{ inputs }] = tasks;
  const imported = inputs ? unpackInputs(inputs) : { movement: null, sites: null };
  return tasks.map(({ scenario }) => makeWorld(scenario, imported));
}

function resultOf(measures: Measures): Result {
  const summary = measures.summary();
  const numbers = Object.entries(summary).filter(
    ([key, value]) => key !== 'seed' && (value === null || typeof value === 'number'),
  );
  const quantilesDb = measures.sinrQuantilesDb(SINR_SHARES).filter((sinrDb) => sinrDb !== null);
  return {
    measures: Object.fromEntries(numbers),
    sinr_db: quantilesDb.length > 0 ? quantilesDb : null,
    null_reason: summary.null_reason,
  };
}

/** Gives `work` an instance for each task that has a user's scheme, and closes them all however it ends. */
function withInstances<T>(
  [first, ...rest]: readonly RunTask[],
  work: (instances: (NamedScheme | undefined)[]) => Promise<T>,
): Promise<T> {
  if (!first?.module) return work([]);
  const { module } = first;
  return withScheme(
    () => freshScheme(module),
    (instance) => withInstances(rest, (others) => work([instance, ...others])),
  );
}

async function holdupsOf(worlds: readonly World[], module?: SchemeModule): Promise<Result['measures'][]> {
  if (!module) return holdupMeasures(worlds);
  // A hold-up loads a user's scheme many times, for one world at a time.
  const holdups = [];
  for (const world of worlds)
    holdups.push(...(await holdupMeasures([world], { loadCustom: () => freshScheme(module) })));
  return holdups;
}

/** Does the runs of one pass: all of built-in schemes, or all of one user's scheme. It throws if any fails. */
export async function execute(tasks: readonly RunTask[]): Promise<Result[]> {
  const [{ module, holdup }] = tasks;
  const worlds = worldsOf(tasks);
  const results = await withInstances(tasks, async (instances) => {
    const runs = await runTogether(worlds, (world, environment) => {
      const custom = instances[worlds.indexOf(world)];
      const simulation = new Simulation(world, { environment, custom, frames: 'metricsOnly' });
      return { simulation, measures: new Measures(simulation.header) };
    });
    return runs.map((run) => {
      if (run.status === 'rejected') throw run.reason;
      return resultOf(run.value.measures);
    });
  });
  const holdups = holdup ? await holdupsOf(worlds, module) : [];
  // The scheme may have imported a file only during the run.
  if (module) refuseIfChanged(module);
  return results.map((result, i) => ({ ...result, measures: { ...result.measures, ...holdups[i] } }));
}

/** What a thread of the pool does with one pass. If that fails, each run goes alone, so that none can harm another. */
export default async function runPass(tasks: readonly RunTask[]): Promise<ResultOrFailure[]> {
  try {
    const results = await (tasks[0].module ? runOnOwnThread(tasks) : execute(tasks));
    return results.map((result) => ({ result }));
  } catch (error) {
    if (tasks.length === 1) return [{ failure: messageOf(error) }];
    const ended = [];
    for (const task of tasks) ended.push(...(await runPass([task])));
    return ended;
  }
}

/**
 * A dozen very short runs, whose results are dropped. V8 optimises for the objects that it has seen, and their layout settles
 * only after about eight runs. Without these it would compile the simulation several times over.
 */
export async function warmUp(): Promise<void> {
  for (const seed of [1, 2, 3, 4]) {
    const scenarios = (['random', 'spa', 'greedy-lap'] as const).map((scheme) =>
      loadScenario({ seed, duration_s: 0.6, warmup_s: 0, assignment: { scheme } }),
    );
    // A real task's scenario is a clone too, since it comes from another thread.
    await execute(structuredClone(scenarios).map((scenario) => ({ scenario, holdup: false, inputs: null })));
  }
}
