import { InputError, RunError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { VERSION } from '../../core/package.js';
import { counted } from '../../core/text.js';
import { presentationOf } from '../../report/presentation.js';
import { namesIn } from '../../report/study/names.js';
import { parseOverride } from '../../scenario/load.js';
import type { QueueAddress } from '../../study/queue/connection.js';
import { findingsOf } from '../../study/sweep/findings.js';
import { StudyFolder } from '../../study/sweep/folder.js';
import { outlineOf, type Outline } from '../../study/sweep/outline.js';
import { runsOf } from '../../study/sweep/passes.js';
import { planStudy, runKey, type Plan, type Run } from '../../study/sweep/plan.js';
import { Pool, runOnPool } from '../../study/sweep/pool.js';
import { schemeModule } from '../../study/sweep/scheme-module.js';
import { readStudyFile } from '../../study/sweep/study-file.js';
import { Interrupted, interruptible } from '../terminal/interrupt.js';
import { printLines, printNotes } from '../terminal/output.js';
import { Progress } from '../terminal/progress.js';
import { schemesIn } from '../options/own-scheme.js';
import { baselineOption, countOption, shardOption, threadCount } from '../options/study.js';
import { RunLog } from '../studies/run-log.js';
import { MOST_DRAWING_THREADS, publish } from '../studies/publish.js';
import { planLines } from '../studies/text.js';
import type { StudyOptions } from '../usage/studies.js';

const MOST_NOTES = 20;
const FIRST_RELEASE = '0.1.0';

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

interface Work {
  readonly plan: Plan;
  readonly outline: Outline;
  readonly folder: StudyFolder;
  readonly runs: readonly Run[];
  readonly log: RunLog;
  readonly progress: Progress;
  readonly signal: AbortSignal;
}

async function throughQueue(
  address: QueueAddress,
  { plan, outline, folder, runs, log, progress, signal }: Work,
): Promise<void> {
  const { connect } = await import('../../study/queue/connection.js');
  const { runOnQueue } = await import('../../study/queue/dispatch.js');
  const redis = await connect(address, signal);
  const onNote = (note: string): void => {
    progress.clear();
    printNotes([note]);
  };
  try {
    folder.claim(outline);
    await runOnQueue(plan, runs, { redis, address, outcomes: log, signal, onNote });
  } finally {
    redis.disconnect();
  }
}

export async function study(file: string, options: StudyOptions): Promise<void> {
  const threads = threadCount(
    options.workers,
    schemesIn(options).filter((each) => typeof each !== 'string').length,
  );
  const shard = options.shard === undefined ? undefined : shardOption(options.shard);
  const address =
    options.queue === undefined
      ? undefined
      : (await import('../../study/queue/connection.js')).queueAddress(options.queue);
  if (!options.out && !options.dryRun) throw new InputError('give a folder for the results with --out DIR');
  const planned = await planOf(file, options);
  const program = (options.out && StudyFolder.at(options.out)?.program) || VERSION;
  const plan = program === FIRST_RELEASE ? { ...planned, id: planned.firstReleaseId } : planned;
  const outline = outlineOf(plan, program);
  const presentation = presentationOf(options, namesIn(outline));
  if (!options.out) return printLines(planLines(plan));

  const folder = new StudyFolder(options.out, { ...plan, program });
  const saved = await folder.read();
  const ours = runsOf(plan, shard);
  const runs = ours.filter((run) => !saved.has(runKey(run)));
  if (runs.length > 0) folder.refuseOtherRelease();
  const already = ours.length - runs.length;
  const part = shard ? `shard ${shard.number}/${shard.count}: ` : '';
  const status = `${part}${counted(runs.length, 'run')} to do${already > 0 ? `, ${already} already done` : ''}`;
  if (options.dryRun) return printLines([...planLines(plan), status]);

  process.stderr.write(`${status}\n`);
  const progress = new Progress('simulating', ours.length, already);
  const log = new RunLog(plan, folder, saved, progress, already);
  const doneCount = (): number => ours.filter((run) => saved.has(runKey(run))).length;
  const pool = new Pool(Math.min(threads, Math.max(address ? 0 : runs.length, MOST_DRAWING_THREADS)));
  try {
    await interruptible(async (signal) => {
      if (address && runs.length > 0)
        await throughQueue(address, { plan, outline, folder, runs, log, progress, signal });
      else {
        folder.claim(outline);
        await runOnPool(pool, plan, runs, log, signal);
      }
      progress.clear();
      if (!shard) {
        const finished = { ...outline, failures: Object.fromEntries(log.failures) };
        folder.saveOutline(finished);
        await publish({ ...findingsOf(finished, saved), ...presentation }, folder, pool, signal);
      } else
        printLines([
          `${part}${doneCount()} of its ${counted(ours.length, 'run')} done. The command without --shard merges the shards.`,
        ]);
    });
  } catch (error) {
    progress.clear();
    if (error instanceof Interrupted)
      process.stderr.write(
        `interrupted with ${doneCount()} of ${counted(ours.length, 'run')} saved; the same command resumes\n`,
      );
    throw error;
  } finally {
    await pool.close();
  }
  if (log.failures.size > 0)
    throw new RunError(
      `${log.failures.size} of ${counted(ours.length, 'run')} failed; the same command tries them again`,
    );
}
