import { InputError } from '../core/errors.js';
import type { Imported } from '../core/inputs.js';
import { LIMITS } from '../core/limits.js';
import { toBlocks } from '../core/units.js';
import type { Layout } from '../geometry/layout.js';
import { radioWithAutoValues } from '../scenario/auto-values.js';
import { rangeConflicts } from '../scenario/conflicts.js';
import { pilotGroupsOf } from '../scenario/pilot-groups.js';
import type { Scenario } from '../scenario/schema.js';
import { builtInCount, builtInPopulation, importedPopulation, type Population } from './population.js';
import { linkedSitesOf } from './radio-setup.js';
import { layoutFor } from './siting.js';
import { timingOf } from './timing.js';

/** All of a run that no scheme can change. Any number of simulations can share one. */
export interface World {
  /** The scenario, with the values that were chosen for its timing, its network and its `auto` keys. */
  readonly scenario: Scenario & { readonly duration_s: number; readonly warmup_s: number };
  readonly imported: Imported;
  readonly layout: Layout;
  readonly population: Population;
  readonly durationBlocks: number;
  readonly warmupBlocks: number;
  readonly frameBlocks: number;
  /** The step was left to choose itself, and so does again after a live change. */
  readonly hasAutomaticStep: boolean;
  /** Lines that tell the user what was chosen or noticed. */
  readonly notes: readonly string[];
}

function refuseAbove(limit: number, value: number, what: string, remedy: string): void {
  if (value > limit)
    throw new InputError(`the run has ${value} ${what}, more than the limit of ${limit}. ${remedy}`);
}

/** A positive duration, in blocks. */
export function blocksOf({ radio }: Scenario, durationMs: number): number {
  return Math.max(1, toBlocks(durationMs, radio.block_ms));
}

/** Reads the scenario's movement file and site list, if it has any. */
export async function loadInputs({ movement, sites }: Scenario): Promise<Imported & { notes: string[] }> {
  if (movement.file === null && sites.file === null) return { movement: null, sites: null, notes: [] };
  const { importInputs } = await import('../input/import.js');
  return importInputs({ movement, sites });
}

/** Opens no file. Making a world again from its own `scenario` and `imported` gives the same one. */
export function makeWorld(given: Scenario, inputs: Imported & { readonly notes?: readonly string[] }): World {
  const { movement, sites } = inputs;
  const notes = [...(inputs.notes ?? [])];
  const { durationS, warmupS, stepMs, frameMs } = timingOf(given, movement, notes);
  const durationBlocks = blocksOf(given, 1000 * durationS);
  refuseAbove(LIMITS.durationS, durationS, 'seconds', 'Give a --duration');
  refuseAbove(LIMITS.blocks, durationBlocks, 'blocks', 'Give a --duration, or raise radio.block_ms');

  const { perCell, length } = pilotGroupsOf(given.network);
  if (given.network.pilot_plan && (perCell !== given.network.pilots || given.network.pilot_reuse > 1))
    notes.push(
      `network.pilot_plan gives each cell ${perCell} of ${length} pilots, in place of network.pilots and pilot_reuse`,
    );

  const layout = layoutFor(given, inputs, notes);
  const network = {
    ...given.network,
    cells: layout.cells,
    site_distance_m: layout.siteDistanceM ?? given.network.site_distance_m,
    wrap_around: layout.area.torus !== null,
  };
  const radio = { ...radioWithAutoValues(given), fading_update_ms: stepMs, frame_ms: frameMs };
  const scenario = { ...given, duration_s: durationS, warmup_s: warmupS, network, radio };
  // A grid that is widened to cover a movement file has a site distance that no key gave.
  const [outOfRange] = rangeConflicts(scenario);
  if (outOfRange) throw new InputError(outOfRange.cause);
  if (!movement) refuseAbove(LIMITS.users, builtInCount(scenario, layout), 'users', 'Lower users.per_cell');
  const population = movement
    ? importedPopulation(movement, given.radio.block_ms)
    : builtInPopulation(scenario, layout);
  refuseAbove(
    LIMITS.links,
    population.maxUsers * linkedSitesOf(scenario),
    'links',
    'Lower radio.nearby_sites',
  );

  return {
    scenario,
    imported: { movement, sites },
    layout,
    population,
    durationBlocks,
    warmupBlocks: Math.min(toBlocks(1000 * warmupS, given.radio.block_ms), Math.floor(durationBlocks / 2)),
    frameBlocks: blocksOf(given, frameMs ?? stepMs),
    hasAutomaticStep: given.radio.fading_update_ms === 'auto',
    notes,
  };
}
