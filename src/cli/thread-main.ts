/** The worker's side of terminal/command-thread.ts. It gives `process` the terminal and the signals, and runs the command. */
import { PassThrough } from 'node:stream';
import { isatty, WriteStream } from 'node:tty';
import { fileURLToPath } from 'node:url';
import { parentPort } from 'node:worker_threads';
import { unbufferedStream } from '../core/output.js';
import { packagePath } from '../core/package.js';
import { printable } from '../core/text.js';
import { shortPath } from '../pilots/thrown.js';
import type { ToMain, ToWorker } from './terminal/command-thread.js';
import { INTERRUPTED_STATUS, STOP_EVENT, STOP_SIGNALS } from './terminal/interrupt.js';

const port = parentPort!;
const tell = (message: ToMain): void => port.postMessage(message);

const [stdout, stderr] = [1, 2].map((fd) => (isatty(fd) ? new WriteStream(fd) : unbufferedStream(fd)));
const stdin = Object.assign(new PassThrough(), {
  isTTY: isatty(0),
  setRawMode: (rawMode: boolean) => tell({ rawMode }),
  ref: () => port.ref(),
  unref: () => port.unref(),
});
for (const [name, stream] of Object.entries({ stdin, stdout, stderr }))
  Object.defineProperty(process, name, { get: () => stream, configurable: true });

// Ctrl-Z must stop the process before the call returns, which it does only on the main thread.
const kill = process.kill.bind(process);
process.kill = (pid, signal) => {
  if (signal !== 'SIGTSTP') return kill(pid, signal);
  const resumed = new Int32Array(new SharedArrayBuffer(4));
  tell({ suspend: pid, resumed });
  Atomics.wait(resumed, 0, 0);
  return true;
};

port.on('message', (message: ToWorker) => {
  if ('size' in message) Object.assign(stdout, message.size).emit('resize');
  else if ('keys' in message) {
    tell({ keysTaken: true });
    stdin.write(message.keys);
  } else if (!process.emit(message.signal) && STOP_SIGNALS.includes(message.signal))
    process.exit(INTERRUPTED_STATUS);
});
port.unref();

/** The innermost line on the stack that is the user's. */
function runningLine(): string | undefined {
  Error.stackTraceLimit = Infinity;
  const frames = new Error().stack!.matchAll(/(?:at |\()((?:file:)?\/[^?\n]*?)(?:\?.*)?:(\d+):\d+\)?$/gm);
  return [...frames]
    .map(([, file, line]) => `${file.startsWith('file:') ? fileURLToPath(file) : file}:${line}`)
    .find((place) => !place.startsWith(packagePath('dist/')) && !place.includes('/node_modules/'));
}

// This runs on top of whatever holds the thread. The listeners for `exit` close the trace and restore the terminal.
process.once(STOP_EVENT, () => {
  const line = runningLine();
  process.emit('exit', INTERRUPTED_STATUS);
  // The scheme goes on until the thread is terminated. It may be in the middle of a write, so the note has its own stream.
  process.stderr.cork();
  const place = line ? `, which was at ${printable(shortPath(line))}` : '';
  const eraseProgress = isatty(2) ? '\r\x1b[K' : '';
  unbufferedStream(2).write(`${eraseProgress}note: stopped without waiting for the scheme${place}\n`);
});

await import('./main.js');
