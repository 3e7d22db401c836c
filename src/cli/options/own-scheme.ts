/** The user's own schemes that a command line names, and the thread on which a command runs them. */
import { isMainThread } from 'node:worker_threads';
import { loadCustomScheme, type SchemeLoader } from '../../pilots/custom.js';
import { wantsDashboard, type DisplayOptions } from './display.js';
import { schemesIn, type SchemeOptions } from './scenario.js';

/** The user's own scheme that a command line names, if it names one. */
export function ownSchemeIn({
  scheme,
  schemeCommand,
  schemeTimeout,
}: SchemeOptions): SchemeLoader | undefined {
  const listed = (text?: string): string[] => (text === undefined ? [] : [text]);
  const [source] = schemesIn({ scheme: listed(scheme), schemeCommand: listed(schemeCommand), schemeTimeout });
  return typeof source === 'object' ? () => loadCustomScheme(source) : undefined;
}

export function namesScheme({ scheme, schemeCommand }: SchemeOptions): boolean {
  return (scheme ?? schemeCommand) !== undefined;
}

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
