/** Runs of a study, alone or in one pass. */
import { Measures } from '../../metrics/measures.js';
import { withScheme, type SchemeLoader } from '../../pilots/custom.js';
import type { Scenario } from '../../scenario/schema.js';
import { Simulation } from '../../simulation/simulation.js';
import { runTogether } from '../../simulation/together.js';
import { makeWorld, type World } from '../../environment/world.js';
import { holdupMeasures } from '../holdup/holdup.js';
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
  const [outcome] = await resultsOf([task], module && (() => freshScheme(module)));
  if (outcome.status === 'rejected') throw outcome.reason;
  // It may have imported a file only during the run.
  if (module) refuseIfChanged(module);
  return outcome.value;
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

/** Runs of built-in schemes with the same environment. */
export function executeTogether(tasks: readonly RunTask[]): Promise<PromiseSettledResult<Result>[]> {
  return resultsOf(tasks);
}

async function resultsOf(
  tasks: readonly RunTask[],
  loadCustom?: SchemeLoader,
): Promise<PromiseSettledResult<Result>[]> {
  const worlds = worldsOf(tasks);
  const runs = await withScheme(loadCustom, (custom) =>
    runTogether(worlds, (world, environment) => {
      const simulation = new Simulation(world, { environment, custom, frames: 'metricsOnly' });
      return { simulation, measures: new Measures(simulation.header) };
    }),
  );
  const sound = worlds.filter((_, i) => runs[i].status === 'fulfilled');
  const holdups = tasks[0].holdup && sound.length > 0 ? await holdupMeasures(sound, { loadCustom }) : [];
  return runs.map((run, i) => {
    if (run.status === 'rejected') return run;
    const result = resultOf(run.value.measures);
    const measures = { ...result.measures, ...holdups[sound.indexOf(worlds[i])] };
    return { ...run, value: { ...result, measures } };
  });
}
