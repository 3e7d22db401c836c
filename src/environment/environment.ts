import { Observable, share, Subject } from 'rxjs';
import type { RunEvent } from '../core/records.js';
import { BlockScheduler } from '../scheduler/block-scheduler.js';
import { effect, mergeEndless } from '../scheduler/operators.js';
import { STAGE } from '../scheduler/stages.js';
import { ActiveUsers } from './active-users.js';
import { Handover } from './handover.js';
import { RadioState } from './radio-state.js';
import { updateOffsets } from './step.js';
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
  /** The blocks after a frame at which updates fall. The last is the next frame. */
  private updateOffsets: number[];

  /** `pilotLengths` has τp for each run that is to share it. */
  constructor(
    private readonly world: World,
    pilotLengths?: readonly number[],
  ) {
    const { clock } = this;
    this.radio = new RadioState(world, pilotLengths);
    this.users = new ActiveUsers(world, clock, this.radio);
    this.updateOffsets = updateOffsets(world.scenario, world.frameBlocks);
    const updating$ = this.steps().pipe(
      effect(() => {
        this.users.move();
        this.radio.update();
        this.updates$.next();
      }),
    );
    this.handover = new Handover(world, clock, this.radio);
    this.events$ = mergeEndless(this.users.events(), updating$, this.handover.events(this.updates$)).pipe(
      share(),
    );
  }

  /** Emits in each block that has an update, from the first of the run to its last. */
  private steps(): Observable<void> {
    const { clock, world } = this;
    const blocksToNext = (): number => {
      const offset = clock.now() % world.frameBlocks;
      const next = this.updateOffsets.find((each) => each > offset)!;
      return Math.min(next - offset, world.durationBlocks - clock.now());
    };
    return new Observable((subscriber) =>
      clock.withPriority(STAGE.largeScaleUpdate).schedule(function () {
        subscriber.next();
        if (clock.now() < world.durationBlocks) this.schedule(undefined, blocksToNext());
      }),
    );
  }

  /** Takes up the live keys. Every run that shares it sees the change. */
  configure(scenario: World['scenario']): void {
    this.users.changeSpeed(scenario.users.mobility.speed_kmh);
    this.handover.configure(scenario);
    this.updateOffsets = updateOffsets(scenario, this.world.frameBlocks);
  }
}
