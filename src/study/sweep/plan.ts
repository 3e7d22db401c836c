/** A study that has been checked through and is ready to run. */
import { basename } from 'node:path';
import { InputError } from '../../core/errors.js';
import type { Imported } from '../../core/inputs.js';
import { quoted } from '../../core/text.js';
import type { Override } from '../../scenario/load.js';
import type { Scenario } from '../../scenario/schema.js';
import { shiftAssumption } from '../../scenario/shift-keys.js';
import { loadInputs, makeWorld } from '../../environment/world.js';
import { schemeNamed } from '../../pilots/scheme-choice.js';
import { checkParameters } from '../../pilots/parameters.js';
import { checkHasHoldup } from '../holdup/holdup.js';
import { isForeign } from './case-checks.js';
import { packInputs, unpackInputs } from './packed-inputs.js';
import {
  amended,
  atPoint,
  pointsOf,
  variedKeysOf,
  variesScheme,
  type Amendments,
  type Point,
} from './points.js';
import { digestOf } from './scheme-module.js';
import { settingsOf } from './settings.js';
import { refuseAt, type Label, type StudyFile } from './study-file.js';

const LAST_SEED = 4_294_967_295;

export interface Axis {
  readonly key: string;
  readonly labels: readonly Label[];
  /** Its values are the schemes or cases. True of one axis at most. */
  readonly comparesSchemes: boolean;
}

export interface PackedInputs {
  readonly digest: string;
  readonly bytes: Uint8Array;
}

export interface PlannedPoint extends Point {
  /** A folder stores the point's runs under it. See `idOf`. */
  readonly id: string;
  /** Null without a movement file or a site list. */
  readonly inputs: PackedInputs | null;
  /** The scenario's radio section with a number for each `auto` that the world resolves. */
  readonly radio: Scenario['radio'];
  /** The most users that are present at once. */
  readonly maxUsers: number;
}

export interface Plan {
  readonly name: string;
  /** Equal for plans whose points have the same runs in the same order. A queue names its jobs by it. */
  readonly id: string;
  readonly axes: readonly Axis[];
  readonly baseline: Label | null;
  /** The keys that are set for every point. */
  readonly set: readonly string[];
  readonly points: readonly PlannedPoint[];
  readonly seeds: readonly number[];
  /** How many of the first seeds choose the best points, if the study says so. */
  readonly tuningSeeds: number | null;
  readonly holdup: boolean;
  /** What was chosen or noticed, for the user. */
  readonly notes: readonly string[];
}

export interface Run {
  /** An index of the plan's points. */
  readonly point: number;
  readonly seed: number;
}

export function runKey({ point, seed }: Run): string {
  return `${point}-${seed}`;
}

export function schemeOf({ module, scenario }: Point): string {
  return module?.name ?? scenario.assignment.scheme;
}

/** The scenario with its files renamed, for use where this machine's paths mean nothing. */
export function withoutPaths(scenario: Scenario, rename: (file: string) => string = basename): Scenario {
  const { movement, sites } = scenario;
  return {
    ...scenario,
    movement: { ...movement, file: movement.file && rename(movement.file) },
    sites: { ...sites, file: sites.file && rename(sites.file) },
  };
}

/**
 * The digest of all that the study decides about a point's runs, other than their seeds. It leaves out names, paths and the
 * parameters of other schemes, so it is the same wherever the point stands and whatever it is compared with.
 */
function idOf(point: Point, holdup: boolean, inputs: PackedInputs | null): string {
  const { scenario, module } = point;
  const scheme = schemeOf(point);
  const settings = {
    ...settingsOf(module?.parameters ?? {}, 'assignment.parameters.'),
    ...settingsOf({ ...withoutPaths(scenario, () => 'file'), name: null, seed: null }),
    'assignment.scheme': scheme,
  };
  const deciding = Object.entries(settings)
    .filter(([key]) => !isForeign(key, scheme, module?.parameters))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return digestOf(JSON.stringify([deciding, holdup, inputs?.digest]));
}

interface Loaded {
  readonly packed: PackedInputs | null;
  readonly imported: Imported & { readonly notes: readonly string[] };
}

