import { createHash } from 'node:crypto';
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { loadCustomScheme, withScheme, type SchemeSource } from '../../pilots/custom.js';
import { importsPackage } from '../../pilots/javascript/sources.js';
import { traitsOf, type NamedScheme, type SchemeTraits } from '../../schemes/scheme.js';
import { RunError } from '../../core/errors.js';

/** A user's scheme that was named on this process's command line. */
export interface SchemeModule {
  /** The file's name, by which a study lists it. */
  readonly name: string;
  /** A file's path is absolute. */
  readonly source: SchemeSource;
  /** The other local files that it loads. */
  readonly imports: readonly string[];
  /** The digest of the file or the command, and of its imports. A worker must have the same code to take its runs. */
  readonly digest: string;
  /** The defaults of its parameters. */
  readonly parameters: NamedScheme['parameters'];
  readonly traits: SchemeTraits;
  /** How many of its instances may be open together, in one pass. */
  readonly mostAtOnce: number;
}

export function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 24);
}

function contentDigest(file: string): string {
  const bytes = readFileSync(file);
  // A checkout on Windows changes the line ends of text, but not the scheme.
  return digestOf(bytes.includes(0) ? bytes : bytes.toString().replaceAll('\r\n', '\n'));
}

/** Imports count by their paths from the scheme's folder, or for a command from the working folder, so a copy has the same digest. */
function codeDigest(source: SchemeSource, imports: readonly string[]): string {
  const own = 'file' in source ? contentDigest(source.file) : digestOf(source.command);
  if (imports.length === 0) return own;
  const folder = 'file' in source ? dirname(realpathSync(source.file)) : '';
  const listed = imports.map(
    (each) => `${relative(folder, each).replaceAll(sep, '/')} ${contentDigest(each)}`,
  );
  return digestOf([own, ...listed.sort()].join('\n'));
}

/** Each is an interpreter with its own libraries in memory. */
const MOST_PYTHONS = 4;

function mostAtOnce(source: SchemeSource, imports: readonly string[]): number {
  // A command may need a licence for each process.
  if (!('file' in source)) return 1;
  if (/\.py$/i.test(source.file)) return MOST_PYTHONS;
  // Instances on one thread would share the variables of a package, or of a file that is loaded with `require`.
  const sharesState =
    [source.file, ...imports].some(importsPackage) || imports.some((file) => !file.endsWith('.mjs'));
  return sharesState ? 1 : Infinity;
}

export function schemeModule(given: SchemeSource): Promise<SchemeModule> {
  const source = 'file' in given ? { ...given, file: resolve(given.file) } : given;
  return withScheme(
    () => loadCustomScheme(given),
    async (scheme) => {
      const { name, parameters, sources = [] } = scheme!;
      const imports = sources.filter((each) => !('file' in source) || each !== realpathSync(source.file));
      return {
        name,
        parameters,
        traits: traitsOf(scheme!),
        source,
        imports,
        mostAtOnce: mostAtOnce(source, imports),
        digest: codeDigest(source, imports),
      };
    },
  );
}

/** The flag and the value by which a command line names the scheme. */
export function schemeFlag({ source }: SchemeModule): [flag: string, value: string] {
  return 'file' in source ? ['--scheme', source.file] : ['--scheme-command', source.command];
}

export function refuseIfChanged({ name, source, imports, digest }: SchemeModule): void {
  try {
    if (codeDigest(source, imports) === digest) return;
  } catch {
    // A file has gone.
  }
  const subject = imports.length > 0 ? `${name}, or a file that it imports,` : name;
  throw new RunError(`${subject} was changed while the study was running`);
}

export async function freshScheme(module: SchemeModule): Promise<NamedScheme> {
  refuseIfChanged(module);
  return { ...(await loadCustomScheme(module.source)), name: module.name };
}
