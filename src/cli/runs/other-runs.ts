import { InputError } from '../../core/errors.js';
import type { StartExplained } from '../../core/explanation.js';
import { quoted } from '../../core/text.js';
import type { World } from '../../environment/world.js';
import { withInstances, type NextInstance, type SchemeLoader } from '../../pilots/custom.js';
import type { OtherRuns } from '../../playback/cursor.js';
import type { TickSource } from '../../playback/tick-source.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { Simulation } from '../../simulation/simulation.js';

type Run = Pick<TickSource, 'header' | 'controls'>;

/** A user's own scheme that `--compare` names. */
export interface ComparedScheme extends Pick<NamedScheme, 'name' | 'parameters'> {
  readonly load: SchemeLoader;
}

/**
 * Each explanation gets a new instance of the user's scheme, so that it cannot change what the running one remembers.
 */
export function explainedRunOf(
  world: World,
  { header, controls }: Run,
  nextCustom: NextInstance,
): StartExplained {
  return async (cell, explained) => {
    const custom = await nextCustom();
    if (header.customScheme && !custom)
      throw new InputError(
        `the scheme ${quoted(header.scheme)} is not at hand; pilotdrift explain takes its file with --scheme`,
      );
    return new Simulation(world, { custom, follow: { controls }, explain: { cell, explained } });
  };
}

/** The run without its re-runs. It admits users as the run does, for which it may need the user's scheme. */
function twinOf(world: World, { header, controls }: Run, custom?: NamedScheme): Simulation {
  const { admission, holdup_admission } = world.scenario.assignment;
  const lacksScheme = header.customScheme && !custom;
  if (lacksScheme && ['auto', 'own'].includes(admission) && holdup_admission === 'own')
    throw new InputError(`the twin admits users as ${quoted(header.scheme)} does, which is not at hand`);
  return new Simulation(world, { custom, twin: true, follow: { controls, sharedOnly: lacksScheme } });
}

const noScheme: NextInstance = async () => undefined;

export function otherRunsOf(
  world: World,
  run: Run,
  nextCustom = noScheme,
  compared?: { readonly name: string; readonly next: NextInstance },
  nextTwin = noScheme,
): OtherRuns {
  const follow = { controls: run.controls, sharedOnly: true };
  return {
    async withScheme(name) {
      const custom = name === compared?.name ? await compared.next() : undefined;
      return new Simulation(world, { custom, startWith: name, follow });
    },
    twin: async () => twinOf(world, run, await nextTwin()),
    explained: explainedRunOf(world, run, nextCustom),
  };
}

/** Gives `work` the runs that the dashboard starts beside the main one, and closes their schemes afterwards. */
export function withOtherRuns<T>(
  world: World,
  run: Run,
  { loadCustom, compared }: { readonly loadCustom?: SchemeLoader; readonly compared?: ComparedScheme },
  work: (otherRuns: OtherRuns) => Promise<T>,
): Promise<T> {
  return withInstances(loadCustom, (nextCustom) =>
    withInstances(compared?.load, (next) =>
      withInstances(loadCustom, (nextTwin) =>
        work(otherRunsOf(world, run, nextCustom, compared && { name: compared.name, next }, nextTwin)),
      ),
    ),
  );
}
