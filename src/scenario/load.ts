import { readFileSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { looksLikeCode } from '../core/names.js';
import { fileOrBundled, SCENARIOS } from '../core/package.js';
import { InputError, type Place } from '../core/errors.js';
import { quoted } from '../core/text.js';
import { firstConflict } from './conflicts.js';
import { documentOf, parseText, readDocument, type Document, type KeyPath } from './document.js';
import { scenarioSchema, type Scenario, type ScenarioInput } from './schema.js';
import { checked, isSection, keyText, shapeOf, tidy, type Refuse } from './shape.js';

export const SCENARIO_SHAPE = shapeOf(scenarioSchema);

/** A value that takes the place of a scenario's own. */
export interface Override {
  /** Dotted, such as network.cells. */
  readonly key: string;
  readonly value: unknown;
  /** The flag or the file that gave it, and the line. */
  readonly origin?: string;
  readonly line?: number;
  /** The folder to which a path in the value is relative, if that is not the working folder. */
  readonly folder?: string;
}

/** KEY=VALUE, with the value in YAML. */
export function parseOverride(text: string, origin = '--set'): Override {
  const equals = text.indexOf('=');
  if (equals < 1)
    throw new InputError(`expected KEY=VALUE, such as network.cells=7, but got ${quoted(text)}`, {
      file: origin,
    });
  const typed = text.slice(equals + 1).trim();
  // Only lists, sections, quotes and null need YAML; other text is converted when its key is known.
  const value = /^[[{"']|^(null|~|)$/.test(typed) ? parseText(typed, origin, '.').data : typed;
  return { key: text.slice(0, equals).trim(), value, origin };
}

/** Makes a function that throws an InputError for a key, with the file and line of that key. */
export function refusal(placeOf: (path: KeyPath) => Place): Refuse {
  return (path, cause) => {
    throw new InputError(path.length > 0 ? `${keyText(path)}: ${cause}` : `the file ${cause}`, placeOf(path));
  };
}

/** Sections merge key by key; anything else is replaced. */
function merged(base: unknown, path: KeyPath, value: unknown): unknown {
  if (path.length === 0) {
    if (!isSection(base) || !isSection(value)) return value;
    return Object.entries(value).reduce((sum: unknown, [key, inner]) => merged(sum, [key], inner), base);
  }
  const [step, ...rest] = path;
  if (/^\d+$/.test(String(step))) {
    const list: unknown[] = Array.isArray(base) ? [...(base as unknown[])] : [];
    const at = Math.min(Number(step), list.length);
    list[at] = merged(list[at], rest, value);
    return list;
  }
  const section = isSection(base) ? base : {};
  return { ...section, [step]: merged(section[step], rest, value) };
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  return path.reduce(
    (inner: unknown, step) => (inner as Record<string, unknown> | null | undefined)?.[step],
    data,
  );
}

/** Checks a scenario, and fills in every key. Paths come out absolute if a file gave them. */
export function resolveScenario(document: Document, overrides: readonly Override[] = []): Scenario {
  const layers = [
    {
      ...document,
      data: tidy(
        SCENARIO_SHAPE,
        [],
        document.data,
        refusal((path) => document.placeOf(path)),
      ),
    },
  ];
  let { data } = layers[0];
  for (const { key, value, origin, line, folder = '.' } of isSection(data) ? overrides : []) {
    const placeOf = (): Place => ({ file: origin, line });
    const path = key.split('.');
    const tidied = tidy(SCENARIO_SHAPE, path, value, refusal(placeOf));
    layers.push({ data: merged({}, path, tidied), folder, placeOf });
    data = merged(data, path, tidied);
  }
  const setterOf = (path: KeyPath): number =>
    layers.findLastIndex((layer) => valueAt(layer.data, path) !== undefined);
  const refuse = refusal((path) => layers[Math.max(0, setterOf(path))].placeOf(path));

  const scheme = valueAt(data, ['assignment', 'scheme']);
  if (typeof scheme === 'string' && looksLikeCode(scheme)) {
    refuse(
      ['assignment', 'scheme'],
      `${quoted(scheme)} names code, which is loaded only with --scheme on the command line`,
    );
  }
  const scenario = checked(scenarioSchema, SCENARIO_SHAPE, data, refuse);
  const conflict = firstConflict(scenario);
  if (conflict) {
    const paths = conflict.keys.map((key) => key.split('.'));
    refuse(
      paths.reduce((best, path) => (setterOf(path) > setterOf(best) ? path : best)),
      conflict.cause,
    );
  }
  for (const section of ['movement', 'sites'] as const) {
    const { file } = scenario[section];
    const folder = layers[setterOf([section, 'file'])]?.folder;
    if (file !== null && folder !== '.') scenario[section].file = resolve(folder, file);
  }
  return scenario;
}

/** A scenario file, or a bundled scenario by name. */
export function scenarioDocument(fileOrName: string): Document {
  const file = fileOrBundled(SCENARIOS, fileOrName);
  // The bundled files are known to be UTF-8.
  const document =
    file === fileOrName ? readDocument(file) : parseText(readFileSync(file, 'utf8'), file, dirname(file));
  const data = document.data ?? {};
  return isSection(data)
    ? { ...document, data: { name: parse(file).name.slice(0, 200), ...data } }
    : document;
}

/** From a file, a bundled name or an object. `set` holds dotted keys, like --set. */
export function loadScenario(
  source: string | ScenarioInput = {},
  set: Readonly<Record<string, unknown>> = {},
): Scenario {
  return resolveScenario(
    typeof source === 'string' ? scenarioDocument(source) : documentOf(source),
    Object.entries(set).map(([key, value]) => ({ key, value, origin: 'set' })),
  );
}
