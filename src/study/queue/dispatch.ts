/**
 * The study's side of the queue. A job's id is its study and the runs of its pass, so adding it twice does nothing, and a finished
 * job stays in Redis until its result is on disk. Either side can therefore die at any moment.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { untilAborted } from '../../core/awaitable.js';
import { RunError } from '../../core/errors.js';
import { VERSION } from '../../core/package.js';
import { counted } from '../../core/text.js';
import { passesOf, type Pass } from '../sweep/passes.js';
import { runKey, withoutPaths, type Plan, type Run } from '../sweep/plan.js';
import { resultOrFailureSchema, passOn, type RunListener } from '../sweep/result.js';
import { schemeFlag, type SchemeModule } from '../sweep/scheme-module.js';
import { redisProblem, type QueueAddress } from './connection.js';
import { KEEP_S, LOST, PREFIX, queueName, storeInputs, type JobData } from './protocol.js';

/** A queue holds at most this many jobs, which is plenty for the workers and little for Redis. */
const MOST_OPEN_JOBS = 2000;
/** The number of workers is unknown and may change, so the runs are cut into passes as if for this many threads. */
const LIKELY_THREADS = 8;
const POLL_MS = 100;
/** The time between checks that Redis still has every job and input, and that a worker is there. */
const CHECK_MS = 3000;
/** The study stops if Redis loses one job so many times. */
const MOST_LOSSES = 5;
/** The study stops if Redis does not answer for so long. */
const SILENCE_MS = 15_000;
/** A study that is stopping waits so long for Redis to take its jobs back. */
const WITHDRAW_MS = 2000;

export interface DispatchOptions {
  readonly redis: Redis;
  readonly address: QueueAddress;
  readonly outcomes: RunListener;
  readonly signal: AbortSignal;
  readonly onNote: (note: string) => void;
}

/** The runs that go through one queue. */
class RunQueue {
  private readonly jobs: Queue<JobData, unknown>;
  /** The passes that have been offered and whose results have not been collected, by job id. */
  private readonly open = new Map<string, Pass>();
  /** The passes that have not been offered yet, taken from the end. */
  readonly waiting: Pass[] = [];
  private readonly losses = new Map<string, number>();
  private unattended = false;

  constructor(
    private readonly plan: Plan,
    private readonly module: SchemeModule | undefined,
    private readonly options: DispatchOptions,
  ) {
    const keep = { age: KEEP_S };
    this.jobs = new Queue<JobData, unknown>(queueName(module), {
      connection: options.redis,
      prefix: PREFIX,
      defaultJobOptions: { removeOnComplete: keep, removeOnFail: keep },
    });
    this.jobs.on('error', () => undefined);
  }

  get busy(): boolean {
    return this.open.size + this.waiting.length > 0;
  }

  /** A run that failed before this command started gets another try. */
  async forgetFailures(): Promise<void> {
    const ids = await this.jobs.getRanges(['failed'], 0, -1);
    await Promise.all(ids.filter((id) => id.startsWith(this.plan.id)).map((id) => this.jobs.remove(id)));
  }

  /** Adds jobs up to the limit. */
  async offer(): Promise<void> {
    const { id, points, holdup } = this.plan;
    const room = MOST_OPEN_JOBS - this.open.size;
    const fresh = this.waiting.splice(Math.max(0, this.waiting.length - room)).reverse();
    const idOf = (pass: Pass): string => `${id}-${pass.map(runKey).join('_')}`;
    for (const pass of fresh) this.open.set(idOf(pass), pass);
    const jobs = fresh.map((pass) => {
      const scenarios = pass.map(({ point, seed }) => ({ ...withoutPaths(points[point].scenario), seed }));
      const data = { scenarios, holdup, inputs: points[pass[0].point].inputs?.digest ?? null };
      return { name: `seed ${pass[0].seed}`, data, opts: { jobId: idOf(pass) } };
    });
    if (jobs.length > 0) await this.jobs.addBulk(jobs);
  }

  async collect(): Promise<void> {
    const { outcomes } = this.options;
    const ids = await this.finishedIds();
    const jobs = await Promise.all(ids.map((id) => this.jobs.getJob(id)));
    const collected = ids.filter((id, i) => {
      const [job, pass] = [jobs[i], this.open.get(id)];
      if (!job?.finishedOn || job.failedReason === LOST || !pass) return false;
      this.open.delete(id);
      const ended = resultOrFailureSchema.array().safeParse(job.returnvalue).data;
      const failure = job.failedReason || 'the worker gave no result';
      pass.forEach((run, at) => passOn(outcomes, run, ended?.[at] ?? { failure }));
      return true;
    });
    await Promise.all(collected.map((id) => this.jobs.remove(id)));
  }