async function loaded(scenario: Scenario): Promise<Loaded> {
  const imported = await loadInputs(scenario);
  if (!imported.movement && !imported.sites) return { packed: null, imported };
  const bytes = packInputs(imported);
  // Views of the packed bytes let the reader's own copy go.
  return {
    packed: { digest: digestOf(bytes), bytes },
    imported: { ...unpackInputs(bytes), notes: imported.notes },
  };
}

/** Reads the input files and builds each point's world, so that no fault waits for its run to show. */
async function withInputs(
  study: StudyFile,
  points: readonly Point[],
  notes: Set<string>,
): Promise<PlannedPoint[]> {
  const files = new Map<string, Loaded>();
  const worlds = new Map<string, Pick<PlannedPoint, 'radio' | 'maxUsers'>>();
  const planned: PlannedPoint[] = [];
  for (const point of points) {
    const { scenario } = point;
    try {
      if (study.holdup) checkHasHoldup(scenario);
      // This refuses a scheme that the point's level of knowledge cannot serve.
      if (!point.module) schemeNamed(scenario, scenario.assignment.scheme);
      const settings = JSON.stringify([scenario.movement, scenario.sites]);
      const inputs = files.get(settings) ?? (await loaded(scenario));
      files.set(settings, inputs);
      const key = JSON.stringify({ ...scenario, assignment: null });
      if (!worlds.has(key)) {
        const world = makeWorld(scenario, inputs.imported);
        for (const note of [...world.notes, shiftAssumption(scenario)]) if (note !== null) notes.add(note);
        worlds.set(key, { radio: world.scenario.radio, maxUsers: world.population.maxUsers });
      }
      planned.push({
        ...point,
        id: idOf(point, study.holdup, inputs.packed),
        inputs: inputs.packed,
        ...worlds.get(key)!,
      });
    } catch (error) {
      throw atPoint(error, study, point.labels);
    }
  }
  return planned;
}

function comparedLabels(axes: readonly Axis[]): readonly Label[] {
  return axes.find((axis) => axis.comparesSchemes && axis.labels.length > 1)?.labels ?? [];
}

/** The scheme or case of that name. */
export function comparedLabel(axes: readonly Axis[], named: Override): Label {
  const labels = comparedLabels(axes);
  const choices = labels.length > 0 ? `It compares ${labels.join(', ')}` : 'It compares none';
  return (
    labels.find((label) => label === named.value) ??
    refuseAt(named, `the study has no scheme or case ${quoted(String(named.value))}. ${choices}`)
  );
}

/** The first scheme or case, unless one is named. Null if the study compares none. */
function baselineOf(axes: readonly Axis[], named?: Override): Label | null {
  return named ? comparedLabel(axes, named) : (comparedLabels(axes).at(0) ?? null);
}

export async function planStudy(file: StudyFile, amendments: Amendments = {}): Promise<Plan> {
  const study = amended(file, amendments);
  const modules = amendments.schemes?.filter((scheme) => typeof scheme !== 'string') ?? [];
  const notes = new Set<string>();
  const points = await withInputs(study, pointsOf(study, modules), notes);
  for (const { scenario } of points) checkParameters(scenario.assignment.parameters, modules);
  const firstSeed = points[0].scenario.seed;
  if (firstSeed + study.replications - 1 > LAST_SEED)
    throw new InputError(`the seeds would pass ${LAST_SEED}; start from a lower one`, study.place);
  if (study.tuningSeeds !== null && study.tuningSeeds >= study.replications)
    throw new InputError(
      `tuning_seeds is ${study.tuningSeeds}, which leaves none of the ${study.replications} replications to measure the best points`,
      study.place,
    );
  const keys = variedKeysOf(study);
  const axes = keys.map((key, i) => ({
    key,
    labels: [...new Set(points.flatMap(({ labels }) => labels[i] ?? []))],
    comparesSchemes: study.vary.some((varied) => varied.key === key && variesScheme(varied)),
  }));
  return {
    name: study.name,
    id: digestOf(JSON.stringify(points.map(({ id, module }) => [id, module?.digest]))),
    axes,
    baseline: baselineOf(axes, amendments.baseline ?? study.baseline),
    set: [...new Set(study.set.slice(1).map(({ key }) => key))],
    points,
    seeds: Array.from({ length: study.replications }, (_, i) => firstSeed + i),
    tuningSeeds: study.tuningSeeds,
    holdup: study.holdup,
    notes: [...notes],
  };
}
