import { decide, expectedRate } from '../assignment/decide.js';
import { heldPilots, type NamedScheme } from '../assignment/scheme.js';
import { SiteView } from '../assignment/site-view.js';
import { Random } from '../core/random.js';
import type { PilotChange } from '../core/records.js';
import { toSeconds } from '../core/units.js';
import type { Context } from './context.js';

interface Decision {
  readonly view: SiteView;
  readonly chosen: ArrayLike<number>;
}

/** Lets sites run a scheme, and puts what they decide into effect. */
export class Reassignment {
  /** By site. */
  private readonly draws: (() => number)[];
  private readonly memories: Map<unknown, unknown>[];

  constructor(private readonly context: Context) {
    const { scenario, layout } = context.world;
    this.draws = layout.ids.map((_, site) => {
      let random: Random | undefined;
      return () => (random ??= new Random(scenario.seed, 'scheme', site)).uniform();
    });
    this.memories = layout.ids.map(() => new Map());
  }

  /** `leastGainPercent`, unless null, is what a result must add to the cell's expected SE to be applied. */
  run(sites: readonly number[], scheme: NamedScheme, leastGainPercent: number | null): void {
    if (this.context.world.scenario.assignment.timing === 'simultaneous') {
      for (const decision of sites.map((site) => this.consult(site, scheme, leastGainPercent)))
        this.apply(decision);
    } else {
      for (const site of sites) this.apply(this.consult(site, scheme, leastGainPercent));
    }
  }

  private viewOf(site: number): SiteView {
    const { network, clock, world } = this.context;
    const timeS = toSeconds(clock.now(), world.scenario.radio.block_ms);
    return new SiteView(network.knowledge, site, timeS, this.draws[site], this.memories[site]);
  }

  private consult(site: number, scheme: NamedScheme, leastGainPercent: number | null): Decision {
    const view = this.viewOf(site);
    if (view.users.length === 0) return { view, chosen: [] };
    // A user's scheme gets a view of its own, and its result is copied, since it may alter either.
    const chosen = scheme.custom ? Array.from(decide(scheme, this.viewOf(site))) : scheme.assign(view);
    if (leastGainPercent === null) return { view, chosen };
    const held = heldPilots(view);
    const worthIt = expectedRate(view, chosen) > (1 + leastGainPercent / 100) * expectedRate(view, held);
    return { view, chosen: worthIt ? chosen : held };
  }

  private apply({ view, chosen }: Decision): void {
    const { network, clock, emit } = this.context;
    const { seats, users, firstPilot, cell } = view;
    const block = clock.now();
    const changes: PilotChange[] = [];
    for (let i = 0; i < seats.length; i++) {
      const { id, pilot } = users[i];
      if (chosen[i] === pilot) continue;
      changes.push({ user: id, fromPilot: firstPilot + pilot, pilot: firstPilot + chosen[i] });
      network.revoke(seats[i]);
    }
    for (let i = 0; i < seats.length; i++) {
      if (chosen[i] !== users[i].pilot) network.grant(seats[i], firstPilot + chosen[i], block);
    }
    emit({ type: 'rerun', block, cell, changes });
  }
}
