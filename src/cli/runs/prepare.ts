import type { SchemeLoader } from '../../pilots/custom.js';
import type { SchemeParameters } from '../../schemes/scheme.js';
import { parseOverride, resolveScenario, scenarioDocument, type Override } from '../../scenario/load.js';
import { loadInputs, makeWorld, type World } from '../../environment/world.js';
import { inputOverrides } from '../options/input.js';
import { ownSchemeIn } from '../options/own-scheme.js';
import { printNotes } from '../terminal/output.js';
import type { ScenarioOptions } from '../options/scenario.js';

export interface Prepared {
  readonly world: World;
  /** The user's own scheme, if --scheme named a module. */
  readonly loadCustom?: SchemeLoader;
  /** Those that the user has set, for a check against the schemes once they are loaded. */
  readonly parameters?: SchemeParameters;
}

/** From the scenario argument and its options to a world that is ready to run. Prints the world's notes. */
export async function prepare(fileOrName: string, options: ScenarioOptions): Promise<Prepared> {
  const { set = [], scheme, seed, duration } = options;
  const loadCustom = ownSchemeIn(options);
  const flags: Override[] = [
    { key: 'assignment.scheme', value: loadCustom ? undefined : scheme, origin: '--scheme' },
    { key: 'seed', value: seed, origin: '--seed' },
    { key: 'duration_s', value: duration, origin: '--duration' },
  ];
  const scenario = resolveScenario(scenarioDocument(fileOrName), [
    ...set.map((text) => parseOverride(text)),
    ...flags.filter((flag) => flag.value !== undefined),
    ...inputOverrides(options),
  ]);
  const world = makeWorld(scenario, await loadInputs(scenario));
  printNotes(world.notes);
  await boundHeapFor(world.population.maxUsers);
  return { world, loadCustom, parameters: scenario.assignment.parameters };
}

/** From about here on, a run's events are so many that V8 takes them for long-lived. */
const MANY_USERS = 10_000;

/** V8 would let them pile up to four times what a large run holds before it collects them. */
export async function boundHeapFor(users: number): Promise<void> {
  if (users >= MANY_USERS) (await import('node:v8')).setFlagsFromString('--heap-growing-percent=100');
}
