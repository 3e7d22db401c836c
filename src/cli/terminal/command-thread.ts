/**
 * Node delivers signals and keys only between tasks, so a user's scheme that never returns would make a command deaf.
 * Such a command therefore runs on a worker thread, as the runs of a study do, and this is the main thread's side of
 * it. It keeps the signals and the keyboard, passes them on, and ends the worker if that does not respond.
 */
import { once } from 'node:events';
import { Session } from 'node:inspector';
import { Worker } from 'node:worker_threads';
import { messageOf, RunError } from '../../core/errors.js';
import { packagePath } from '../../core/package.js';
import { LEAVE_SCREEN } from '../../core/output.js';
import { INTERRUPTED_STATUS, STOP_EVENT, STOP_SIGNALS } from './interrupt.js';

export type ToWorker =
  | { readonly signal: NodeJS.Signals }
  | { readonly keys: Uint8Array }
  | { readonly size: { readonly columns: number; readonly rows: number } };

export type ToMain =
  | { readonly keysTaken: true }
  | { readonly rawMode: boolean }
  /** The worker waits on `resumed` until the process has been stopped and continued. */
  | { readonly suspend: number; readonly resumed: Int32Array };

/** The time that the command has to stop by itself. */
const GRACE_MS = 600;
/** The time that it then has to close the trace. Only a scheme that is blocked outside JavaScript takes longer. */
const CLOSE_MS = 900;
const ENTRY = 'dist/cli/thread-main.js';
const QUIT_KEYS = ['q', '\x03'];

/**
 * Has the worker close its trace and its dashboard, and then terminates it. The inspector is the only way to run code
 * on a thread that is in an endless loop. It opens no port.
 */
function closeAndTerminate(worker: Worker): void {
  const session = new Session();
  const params = { expression: `process.emit(${JSON.stringify(STOP_EVENT)})` };
  const message = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params });
  session.connect();
  session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
    if (workerInfo.url.endsWith(ENTRY))
      session.post('NodeWorker.sendMessageToWorker', { sessionId, message });
  });
  session.on('NodeWorker.receivedMessageFromWorker', () => void worker.terminate());
  session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
}

/** Passes on the keys, the terminal's size and job control. Calls `stop` if a key that quits is not taken. */
function relayTerminal(worker: Worker, stop: () => void): void {
  const { stdin, stdout } = process;
  const tell = (message: ToWorker): void => worker.postMessage(message);
  const relaySignal = (signal: NodeJS.Signals): void => tell({ signal });
  let deadline: NodeJS.Timeout | undefined;
  process.on('SIGTSTP', relaySignal).on('SIGCONT', relaySignal);
  stdout.on('resize', () => tell({ size: { columns: stdout.columns, rows: stdout.rows } }));
  if (stdin.isTTY)
    stdin.unref().on('data', (keys: Buffer) => {
      tell({ keys });
      if (QUIT_KEYS.some((key) => keys.includes(key))) deadline ??= setTimeout(stop, GRACE_MS).unref();
    });
  worker.on('message', (message: ToMain) => {
    if ('keysTaken' in message) {
      clearTimeout(deadline);
      deadline = undefined;
    } else if ('rawMode' in message) stdin.setRawMode(message.rawMode);
    else {
      process.off('SIGTSTP', relaySignal).kill(message.suspend, 'SIGTSTP');
      process.on('SIGTSTP', relaySignal);
      Atomics.store(message.resumed, 0, 1);
      Atomics.notify(message.resumed, 0);
    }
  });
}

/** Runs this process's command line again on a worker thread, and resolves to its exit status. */
export async function runCommandOnThread(onDashboard: boolean): Promise<number> {
  const worker = new Worker(packagePath(ENTRY), {
    argv: process.argv.slice(2),
    // This is a quarter of Node's usual reserve, which counts against `ulimit -v`.
    resourceLimits: { codeRangeSizeMb: 128 },
  });
  const restoreTerminal = (): void => {
    if (onDashboard) process.stdout.write(LEAVE_SCREEN);
    if (onDashboard && process.stdin.isTTY) process.stdin.setRawMode(false);
  };
  // Node cannot end a thread that is blocked in a system call, and process.exit would wait for it.
  const killProcess = (): void => {
    restoreTerminal();
    process.removeAllListeners('SIGINT').kill(process.pid, 'SIGINT');
  };
  let forced = false;
  const stop = (): void => {
    if (forced) return;
    forced = true;
    closeAndTerminate(worker);
    setTimeout(killProcess, CLOSE_MS).unref();
  };
  for (const signal of STOP_SIGNALS)
    process.on(signal, () => {
      worker.postMessage({ signal } satisfies ToWorker);
      setTimeout(stop, GRACE_MS).unref();
    });
  if (onDashboard) relayTerminal(worker, stop);
  try {
    const [status] = (await once(worker, 'exit')) as [number];
    return forced ? INTERRUPTED_STATUS : status;
  } catch (error) {
    restoreTerminal();
    throw new RunError(`the run was ended: ${messageOf(error)}`);
  }
}
