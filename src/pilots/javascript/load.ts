/** Loads a user's scheme from a JavaScript module, on the thread that simulates. */
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { InputError, type Place } from '../../core/errors.js';
import { printable } from '../../core/text.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { placeIn, thrownText } from '../thrown.js';
import { realFile, userScheme, warnOnStderr } from '../user-scheme.js';
import { freshImport } from './fresh-import.js';
import { INSTANCE_MARK } from './import-hooks.js';
import { withNamedImports } from './sources.js';
import { catchingUncaught } from './uncaught-errors.js';

const MEMBERS = ['default', 'assign', 'assignNetwork', 'admit', 'costs', 'admission', 'parameters'];

/**
 * A module's exports, joined by the members of its default export. That is where they are after
 * `export default { … }`, and in CommonJS.
 */
export function schemeExports(namespace: Record<string, unknown>): Record<string, unknown> {
  const { default: main, 'module.exports': _same, ...named } = namespace;
  if (Object(main) !== main) return named;
  const holder = main as Record<string, unknown>;
  const isFunction = (value: unknown): boolean => typeof value === 'function';
  const hasFunction = [main, ...Object.values(named)].some(isFunction);
  const members = [...MEMBERS, ...(hasFunction ? [] : Object.keys(holder))]
    .filter((key) => holder[key] !== undefined)
    .map((key) => [key, typeof holder[key] === 'function' ? holder[key].bind(holder) : holder[key]] as const);
  return { ...named, ...Object.fromEntries(members), ...(isFunction(main) && { default: main }) };
}

/** The SyntaxError of an ES module holds no place, but Node prints one when it checks the file. */
function placeOfSyntaxError({ message }: SyntaxError, sources: readonly string[]): Place | undefined {
  for (const file of sources) {
    const { stderr } = spawnSync(process.execPath, ['--check', file], { encoding: 'utf8' });
    if (stderr?.includes(message)) return placeIn(stderr, [file]);
  }
  return undefined;
}

function loadError(error: unknown, file: string, sources: readonly string[]): InputError {
  const place =
    placeIn((error as Error | null)?.stack, sources) ??
    (error instanceof SyntaxError ? placeOfSyntaxError(error, sources) : undefined);
  const cause = thrownText(error).replace(new RegExp(`\\?${INSTANCE_MARK}=\\d+`, 'g'), '');
  return new InputError(`cannot be loaded as a JavaScript module: ${printable(cause)}`, place ?? { file });
}

export async function loadJavaScript(file: string): Promise<NamedScheme> {
  const real = realFile(file);
  const loaded = new Set([real]);
  const namespace = await freshImport(real, loaded).catch((error: unknown) => {
    throw loadError(error, file, withNamedImports(loaded));
  });
  const scheme = userScheme(basename(file), schemeExports(namespace), warnOnStderr, file);
  return catchingUncaught({ ...scheme, sources: withNamedImports(loaded) });
}
