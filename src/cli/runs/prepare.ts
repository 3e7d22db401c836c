import type { SchemeLoader } from '../../pilots/custom.js';
import type { SchemeParameters } from '../../schemes/scheme.js';
import { refuseIdle } from '../../scenario/idle-keys.js';
import { parseOverride, resolveScenario, scenarioDocument, type Override } from '../../scenario/load.js';
import type { Scenario } from '../../scenario/schema.js';
import { loadInputs, makeWorld, type World } from '../../environment/world.js';
import { inputOverrides } from '../options/input.js';
import { ownSchemeIn } from '../options/own-scheme.js';
import { printNotes } from '../terminal/output.js';
import type { ScenarioOptions, SchemeOptions } from '../options/scenario.js';

export interface Prepared {
  readonly world: World;
  /** The user's own scheme, if --scheme named a module. */
  readonly loadCustom?: SchemeLoader;
  /** The scheme parameters that the user has set, to be checked once the schemes are loaded. */
  readonly parameters?: SchemeParameters;
}

/** The parameters of a built-in scheme count if it runs, alone or beside another. */
export function refuseIdleFlags(
  overrides: readonly Override[],
  scenario: Scenario,
  { scheme, schemeCommand, compare }: SchemeOptions & { readonly compare?: string },
): void {
  const names = [schemeCommand ?? scheme ?? scenario.assignment.scheme, compare];
  const schemes = names.flatMap((name) => name?.toLowerCase() ?? []);
  for (const override of overrides) refuseIdle(override, [{ scenario, schemes }]);
}

/** Turns the scenario argument and its options into a world that is ready to run, and prints the world's notes. */
export async function prepare(fileOrName: string, options: ScenarioOptions): Promise<Prepared> {
  const { set = [], scheme, seed, duration } = options;
  const loadCustom = ownSchemeIn(options);
  const flags: Override[] = [
    { key: 'assignment.scheme', value: loadCustom ? undefined : scheme, origin: '--scheme' },
    { key: 'seed', value: seed, origin: '--seed' },
    { key: 'duration_s', value: duration, origin: '--duration' },
  ];
  const overrides = set.map((text) => parseOverride(text));
  const scenario = resolveScenario(scenarioDocument(fileOrName), [
    ...overrides,
    ...flags.filter((flag) => flag.value !== undefined),
    ...inputOverrides(options),
  ]);
  refuseIdleFlags(overrides, scenario, options);
  const world = makeWorld(scenario, await loadInputs(scenario));
  printNotes(world.notes);
  await boundHeapFor(world.population.maxUsers);
  return { world, loadCustom, parameters: scenario.assignment.parameters };
}

/** With more users than this, a tick has so many events that V8 takes them for long-lived objects. */
const MANY_USERS = 10_000;

/** V8 would let the heap of a large run grow to four times its live data before it collects the old events. */
export async function boundHeapFor(users: number): Promise<void> {
  if (users >= MANY_USERS) (await import('node:v8')).setFlagsFromString('--heap-growing-percent=100');
}
