/** Runs of a study, alone or in one pass. */
import { Measures } from '../../metrics/measures.js';
import { withInstances, type NextInstance } from '../../pilots/custom.js';
import type { Scenario } from '../../scenario/schema.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { Simulation } from '../../simulation/simulation.js';
import { runTogether } from '../../simulation/together.js';
import { makeWorld, type World } from '../../environment/world.js';
import { holdupMeasures } from '../holdup/measures.js';
import { unpackInputs } from './packed-inputs.js';
import { SINR_SHARES, type Result } from './result.js';
import { freshScheme, refuseIfChanged, type SchemeModule } from './scheme-module.js';

export interface RunTask {
  readonly scenario: Scenario;
  readonly holdup: boolean;
  readonly inputs: Uint8Array | null;
  readonly module?: SchemeModule;
}

export async function execute(task: RunTask): Promise<Result> {
  const { module } = task;
  const result = await withInstances(module && (() => freshScheme(module)), (nextCustom) =>
    measured(task, nextCustom),
  );
  // It may have imported a file only during the run.
  if (module) refuseIfChanged(module);
  return result;
}

function worldsOf(tasks: readonly RunTask[]): World[] {
  const [{ inputs }] = tasks;
  const imported = inputs ? unpackInputs(inputs) : { movement: null, sites: null };
  return tasks.map(({ scenario }) => makeWorld(scenario, imported));
}

function resultOf(measures: Measures): Result {
  const numbers = Object.entries(measures.summary()).filter(
    ([key, value]) => key !== 'seed' && (value === null || typeof value === 'number'),
  );
  const quantilesDb = SINR_SHARES.flatMap((share) => measures.sinrQuantileDb(share) ?? []);
  return { measures: Object.fromEntries(numbers), sinr_db: quantilesDb.length > 0 ? quantilesDb : null };
}

async function measured(task: RunTask, nextCustom: NextInstance): Promise<Result> {
  const [world] = worldsOf([task]);
  const [run] = await resultsOf([world], await nextCustom());
  if (run.status === 'rejected') throw run.reason;
  const result = run.value;
  const held = task.holdup ? await holdupMeasures(world, { nextCustom }) : {};
  return { ...result, measures: { ...result.measures, ...held } };
}

/** Runs of built-in schemes with the same environment, and no hold-up. */
export function executeTogether(tasks: readonly RunTask[]): Promise<PromiseSettledResult<Result>[]> {
  return resultsOf(worldsOf(tasks));
}

async function resultsOf(
  worlds: readonly World[],
  custom?: NamedScheme,
): Promise<PromiseSettledResult<Result>[]> {
  const runs = await runTogether(worlds, (world, environment) => {
    const simulation = new Simulation(world, { environment, custom, frames: 'metricsOnly' });
    return { simulation, measures: new Measures(simulation.header) };
  });
  return runs.map((run) =>
    run.status === 'fulfilled' ? { ...run, value: resultOf(run.value.measures) } : run,
  );
}
