/** What a thread of the pool does with one pass. */
import { messageOf } from '../../core/errors.js';
import type { ResultOrFailure } from './result.js';
import { execute, executeTogether, type RunTask } from './run.js';

export default async function runOnThread(tasks: readonly RunTask[]): Promise<ResultOrFailure[]> {
  const [task] = tasks;
  if (task.module)
    return [{ result: await (await import('./own-thread.js')).runOnOwnThread(task, task.module) }];
  if (tasks.length === 1) return [{ result: await execute(task) }];
  return (await executeTogether(tasks)).map((settled) =>
    settled.status === 'fulfilled' ? { result: settled.value } : { failure: messageOf(settled.reason) },
  );
}
