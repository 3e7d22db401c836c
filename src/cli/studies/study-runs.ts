import { modelDigest } from '../../core/package.js';
import { InputError } from '../../core/errors.js';
import { counted, printable } from '../../core/text.js';
import type { FolderContents, StudyFolder } from '../../study/sweep/folder.js';
import type { StoredRun } from '../../study/sweep/journal.js';
import type { Outline } from '../../study/sweep/outline.js';
import { runKey, schemeOf, type Plan, type Run } from '../../study/sweep/plan.js';
import { repeatCommand } from '../../study/sweep/repeat-command.js';
import type { Result } from '../../study/sweep/result.js';
import {
  changedSchemes,
  foundRuns,
  resultsOf,
  runsToRepeat,
  unsteadySchemes,
  whyRedone,
  type FoundRun,
  type Simulate,
} from '../../study/sweep/reuse.js';
import { printNotes } from '../terminal/output.js';
import type { Progress } from '../terminal/progress.js';

/** The runs of a study as one command finds, checks, redoes and saves them. It tells the user of each step. */
export class StudyRuns {
  /** The cause of each run that failed, by `runKey`. */
  readonly failures = new Map<string, string>();
  /** The stored runs that must be repeated before any is trusted. */
  readonly repeats: readonly FoundRun[];
  private readonly model = modelDigest();
  private readonly stored: readonly StoredRun[];
  private done: FoundRun[];

  constructor(
    private readonly plan: Plan,
    private readonly outline: Outline,
    private readonly folder: StudyFolder,
    private readonly contents: FolderContents | undefined,
    isShard: boolean,
  ) {
    // Only its own release could name the points of such a folder again.
    if (contents && !contents.isCurrent && contents.outline instanceof InputError) throw contents.outline;
    this.stored = contents?.isCurrent ? contents.runs : [];
    this.done = foundRuns(plan, this.stored);
    this.repeats = runsToRepeat(plan, this.done, this.model, isShard);
  }

  /** By `runKey`. */
  results(): Map<string, Result> {
    return resultsOf(this.done);
  }

  missingAmong(runs: readonly Run[]): Run[] {
    const results = this.results();
    return runs.filter((run) => !results.has(runKey(run)));
  }

  /** The study that was last run in the folder, and its runs. */
  private last(): { outline: Outline; runs: FoundRun[] } | undefined {
    if (!this.contents || this.contents.outline instanceof InputError) return undefined;
    const { outline, runs } = this.contents;
    return { outline, runs: foundRuns(outline, runs) };
  }

  /** Why runs of the folder's last study are redone, as far as that is known without repeating any. */
  reasons(): string[] {
    const last = this.last();
    if (!last || last.runs.length === 0) return [];
    return this.contents!.isCurrent
      ? whyRedone(last.outline, last.runs, this.outline, this.done)
      : [
          `redoing every run: those in the folder are from pilotdrift ${last.outline.program}, whose model differs`,
        ];
  }

  /** Finds out which stored runs still hold, keeps the last study if any of its runs do not, and takes the folder over. */
  async resume(simulate: Simulate): Promise<void> {
    if (this.repeats.length > 0)
      process.stderr.write(`repeating ${counted(this.repeats.length, 'stored run')} as a check\n`);
    const changed = await changedSchemes(this.plan, this.repeats, simulate);
    const notes = this.reasons();
    for (const [name, cause] of changed) {
      const count = this.done.filter(({ scheme }) => scheme === name).length;
      notes.push(`redoing ${counted(count, 'run')} of ${name}: ${cause}`);
    }
    this.done = this.done.filter(({ scheme }) => !changed.has(scheme));
    const last = this.last();
    const kept = new Set(this.done.map(({ result }) => result));
    if (last?.runs.some(({ result }) => !kept.has(result)))
      notes.push(`the study as it was is kept in ${this.folder.keepSuperseded(last.outline, last.runs)}`);
    this.folder.adopt(this.outline);
    for (const scheme of changed.keys()) this.folder.supersede(scheme, this.journalsOf(scheme));
    printNotes(notes);
  }

  private journalsOf(name: string): string[] {
    return this.stored.filter(({ scheme }) => scheme === name).map(({ journal }) => journal);
  }

  /** Saves each run that finishes, and reports each that fails. `count` is that of the runs which the bar starts from. */
  run(runs: readonly Run[], simulate: Simulate, progress: Progress, count: number): Promise<void> {
    const { plan, folder, model } = this;
    return simulate(runs, {
      finished: (run, result) => {
        const point = plan.points[run.point];
        const stored = { point: point.id, seed: run.seed, scheme: schemeOf(point), model, result };
        folder.save(stored);
        this.done.push({ ...stored, run, journal: folder.journal });
        progress.update(++count);
      },
      failed: (run, cause) => {
        this.failures.set(runKey(run), printable(cause));
        const lines = [
          `a run failed: ${cause}`,
          `  repeat it: ${repeatCommand(plan, run, 'run')}`,
          ...(plan.holdup ? [`  and then: ${repeatCommand(plan, run, 'holdup')}`] : []),
        ];
        progress.clear();
        process.stderr.write(`${lines.map(printable).join('\n')}\n`);
        progress.update(++count);
      },
    });
  }

  /** Fails all runs of a user's scheme that was changed while they went on, since they belong to two schemes. */
  async confirm(simulate: Simulate): Promise<void> {
    const { plan, folder } = this;
    const { changed, random } = await unsteadySchemes(plan, this.done, folder.journal, simulate);
    for (const name of changed) {
      const cause = `${name}, or something that it reads, was changed while the study was running`;
      folder.supersede(name, [...this.journalsOf(name), folder.journal]);
      for (const { run, scheme } of this.done)
        if (scheme === name) this.failures.set(runKey(run), printable(cause));
      this.done = this.done.filter(({ scheme }) => scheme !== name);
      printNotes([`warning: ${cause}, so none of its runs counts`]);
    }
    printNotes(
      random.map(
        (name) =>
          `warning: ${name} gives another result each time on the same seed, so its runs can be neither repeated ` +
          "nor reused. Draw its random numbers from the site's generator",
      ),
    );
  }
}
