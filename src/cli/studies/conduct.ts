/** A study from its file to its report. */
import { InputError, RunError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { VERSION } from '../../core/package.js';
import { counted } from '../../core/text.js';
import { presentationOf } from '../../report/presentation.js';
import { namesIn } from '../../report/study/names.js';
import { parseOverride } from '../../scenario/load.js';
import type { QueueAddress } from '../../study/queue/connection.js';
import { runOnPool } from '../../study/sweep/dispatch.js';
import { findingsOf } from '../../study/sweep/findings.js';
import { StudyFolder } from '../../study/sweep/folder.js';
import { outlineOf } from '../../study/sweep/outline.js';
import { runsOf } from '../../study/sweep/passes.js';
import { planStudy, type Plan } from '../../study/sweep/plan.js';
import type { Pool } from '../../study/sweep/pool.js';
import type { Simulate } from '../../study/sweep/reuse.js';
import { schemeModule } from '../../study/sweep/scheme-module.js';
import { readStudyFile } from '../../study/sweep/study-file.js';
import { Interrupted, interruptible } from '../terminal/interrupt.js';
import { printLines, printNotes } from '../terminal/output.js';
import { Progress } from '../terminal/progress.js';
import { queueOption } from '../options/queue.js';
import { schemesIn } from '../options/scenario.js';
import { baselineOption, countOption, shardOption } from '../options/study.js';
import { StudyRuns } from './study-runs.js';
import { planLines } from './text.js';
import type { StudyOptions } from '../usage/studies.js';

const MOST_NOTES = 20;

async function planOf(
  file: string,
  { set = [], replications, baseline, ...schemes }: StudyOptions,
): Promise<Plan> {
  const plan = await planStudy(readStudyFile(file), {
    set: set.map((text) => parseOverride(text)),
    replications:
      replications === undefined ? undefined : countOption('--replications', replications, LIMITS.studyRuns),
    baseline: baselineOption(baseline),
    schemes: await Promise.all(
      schemesIn(schemes).map(async (each) => (typeof each === 'string' ? each : schemeModule(each))),
    ),
  });
  const more = plan.notes.length - MOST_NOTES;
  const notes = plan.notes.toSorted(
    (a, b) => Number(b.includes('warning: ')) - Number(a.includes('warning: ')),
  );
  printNotes([...notes.slice(0, MOST_NOTES), ...(more > 0 ? [`and ${counted(more, 'more note')}`] : [])]);
  return plan;
}

/** Connects to the queue, and gives `work` the means to run through it. */
async function throughQueue(
  address: QueueAddress,
  plan: Plan,
  signal: AbortSignal,
  onNote: (note: string) => void,
  work: (simulate: Simulate) => Promise<void>,
): Promise<void> {
  const { connect } = await import('../../study/queue/connection.js');
  const { runOnQueue } = await import('../../study/queue/dispatch.js');
  const redis = await connect(address, signal);
  try {
    await work((runs, outcomes) => runOnQueue(plan, runs, { redis, address, outcomes, signal, onNote }));
  } finally {
    redis.disconnect();
  }
}

/** The report's libraries load while this thread only waits for the runs. */
async function loadReporting(): Promise<void> {
  await Promise.all([import('./publish.js'), import('../../report/study/figure-thread.js')]);
}

export async function conductStudy(pool: Pool, file: string, options: StudyOptions): Promise<void> {
  const shard = options.shard === undefined ? undefined : shardOption(options.shard);
  const address = options.queue === undefined ? undefined : await queueOption(options.queue);
  if (!options.out && !options.dryRun) throw new InputError('give a folder for the results with --out DIR');
  const plan = await planOf(file, options);
  const outline = outlineOf(plan, VERSION);
  const presentation = presentationOf(options, namesIn(outline));
  if (!options.out) return printLines(planLines(plan));

  const folder = new StudyFolder(options.out);
  folder.refuseIfForeign();
  const runs = new StudyRuns(plan, outline, folder, await folder.read(), shard !== undefined);
  const ours = runsOf(plan, shard);
  const doneCount = (): number => ours.length - runs.missingAmong(ours).length;
  const part = shard ? `shard ${shard.number}/${shard.count}: ` : '';
  const status = (done = doneCount()): string =>
    `${part}${counted(ours.length - done, 'run')} to do${done > 0 ? `, ${done} already done` : ''}`;
  const { length: repeats } = runs.repeats;
  if (options.dryRun) {
    const check = `a check that repeats ${counted(repeats, 'stored run')} may find more to redo`;
    printNotes([...runs.reasons(), ...(repeats > 0 ? [check] : [])]);
    return printLines([...planLines(plan), status()]);
  }

  let progress: Progress | undefined;
  const work = async (simulate: Simulate): Promise<void> => {
    await runs.resume(simulate);
    process.stderr.write(`${status()}\n`);
    progress = new Progress('simulating', ours.length, doneCount());
    const running = runs.run(runs.missingAmong(ours), simulate, progress, doneCount());
    await Promise.all([running, shard ? undefined : loadReporting()]);
    progress.clear();
    // The command that merges the shards checks the first run of each.
    if (!shard) await runs.confirm(simulate);
  };
  const onNote = (note: string): void => {
    progress?.clear();
    printNotes([note]);
  };
  const hasRuns = repeats > 0 || doneCount() < ours.length;
  try {
    await interruptible(async (signal) => {
      if (address && hasRuns) await throughQueue(address, plan, signal, onNote, work);
      else await work((some, listener) => runOnPool(pool, plan, some, listener, signal));
      if (shard)
        return printLines([
          `${part}${doneCount()} of its ${counted(ours.length, 'run')} done. The command without --shard merges the shards.`,
        ]);
      const finished = { ...outline, failures: Object.fromEntries(runs.failures) };
      folder.saveOutline(finished);
      const { publish } = await import('./publish.js');
      await publish(
        { ...findingsOf(finished, runs.results()), ...presentation },
        folder,
        pool,
        signal,
        options,
      );
    });
  } catch (error) {
    progress?.clear();
    if (error instanceof Interrupted)
      process.stderr.write(
        `interrupted with ${doneCount()} of ${counted(ours.length, 'run')} saved; the same command resumes\n`,
      );
    throw error;
  }
  if (runs.failures.size > 0)
    throw new RunError(
      `${runs.failures.size} of ${counted(ours.length, 'run')} failed; the same command tries them again`,
    );
}
