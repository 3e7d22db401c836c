/**
 * A user's scheme runs on a thread that no other scheme shares, so whatever it does there can fail only its own runs.
 * The thread takes its next pass too, unless this one has left anything behind.
 */
import { Worker } from 'node:worker_threads';
import { RunError } from '../../core/errors.js';
import { packagePath } from '../../core/package.js';
import { thrownText } from '../../pilots/thrown.js';
import type { RunTask } from './passes.js';
import type { Result } from './result.js';

export type Reply = { readonly results: Result[]; readonly reusable: boolean } | { readonly failure: string };

const MOST_IDLE_THREADS = 4;

/** The threads that wait for a pass, by their scheme's source. The one that has waited longest is first. */
const idle = new Map<string, Worker>();

function newThread(key: string): Worker {
  const thread = new Worker(packagePath('dist/study/sweep/own-thread-entry.js'), {
    // A smaller reserve for code counts less against `ulimit -v`.
    resourceLimits: { codeRangeSizeMb: 128 },
  });
  return thread.on('error', () => undefined).on('exit', () => idle.get(key) === thread && idle.delete(key));
}

function replyOf(thread: Worker, tasks: readonly RunTask[], name: string): Promise<Reply> {
  return new Promise((resolve) => {
    const settle = (reply: Reply): void => {
      thread.off('message', settle).off('error', onError).off('exit', onExit);
      resolve(reply);
    };
    const onError = (error: unknown): void =>
      settle({ failure: `scheme ${name} failed: ${thrownText(error)}` });
    const onExit = (): void => onError('it ended its thread, as process.exit does');
    thread.on('message', settle).on('error', onError).on('exit', onExit).postMessage(tasks);
  });
}

export async function runOnOwnThread(tasks: readonly RunTask[]): Promise<Result[]> {
  const module = tasks[0].module!;
  const key = JSON.stringify(module.source);
  const thread = idle.get(key) ?? newThread(key);
  idle.delete(key);
  const reply = await replyOf(thread, tasks, module.name);
  if ('results' in reply && reply.reusable) idle.set(key, thread);
  else await thread.terminate();
  if (idle.size > MOST_IDLE_THREADS) await [...idle.values()][0].terminate();
  if ('failure' in reply) throw new RunError(reply.failure);
  return reply.results;
}
