/** The runs that an analysis makes beside the given one: with other seeds or keys, and as many as can be in one pass. */
import { hashOf } from '../../core/random.js';
import type { TickPart } from '../../core/records.js';
import { makeWorld, type World } from '../../environment/world.js';
import { Measures } from '../../metrics/measures.js';
import type { Summary } from '../../metrics/summary.js';
import { withScheme, type SchemeLoader } from '../../pilots/custom.js';
import type { Scenario } from '../../scenario/schema.js';
import { Simulation } from '../../simulation/simulation.js';
import { runTogether } from '../../simulation/together.js';

export interface RunOptions {
  /** A user's own scheme. Each run has an instance to itself. */
  readonly loadCustom?: SchemeLoader;
  /** Awaited often, with the share of a stage that is done, so that the caller can show progress and interrupt. */
  readonly onStep?: (stage: string, done: number) => Promise<void>;
}

export function withAssignment(world: World, keys: Partial<Scenario['assignment']>): World {
  const { scenario } = world;
  return { ...world, scenario: { ...scenario, assignment: { ...scenario.assignment, ...keys } } };
}

export function standingStill(world: World): World {
  const { scenario } = world;
  return { ...world, scenario: { ...scenario, users: { ...scenario.users, stand_still: true } } };
}

/** Replica 0 is the world itself. The others' seeds are hashed, so that seeds 1 and 2 share no replica. */
export function replica(world: World, index: number): World {
  const { scenario, imported } = world;
  return index === 0 ? world : makeWorld({ ...scenario, seed: hashOf(scenario.seed, index, 0) }, imported);
}

export interface WholeRun {
  readonly summary: Summary;
  readonly meanSpeedMps: number;
}

class MeasuresWithSpeed extends Measures {
  private speedSumMps = 0;
  private speedCount = 0;

  override add(part: TickPart): void {
    super.add(part);
    for (const speedMps of part.frame?.speedMps ?? []) this.speedSumMps += speedMps;
    this.speedCount += part.frame?.speedMps.length ?? 0;
  }

  result(): WholeRun {
    return { summary: this.summary(), meanSpeedMps: this.speedSumMps / Math.max(1, this.speedCount) };
  }
}

/** The runs that `pilotdrift run` would make in worlds that share an environment. They are part `part` of `parts` of a stage. */
export async function wholeRuns(
  worlds: readonly World[],
  { loadCustom, onStep }: RunOptions,
  [stage, part, parts]: [string, number, number],
): Promise<WholeRun[]> {
  // A user's scheme may be a process of its own, so only one is open at a time.
  const passes = loadCustom ? worlds.map((world) => [world]) : [worlds];
  const results: WholeRun[] = [];
  for (const [index, pass] of passes.entries()) {
    const runs = await withScheme(loadCustom, (custom) =>
      runTogether(
        pass,
        (world, environment) => {
          const simulation = new Simulation(world, { environment, custom, frames: 'borrowed' });
          return { simulation, measures: new MeasuresWithSpeed(simulation.header) };
        },
        (done) => onStep?.(stage, (part + (index + done) / passes.length) / parts),
      ),
    );
    for (const run of runs) {
      if (run.status === 'rejected') throw run.reason;
      results.push(run.value.measures.result());
    }
  }
  return results;
}
