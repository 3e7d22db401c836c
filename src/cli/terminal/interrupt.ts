export const INTERRUPTED_STATUS = 130;

/** Ends the command with INTERRUPTED_STATUS and no message. */
export class Interrupted extends Error {}

export const STOP_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];
/** On a command's worker thread, this event of `process` ends the command at once. */
export const STOP_EVENT = 'pilotdrift:stop';
/** One Ctrl-C arrives twice where a parent process passes on what the terminal sent to both. */
const SAME_SIGNAL_MS = 500;

/**
 * Runs `work` with a signal that Ctrl-C aborts, with an Interrupted as its reason. `work` must give the event
 * loop a turn now and then. A second Ctrl-C ends the process at once.
 */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstMs = Infinity;
  // The listener stays, since Ink kills the process on a signal that nobody else listens to.
  const abort = (): void => {
    firstMs = Math.min(firstMs, performance.now());
    if (performance.now() - firstMs > SAME_SIGNAL_MS) process.exit(INTERRUPTED_STATUS);
    controller.abort(new Interrupted());
  };
  for (const name of STOP_SIGNALS) process.on(name, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, abort);
  }
}
