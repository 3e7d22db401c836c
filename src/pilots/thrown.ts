/** Words for whatever a user's code throws, and for where it did. */
import { isAbsolute, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { isNativeError } from 'node:util/types';
import { RunError } from '../core/errors.js';
import { printable } from '../core/text.js';

/** A scheme failed outside any call, as in a timer. The next call throws this, but is not its cause. */
export class UncaughtError extends RunError {}

/** A scheme in another program failed, or broke the protocol. The message follows "it", as in "it ended". */
export class ProgramError extends Error {
  /** The program's own account, such as a traceback, with a line end before each line. */
  readonly details: string;

  constructor(message: string, account = '') {
    super(printable(message));
    const lines = account.trim() === '' ? [] : account.trimEnd().split(/\r?\n/);
    this.details = lines.map((line) => `\n${printable(line)}`).join('');
  }
}

export function thrownText(thrown: unknown): string {
  if (typeof thrown === 'string') return thrown;
  const isError = thrown instanceof Error || isNativeError(thrown);
  if (isError && typeof thrown.message === 'string') return thrown.message || thrown.name;
  return inspect(thrown, { depth: 1, breakLength: Infinity, customInspect: false }).slice(0, 200);
}

/** From the working folder, if it is inside that. */
export function shortPath(file: string): string {
  const path = relative('', file);
  return path.startsWith('..') || isAbsolute(path) ? file : path;
}

/** The innermost line of a stack trace that is in one of `sources`. */
export function placeIn(
  stack: unknown,
  sources: readonly string[] = [],
): { file: string; line: number } | undefined {
  for (const frame of typeof stack === 'string' ? stack.split('\n') : []) {
    for (const file of sources) {
      const after = frame.split(pathToFileURL(file).href)[1] ?? frame.split(file)[1];
      const line = /^(?:\?[^:]*)?:(\d+)/.exec(after ?? '')?.[1];
      if (line) return { file: shortPath(file), line: Number(line) };
    }
  }
  return undefined;
}

/** Such as "x is not defined (mine.mjs:3)". */
export function thrownWithPlace(thrown: unknown, sources?: readonly string[]): string {
  const place = placeIn((thrown as Error | null)?.stack, sources);
  return `${thrownText(thrown)}${place ? ` (${place.file}:${place.line})` : ''}`;
}
