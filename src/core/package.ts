/** The package's own files: its version, and the scenarios, studies and traces that come with it. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from './errors.js';
import { suggestion } from './text.js';

/** A file that ships with the package, by its path from the package's root. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

export const VERSION: string = (
  JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }
).version;

/** A digest of the source code that computes a run. Builds from different commits of one release differ in it. */
export function modelDigest(): string {
  return readFileSync(packagePath('dist/model-digest.txt'), 'utf8');
}

/** A folder of the package whose files a user can give by name alone, such as `city`. */
export interface BundledFolder {
  readonly kind: string;
  readonly folder: string;
  readonly extension: string;
}

export const SCENARIOS: BundledFolder = { kind: 'scenario', folder: 'scenarios', extension: '.yaml' };
export const STUDIES: BundledFolder = { kind: 'study', folder: 'scenarios/studies', extension: '.yaml' };
export const TRACES: BundledFolder = { kind: 'trace', folder: 'traces', extension: '.mcap' };

export function bundledNames({ folder, extension }: BundledFolder): string[] {
  return readdirSync(packagePath(folder))
    .filter((file) => file.endsWith(extension))
    .map((file) => file.slice(0, -extension.length))
    .sort();
}

export function bundledList(bundled: BundledFolder): string {
  return bundledNames(bundled).join(', ');
}

export function bundledFile(bundled: BundledFolder, name: string): string {
  const names = bundledNames(bundled);
  if (names.includes(name.toLowerCase()))
    return join(packagePath(bundled.folder), name.toLowerCase() + bundled.extension);
  throw new InputError(
    `no such file or bundled ${bundled.kind}.${suggestion(name, names)} The bundled ones are ${bundledList(bundled)}`,
    { file: name },
  );
}

/** The file of this name if there is one, and otherwise the bundled one. A folder never hides a bundled name. */
export function fileOrBundled(bundled: BundledFolder, name: string): string {
  try {
    if (!statSync(name).isDirectory() || !bundledNames(bundled).includes(name)) return name;
  } catch (error) {
    // The caller's own attempt to read it will name any other cause.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') return name;
  }
  return bundledFile(bundled, name);
}
