import { filter, map, type Observable } from 'rxjs';
import { mapInTurn, whenReady, type Awaitable } from '../core/awaitable.js';
import { hashOf, Random } from '../core/random.js';
import { NO_PILOT, type AdmitEvent } from '../core/records.js';
import type { CellEntry } from '../environment/radio-state.js';
import type { Scenario } from '../scenario/schema.js';
import { flatMapped, gathered, mergeEndless } from '../scheduler/operators.js';
import { STAGE } from '../scheduler/stages.js';
import type { NamedScheme } from '../schemes/scheme.js';
import type { Consultation } from './consultation.js';
import type { Context } from './context.js';
import { tied } from './views/site-view.js';

/** The free pilot with the least contamination, any free pilot, or the one that a scheme's `admit` chooses. */
export type AdmissionRule = 'cleanest' | 'random' | NamedScheme;

/** `held` is true while hold-up follows an assignment. */
export function admissionRule(
  scheme: NamedScheme,
  { admission, holdup_admission }: Scenario['assignment'],
  held: boolean,
): AdmissionRule {
  if (held && holdup_admission === 'random') return 'random';
  if (admission === 'cleanest' || admission === 'random') return admission;
  return scheme.admit ? scheme : (scheme.admission ?? 'cleanest');
}

/** Gives entering users a free pilot, first come first served. */
export class Admission {
  /** By site: the indices of the users who wait, in order. */
  private readonly queues: Set<number>[];
  /** By user index: the pilot that it held until its handover. */
  private readonly fromPilot: Int32Array;
  private readonly drawKey: number;
  private readonly keepsPilot: boolean;

  constructor(
    private readonly context: Context,
    private readonly consultation: Consultation,
    private readonly rule: () => AdmissionRule,
  ) {
    this.queues = context.world.layout.ids.map(() => new Set());
    this.fromPilot = new Int32Array(context.state.allocation.maxUsers);
    this.drawKey = new Random(context.world.scenario.seed, 'admission').uint32();
    this.keepsPilot = context.world.scenario.assignment.keep_pilot;
  }

  /** A cell that a user leaves or enters looks at its queue, once all of the block's handovers are done. */
  events(): Observable<AdmitEvent> {
    const { radio, clock } = this.context.environment;
    return mergeEndless(
      radio.exits$.pipe(map((userIndex) => this.exit(userIndex))),
      radio.entries$.pipe(map((entry) => this.enter(entry))),
    ).pipe(
      filter((cell) => this.queues[cell].size > 0),
      gathered(clock.withPriority(STAGE.admit)),
      flatMapped(clock, (cells) => mapInTurn(this.dequeue(cells), (userIndex) => this.admit(userIndex))),
    );
  }

  /** Takes a user's pilot or its place in the queue. Returns its cell. */
  private exit(userIndex: number): number {
    const { state, environment } = this.context;
    const { cell, pilot } = state.allocation;
    this.fromPilot[userIndex] = pilot[userIndex];
    if (pilot[userIndex] === NO_PILOT) this.queues[cell[userIndex]].delete(userIndex);
    else state.assign(userIndex, NO_PILOT, environment.clock.now());
    return cell[userIndex];
  }

  private enter({ userIndex, cell, fromCell }: CellEntry): number {
    if (fromCell < 0) this.fromPilot[userIndex] = NO_PILOT;
    this.context.state.assignedBlock[userIndex] = this.context.environment.clock.now();
    this.queues[cell].add(userIndex);
    return cell;
  }

  /** Takes as many users from the head of each queue as its cell has free pilots. */
  private dequeue(cells: readonly number[]): number[] {
    const { allocation, knowledge } = this.context.state;
    const admitted: number[] = [];
    for (const cell of cells) {
      let free = knowledge.plan.reuse.length - allocation.load[cell];
      for (const userIndex of this.queues[cell]) {
        if (free-- === 0) break;
        this.queues[cell].delete(userIndex);
        admitted.push(userIndex);
      }
    }
    return admitted;
  }

  private admit(userIndex: number): Awaitable<AdmitEvent> {
    const { state, environment } = this.context;
    const block = environment.clock.now();
    const user = environment.radio.userOf[userIndex];
    const cell = environment.radio.cell[userIndex];
    const fromPilot = state.assignedBlock[userIndex] === block ? this.fromPilot[userIndex] : NO_PILOT;
    return whenReady(this.choose(cell, userIndex, fromPilot, hashOf(this.drawKey, user, block)), (chosen) => {
      const pilot = state.knowledge.plan.pilotIds[cell][chosen];
      state.assign(userIndex, pilot, block);
      return { type: 'admit', block, user, cell, fromPilot, pilot };
    });
  }

  /** Returns a free pilot, by the cell's own number for it. */
  private choose(cell: number, userIndex: number, fromPilot: number, randomBits: number): Awaitable<number> {
    const { receivedPower, plan } = this.context.state.knowledge;
    const { holder, pilots } = receivedPower.allocation;
    const ids = plan.pilotIds[cell];
    const free: number[] = [];
    for (let pilot = 0; pilot < ids.length; pilot++)
      if (holder[cell * pilots + ids[pilot]] < 0) free.push(pilot);
    const rule = this.rule();
    const mayKeep = this.keepsPilot && (typeof rule === 'string' || !rule.alwaysAdmits);
    if (mayKeep && free.includes(ids.indexOf(fromPilot))) return ids.indexOf(fromPilot);
    if (rule === 'random') return free[randomBits % free.length];
    if (rule !== 'cleanest') return this.consultation.admit(rule, cell, userIndex, free);
    const { powers } = this.context.signalling;
    let best = free[0];
    let least = Infinity;
    for (const pilot of free) {
      const contamination = tied(powers.contamination(cell, ids[pilot]));
      if (contamination >= least) continue;
      best = pilot;
      least = contamination;
    }
    return best;
  }
}
