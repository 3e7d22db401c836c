/** Detects the faults that a call to a scheme does not throw: an uncaught error, and a promise that never settles. */
import { setImmediate } from 'node:timers/promises';
import { printable } from '../../core/text.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { placeIn, UncaughtError, thrownWithPlace } from '../thrown.js';

const open = new Set<Instance>();
/** The source files of every instance so far, since an instance's timers may outlive it. */
const allSources = new Set<string>();

class Instance {
  private failure?: UncaughtError;
  private reported = false;
  /** Rejects the call that is being waited for. */
  private abandon?: (error: Error) => void;

  constructor(readonly scheme: NamedScheme) {}

  fail(cause: string): void {
    this.failure ??= new UncaughtError(printable(`scheme ${this.scheme.name} failed: ${cause}`));
    this.reported ||= this.abandon !== undefined;
    this.abandon?.(this.failure);
  }

  nothingLeftToDo(): void {
    if (this.abandon) this.fail('it returned a promise that never settles');
  }

  private report(): never {
    this.reported = true;
    throw this.failure;
  }

  watching<Call extends (...args: never[]) => unknown>(call: Call | undefined): Call | undefined {
    if (!call) return undefined;
    return ((...args) => {
      if (this.failure) this.report();
      const answer = call(...args);
      if (!(answer instanceof Promise)) return answer;
      return new Promise((resolve, reject) => {
        this.abandon = reject;
        answer.then(resolve, reject);
      }).finally(() => (this.abandon = undefined));
    }) as Call;
  }

  async close(): Promise<void> {
    // Node reports a rejection that nobody handles only once the event loop turns.
    await setImmediate();
    open.delete(this);
    if (this.failure && !this.reported) this.report();
  }
}

function onUncaught(thrown: unknown): void {
  const stack = (thrown as Error | null)?.stack;
  const isIn = (sources: Iterable<string> = []): boolean => placeIn(stack, [...sources]) !== undefined;
  const cause = `it left an error unhandled: ${thrownWithPlace(thrown, [...allSources])}`;
  const suspects = [...open].filter(({ scheme }) => isIn(scheme.sources) || !isIn(allSources));
  for (const instance of suspects) instance.fail(cause);
  if (suspects.length > 0) return;
  if (!isIn(allSources)) {
    process.off('uncaughtException', onUncaught);
    throw thrown;
  }
  process.stderr.write(`warning: after a scheme's run, ${printable(cause)}\n`);
}

/** The same scheme, whose next call or whose `close` throws after such a fault. */
export function catchingUncaught(scheme: NamedScheme): NamedScheme {
  if (allSources.size === 0) {
    process.on('uncaughtException', onUncaught).on('unhandledRejection', onUncaught);
    process.on('beforeExit', () => open.forEach((instance) => instance.nothingLeftToDo()));
  }
  for (const file of scheme.sources ?? []) allSources.add(file);
  const instance = new Instance(scheme);
  open.add(instance);
  return {
    ...scheme,
    assign: instance.watching(scheme.assign),
    assignNetwork: instance.watching(scheme.assignNetwork),
    admit: instance.watching(scheme.admit),
    costs: instance.watching(scheme.costs),
    close: () => instance.close(),
  };
}
