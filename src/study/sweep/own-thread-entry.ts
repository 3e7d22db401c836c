/** The thread's side of own-thread.ts. */
import { createRequire } from 'node:module';
import { isModuleNamespaceObject } from 'node:util/types';
import { getHeapStatistics } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../core/errors.js';
import { packagePath } from '../../core/package.js';
import { importsPackage } from '../../pilots/javascript/sources.js';
import type { Reply } from './own-thread.js';
import type { RunTask } from './passes.js';
import { execute } from './run.js';

/** Node never frees a module, so the instances of a scheme pile up. */
const MOST_HEAP_BYTES = 200e6;

/**
 * What a new instance would not start afresh: timers and open handles, global variables, a replaced generator, and ES
 * modules that were loaded with `require`.
 */
function sharedState(): unknown[] {
  const handles = process.getActiveResourcesInfo().filter((kind) => /^(Timeout|Immediate)$|Wrap$/.test(kind));
  const required = Object.values(createRequire(packagePath('package.json')).cache).filter((each) =>
    isModuleNamespaceObject(each?.exports),
  );
  return [required.length, handles.length, Object.keys(globalThis).length, Math.random];
}

async function answer(tasks: readonly RunTask[]): Promise<Reply> {
  const { source, imports } = tasks[0].module!;
  const before = sharedState();
  const results = await execute(tasks);
  const isUntouched = sharedState().every((value, i) => value === before[i]);
  if (!isUntouched && tasks.length > 1) return { failure: 'its instances may have shared their state' };
  const reusable =
    isUntouched &&
    ![...('file' in source ? [source.file] : []), ...imports].some(importsPackage) &&
    getHeapStatistics().used_heap_size < MOST_HEAP_BYTES;
  return { results, reusable };
}

const port = parentPort!;
port.on('message', (tasks: readonly RunTask[]) => {
  // This lets the event loop run dry if the scheme's promise never settles.
  port.unref();
  void answer(tasks)
    .catch((error: unknown) => ({ failure: messageOf(error) }))
    .then((reply) => {
      port.ref();
      port.postMessage(reply);
    });
});