  /**
   * A restart, an eviction or a deletion can take a job's data, or its place in the queue's lists. Adding the job again
   * would do nothing while any part of it remains. So what is left is removed, and the pass waits for the next offer.
   */
  async recoverLost(): Promise<void> {
    const listed = new Set(await this.jobs.getRanges(['wait', 'active', 'completed', 'failed'], 0, -1));
    const lost = [...this.open.keys()].filter((id) => !listed.has(id));
    for (const id of await this.finishedIds()) {
      const job = await this.jobs.getJob(id);
      if (listed.has(id) && (!job?.finishedOn || job.failedReason === LOST)) lost.push(id);
    }
    // A job that a worker still holds cannot be removed, and comes up again at the next check.
    const wasRemoved = await Promise.all(lost.map((id) => this.jobs.remove(id)));
    const removed = lost.filter((_, i) => wasRemoved[i]);
    for (const id of removed) {
      this.waiting.push(this.open.get(id)!);
      this.open.delete(id);
      this.losses.set(id, (this.losses.get(id) ?? 0) + 1);
    }
    if (removed.some((id) => this.losses.get(id) === MOST_LOSSES))
      throw new Error('it keeps losing jobs. Its maxmemory-policy must be noeviction');
    if (removed.length > 0)
      this.options.onNote(`offering ${counted(removed.length, 'job')} again that Redis has lost`);
  }

  private async finishedIds(): Promise<string[]> {
    return (await this.jobs.getRanges(['completed', 'failed'], 0, -1)).filter((id) => this.open.has(id));
  }

  async checkForWorkers(): Promise<void> {
    // Hosted servers often refuse to list their clients.
    const unattended = this.busy && (await this.jobs.getWorkersCount().catch(() => 1)) === 0;
    if (unattended && !this.unattended) {
      const scheme = this.module ? ` ${schemeFlag(this.module)[0]} ${this.module.name}` : '';
      this.options.onNote(
        `waiting for a worker of this build of version ${VERSION}: start \`pilotdrift worker --queue URL${scheme}\``,
      );
    }
    this.unattended = unattended;
  }

  /** Takes back the jobs that no worker has started. The results of the others wait for the next command. */
  async withdraw(): Promise<void> {
    const ids = await this.jobs.getRanges(['wait'], 0, -1);
    await Promise.all(ids.filter((id) => this.open.has(id)).map((id) => this.jobs.remove(id)));
  }
}

function queuesFor(plan: Plan, runs: readonly Run[], options: DispatchOptions): RunQueue[] {
  const queues = new Map<string, RunQueue>();
  for (const pass of passesOf(plan, runs, LIKELY_THREADS).reverse()) {
    const { module } = plan.points[pass[0].point];
    const queue = queues.get(queueName(module)) ?? new RunQueue(plan, module, options);
    queues.set(queueName(module), queue);
    queue.waiting.push(pass);
  }
  return [...queues.values()];
}

/** Gives each run its outcome exactly once. The caller disconnects. */
export async function runOnQueue(plan: Plan, runs: readonly Run[], options: DispatchOptions): Promise<void> {
  const { redis, address } = options;
  const queues = queuesFor(plan, runs, options);
  const inputs = new Set(runs.flatMap(({ point }) => plan.points[point].inputs ?? []));
  const stopped = (cause: string): RunError =>
    new RunError(
      `cannot go on with Redis at ${address.shown}: ${cause}. Finished runs are saved; the same command resumes`,
    );
  const silence = new AbortController();
  const watchdog = setTimeout(() => silence.abort(stopped('it does not answer')), SILENCE_MS);
  const answered = (): void => void watchdog.refresh();
  const signal = AbortSignal.any([options.signal, silence.signal]);
  const onEveryQueue = async (step: (queue: RunQueue) => Promise<void>): Promise<void> => {
    await untilAborted(Promise.all(queues.map(step)), signal);
    answered();
  };
  try {
    await onEveryQueue((queue) => queue.forgetFailures());
    for (let checkedMs = -Infinity; queues.some((queue) => queue.busy); await sleep(POLL_MS)) {
      if (performance.now() - checkedMs > CHECK_MS) {
        for (const packed of inputs) await untilAborted(storeInputs(redis, packed, answered), signal);
        await onEveryQueue((queue) => queue.checkForWorkers());
        await onEveryQueue((queue) => queue.recoverLost());
        checkedMs = performance.now();
      }
      await onEveryQueue((queue) => queue.offer());
      await onEveryQueue((queue) => queue.collect());
    }
  } catch (error) {
    const withdrawn = Promise.allSettled(queues.map((queue) => queue.withdraw()));
    await Promise.race([withdrawn, sleep(WITHDRAW_MS, null, { ref: false })]);
    throw signal.aborted || error instanceof RunError ? error : stopped(redisProblem(error, address));
  } finally {
    clearTimeout(watchdog);
  }
}
