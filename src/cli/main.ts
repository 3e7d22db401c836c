#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { CommanderError, type Command } from 'commander';
import { bundledNames, SCENARIOS } from '../core/package.js';
import { InputError, RunError } from '../core/errors.js';
import { printable, quoted, suggestion } from '../core/text.js';
import { hidePasswordInArguments, withoutPassword } from './options/queue.js';
import { program } from './program.js';
import { restartIfLimited } from './terminal/address-limit.js';
import { Interrupted, INTERRUPTED_STATUS } from './terminal/interrupt.js';

const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: INTERRUPTED_STATUS } as const;

function printableLines(text: string): string {
  // A mistyped command line is quoted back, and may hold a queue's password.
  return withoutPassword(text).split('\n').map(printable).join('\n');
}

/** `run` is the default, so a misspelt command would otherwise be taken for a scenario. */
function refuseMisspeltCommand(root: Command, word = '-'): void {
  const names = root.commands.map((command) => command.name());
  const hint = suggestion(word, names);
  const meant =
    word.startsWith('-') || [...names, 'help', ...bundledNames(SCENARIOS)].includes(word) || existsSync(word);
  if (hint && !meant && !/[./]/.test(word)) throw new InputError(`unknown command ${quoted(word)}.${hint}`);
}

function exitStatus(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof Interrupted) return EXIT.interrupted;
  const expected = error instanceof InputError || error instanceof RunError;
  const text = expected
    ? error.message
    : `internal error, please report it: ${(error as Error | null)?.stack ?? String(error)}`;
  process.stderr.write(`error: ${printableLines(text)}\n`);
  return error instanceof InputError ? EXIT.badInput : EXIT.failed;
}

/** A timer that a scheme has left running delays the end of the command by no more than this. */
const LINGER_MS = 300;

// When a reader such as `head` has seen enough, files may still have to be written. So the command goes on.
const streams = [process.stdout, process.stderr];
process.stderr.on('error', () => undefined);
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE')
    process.exit(exitStatus(new RunError(`cannot write the output: ${error.message}`)));
});

/** Node exits with this status when a top-level await can never settle. */
const UNSETTLED_STATUS = 13;

function refuseEarlyExit(status: number): void {
  if (status !== EXIT.done && status !== UNSETTLED_STATUS) return;
  const cause = 'a scheme called process.exit, or waits for a promise that never settles';
  process.exitCode = exitStatus(new RunError(`the command did not finish: ${cause}`));
}

try {
  hidePasswordInArguments();
  await restartIfLimited();
  process.on('exit', refuseEarlyExit);
  const root = program(printableLines);
  refuseMisspeltCommand(root, process.argv[2]);
  await root.parseAsync();
} catch (error) {
  process.exitCode = exitStatus(error);
}
process.off('exit', refuseEarlyExit);
// An interrupted command does not wait for a reader that has stopped reading.
setInterval(() => {
  if (process.exitCode === EXIT.interrupted || streams.every((stream) => stream.writableLength === 0))
    process.exit();
}, LINGER_MS).unref();
