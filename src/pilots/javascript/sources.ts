/** What the text of a scheme's files says that they import, which includes what they import only when called. */
import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { LOCAL_SPECIFIER } from './import-hooks.js';

const IMPORT = /\b(?:(?:import|require)\s*\(\s*|(?:from|import)\s*)(['"`])([^'"`\s][^'"`\n]*)\1/g;

function specifiersIn(file: string): string[] {
  if (!/\.[cm]?[jt]s$/i.test(file)) return [];
  const code = readFileSync(file, 'utf8').replace(/^\s*(\/\/|\/?\*).*/gm, '');
  return [...code.matchAll(IMPORT)].map((match) => match[2]);
}

/** `loaded`, and the local files that they name. */
export function withNamedImports(loaded: Iterable<string>): string[] {
  const files = new Set(loaded);
  for (const file of files) {
    for (const specifier of specifiersIn(file).filter((each) => LOCAL_SPECIFIER.test(each))) {
      try {
        files.add(createRequire(file).resolve(specifier));
      } catch {
        // If it is ever imported, that fails and says so.
      }
    }
  }
  return [...files];
}

/** Node evaluates a package once on each thread, so its state outlives an instance. */
export function importsPackage(file: string): boolean {
  return specifiersIn(file).some((specifier) => !LOCAL_SPECIFIER.test(specifier) && !isBuiltin(specifier));
}

/** Whether two instances of a scheme with this file might share state, through a package or the global object. */
export function mayShareState(file: string): boolean {
  return (
    importsPackage(file) ||
    (/\.[cm]?[jt]s$/i.test(file) && /\bglobalThis\b|\bglobal\./.test(readFileSync(file, 'utf8')))
  );
}
