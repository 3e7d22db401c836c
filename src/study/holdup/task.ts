/** A long computation. It yields often, so that its caller can show progress and be interrupted. */
export type Task<Result> = Generator<Step, Result, void>;

export interface Step {
  readonly stage: string;
  /** Of this stage, from 0 to 1. */
  readonly done: number;
}

export function finish<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
