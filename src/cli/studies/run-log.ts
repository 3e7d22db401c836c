import { printable } from '../../core/text.js';
import type { StudyFolder } from '../../study/sweep/folder.js';
import { runKey, type Plan, type Run } from '../../study/sweep/plan.js';
import { repeatCommand } from '../../study/sweep/repeat-command.js';
import type { Outcomes, Result } from '../../study/sweep/result.js';
import type { Progress } from '../terminal/progress.js';

/** Saves each finished run, reports each failed one, and moves the bar. */
export class RunLog implements Outcomes {
  readonly failures = new Map<string, string>();

  constructor(
    private readonly plan: Plan,
    private readonly folder: StudyFolder,
    private readonly saved: Map<string, Result>,
    private readonly progress: Progress,
    private done: number,
  ) {}

  finished(run: Run, result: Result): void {
    this.folder.save(run, result);
    this.saved.set(runKey(run), result);
    this.progress.update(++this.done);
  }

  failed(run: Run, cause: string): void {
    this.failures.set(runKey(run), printable(cause));
    const commands = this.plan.holdup ? (['run', 'holdup'] as const) : (['run'] as const);
    const lines = [
      `a run failed: ${cause}`,
      ...commands.map(
        (command, i) => `  ${i === 0 ? 'repeat it' : 'and then'}: ${repeatCommand(this.plan, run, command)}`,
      ),
    ];
    this.progress.clear();
    process.stderr.write(`${lines.map(printable).join('\n')}\n`);
    this.progress.update(++this.done);
  }
}
