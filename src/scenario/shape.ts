/** Reads settings against the JSON Schema of a zod schema: forgives spelling of values, and words the errors. */
import { z } from 'zod';
import { alternatives, closest, oddSpaceHint, printable, quoted } from '../core/text.js';
import type { KeyPath } from './document.js';

export interface Shape {
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, Shape>>;
  /** The shape of the values in a section whose keys the user names. */
  readonly additionalProperties?: Shape | false;
  readonly items?: Shape;
  readonly anyOf?: readonly Shape[];
  readonly enum?: readonly (string | number)[];
  readonly const?: string | number;
  readonly minimum?: number;
  readonly exclusiveMinimum?: number;
  readonly maximum?: number;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly maxLength?: number;
  readonly default?: unknown;
  readonly description?: string;
  /** It can change while a run goes on, and so can all that it holds. */
  readonly live?: boolean;
}

/** Reports a fault at a key, by throwing. */
export type Refuse = (path: KeyPath, cause: string) => never;

export function shapeOf(schema: z.ZodType): Shape {
  return z.toJSONSchema(schema, { io: 'input' }) as Shape;
}

export function isSection(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function keyText(path: KeyPath): string {
  return printable(path.join('.').slice(0, 100));
}

/** Every key under a shape, dotted, with sections before what they hold. */
export function keysOf(shape: Shape): [key: string, shape: Shape][] {
  return Object.entries(shape.properties ?? {}).flatMap(([name, inner]): [string, Shape][] => [
    [name, inner],
    ...keysOf(inner).map(([key, leaf]): [string, Shape] => [`${name}.${key}`, leaf]),
  ]);
}

function options(shape: Shape): Shape[] {
  if (shape.anyOf) return shape.anyOf.flatMap(options);
  return typeof shape.type === 'object' ? shape.type.map((type) => ({ ...shape, type })) : [shape];
}

function itemsOf(shape: Shape): Shape | undefined {
  return options(shape).find((option) => option.items)?.items;
}

export function words(shape: Shape): readonly (string | number)[] {
  return options(shape).flatMap((option) => option.enum ?? option.const ?? []);
}

/** The values that a shape allows, in words, such as "a number from 0 to 20 or auto". */
export function allowed(shape: Shape): string {
  return alternatives(
    options(shape).flatMap((option) => {
      const { type, minimum, exclusiveMinimum, maximum, maxItems, maxLength } = option;
      if (words(option).length > 0) return words(option);
      if (type === 'boolean') return ['true', 'false'];
      if (type === 'null') return 'null';
      if (type === 'string') return maxLength ? `text of up to ${maxLength} characters` : 'text';
      if (type === 'array')
        return maxItems
          ? `a list of ${option.minItems ? `${option.minItems} to` : 'up to'} ${maxItems}`
          : 'a list';
      if (option.additionalProperties) return 'a section of numbers, switches and words';
      if (type === 'object')
        return `a section with the keys ${Object.keys(option.properties ?? {}).join(', ')}`;
      const low =
        minimum === undefined
          ? exclusiveMinimum === undefined
            ? ''
            : ` above ${exclusiveMinimum}`
          : ` from ${minimum}`;
      const high = maximum === undefined ? '' : `${minimum === undefined ? ' up' : ''} to ${maximum}`;
      return `a ${type === 'integer' ? 'whole ' : ''}number${low}${high}`;
    }),
  );
}

function unknownKey(root: Shape, section: Shape, name: string): string {
  if (oddSpaceHint(name)) return `unknown key${oddSpaceHint(name)}`;
  const here = Object.keys(section.properties ?? {});
  const everywhere = keysOf(root).map(([key]) => key);
  const lastPart = (key: string): string => key.slice(key.lastIndexOf('.') + 1);
  const elsewhere = (part?: string): string | undefined => everywhere.find((key) => lastPart(key) === part);
  const guess =
    (here.includes(name.toLowerCase()) ? name.toLowerCase() : elsewhere(name)) ??
    closest(name, here) ??
    elsewhere(closest(lastPart(name), everywhere.map(lastPart)));
  const hint = guess === name ? ' Write it as nested keys.' : guess ? ` Did you mean ${guess}?` : '';
  return `unknown key.${hint}${here.length > 0 ? ` Allowed here: ${here.join(', ')}` : ''}`;
}

/** The shape at a key. */
export function shapeAt(root: Shape, path: KeyPath, refuse: Refuse): Shape {
  return path.reduce((shape: Shape, step, depth) => {
    const items = itemsOf(shape);
    if (items && /^\d+$/.test(String(step))) return items;
    if (shape.additionalProperties && /^[a-z]\w*$/i.test(String(step))) return shape.additionalProperties;
    if (shape.properties && Object.hasOwn(shape.properties, step)) return shape.properties[step];
    return refuse(path.slice(0, depth + 1), unknownKey(root, shape, String(step)));
  }, root);
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function scalar(shape: Shape, value: unknown): unknown {
  const takes = (...types: string[]): boolean =>
    options(shape).some(
      (option) =>
        types.includes(option.type as string) && (option.type !== 'string' || words(option).length === 0),
    );
  // Only its scheme knows the type of a parameter.
  if (takes('string') && takes('number') && takes('boolean'))
    return typeof value === 'string' && NUMBER.test(value.trim()) ? Number(value) : value;
  if (typeof value === 'number' || typeof value === 'boolean') return takes('string') ? String(value) : value;
  if (typeof value !== 'string' || takes('string')) return value;
  const word = value.trim().toLowerCase().replace('meters', 'metres');
  if (takes('number', 'integer') && NUMBER.test(word)) return Number(word);
  if (takes('boolean') && /^(true|yes|on|false|no|off)$/.test(word)) return /^(true|yes|on)$/.test(word);
  if (takes('null') && /^(null|none)$/.test(word)) return null;
  return words(shape).find((known) => known === word.replaceAll('_', '-')) ?? value;
}

/** A copy of the value at `path`, with quoted numbers and any letter case put right. Refuses unknown keys. */
export function tidy(root: Shape, path: KeyPath, value: unknown, refuse: Refuse): unknown {
  const shape = shapeAt(root, path, refuse);
  if (itemsOf(shape) && Array.isArray(value))
    return value.map((item, i) => tidy(root, [...path, i], item, refuse));
  if (!shape.properties && !shape.additionalProperties) return scalar(shape, value);
  if (value === null) return {};
  // `mobility: static` and `movement: cars.xml` are short for their first key.
  const [main] = Object.keys(shape.properties ?? {});
  const section =
    typeof value === 'string' && (main === 'model' || main === 'file') ? { [main]: value } : value;
  if (!isSection(section)) return section;
  return Object.fromEntries(
    Object.entries(section)
      .filter(([, inner]) => inner !== undefined)
      .map(([name, inner]) => [name, tidy(root, [...path, name], inner, refuse)]),
  );
}

function shown(value: unknown): string {
  if (typeof value === 'string') return quoted(value) + oddSpaceHint(value);
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return value === null || value === undefined
    ? 'empty'
    : Array.isArray(value)
      ? `a list of ${value.length}`
      : 'a section';
}

/** Checks tidied settings and fills in the defaults. */
export function checked<Schema extends z.ZodType>(
  schema: Schema,
  root: Shape,
  data: unknown,
  refuse: Refuse,
): z.output<Schema> {
  // Compiling a schema costs more than using it once.
  const result = schema.safeParse(data, { jitless: true });
  if (result.success) return result.data;
  const path = result.error.issues[0].path as KeyPath;
  const shape = shapeAt(root, path, refuse);
  const value = path.reduce((inner: unknown, step) => (inner as Record<string, unknown>)[step], data);
  const guess =
    typeof value === 'string'
      ? closest(
          value,
          words(shape).filter((word) => typeof word === 'string'),
        )
      : undefined;
  return refuse(
    path,
    `must be ${allowed(shape)}, but is ${shown(value)}${guess ? `. Did you mean ${guess}?` : ''}`,
  );
}
