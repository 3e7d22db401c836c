import { z } from 'zod';
import type { Run } from './plan.js';

/** Where each run's distribution of SINR is sampled. Part of the stored format. */
export const SINR_SHARES: readonly number[] = [
  0.001, 0.005, 0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6,
  0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.925, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999,
];

export const resultSchema = z.object({
  /** By their names in the JSON of `run` and `holdup`. */
  measures: z.record(z.string(), z.number().nullable()),
  /** At each of SINR_SHARES; null if nobody held a pilot. */
  sinr_db: z.array(z.number()).length(SINR_SHARES.length).nullable(),
  /** Why some measures are null, if that is because they are unbounded. */
  null_reason: z.string().optional(),
});

/** What is kept of one run. */
export type Result = z.output<typeof resultSchema>;

export const resultOrFailureSchema = z.union([
  z.object({ result: resultSchema }),
  z.object({ failure: z.string() }),
]);

export type ResultOrFailure = z.output<typeof resultOrFailureSchema>;

/** Is told how each run has ended. */
export interface RunListener {
  finished(run: Run, result: Result): void;
  failed(run: Run, cause: string): void;
}

export function passOn(listener: RunListener, run: Run, ended: ResultOrFailure): void {
  if ('result' in ended) listener.finished(run, ended.result);
  else listener.failed(run, ended.failure);
}
