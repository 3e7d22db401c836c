/**
 * Whether a stored run would come out the same now. Its point's id covers the settings and the input files. Nothing can
 * list all that a user's code depends on, so some of its stored runs are repeated and compared. The same is done for
 * runs from another build of this release.
 */
import { isDeepStrictEqual } from 'node:util';
import { RunError } from '../../core/errors.js';
import { counted } from '../../core/text.js';
import type { StoredRun } from './journal.js';
import type { Outline, OutlinePoint } from './outline.js';
import { runKey, type Plan, type Run } from './plan.js';
import { pointText } from './points.js';
import type { Result, ResultOrFailure, RunListener } from './result.js';
import { differing } from './settings.js';

/** Does these runs, on threads or through a queue. */
export type Simulate = (runs: readonly Run[], listener: RunListener) => Promise<void>;

/** A run of a study, and what its folder holds for it. */
export interface FoundRun extends StoredRun {
  readonly run: Run;
}

/** The stored runs that belong to these points and seeds, in the order of the journals. */
export function foundRuns(
  { points, seeds }: Pick<Outline, 'seeds'> & { readonly points: readonly { readonly id: string }[] },
  stored: readonly StoredRun[],
): FoundRun[] {
  const indices = new Map<string, number[]>();
  points.forEach(({ id }, index) => indices.set(id, [...(indices.get(id) ?? []), index]));
  const wanted = new Set(seeds);
  const found = stored
    .filter(({ seed }) => wanted.has(seed))
    .flatMap((each) =>
      (indices.get(each.point) ?? []).map((point) => ({ ...each, run: { point, seed: each.seed } })),
    );
  return firstOfEach(found, ({ run }) => runKey(run));
}

/** By `runKey`. */
export function resultsOf(found: readonly FoundRun[]): Map<string, Result> {
  return new Map(found.map(({ run, result }) => [runKey(run), result]));
}

function firstOfEach<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  const seen = new Set<unknown>();
  return items.filter((item) => !seen.has(keyOf(item)) && seen.add(keyOf(item)));
}

/**
 * One run of each doubtful point. Each journal may have seen the scheme in another state, so its first run of the
 * scheme is among them. A shard repeats only one for each scheme, and leaves the rest to the command that merges.
 */
export function runsToRepeat(
  plan: Plan,
  found: readonly FoundRun[],
  model: string,
  isShard = false,
): FoundRun[] {
  const doubtful = found.filter((each) => plan.points[each.run.point].module || each.model !== model);
  if (isShard) return firstOfEach(doubtful, ({ scheme }) => scheme);
  const ofJournals = firstOfEach(doubtful, ({ journal, scheme }) => `${journal}/${scheme}`);
  const covered = new Set(ofJournals.map(({ point }) => point));
  const ofPoints = firstOfEach(doubtful, ({ point }) => point).filter(({ point }) => !covered.has(point));
  return [...ofJournals, ...ofPoints];
}

async function repeated(runs: readonly Run[], simulate: Simulate): Promise<ResultOrFailure[]> {
  const ended = new Map<string, ResultOrFailure>();
  if (runs.length > 0)
    await simulate(runs, {
      finished: (run, result) => ended.set(runKey(run), { result }),
      failed: (run, failure) => ended.set(runKey(run), { failure }),
    });
  return runs.map((run) => ended.get(runKey(run))!);
}

/** As JSON has them, which is how a stored result comes back: −0 is 0 there. */
function areEqual(a: Result, b: Result): boolean {
  return isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));
}

/**
 * The schemes for which one of `repeats` comes out differently now, each with the reason. All stored runs of such a
 * scheme are void, since another of its repeats may agree by chance.
 */
