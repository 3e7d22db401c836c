/** Standard output carries results, so whatever a user's scheme prints there goes to standard error. */
import { writeSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { Writable } from 'node:stream';
import { isMainThread } from 'node:worker_threads';

const FULL_PIPE_WAIT_MS = 2;

let results: NodeJS.WriteStream | undefined;

/** The real standard output. `process.stdout` leads to standard error once a user's scheme has been loaded. */
export function standardOutput(): NodeJS.WriteStream {
  return results ?? process.stdout;
}

/** For a worker thread, whose own streams hold their text until it is idle, and lose it if it is ended first. */
export function unbufferedStream(descriptor: number): Writable {
  const write = (bytes: Buffer, _encoding: unknown, done: (error?: Error) => void): void => {
    for (let written = 0; written < bytes.length;) {
      try {
        written += writeSync(descriptor, bytes, written);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return done(error as Error);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
      }
    }
    done();
  };
  return new Writable({ write });
}

/** From now on, on this thread, `process.stdout` and the console write to `process.stderr`. */
export function divertPrints(): void {
  if (results) return;
  results = process.stdout;
  const prints =
    isMainThread || process.stderr.isTTY ? process.stderr : unbufferedStream(2).on('error', () => undefined);
  for (const name of ['stdout', 'stderr']) Object.defineProperty(process, name, { get: () => prints });
  globalThis.console = new console.Console(prints);
  syncBuiltinESMExports();
}

/** The alternate screen, no cursor, and no wrapping at the right edge. */
export const ENTER_SCREEN = '\x1b[?1049h\x1b[?25l\x1b[?7l';
export const LEAVE_SCREEN = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';
