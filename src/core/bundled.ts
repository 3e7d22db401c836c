import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from './errors.js';
import { packagePath } from './package.js';
import { suggestion } from './text.js';

/** A folder of the package whose files go by their names. */
export interface Shelf {
  readonly kind: string;
  readonly folder: string;
  readonly extension: string;
}

export const SCENARIOS: Shelf = { kind: 'scenario', folder: 'scenarios', extension: '.yaml' };

export function bundledNames({ folder, extension }: Shelf): string[] {
  return readdirSync(packagePath(folder))
    .filter((file) => file.endsWith(extension))
    .map((file) => file.slice(0, -extension.length))
    .sort();
}

export function bundledFile(shelf: Shelf, name: string): string {
  const names = bundledNames(shelf);
  if (names.includes(name.toLowerCase()))
    return join(packagePath(shelf.folder), name.toLowerCase() + shelf.extension);
  throw new InputError(
    `no such file or bundled ${shelf.kind}.${suggestion(name, names)} The bundled ones are ${names.join(', ')}`,
    { file: name },
  );
}

/** The file of this name if there is one, and otherwise the bundled one. A folder never hides a bundled name. */
export function fileOrBundled(shelf: Shelf, name: string): string {
  try {
    if (!statSync(name).isDirectory() || !bundledNames(shelf).includes(name)) return name;
  } catch (error) {
    // The caller's own attempt to read it will name any other cause.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') return name;
  }
  return bundledFile(shelf, name);
}
