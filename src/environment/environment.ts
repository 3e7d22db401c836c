import { BehaviorSubject, share, Subject, switchMap, type Observable } from 'rxjs';
import type { RunEvent } from '../core/records.js';
import { BlockScheduler } from '../scheduler/block-scheduler.js';
import { effect, mergeEndless } from '../scheduler/operators.js';
import { STAGE } from '../scheduler/stages.js';
import { ActiveUsers } from './active-users.js';
import { clusterChanges } from './cluster-changes.js';
import { Handover } from './handover.js';
import { RadioState } from './radio-state.js';
import { steps } from './step.js';
import type { World } from './world.js';

/** A world as time passes: users come, move, hand over and go. No pilot changes any of it, so runs can share one. */
export class Environment {
  readonly clock = new BlockScheduler();
  readonly radio: RadioState;
  readonly users: ActiveUsers;
  /** Emits when the positions, gains and powers are new. */
  readonly updates$ = new Subject<void>();
  readonly events$: Observable<RunEvent>;
  private readonly handover: Handover;
  private readonly scenario$: BehaviorSubject<World['scenario']>;

  /** `pilotLengths` has τp for each run that is to share it. */
  constructor(world: World, pilotLengths?: readonly number[]) {
    const { clock } = this;
    this.radio = new RadioState(world, pilotLengths);
    this.users = new ActiveUsers(world, clock, this.radio);
    this.scenario$ = new BehaviorSubject(world.scenario);
    const scheduler = clock.withPriority(STAGE.largeScaleUpdate);
    const updating$ = this.scenario$.pipe(
      switchMap((scenario) => steps(scenario, world, scheduler)),
      effect(() => {
        this.users.move();
        this.radio.update();
        this.updates$.next();
      }),
    );
    this.handover = new Handover(world, clock, this.radio);
    const clusters$ = clusterChanges(
      this.radio,
      clock,
      this.updates$,
      () => this.scenario$.value.handover.hysteresis_db,
    );
    this.events$ = mergeEndless(
      clusters$,
      this.users.events(),
      updating$,
      this.handover.events(this.updates$),
    ).pipe(share());
  }

  /** Applies the keys that can change during a run. Every run that shares this environment sees the change. */
  configure(scenario: World['scenario']): void {
    this.users.changeSpeed(scenario.users.mobility.speed_kmh);
    this.handover.configure(scenario);
    this.scenario$.next(scenario);
  }
}
