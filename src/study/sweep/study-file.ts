/** Reads a study file into settings and axes. Whether they make valid scenarios is for the plan to find out. */
import { parse } from 'node:path';
import { z } from 'zod';
import { fileOrBundled, type Shelf } from '../../core/bundled.js';
import { InputError, type Place } from '../../core/errors.js';
import { printable, quoted } from '../../core/text.js';
import { readDocument, type Document, type KeyPath } from '../../scenario/document.js';
import { refusal, SCENARIO_SHAPE, type Override } from '../../scenario/load.js';
import { checked, isSection, shapeAt, shapeOf, tidy } from '../../scenario/shape.js';

export const STUDIES: Shelf = { kind: 'study', folder: 'scenarios/studies', extension: '.yaml' };

const studySchema = z.strictObject({
  name: z.string().min(1).max(200).optional(),
  scenario: z.string().min(1).default('city'),
  set: z.unknown().optional(),
  replications: z.number().int().min(1).max(1e15).default(10),
  vary: z.unknown().optional(),
  holdup: z.boolean().default(false),
});
const STUDY_SHAPE = shapeOf(studySchema);

/** A varied value, as tables and figures show it. */
export type Label = string | number;

export interface Choice {
  readonly label: Label;
  readonly overrides: readonly Override[];
}

export interface VariedKey {
  readonly key: string;
  readonly choices: readonly Choice[];
}

export interface StudyFile {
  readonly name: string;
  readonly replications: number;
  readonly holdup: boolean;
  /** Single keys, never whole sections. The first is `scenario`, which names the scenario that the rest change. */
  readonly set: readonly Override[];
  readonly vary: readonly VariedKey[];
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

function refuseRepeats(overrides: readonly Override[]): void {
  const seen = new Map<string, Override>();
  for (const override of overrides) {
    const first = seen.get(override.key);
    if (first) refuseAt(override, `the key is repeated; it first stands on line ${first.line}`);
    seen.set(override.key, override);
  }
}

function labelOf(key: string, overrides: readonly Override[]): Label {
  const text = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  if (overrides.length === 0) return 'unchanged';
  const [{ key: only, value }] = overrides;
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
    if (key === 'scenario' && typeof value !== 'string') refuseAt(item, 'must be a name or a file');
    const overrides = key === 'scenario' ? [item] : overridesAt(document, [...path, i], key, value);
    const label = labelOf(key, overrides);
    if (seen.has(String(label))) refuseAt(item, `the value ${quoted(String(label))} is listed twice`);
    seen.add(String(label));
    return { label, overrides };
  });
  return { key, choices };
}

export function studyFrom(document: Document, fallbackName: string): StudyFile {
  const refuse = refusal((path) => document.placeOf(path));
  if (document.data === null)
    refuse([], 'is empty. A study has keys such as scenario, replications and vary');
  const given = checked(studySchema, STUDY_SHAPE, tidy(STUDY_SHAPE, [], document.data, refuse), refuse);
  const sectionOf = (key: 'set' | 'vary', example: string): Record<string, unknown> => {
    const section = given[key] ?? {};
    return isSection(section) ? section : refuse([key], `must be a section, such as { ${example} }`);
  };
  const set = overridesAt(document, ['set'], '', sectionOf('set', 'duration_s: 60'));
  const lists = [...dotted(['vary'], '', sectionOf('vary', 'network.antennas: [32, 64]'))];
  const vary = lists.map((entry) => variedKey(document, ...entry));
  refuseRepeats([...set, ...lists.map((entry) => overrideAt(document, ...entry))]);
  // Two lists that reach one key, say through a section, would leave the label of one of them untrue.
  refuseRepeats(
    vary.flatMap(({ choices }) => [
      ...new Map(choices.flatMap((choice) => choice.overrides).map((each) => [each.key, each])).values(),
    ]),
  );
  return {
    name: given.name ?? fallbackName,
    replications: given.replications,
    holdup: given.holdup,
    set: [overrideAt(document, ['scenario'], 'scenario', given.scenario), ...set],
    vary,
    place: document.placeOf(['replications']),
  };
}

/** A study file, or a bundled study by name. */
export function readStudyFile(fileOrName: string): StudyFile {
  const file = fileOrBundled(STUDIES, fileOrName);
  return studyFrom(readDocument(file), parse(file).name);
}
