import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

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
