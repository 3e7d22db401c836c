import { delayWhen, Subject, timer, type Observable } from 'rxjs';
import { mapInTurn, whenReady, type Awaitable } from '../core/awaitable.js';
import type { PilotChange, RerunEvent } from '../core/records.js';
import { toBlocks } from '../core/units.js';
import { flatMapped } from '../scheduler/operators.js';
import { STAGE } from '../scheduler/stages.js';
import { heldPilots, type NamedScheme, type Site } from '../schemes/scheme.js';
import type { Consultation } from './consultation.js';
import type { Context, Decision } from './context.js';
import { decideNetwork } from './decide.js';
import { expectedRateAt } from './expected-rate.js';
import { backhaulBlocksOf } from './knowledge/backhaul.js';

/** From a decision to its effect. Under `shared`, a network-wide scheme's answer must first cross the backhaul. */
export function effectDelayBlocks({ world: { scenario }, signalling }: Context, scheme: NamedScheme): number {
  const remote = scheme.assignNetwork && signalling.level === 'shared';
  return (
    toBlocks(scenario.assignment.switch_delay_ms, scenario.radio.block_ms) +
    (remote ? backhaulBlocksOf(scenario) : 0)
  );
}

/** Lets sites run a scheme, and puts what they decide into effect, at once or after a delay. */
export class Reruns {
  /** The sites whose decisions have just taken effect. */
  readonly done$ = new Subject<readonly number[]>();
  /** Each holds decisions that are to take effect together, so many blocks later. */
  private readonly delayed$ = new Subject<{ decisions: readonly Decision[]; blocks: number }>();
  private readonly simultaneous: boolean;

  constructor(
    private readonly context: Context,
    private readonly consultation: Consultation,
  ) {
    this.simultaneous = context.world.scenario.assignment.timing === 'simultaneous';
  }

  /** The events of the decisions that do not take effect at once. */
  delayedEvents(): Observable<RerunEvent> {
    const { clock } = this.context.environment;
    const scheduler = clock.withPriority(STAGE.delayedSwitch);
    return this.delayed$.pipe(
      delayWhen(({ blocks }) => timer(blocks, scheduler)),
      flatMapped(clock, ({ decisions }) => this.applyTogether(decisions.map((each) => this.asOfNow(each)))),
    );
  }

  /**
   * A network-wide scheme decides for all sites, whichever are due. `leastGainPercent`, unless null, is what a result
   * must add to the cell's expected SE to be applied.
   */
  run(
    due: readonly number[],
    scheme: NamedScheme,
    leastGainPercent: number | null,
    delayBlocks = effectDelayBlocks(this.context, scheme),
  ): Awaitable<RerunEvent[]> {
    if (scheme.assignNetwork) return this.runCentrally(scheme, delayBlocks);
    const consult = (site: number): Awaitable<Decision> => this.consult(site, scheme, leastGainPercent);
    if (delayBlocks > 0 || this.simultaneous)
      return whenReady(mapInTurn(due, consult), (decisions) =>
        delayBlocks > 0 ? this.postpone(decisions, delayBlocks) : this.applyTogether(decisions),
      );
    // Each site sees what the one before it has done.
    const events = mapInTurn(due, (site) =>
      whenReady(consult(site), (decision) => {
        this.context.observer?.applying(decision);
        return this.apply(decision);
      }),
    );
    return whenReady(events, (all) => this.finish(all));
  }

  /** Under `shared`, the scheme runs in a central unit: it knows only the sites' messages, and answers over the backhaul. */
  private runCentrally(scheme: NamedScheme, delayBlocks: number): Awaitable<RerunEvent[]> {
    const { signalling } = this.context;
    const network = this.consultation.networkOf(scheme);
    const decided = whenReady(decideNetwork(scheme, network), (chosen) =>
      mapInTurn(network.sites, (site) => this.decisionOf(site, scheme, chosen[site.cell], true)),
    );
    return whenReady(decided, (decisions) => {
      const remote = signalling.level === 'shared';
      if (remote) for (const { changes } of decisions) signalling.sendOrders(changes.length);
      return remote || delayBlocks > 0
        ? this.postpone(decisions, delayBlocks)
        : this.applyTogether(decisions);
    });
  }