export async function changedSchemes(
  plan: Plan,
  repeats: readonly FoundRun[],
  simulate: Simulate,
): Promise<Map<string, string>> {
  const ended = await repeated(
    repeats.map(({ run }) => run),
    simulate,
  );
  const changed = new Map<string, string>();
  repeats.forEach(({ run, scheme, result }, i) => {
    const now = ended[i];
    // A failure may pass, as a missing licence does, and must not cost the stored runs.
    if ('failure' in now)
      throw new RunError(
        `cannot check the stored runs of ${scheme}, since repeating one failed: ${now.failure}`,
      );
    if (changed.has(scheme) || areEqual(now.result, result)) return;
    const cause = plan.points[run.point].module
      ? 'The scheme or something that it reads has changed, or it draws random numbers of its own'
      : 'Another build of pilotdrift computed it';
    changed.set(scheme, `its stored run of seed ${run.seed} comes out differently now. ${cause}`);
  });
  return changed;
}

export interface Unsteady {
  /** Their runs belong to two different schemes. */
  readonly changed: readonly string[];
  /** No two runs of theirs are equal. */
  readonly random: readonly string[];
}

/** After the last run: repeats the oldest run of each user's scheme that has run since, in case it was changed meanwhile. */
export async function unsteadySchemes(
  plan: Plan,
  done: readonly FoundRun[],
  newJournal: string,
  simulate: Simulate,
): Promise<Unsteady> {
  const nameOf = ({ scheme }: FoundRun): string => scheme;
  const own = done.filter(({ run }) => plan.points[run.point].module);
  const oldest = firstOfEach(own, nameOf).filter((first) =>
    own.some((each) => each !== first && each.journal === newJournal && nameOf(each) === nameOf(first)),
  );
  const differingNow = async (some: readonly FoundRun[]): Promise<FoundRun[]> => {
    const ended = await repeated(
      some.map(({ run }) => run),
      simulate,
    );
    return some.flatMap((each, i) => {
      const now = ended[i];
      return 'result' in now && !areEqual(now.result, each.result) ? { ...each, result: now.result } : [];
    });
  };
  const different = await differingNow(oldest);
  const random = (await differingNow(different)).map(nameOf);
  return { changed: different.map(nameOf).filter((name) => !random.includes(name)), random };
}

const MOST_NAMED = 3;

function abridged(items: readonly string[]): string {
  const more = items.length - MOST_NAMED;
  return [...items.slice(0, MOST_NAMED), ...(more > 0 ? [`and ${more} more`] : [])].join('; ');
}

function whatChanged(before: OutlinePoint, now: OutlinePoint): string {
  const keys = Object.keys({
    ...differing(before.settings, now.settings),
    ...differing(now.settings, before.settings),
  }).filter((key) => key !== 'name' && key !== 'seed');
  const text = (value: unknown): string => JSON.stringify(value) ?? 'not set';
  return abridged(
    keys.map((key) => `${key} was ${text(before.settings[key])} and is ${text(now.settings[key])}`),
  );
}

/** Why the runs that the folder's last study had are redone for the points that go by the same labels now. */
export function whyRedone(
  before: Outline,
  had: readonly FoundRun[],
  now: Outline,
  kept: readonly FoundRun[],
): string[] {
  const nameIn = ({ axes }: Outline, { labels }: OutlinePoint): string =>
    pointText(
      axes.map(({ key }) => key),
      labels,
    ) || 'the study';
  const named = new Map(now.points.map((point) => [nameIn(now, point), point]));
  const isKept = new Set(kept.map(({ point, seed }) => `${point} ${seed}`));
  const seeds = new Set(now.seeds);
  const byCause = new Map<string, string[]>();
  const causes = before.points.map((old) => {
    const point = named.get(nameIn(before, old));
    if (!point || point.id === old.id) return undefined;
    const otherwise = before.holdup === now.holdup ? 'an input file has changed' : 'holdup has changed';
    return { point, cause: whatChanged(old, point) || otherwise };
  });
  for (const { run, seed } of had) {
    const changed = causes[run.point];
    if (!changed || !seeds.has(seed) || isKept.has(`${changed.point.id} ${seed}`)) continue;
    if (!byCause.has(changed.cause)) byCause.set(changed.cause, []);
    byCause.get(changed.cause)!.push(nameIn(now, changed.point));
  }
  return [...byCause].map(
    ([cause, names]) =>
      `redoing ${counted(names.length, 'run')} (${abridged([...new Set(names)])}): ${cause}`,
  );
}
