/** Reads a study file into settings and axes. Whether they make valid scenarios is for the plan to find out. */
import { parse } from 'node:path';
import { z } from 'zod';
import { fileOrBundled, STUDIES } from '../../core/package.js';
import { InputError, type Place } from '../../core/errors.js';
import { printable, quoted } from '../../core/text.js';
import { readDocument, type Document, type KeyPath } from '../../scenario/document.js';
import { looksLikeCode } from '../../core/names.js';
import { refusal, SCENARIO_SHAPE, type Override } from '../../scenario/load.js';
import { checked, isSection, shapeAt, shapeOf, tidy } from '../../scenario/shape.js';
import { SCHEME_NAMES } from '../../schemes/built-in.js';
import { planText } from './settings.js';

const studySchema = z.strictObject({
  name: z.string().min(1).max(200).optional(),
  scenario: z.string().min(1).default('city'),
  set: z.unknown().optional(),
  replications: z.number().int().min(1).max(1e15).default(10),
  tuning_seeds: z.number().int().min(1).optional(),
  vary: z.unknown().optional(),
  cases: z.unknown().optional(),
  baseline: z.string().min(1).optional(),
  holdup: z.boolean().default(false),
});
const STUDY_SHAPE = shapeOf(studySchema);

/** A varied value, as tables and figures show it. */
export type Label = string | number;

/** A point's label for each varied key; null for a key that its case does not vary. */
export type Labels = readonly (Label | null)[];

/** What the named cases go by, as if they were the values of a key. */
export const CASE_KEY = 'case';
export const SCHEME_KEY = 'assignment.scheme';

export interface Choice {
  readonly label: Label;
  readonly overrides: readonly Override[];
  /** A case's own lists. */
  readonly vary?: readonly VariedKey[];
  /** Where a case stands in the file. */
  readonly place?: Override;
}

export interface VariedKey {
  readonly key: string;
  readonly choices: readonly Choice[];
}

export interface StudyFile {
  readonly name: string;
  readonly replications: number;
  readonly tuningSeeds: number | null;
  readonly holdup: boolean;
  /** Single keys, never whole sections. The first is `scenario`, which names the scenario that the rest change. */
  readonly set: readonly Override[];
  /** The cases come first, if there are any. */
  readonly vary: readonly VariedKey[];
  readonly baseline?: Override;
  readonly place: Place;
}

export function refuseAt({ key, origin, line }: Override, cause: string): never {
  throw new InputError(`${printable(key.slice(0, 100))}: ${cause}`, { file: origin, line });
}

function overrideAt(document: Document, path: KeyPath, key: string, value: unknown): Override {
  const { file = 'study', line } = document.placeOf(path);
  return { key, value, origin: file, line, folder: document.folder };
}

/** Takes keys dotted, nested or both, and gives them dotted, each with its path in the document. */
function* dotted(path: KeyPath, key: string, value: unknown): Generator<[KeyPath, string, unknown]> {
  if (!isSection(value)) yield [path, key, value];
  else {
    for (const [name, inner] of Object.entries(value))
      yield* dotted([...path, name], key === '' ? name : `${key}.${name}`, inner);
  }
}

/** Puts spelling right, and spells out short forms such as `mobility: static`. */
export function singleKeys(given: Override): Override[] {
  const refuse = refusal(() => ({ file: given.origin, line: given.line }));
  const tidied = tidy(SCENARIO_SHAPE, given.key.split('.'), given.value, refuse);
  return [...dotted([], given.key, tidied)].map(([, key, value]) => ({ ...given, key, value }));
}

function overridesAt(document: Document, path: KeyPath, key: string, value: unknown): Override[] {
  const overrides = [...dotted(path, key, value)].flatMap((entry) =>
    singleKeys(overrideAt(document, ...entry)),
  );
  refuseRepeats(overrides);
  return overrides;
}

function scenarioAt(document: Document, path: KeyPath, value: unknown): Override {
  const override = overrideAt(document, path, 'scenario', value);
  return typeof value === 'string' ? override : refuseAt(override, 'must be a name or a file');
}

function refuseRepeats(overrides: readonly Override[]): void {
  const seen = new Map<string, Override>();
  for (const override of overrides) {
    const first = seen.get(override.key);
    if (first) refuseAt(override, `the key is repeated; it first stands on line ${first.line}`);
    seen.set(override.key, override);
  }
}

export function labelOf(key: string, overrides: readonly Override[]): Label {
  const text = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  if (overrides.length === 0) return 'unchanged';
  const [{ key: only, value }] = overrides;
  if (key === 'network.pilot_plan') return planText(value) ?? text(value);
  if (overrides.length === 1 && only === key) return typeof value === 'number' ? value : text(value);
  if (overrides.length === 1 && /\.(model|file)$/.test(only)) return text(value);
  return overrides.map((inner) => `${inner.key.slice(key.length + 1)}=${text(inner.value)}`).join(' ');
}

