import { wantsDashboard, type DisplayOptions } from '../options/display.js';
import { ownSchemeIn } from '../options/own-scheme.js';
import type { SchemeOptions } from '../options/scenario.js';
import { CHANNEL_VARIABLE } from '../terminal/interrupt.js';

type Options = SchemeOptions & Partial<DisplayOptions>;

/** A breakpoint looks like an endless loop, and the debugger is attached to this process. */
function isDebugged(): boolean {
  return /--inspect/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));
}

/**
 * Does the work of a command that may run a user's scheme on the main thread, so that it can always be stopped. With
 * such a scheme, a child process does it: see terminal/supervisor.ts.
 */
export async function stoppable(options: Options, work: () => Promise<void>): Promise<void> {
  const hasOwn = ownSchemeIn(options) ?? ownSchemeIn({ scheme: options.compare });
  if (!hasOwn || process.platform === 'win32' || isDebugged()) return work();
  // Only the commands that have a dashboard have its options.
  const onDashboard = options.speed !== undefined && wantsDashboard(options as DisplayOptions);
  const channel = process.env[CHANNEL_VARIABLE];
  delete process.env[CHANNEL_VARIABLE];
  if (channel === undefined) {
    process.exitCode = await (await import('../terminal/supervisor.js')).supervise(onDashboard);
    return;
  }
  (await import('../terminal/watchdog.js')).startWatchdog(
    Number(channel),
    onDashboard && process.stdin.isTTY,
  );
  return work();
}
