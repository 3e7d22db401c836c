import { BehaviorSubject, EMPTY, Subject, switchMap, timer } from 'rxjs';
import type { Observable, SchedulerLike } from 'rxjs';
import type { RunEvent } from '../core/records.js';
import { effect, flatMapped, mergeEndless } from '../scheduler/operators.js';
import { STAGE } from '../scheduler/stages.js';
import type { Site } from '../schemes/scheme.js';
import { Admission, admissionRule } from './admission.js';
import { Consultation } from './consultation.js';
import type { Context, Settings } from './context.js';
import { effectDelayBlocks, Reruns } from './rerun.js';
import { dueSites, siteOrder } from './triggers.js';

/** Who gets which pilot, and when: admission on entering a cell, and re-runs when a trigger asks for them. */
export class PilotControl {
  /** Each is the number of blocks until a hold begins; null calls it off. */
  private readonly holds$ = new Subject<number | null>();
  /** Each value starts the triggers afresh, and null stops them. */
  private readonly triggers$: BehaviorSubject<Settings | null>;
  private readonly consultation: Consultation;
  private held = false;

  /** A `twin` admits users as a held network does, and never re-runs. */
  constructor(
    private readonly context: Context,
    private settings: Settings,
    private readonly twin = false,
  ) {
    this.triggers$ = new BehaviorSubject<Settings | null>(settings);
    this.consultation = new Consultation(context);
    context.signalling.configure(settings.level, settings.scheme);
  }

  /** Every site as the scheme would see it now. */
  sites(): readonly Site[] {
    const { consultation } = this;
    const { scheme } = this.settings;
    if (scheme.assignNetwork) return consultation.networkOf(scheme).sites;
    return this.context.world.layout.ids.map((_, cell) => consultation.viewOf(cell, scheme).copyAt(cell));
  }

  events(): Observable<RunEvent> {
    const { context, consultation } = this;
    const { world, environment, state } = context;
    const { assignment } = world.scenario;
    const leastGainPercent = assignment.min_gain_percent;
    const admission = new Admission(context, consultation, () =>
      admissionRule(this.settings.scheme, assignment, this.held || this.twin),
    );
    const reruns = new Reruns(context, consultation);
    const sites = {
      done$: reruns.done$,
      viewOf: (cell: number) => consultation.viewOf(cell, this.settings.scheme),
    };
    const admitting$ = mergeEndless(
      environment.updates$.pipe(effect(() => state.rebuild())),
      admission.events(),
      context.signalling.sending(),
    );
    if (this.twin) return admitting$;
    return mergeEndless(
      admitting$,
      reruns.delayedEvents(),
      this.triggers$.pipe(
        switchMap((settings) => (settings ? dueSites(context, settings, sites) : EMPTY)),
        flatMapped(environment.clock, (due) => reruns.run(due, this.settings.scheme, leastGainPercent)),
      ),
      // Sites stop early enough that no delayed decision lands after the last re-run.
      this.holdsAt(STAGE.control, () => effectDelayBlocks(context, this.settings.scheme)).pipe(
        effect(() => this.triggers$.next(null)),
      ),
      this.holdsAt(STAGE.rerun).pipe(
        flatMapped(environment.clock, () => {
          this.held = true;
          return reruns.run(siteOrder(world), this.settings.scheme, null, 0);
        }),
      ),
    );
  }

  private stage(priority: number): SchedulerLike {
    return this.context.environment.clock.withPriority(priority);
  }

  private holdsAt(priority: number, earlyBlocks = (): number => 0): Observable<unknown> {
    return this.holds$.pipe(
      switchMap((delayBlocks) =>
        delayBlocks === null ? EMPTY : timer(Math.max(0, delayBlocks - earlyBlocks()), this.stage(priority)),
      ),
    );
  }

  change(settings: Settings): void {
    const { scheme, periodMs } = this.settings;
    const sameClocks =
      periodMs === settings.periodMs && !scheme.assignNetwork === !settings.scheme.assignNetwork;
    this.context.signalling.configure(settings.level, settings.scheme);
    if (!sameClocks && !this.held) this.triggers$.next(settings);
    this.settings = settings;
  }

  /**
   * So many blocks from now, every cell re-runs its scheme, however little it gains. That takes effect at once, since with
   * a delay all cells would decide from the same old state. Then no cell re-runs, and entering users are admitted by
   * `assignment.holdup_admission`, until `release`.
   */
  hold(delayBlocks: number): void {
    this.holds$.next(delayBlocks);
  }

  release(): void {
    this.held = false;
    this.holds$.next(null);
    this.triggers$.next(this.settings);
  }
}
