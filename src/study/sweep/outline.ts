/** All that a report needs to know of a study besides its runs. A folder stores it, so it depends on no other file. */
import { z } from 'zod';
import { LIMITS } from '../../core/limits.js';
import { pilotSamplesOf } from '../../environment/radio-setup.js';
import { builtInScheme, SCHEMES } from '../../schemes/built-in.js';
import { traitsOf, type SchemeTraits } from '../../schemes/scheme.js';
import { schemeOf, withoutPaths, type Axis, type Plan, type PlannedPoint } from './plan.js';
import { differing, isWithin, settingsOf, type DottedSettings } from './settings.js';
import type { Label, Labels } from './study-file.js';

export interface OutlinePoint {
  /** The folder stores the point's runs under it. */
  readonly id: string;
  readonly labels: Labels;
  readonly scheme: string;
  /** An older folder did not store them. */
  readonly traits?: SchemeTraits;
  /** A folder of the first release may lack any of them. */
  readonly settings: DottedSettings;
  /** τp, if it is known. */
  readonly pilotLength: number | null;
}

export interface Outline {
  readonly name: string;
  /** The release that computed the runs. */
  readonly program: string;
  readonly axes: readonly Axis[];
  readonly points: readonly OutlinePoint[];
  readonly seeds: readonly number[];
  /** How many of the first seeds choose the best points, if the study says so. */
  readonly tuningSeeds: number | null;
  readonly holdup: boolean;
  /** The scheme or case that the others are compared with; null if none are compared. */
  readonly baseline: Label | null;
  /** The keys that the study changes in its scenario, at every point alike. */
  readonly set: readonly string[];
  /** Users' own schemes, each with the digest of its code. */
  readonly modules: readonly string[];
  readonly notes: readonly string[];
  /** The cause for each failed run, by `runKey`. */
  readonly failures: Readonly<Record<string, string>>;
}

function outlinePoint(point: PlannedPoint): OutlinePoint {
  const { id, labels, scenario, radio, module } = point;
  return {
    id,
    labels,
    scheme: schemeOf(point),
    traits: module?.traits ?? traitsOf(builtInScheme(scenario.assignment.scheme, scenario.assignment)),
    settings: {
      ...settingsOf(module?.parameters ?? {}, 'assignment.parameters.'),
      ...settingsOf(withoutPaths({ ...scenario, radio })),
      'assignment.scheme': schemeOf(point),
    },
    pilotLength: pilotSamplesOf(scenario),
  };
}

export const SCHEME_DESCRIPTIONS = SCHEMES.map(({ description }) => description);

/** What a point's scheme says of itself. Only a built-in scheme has a description. */
export function schemeFactsOf({
  scheme,
  traits,
}: OutlinePoint): Partial<SchemeTraits> & { description?: string } {
  const definition = SCHEMES.find(({ name }) => name === scheme);
  const decides = definition && traitsOf(builtInScheme(scheme)).decides;
  return { decides, description: definition?.description, ...traits };
}

export function outlineOf(plan: Plan, program: string): Outline {
  const { name, axes, points, seeds, tuningSeeds, holdup, baseline, notes } = plan;
  const modules = points.flatMap(({ module }) =>
    module ? `${module.name} (SHA-256 ${module.digest}…)` : [],
  );
  return {
    name,
    program,
    axes,
    points: points.map(outlinePoint),
    seeds,
    tuningSeeds,
    holdup,
    baseline,
    set: plan.set.filter((key) => !axes.some((axis) => isWithin(key, axis.key))),
    modules: [...new Set(modules)],
    notes,
    failures: {},
  };
}

const label = z.union([z.string(), z.number()]);
const settings = z.record(z.string(), z.unknown());
const texts = z.array(z.string());

const storedSchema = z
  .object({
    name: z.string(),
    axes: z.array(z.object({ key: z.string(), labels: z.array(label).min(1), compared: z.boolean() })),
    baseline: label.nullable(),
    seeds: z.array(z.int()).min(1),
    tuning_seeds: z.int().min(1).nullable().default(null),
    holdup: z.boolean(),
    set: texts,
    modules: texts,
    notes: texts,
    failures: z.record(z.string(), z.string()),
    /** The settings that all points share. Each point has the rest of its own. */
    settings,
    points: z
      .array(
        z.object({
          /** Format 2 has none, and knows a point by its index. */
          id: z.string().optional(),
          labels: z.array(label.nullable()),
          scheme: z.string(),
          traits: z
            .object({
              decides: z.enum(['nothing', 'cell', 'network']),
              admission: z.enum(['cleanest', 'random', 'own']),
            })
            .optional(),
          pilot_length: z.int().nullable(),
          settings,
        }),
      )
      .min(1),
  })
  .refine(({ points, seeds }) => points.length * seeds.length <= LIMITS.studyRuns)
  .refine(
    ({ axes, points }) =>
      points.every(({ labels }) => labels.length === axes.length) &&
      axes.every((axis, i) =>
        points.every(({ labels }) => (labels[i] === null ? !axis.compared : axis.labels.includes(labels[i]))),
      ),
  );

export function storedOutline({ program: _program, tuningSeeds, ...outline }: Outline): object {
  const [first] = outline.points;
  const varied = new Set(
    outline.points.flatMap((point) => Object.keys(differing(first.settings, point.settings))),
  );
  const shared = Object.fromEntries(Object.entries(first.settings).filter(([key]) => !varied.has(key)));
  return {
    ...outline,
    axes: outline.axes.map(({ key, labels, comparesSchemes }) => ({
      key,
      labels,
      compared: comparesSchemes,
    })),
    tuning_seeds: tuningSeeds,
    settings: shared,
    points: outline.points.map((point) => ({
      id: point.id,
      labels: point.labels,
      scheme: point.scheme,
      traits: point.traits,
      pilot_length: point.pilotLength,
      settings: differing(point.settings, shared),
    })),
  };
}

/** Undefined if the data is no outline. */
export function restoredOutline(data: unknown, program: string): Outline | undefined {
  const stored = storedSchema.safeParse(data).data;
  if (!stored) return undefined;
  const { settings: shared, tuning_seeds: tuningSeeds, ...rest } = stored;
  return {
    ...rest,
    program,
    tuningSeeds,
    axes: stored.axes.map(({ key, labels, compared }) => ({ key, labels, comparesSchemes: compared })),
    points: stored.points.map((point, index) => ({
      id: point.id ?? String(index),
      labels: point.labels,
      scheme: point.scheme,
      traits: point.traits,
      pilotLength: point.pilot_length,
      settings: { ...shared, ...point.settings },
    })),
  };
}
