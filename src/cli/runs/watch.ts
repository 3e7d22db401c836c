/** Connects a live or recorded run to the dashboard. */
import type { Recorder, Recording } from '../../core/ticks.js';
import type { RunHeader, RunSource } from '../../core/records.js';
import { Measures } from '../../metrics/measures.js';
import type { Summary } from '../../metrics/summary.js';
import { Cursor, type SecondRun } from '../../playback/cursor.js';
import { LiveTicks } from '../../playback/live-ticks.js';
import { recordedTicks, type TickSource } from '../../playback/tick-source.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { AskedGains } from '../../simulation/own-scheme-gains.js';
import { makeInspector } from '../../simulation/inspector.js';
import { renamed, withInstances, withScheme, type SchemeLoader } from '../../pilots/custom.js';
import { mayShareState } from '../../pilots/javascript/sources.js';
import { schemeNamed, schemeNames } from '../../pilots/scheme-choice.js';
import type { World } from '../../environment/world.js';
import type { DisplayOptions } from '../options/display.js';
import { ownSchemeIn } from '../options/own-scheme.js';
import type { SchemeOptions } from '../options/scenario.js';
import { Interrupted } from '../terminal/interrupt.js';
import { ComparedRun } from './compared-run.js';
import { withOtherRuns, type ComparedScheme } from './other-runs.js';

export interface WatchOptions extends DisplayOptions, SchemeOptions {
  /** The tick to open at. */
  readonly index?: number;
}

export interface Watcher {
  readonly compared?: ComparedScheme & Pick<NamedScheme, 'sources'>;
  /** Resolves to the measures of what was simulated before the user quit. The caller closes the recorder. */
  live(run: RunSource, signal: AbortSignal, recorder?: Recorder): Promise<Summary>;
  recorded(recording: Recording, signal: AbortSignal): Promise<void>;
}

/**
 * Loads the user's scheme that --compare names, if it names one. It is renamed if its name is `taken` by the run's own.
 */
async function comparedScheme(
  { scenario }: World,
  taken: string,
  { compare, schemeTimeout }: WatchOptions,
): Promise<Watcher['compared']> {
  const load = ownSchemeIn({ scheme: compare, schemeTimeout });
  return (
    load &&
    withScheme(load, async (custom) => {
      const name = [taken, ...schemeNames(scenario)].includes(custom!.name) ? compare! : custom!.name;
      return {
        name,
        parameters: schemeNamed(scenario, custom!.name, custom).parameters,
        sources: custom!.sources,
        load: renamed(load, name),
      };
    })
  );
}

/** An instance that shared state with the run's own would change the run, so such a scheme is not asked. */
function withOwnGains<T>(
  world: World,
  load: SchemeLoader | undefined,
  work: (gains: AskedGains) => Promise<T>,
): Promise<T> {
  return withInstances(load, (next) => {
    const gains = new AskedGains(world, async () => {
      const scheme = await next();
      return scheme?.sources?.some(mayShareState) ? undefined : scheme;
    });
    return work(gains).finally(() => gains.stop());
  });
}

/** Checks the options before anything is recorded or drawn. `loadCustom` gives the run's own scheme. */
export async function watcherOf(
  world: World,
  header: RunHeader,
  options: WatchOptions,
  loadCustom?: SchemeLoader,
): Promise<Watcher> {
  const { compare, index, speed, paused, ascii } = options;
  const compared = await comparedScheme(world, header.scheme, options);
  const other =
    compare === undefined ? null : (compared ?? schemeNamed(world.scenario, compare.toLowerCase())).name;
  // React reads this as it loads; its development build is slower, and keeps a record of every render.
  process.env.NODE_ENV = 'production';
  const { showDashboard } = await import('../../dashboard/show.js');

  const show = (
    source: TickSource,
    signal: AbortSignal,
    notes: readonly string[],
    second?: SecondRun,
  ): Promise<void> =>
    withOtherRuns(world, source, { loadCustom, compared }, async (otherRuns) => {
      const cursor = await Cursor.open(source, otherRuns, { index, speed, second });
      if (paused) cursor.pause();
      if (other !== null && !second) cursor.compare(other);
      const ending = await withOwnGains(world, loadCustom, (ownGains) =>
        showDashboard({
          cursor,
          inspector: makeInspector(world),
          ownGains,
          otherSchemes: schemeNames(world.scenario, compared),
          notes,
          ascii,
          signal,
        }),
      );
      if (ending === 'interrupted') throw new Interrupted();
    });
  return {
    compared,
    async live(run, signal, recorder) {
      const measures = new Measures(run.header);
      const source = new LiveTicks(run, (tick) => {
        measures.add(tick);
        return recorder?.write(tick);
      });
      await show(source, signal, world.notes, run instanceof ComparedRun ? run : undefined);
      return measures.summary();
    },
    recorded: (recording, signal) =>
      show(
        recordedTicks(recording),
        signal,
        recording.warnings.map((warning) => `warning: ${warning}`),
      ),
  };
}
