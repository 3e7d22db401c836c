/** The worker's side of the queue. Runs go to threads, which leaves this one free to keep their locks. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WaitingError, Worker, type Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { untilAborted } from '../../core/awaitable.js';
import { messageOf, RunError } from '../../core/errors.js';
import { documentOf } from '../../scenario/document.js';
import { resolveScenario } from '../../scenario/load.js';
import type { Pool } from '../sweep/pool.js';
import type { ResultOrFailure } from '../sweep/result.js';
import type { SchemeModule } from '../sweep/scheme-module.js';
import { redisProblem, type QueueAddress } from './connection.js';
import { fetchInputs, jobSchema, LOST, PREFIX, queueName } from './protocol.js';

/** A run whose worker has been silent this long goes to another worker. */
const LOCK_MS = 10_000;
const STALL_CHECK_MS = 2000;
/** A run that has outlived this many workers is taken to be what kills them, and fails. */
const MOST_STALLS = 5;
const CACHED_INPUTS = 4;
const LEAVE_MS = 2000;

export interface ServeOptions {
  readonly redis: Redis;
  readonly address: QueueAddress;
  readonly pool: Pool;
  /** The user's schemes that this process's own command line names. A job can never make it run other code. */
  readonly modules: readonly SchemeModule[];
  readonly signal: AbortSignal;
  readonly log: (line: string) => void;
}

/** Fetches each set of inputs once, and keeps the last few. */
function inputsFrom(redis: Redis): (digest: string) => Promise<Uint8Array> {
  const cache = new Map<string, Promise<Uint8Array>>();
  return (digest) => {
    const bytes = cache.get(digest) ?? fetchInputs(redis, digest);
    cache.delete(digest);
    cache.set(digest, bytes);
    if (cache.size > CACHED_INPUTS) cache.delete([...cache.keys()][0]);
    bytes.catch(() => cache.delete(digest));
    return bytes;
  };
}

/** Takes runs until `signal` aborts, and then hands back those that are under way. The caller disconnects. */
export async function serve({ redis, address, pool, modules, signal, log }: ServeOptions): Promise<void> {
  const inputsOf = inputsFrom(redis);
  const simulate = async (job: Job, module?: SchemeModule): Promise<ResultOrFailure[]> => {
    const data = jobSchema.safeParse(job.data).data;
    if (!data) throw new RunError(LOST);
    const { scenarios, holdup, inputs: digest } = data;
    const inputs = digest === null ? null : await inputsOf(digest);
    return pool.simulate(
      scenarios.map((given) => ({
        scenario: resolveScenario(documentOf(given, 'the job')),
        holdup,
        inputs,
        module,
      })),
    );
  };
  const take = async (job: Job, token?: string, module?: SchemeModule): Promise<ResultOrFailure[]> => {
    log(`started ${job.id}`);
    try {
      const result = await untilAborted(simulate(job, module), signal);
      log(`finished ${job.id}`);
      return result;
    } catch (error) {
      if (!signal.aborted) {
        log(`failed ${job.id}: ${messageOf(error)}`);
        throw error;
      }
      await job.moveToWait(token);
      throw new WaitingError();
    }
  };

  let lastProblem = '';
  const warn = (error: unknown): void => {
    const problem = redisProblem(error, address);
    if (problem !== lastProblem && !signal.aborted) log(`warning: Redis at ${address.shown}: ${problem}`);
    lastProblem = problem;
  };
  redis.on('ready', () => {
    log('connected again');
    lastProblem = '';
  });
  const queues = new Map([undefined, ...modules].map((module) => [queueName(module), module]));
  const workers = [...queues].map(([name, module]) =>
    new Worker(name, (job, token) => take(job, token, module), {
      connection: redis,
      prefix: PREFIX,
      concurrency: pool.size,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: MOST_STALLS,
    }).on('error', warn),
  );
  if (!signal.aborted) await once(signal, 'abort');
  await Promise.race([
    Promise.allSettled(workers.map((worker) => worker.close())),
    sleep(LEAVE_MS, null, { ref: false }),
  ]);
}
