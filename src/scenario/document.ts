import { closeSync, openSync, readSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isMap, isNode, isScalar, isSeq, Lexer, LineCounter, parseDocument, Parser, visit } from 'yaml';
import { decoded } from '../core/decoding.js';
import { fileProblem, InputError, messageOf, type Place } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { oddSpaceHint, printable, quoted } from '../core/text.js';

export type KeyPath = readonly (string | number)[];

/** Settings as a user wrote them, not yet checked. */
export interface Document {
  readonly data: unknown;
  /** The folder to which paths in it are relative. */
  readonly folder: string;
  /** The file and line of a key or, if the key is absent, of the nearest section above it. */
  placeOf(path: KeyPath): Place;
}

/** Reads no more than the limit, so that a pipe or a device is as safe as a file. */
function readText(file: string, mostBytes: number): string {
  const buffer = Buffer.alloc(mostBytes + 1);
  let size = 0;
  try {
    const descriptor = openSync(file, 'r');
    try {
      for (let got = 1; got > 0 && size < buffer.length; size += got) {
        got = readSync(descriptor, buffer, size, buffer.length - size, null);
      }
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new InputError(fileProblem(error), { file });
  }
  if (size > mostBytes) throw new InputError(`larger than the limit of ${mostBytes} bytes`, { file });
  const text = decoded(buffer.subarray(0, size), file);
  if (text.includes('\0')) throw new InputError('this is not a text file; expected YAML or JSON', { file });
  return text.replace(/\r\n?/g, '\n');
}

/** The YAML parser recurses, so deep nesting must be refused before it runs. */
function checkDepth(text: string, file: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > LIMITS.yamlDepth + 2) {
      const line = text.slice(0, parser.offset).split('\n').length;
      throw new InputError(`nested deeper than the limit of ${LIMITS.yamlDepth} levels`, { file, line });
    }
  }
}

/** YAML or JSON. `file` names the text in errors. */
export function parseText(text: string, file: string, folder: string): Document {
  checkDepth(text, file);
  const lineCounter = new LineCounter();
  const tree = parseDocument(text, {
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
    merge: true,
    logLevel: 'error',
  });
  const lineOf = (node: unknown): number | undefined =>
    isNode(node) && node.range ? lineCounter.linePos(node.range[0]).line : undefined;
  const [problem] = [...tree.errors, ...tree.warnings];
  if (problem) {
    const cause =
      problem.code === 'MULTIPLE_DOCS' ? 'more than one document' : printable(problem.message.slice(0, 200));
    const { line } = lineCounter.linePos(problem.pos[0]);
    // The parser stops on the line of such a space, or on the one before.
    const suspects = text.split('\n').slice(line - 1, line + 1);
    const hint = suspects
      .map((each, i) => oddSpaceHint(each.replace(/(^| )#.*/, ''), `Line ${line + i}`))
      .find(Boolean);
    throw new InputError(`not valid YAML or JSON: ${cause}${hint ?? ''}`, { file, line });
  }

  let aliases = 0;
  visit(tree, {
    Alias(_, alias, ancestors) {
      const place = { file, line: lineOf(alias) };
      if (++aliases > LIMITS.yamlAliases)
        throw new InputError(`more than the limit of ${LIMITS.yamlAliases} aliases`, place);
      const target = alias.resolve(tree);
      if (!target) throw new InputError(`the alias ${quoted(alias.source)} has no anchor above it`, place);
      if (ancestors.includes(target))
        throw new InputError(`the alias ${quoted(alias.source)} contains itself`, place);
    },
    Map(_, map) {
      const seen = new Map<string, number | undefined>();
      for (const { key } of map.items) {
        const name = String(key);
        if (seen.has(name)) {
          throw new InputError(
            `the key ${quoted(name)} is repeated; it first stands on line ${seen.get(name)}`,
            { file, line: lineOf(key) },
          );
        }
        seen.set(name, lineOf(key));
      }
    },
  });

  let data: unknown;
  try {
    data = tree.toJS({ maxAliasCount: LIMITS.yamlAliases + 1 });
  } catch (error) {
    const bomb = error instanceof ReferenceError;
    throw new InputError(
      bomb ? `its aliases expand past the limit of ${LIMITS.yamlAliases}` : printable(messageOf(error)),
      { file },
    );
  }

  const placeOf = (path: KeyPath): Place => {
    let node: unknown = tree.contents;
    let line = lineOf(node);
    for (const step of path) {
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step))
        : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      line = lineOf(pair?.key ?? node) ?? line;
    }
    return { file, line };
  };
  return { data, folder, placeOf };
}

export function readDocument(file: string): Document {
  return parseText(readText(file, LIMITS.scenarioBytes), file, dirname(resolve(file)));
}

/** A file above a scenario's size must be JSON, which parses far faster than YAML. Its errors then name no line. */
export function readLargeDocument(file: string): Document {
  const text = readText(file, LIMITS.snapshotBytes);
  if (text.length <= LIMITS.scenarioBytes) return parseText(text, file, '.');
  try {
    // Python writes -Infinity, which JSON lacks. A number too large for a double reads as the same.
    return documentOf(JSON.parse(text.replaceAll('-Infinity', '-1e999')), file);
  } catch (error) {
    const cause = printable(messageOf(error));
    throw new InputError(`past ${LIMITS.scenarioBytes} bytes it must be JSON, and is not: ${cause}`, {
      file,
    });
  }
}

/** Settings that a program gave. */
export function documentOf(data: unknown, file = 'scenario'): Document {
  return { data, folder: '.', placeOf: () => ({ file }) };
}
