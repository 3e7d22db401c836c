import { messageOf } from '../../core/errors.js';
import { passesOf, taskOf } from './passes.js';
import type { Plan, Run } from './plan.js';
import type { Pool } from './pool.js';
import { passOn, type RunListener } from './result.js';

/** Hands the runs to this machine's threads, a pass at a time. */
export async function runOnPool(
  pool: Pool,
  plan: Plan,
  runs: readonly Run[],
  listener: RunListener,
  signal: AbortSignal,
): Promise<void> {
  let listening = true;
  try {
    await pool.each(passesOf(plan, runs, pool.size), signal, async (pass) => {
      const ended = await pool
        .simulate(pass.map((run) => taskOf(plan, run)))
        .catch((error: unknown) => pass.map(() => ({ failure: messageOf(error) })));
      if (listening) pass.forEach((run, i) => passOn(listener, run, ended[i]));
    });
  } finally {
    // Runs that are cut short when the pool closes have not failed.
    listening = false;
  }
}
