import { isMainThread } from 'node:worker_threads';
import { wantsDashboard, type DisplayOptions } from '../options/display.js';
import { ownSchemeIn } from '../options/own-scheme.js';
import type { SchemeOptions } from '../options/scenario.js';

type Options = SchemeOptions & Partial<DisplayOptions>;

/** A debugger is attached to the main thread, so the scheme must run there. */
function isDebugged(): boolean {
  return /--inspect/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));
}

/** Does a command's work so that it can always be stopped. With a user's scheme, that takes a worker thread. */
export async function stoppable(options: Options, work: () => Promise<void>): Promise<void> {
  const hasOwn = ownSchemeIn(options) ?? ownSchemeIn({ scheme: options.compare });
  if (!hasOwn || !isMainThread || isDebugged()) return work();
  // Only the commands that have a dashboard have its options.
  const onDashboard = options.speed !== undefined && wantsDashboard(options as DisplayOptions);
  const { runCommandOnThread } = await import('../terminal/command-thread.js');
  process.exitCode = await runCommandOnThread(onDashboard);
}