function variedKey(document: Document, path: KeyPath, key: string, values: unknown): VariedKey {
  const whole = overrideAt(document, path, key, values);
  if (key !== 'scenario')
    shapeAt(
      SCENARIO_SHAPE,
      key.split('.'),
      refusal(() => document.placeOf(path)),
    );
  if (key === 'seed')
    refuseAt(
      whole,
      'all points share the same seeds. Give their number as replications, and the first under set',
    );
  if (!Array.isArray(values) || values.length === 0)
    refuseAt(whole, 'must be a list of one value or more, such as [a, b]. A fixed value goes under set');
  const seen = new Set<string>();
  const choices = values.map((value: unknown, i): Choice => {
    const item = overrideAt(document, [...path, i], key, value);
    const overrides =
      key === 'scenario'
        ? [scenarioAt(document, [...path, i], value)]
        : overridesAt(document, [...path, i], key, value);
    const label = labelOf(key, overrides);
    if (seen.has(String(label))) refuseAt(item, `the value ${quoted(String(label))} is listed twice`);
    seen.add(String(label));
    return { label, overrides };
  });
  return { key, choices };
}

/** The keys that `set` fixes and `vary` lists must all differ. */
function variedKeys(
  document: Document,
  path: KeyPath,
  section: unknown,
  set: readonly Override[],
): VariedKey[] {
  const lists = [...dotted(path, '', sectionAt(document, path, section, 'network.antennas: [32, 64]'))];
  const vary = lists.map((entry) => variedKey(document, ...entry));
  refuseRepeats([...set, ...lists.map((entry) => overrideAt(document, ...entry))]);
  refuseOverlaps(vary);
  return vary;
}

/** Two lists that reach one key, say through a section, would leave the label of one of them untrue. */
function refuseOverlaps(vary: readonly Pick<VariedKey, 'choices'>[]): void {
  refuseRepeats(
    vary.flatMap(({ choices }) => [
      ...new Map(choices.flatMap((choice) => choice.overrides).map((each) => [each.key, each])).values(),
    ]),
  );
}

function sectionAt(
  document: Document,
  path: KeyPath,
  value: unknown,
  example: string,
): Record<string, unknown> {
  const section = value ?? {};
  if (isSection(section)) return section;
  return refusal(() => document.placeOf(path))(path, `must be a section, such as { ${example} }`);
}

/** A case that names no scheme, but is named after one, runs that scheme. */
function caseOf(document: Document, name: string, body: unknown, shared: readonly VariedKey[]): Choice {
  const path = ['cases', name];
  const {
    vary: lists,
    scenario,
    ...keys
  } = sectionAt(document, path, body, `${SCHEME_KEY}: random, network.pilot_reuse: 3`);
  const set = [
    ...(scenario === undefined ? [] : [scenarioAt(document, [...path, 'scenario'], scenario)]),
    ...overridesAt(document, path, '', keys),
  ];
  const vary = variedKeys(document, [...path, 'vary'], lists, set);
  const scheme = overrideAt(document, path, SCHEME_KEY, name);
  const named =
    body === null ||
    (looksLikeCode(name) && /\.[a-z]+$/i.test(name)) ||
    SCHEME_NAMES.some((known) => known === name);
  const overrides =
    named && !set.some(({ key }) => key === SCHEME_KEY) ? [...singleKeys(scheme), ...set] : set;
  const seed = set.find(({ key }) => key === 'seed');
  if (seed) refuseAt(seed, 'all cases share the same seeds');
  const listed = [...shared, ...vary].flatMap(({ choices }) => choices.flatMap((choice) => choice.overrides));
  const second = listed.find(({ key }) => key === SCHEME_KEY);
  if (second) refuseAt(second, 'a study with cases compares those. Make a case of each scheme');
  const own = [...overrides, ...vary].map(({ key }) => key);
  refuseOverlaps([
    ...shared.filter(({ key }) => !own.includes(key)),
    { choices: [{ label: name, overrides }] },
    ...vary,
  ]);
  return { label: name, overrides, vary, place: scheme };
}

export function studyFrom(document: Document, fallbackName: string): StudyFile {
  const refuse = refusal((path) => document.placeOf(path));
  if (document.data === null)
    refuse([], 'is empty. A study has keys such as scenario, replications and vary');
  const given = checked(studySchema, STUDY_SHAPE, tidy(STUDY_SHAPE, [], document.data, refuse), refuse);
  const set = overridesAt(document, ['set'], '', sectionAt(document, ['set'], given.set, 'duration_s: 60'));
  const vary = variedKeys(document, ['vary'], given.vary, set);
  const cases = Object.entries(sectionAt(document, ['cases'], given.cases, 'spa: {}, steady: {}')).map(
    ([name, body]) => caseOf(document, name, body, vary),
  );
  return {
    name: given.name ?? fallbackName,
    replications: given.replications,
    tuningSeeds: given.tuning_seeds ?? null,
    holdup: given.holdup,
    set: [overrideAt(document, ['scenario'], 'scenario', given.scenario), ...set],
    vary: cases.length > 0 ? [{ key: CASE_KEY, choices: cases }, ...vary] : vary,
    baseline:
      given.baseline === undefined
        ? undefined
        : overrideAt(document, ['baseline'], 'baseline', given.baseline),
    place: document.placeOf(['replications']),
  };
}

/** A study file, or a bundled study by name. */
export function readStudyFile(fileOrName: string): StudyFile {
  const file = fileOrBundled(STUDIES, fileOrName);
  return studyFrom(readDocument(file), parse(file).name);
}
