/** A pass is the runs that go over one environment together, on one thread. */
import { linkedSitesOf, pilotLengthOf } from '../../environment/radio-setup.js';
import { environmentKey } from '../../environment/sharing.js';
import type { Scenario } from '../../scenario/schema.js';
import { runKey, type Plan, type PlannedPoint, type Run } from './plan.js';
import type { SchemeModule } from './scheme-module.js';

export type Pass = readonly Run[];

/** All that a thread needs to do one run. */
export interface RunTask {
  readonly scenario: Scenario;
  readonly holdup: boolean;
  readonly inputs: Uint8Array | null;
  readonly module?: SchemeModule;
}

export interface Shard {
  /** From 1 to `count`. */
  readonly number: number;
  readonly count: number;
}

/** With so many runs in a pass, the environment is a small part of its work. */
const MOST_RUNS = 8;
const MOST_BYTES = 100e6;
/** With so many passes each, no worker is left with much more to do than the others. */
const PASSES_PER_WORKER = 4;

/** Roughly what a run holds beside its environment. Models other than the closed forms keep a vector for each link. */
function bytesOf({ scenario, maxUsers }: PlannedPoint): number {
  const { network, radio } = scenario;
  const vectors =
    radio.channel.model !== 'uncorrelated' || radio.processing === 'm-mmse' || radio.sinr === 'monte-carlo';
  const perUser = 500 + (vectors ? 8 * network.antennas * linkedSitesOf(scenario) : 0);
  return maxUsers * perUser + 32 * pilotLengthOf(scenario) * network.cells;
}

/** The indices of the points, in groups of at most `mostRuns` that can share a pass. */
function groupsOf({ points, holdup }: Plan, mostRuns: number): number[][] {
  const groups: number[][] = [];
  const open = new Map<string, { points: number[]; bytes: number }>();
  points.forEach((point, index) => {
    // A user's scheme shares only with itself, so it can harm no other, and one worker of a queue can take the pass.
    const most = Math.min(mostRuns, point.module?.mostAtOnce ?? mostRuns);
    const key = `${point.module?.name} ${point.inputs?.digest} ${environmentKey(point.scenario)}`;
    // A hold-up takes each run's twin along.
    const bytes = (holdup ? 2 : 1) * bytesOf(point);
    let group = open.get(key);
    if (!group || group.points.length >= most || group.bytes + bytes > MOST_BYTES) {
      open.set(key, (group = { points: [], bytes: 0 }));
      groups.push(group.points);
    }
    group.points.push(index);
    group.bytes += bytes;
  });
  return groups;
}

/** The most runs in a pass. It is fewer where there would be too few passes to go round. */
function fairShare(runs: number, workers: number): number {
  return workers > 1 ? Math.min(MOST_RUNS, Math.floor(runs / (PASSES_PER_WORKER * workers))) : MOST_RUNS;
}

/**
 * Seed by seed, so that the pace of the first runs tells the time left. Each seed starts one group further on, which
 * gives every shard its share of the slow ones.
 */
function allPasses(plan: Plan, mostRuns: number): Pass[] {
  const groups = groupsOf(plan, mostRuns);
  return plan.seeds.flatMap((seed, round) =>
    groups.map((_, i) => groups[(i + round) % groups.length].map((point) => ({ point, seed }))),
  );
}

/** A shard's runs. They depend on nothing but the study and the number of shards. */
export function runsOf(plan: Plan, { number, count }: Shard = { number: 1, count: 1 }): Run[] {
  return allPasses(plan, fairShare(plan.points.length * plan.seeds.length, count))
    .filter((_, i) => i % count === number - 1)
    .flat();
}

/** These runs, in passes for so many threads. */
export function passesOf(plan: Plan, runs: readonly Run[], threads: number): Pass[] {
  const wanted = new Set(runs.map(runKey));
  return allPasses(plan, fairShare(runs.length, threads))
    .map((pass) => pass.filter((run) => wanted.has(runKey(run))))
    .filter((pass) => pass.length > 0);
}

export function taskOf({ points, holdup }: Plan, { point, seed }: Run): RunTask {
  const { scenario, inputs, module } = points[point];
  return { scenario: { ...scenario, seed }, holdup, inputs: inputs?.bytes ?? null, module };
}
