import type { Awaitable } from '../core/awaitable.js';
import { Random } from '../core/random.js';
import { toSeconds } from '../core/units.js';
import { heldPilots, type NamedScheme, type Network } from '../schemes/scheme.js';
import type { Context } from './context.js';
import { decide, decideAdmission } from './decide.js';
import type { Resources } from './views/knowledge.js';
import { SiteView } from './views/site-view.js';

/** Puts one run's questions to its scheme. Built-in schemes share one view, and a user's own gets a new one each time. */
export class Consultation {
  private readonly resources = new Map<number, Resources>();
  private readonly view: SiteView;
  private readonly blockMs: number;

  constructor(private readonly context: Context) {
    this.view = new SiteView(context.state.knowledge, (cell) => this.resourcesOf(cell), context.signalling);
    this.blockMs = context.world.scenario.radio.block_ms;
  }

  private resourcesOf(cell: number): Resources {
    const { resources, context } = this;
    if (!resources.has(cell))
      resources.set(cell, {
        random: new Random(context.world.scenario.seed, 'scheme', cell),
        memory: new Map(),
      });
    return resources.get(cell)!;
  }

  /** What a site knows now. The view is valid until the next call. */
  viewOf(cell: number, { parameters }: NamedScheme): SiteView {
    return this.view.turnTo(cell, toSeconds(this.context.environment.clock.now(), this.blockMs), parameters);
  }

  assign(scheme: NamedScheme, view: SiteView): Awaitable<ArrayLike<number>> {
    if (view.users.length === 0) return [];
    if (!scheme.assign) return heldPilots(view);
    return scheme.custom ? decide(scheme, view.copyAt(view.cell)) : scheme.assign(view);
  }

  /** What a scheme that decides for all cells knows now. */
  networkOf(scheme: NamedScheme): Network {
    return this.viewOf(0, scheme).centralNetwork();
  }

  admit(scheme: NamedScheme, cell: number, userIndex: number, free: readonly number[]): Awaitable<number> {
    const view = this.viewOf(cell, scheme);
    return decideAdmission(scheme, (scheme.custom ? view.copyAt(cell) : view).withEntering(userIndex), free);
  }
}