  private consult(cell: number, scheme: NamedScheme, leastGainPercent: number | null): Awaitable<Decision> {
    const view = this.consultation.viewOf(cell, scheme);
    return whenReady(this.consultation.assign(scheme, view), (chosen) => {
      if (leastGainPercent === null) return this.decisionOf(view, scheme, chosen, true);
      const rateWith = expectedRateAt(this.context.state.knowledge, view);
      const accepted = rateWith(chosen) > (1 + leastGainPercent / 100) * rateWith(heldPilots(view));
      return this.decisionOf(view, scheme, chosen, accepted);
    });
  }

  private decisionOf(
    site: Site,
    scheme: NamedScheme,
    chosen: ArrayLike<number>,
    accepted: boolean,
  ): Awaitable<Decision> {
    const { cell, users } = site;
    const ids = this.context.state.knowledge.plan.pilotIds[cell];
    const changes: PilotChange[] = [];
    for (let i = 0; accepted && i < users.length; i++) {
      const { id, pilot } = users[i];
      if (chosen[i] !== pilot) changes.push({ user: id, fromPilot: ids[pilot], pilot: ids[chosen[i]] });
    }
    const decision = { cell, block: this.context.environment.clock.now(), changes };
    const { observer } = this.context;
    return observer ? whenReady(observer.decided(site, scheme, chosen, decision), () => decision) : decision;
  }

  private postpone(decisions: readonly Decision[], blocks: number): RerunEvent[] {
    this.delayed$.next({ decisions, blocks });
    return [];
  }

  /** What can still be done of an earlier decision. Users may have left since, and others may have taken its pilots. */
  private asOfNow({ cell, block, changes }: Decision): Decision {
    const { state, environment } = this.context;
    const { holder, pilots } = state.allocation;
    const held = new Map<number, number>();
    for (const pilot of state.knowledge.plan.pilotIds[cell]) {
      const userIndex = holder[cell * pilots + pilot];
      if (userIndex >= 0) held.set(environment.radio.userOf[userIndex], pilot);
    }
    let possible = changes
      .filter(({ user, pilot }) => held.has(user) && held.get(user) !== pilot)
      .map((change) => ({ ...change, fromPilot: held.get(change.user)! }));
    // A user who cannot move keeps its pilot, which may in turn be the one that another was to get.
    for (let count = Infinity; possible.length < count;) {
      count = possible.length;
      const kept = new Set(held.values());
      for (const { fromPilot } of possible) kept.delete(fromPilot);
      possible = possible.filter(({ pilot }) => !kept.has(pilot));
    }
    return { cell, block, changes: possible };
  }

  private applyTogether(decisions: readonly Decision[]): RerunEvent[] {
    for (const decision of decisions) this.context.observer?.applying(decision);
    return this.finish(decisions.map((decision) => this.apply(decision)));
  }

  private apply({ cell, changes }: Decision): RerunEvent {
    const { state, environment } = this.context;
    const { holder, pilots } = state.allocation;
    const block = environment.clock.now();
    // All are looked up first, since a user may take the pilot that a later one leaves.
    // With `map`, the kind of array would change once V8 optimises this, and it would compile it again.
    const userIndices: number[] = [];
    for (const { fromPilot } of changes) userIndices.push(holder[cell * pilots + fromPilot]);
    for (let i = 0; i < changes.length; i++) state.assign(userIndices[i], changes[i].pilot, block);
    return { type: 'rerun', block, cell, changes };
  }

  private finish(events: RerunEvent[]): RerunEvent[] {
    this.context.observer?.done();
    if (this.done$.observed) this.done$.next(events.map(({ cell }) => cell));
    return events;
  }
}
