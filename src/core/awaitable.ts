/** Work that is async only when it must be: a promise for each of a run's thousands of decisions would slow all runs. */

export type Awaitable<T> = T | Promise<T>;

export function whenReady<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** `items.map(work)`, where each waits for the one before. */
export function mapInTurn<T, U>(
  items: readonly T[],
  work: (item: T) => Awaitable<U>,
  done: U[] = [],
): Awaitable<U[]> {
  while (done.length < items.length) {
    const result = work(items[done.length]);
    if (result instanceof Promise)
      return result.then((value) => (done.push(value), mapInTurn(items, work, done)));
    done.push(result);
  }
  return done;
}

/** Rejects with the signal's reason as soon as it aborts. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
