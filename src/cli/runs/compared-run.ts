import type { LiveKey, Patch, RunHeader, RunSource, Tick } from '../../core/records.js';
import { sharedPart } from '../../core/settings.js';
import { sharedEnvironment } from '../../environment/sharing.js';
import type { World } from '../../environment/world.js';
import { schemeNames } from '../../pilots/scheme-choice.js';
import type { SecondRun } from '../../playback/cursor.js';
import { LiveTicks } from '../../playback/live-ticks.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { Simulation } from '../../simulation/simulation.js';

/** A live run that takes a built-in scheme along over its own environment, a tick for a tick, until that is dropped. */
export class ComparedRun implements RunSource, SecondRun {
  readonly header: RunHeader;
  readonly ticks: LiveTicks;
  private readonly first: Simulation;
  private second: Simulation | null;

  constructor(
    world: World,
    readonly scheme: string,
    custom?: NamedScheme,
  ) {
    const environment = sharedEnvironment([world, world]);
    this.first = new Simulation(world, { environment, custom });
    this.second = new Simulation(world, { environment, startWith: scheme });
    this.header = this.first.header;
    this.ticks = new LiveTicks(this.second);
  }

  async advance(): Promise<Tick | null> {
    const tick = await this.first.advance();
    if (tick && this.second) await this.ticks.extend();
    return tick;
  }

  liveKeys(): LiveKey[] {
    return this.first.liveKeys();
  }

  set(patch: Patch): Patch {
    const changed = this.first.set(patch);
    this.second?.set(sharedPart(changed));
    return changed;
  }

  drop(): void {
    this.second?.stop();
    this.second = null;
  }
}

/** Null unless `compare` names a built-in scheme. A user's own goes alone, so that it cannot harm the run. */
export function comparedRunOf(world: World, compare = '', custom?: NamedScheme): ComparedRun | null {
  const scheme = compare.toLowerCase();
  return schemeNames(world.scenario).includes(scheme) ? new ComparedRun(world, scheme, custom) : null;
}
