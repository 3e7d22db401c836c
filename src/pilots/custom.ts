/** The life of a user's own scheme: each run has an instance to itself, which is closed however the run ends. */
import { InputError } from '../core/errors.js';
import { divertPrints } from '../core/output.js';
import { printable } from '../core/text.js';
import type { NamedScheme } from '../schemes/scheme.js';

/** A file, or a command for the shell. `timeoutS` is for a scheme that runs in a process of its own. */
export type SchemeSource = ({ readonly file: string } | { readonly command: string }) & {
  readonly timeoutS: number;
};

/** Gives a new instance on each call. */
export type SchemeLoader = () => Promise<NamedScheme>;

/** Closes the instance before and gives a new one, if the run has a user's scheme at all. */
export type NextInstance = () => Promise<NamedScheme | undefined>;

/**
 * Runs a user's code, so `source` must come from the command line and never from a scenario, study or trace.
 * Each call evaluates it anew, and the local files that it imports too. The caller closes the instance.
 */
export async function loadCustomScheme(source: SchemeSource): Promise<NamedScheme> {
  divertPrints();
  if ('command' in source)
    return (await import('./external/load.js')).loadCommand(source.command, source.timeoutS);
  const { file, timeoutS } = source;
  if (/\.py$/i.test(file)) return (await import('./external/load.js')).loadPython(file, timeoutS);
  if (/\.m$/i.test(file))
    throw new InputError(`name its interpreter too, as in --scheme-command "octave -q ${printable(file)}"`, {
      file,
    });
  return (await import('./javascript/load.js')).loadJavaScript(file);
}

/** Gives `work` a way to start one instance after another, and closes the last when the work ends. */
export async function withInstances<T>(
  load: SchemeLoader | undefined,
  work: (next: NextInstance) => Promise<T>,
): Promise<T> {
  let open: NamedScheme | undefined;
  const close = async (): Promise<void> => {
    const closing = open;
    open = undefined;
    await closing?.close?.();
  };
  const closeQuietly = (): Promise<void> => close().catch(() => undefined);
  // If the process has to end at once, there is time for what `close` does before its first wait.
  const onExit = (): void => void closeQuietly();
  if (load) process.on('exit', onExit);
  try {
    const result = await work(async () => (await close(), (open = await load?.())));
    await close();
    return result;
  } finally {
    // The error that ended the work is more useful than a failure to close after it.
    await closeQuietly();
    process.off('exit', onExit);
  }
}

/** The same loader, with the name by which a trace or a study knows the scheme. */
export function renamed(load: SchemeLoader, name: string): SchemeLoader {
  return async () => ({ ...(await load()), name });
}

/** Gives `work` one instance, and closes it when the work ends. */
export function withScheme<T>(
  load: SchemeLoader | undefined,
  work: (scheme: NamedScheme | undefined) => Promise<T>,
): Promise<T> {
  return withInstances(load, async (next) => work(await next()));
}
