import { BehaviorSubject, distinctUntilChanged, EMPTY, switchMap, type Observable } from 'rxjs';
import type { PilotPowers } from '../../radio/sinr/uplink.js';
import type { Scenario } from '../../scenario/schema.js';
import type { BlockScheduler } from '../../scheduler/block-scheduler.js';
import type { KnowledgeLevel, NamedScheme } from '../../schemes/scheme.js';
import type { Knowledge } from '../views/knowledge.js';
import { KnowledgeError, lackOfKnowledge, type Access } from './access.js';
import { Backhaul } from './backhaul.js';
import { MeasuredPowers } from './measurement.js';
import { Reporter } from './reports.js';
import { SharedState } from './shared-state.js';

/** One run's level of knowledge: it holds the scheme to that level, and counts the bits that the scheme's asks cost. */
export class Signalling implements Access {
  level: KnowledgeLevel = 'ideal';
  /** The least level that gives all that the scheme in use has asked for. */
  asked: KnowledgeLevel = 'measured';
  private schemeName?: string;
  private readonly measured: MeasuredPowers;
  private readonly reporter: Reporter;
  /** Null while the sites exchange nothing. */
  private readonly backhaul$ = new BehaviorSubject<Backhaul | null>(null);
  private bits = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly clock: BlockScheduler,
    private readonly knowledge: Knowledge,
  ) {
    const { load_error_db } = scenario.assignment.knowledge;
    this.measured = new MeasuredPowers(knowledge.receivedPower, load_error_db, scenario.seed, () =>
      clock.now(),
    );
    this.reporter = new Reporter(knowledge, this.measured, scenario);
  }

  /** Call at the start, and after a live change. */
  configure(level: KnowledgeLevel, scheme: NamedScheme): void {
    if (scheme.name !== this.schemeName) this.asked = 'measured';
    this.schemeName = scheme.name;
    this.level = level;
    // A user's own scheme may ask at any time, so its reports must be ready.
    const exchanges = level === 'shared' && (scheme.custom || scheme.needs !== 'measured');
    this.backhaul$.next(exchanges ? (this.backhaul$.value ?? this.newBackhaul()) : null);
  }

  private newBackhaul(): Backhaul {
    const state = new SharedState(this.knowledge.plan);
    return new Backhaul(this.scenario, this.clock, this.reporter, state, (bits) => (this.bits += bits));
  }

  /** The process that sends the sites' messages. */
  sending(): Observable<never> {
    return this.backhaul$.pipe(
      distinctUntilChanged(),
      switchMap((backhaul) => backhaul?.sending(this.knowledge.plan.pilotIds.length) ?? EMPTY),
    );
  }

  /** Whether a decision that is taken before the first messages arrive would lack them. */
  get exchanges(): boolean {
    return this.backhaul$.value !== null;
  }

  get loadErrorDb(): number {
    return this.level === 'ideal' ? 0 : this.scenario.assignment.knowledge.load_error_db;
  }

  get powers(): PilotPowers {
    return this.level === 'ideal' ? this.knowledge.receivedPower : this.measured;
  }

  excess(cell: number, pilot: number): number {
    return this.level === 'ideal' ? this.powers.foreign(cell, pilot) : this.measured.excess(cell, pilot);
  }

  beyondSite(what: string): SharedState | null {
    if (this.level === 'measured') throw new KnowledgeError(lackOfKnowledge(what, 'shared', this.level));
    if (this.asked === 'measured') this.asked = 'shared';
    return this.level === 'shared' ? this.backhaul$.value!.arrived() : null;
  }

  beyondReports(what: string): void {
    if (this.level !== 'ideal') throw new KnowledgeError(lackOfKnowledge(what, 'ideal', this.level));
    this.asked = 'ideal';
  }

  /** Counts a central decision's way back to the sites. */
  sendOrders(changes: number): void {
    this.bits += this.reporter.orderBits(changes);
  }

  /** The bits sent since the last call. They count once the scheme has asked for them, and are unknown under `ideal`. */
  takeBits(): number | null {
    const { bits } = this;
    this.bits = 0;
    if (this.asked === 'measured') return 0;
    return this.level === 'ideal' ? null : bits;
  }
}
