import { Piscina } from 'piscina';
import { untilAborted } from '../../core/awaitable.js';
import { packagePath } from '../../core/package.js';
import type { RunTask } from './passes.js';
import type { ResultOrFailure } from './result.js';

/** Threads that run simulations, and any other heavy step. They start as tasks come. */
export class Pool {
  private started?: Piscina;

  constructor(readonly size: number) {}

  private start(): Piscina {
    if (this.started) return this.started;
    this.started = new Piscina({
      filename: packagePath('dist/study/sweep/run.js'),
      minThreads: 1,
      maxThreads: this.size,
      idleTimeout: Infinity,
      // A quarter of Node's usual reserve, which counts against `ulimit -v`.
      resourceLimits: { codeRangeSizeMb: 128 },
      // Lets a thread write out what a user's scheme has logged before it waits for its next task.
      atomics: 'disabled',
    });
    // A thread that dies between tasks is replaced; one that dies in a task fails that task.
    return this.started.on('error', () => undefined);
  }

  /** Starts the first thread now, so that it loads and warms up while the caller prepares its tasks. */
  warmUp(): void {
    // The pool may close first, and no result is needed.
    this.start()
      .run(null, { name: 'warmUp' })
      .catch(() => undefined);
  }

  /** Does one pass. It rejects only if the thread dies. */
  simulate(tasks: readonly RunTask[]): Promise<ResultOrFailure[]> {
    return this.start().run(tasks) as Promise<ResultOrFailure[]>;
  }

  /** Calls a module's default export on a thread. */
  call<Output>(file: string, input: unknown): Promise<Output> {
    return this.start().run(input, { filename: file }) as Promise<Output>;
  }

  /** Works through `items` with enough under way that no thread waits. Stops at once when `signal` aborts. */
  async each<Item>(
    items: readonly Item[],
    signal: AbortSignal,
    work: (item: Item) => Promise<void>,
    mostAtOnce = Infinity,
  ): Promise<void> {
    signal.throwIfAborted();
    let next = 0;
    const lane = async (): Promise<void> => {
      while (next < items.length) await work(items[next++]);
    };
    try {
      await untilAborted(
        Promise.all(Array.from({ length: Math.min(2 * this.size, mostAtOnce) }, lane)),
        signal,
      );
    } finally {
      next = items.length;
    }
  }

  /** Ends the threads, in mid-task if need be. */
  async close(): Promise<void> {
    await this.started?.destroy();
  }
}
