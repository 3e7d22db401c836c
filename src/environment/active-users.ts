import { map, type Observable } from 'rxjs';
import { hashOf, Random } from '../core/random.js';
import type { ArriveEvent, LeaveEvent } from '../core/records.js';
import { toBlocks, toSeconds } from '../core/units.js';
import { PathPace } from '../mobility/pace.js';
import { PathFollower, standing } from '../mobility/path.js';
import { Trajectories } from '../mobility/trajectories.js';
import type { BlockScheduler } from '../scheduler/block-scheduler.js';
import { atBlocks, mergeEndless } from '../scheduler/operators.js';
import { STAGE } from '../scheduler/stages.js';
import type { Stay } from './population.js';
import type { RadioState } from './radio-state.js';
import { blocksOf, type World } from './world.js';

/** Gives each user an index while it is present, and moves it. */
export class ActiveUsers {
  /** The indices in use, in rising order of user. */
  readonly present: number[] = [];
  private readonly trajectories: Trajectories;
  /** The same paths with a delay, which give the outdated gains that sites know. */
  private readonly lateTrajectories: Trajectories | null;
  private readonly pace = new PathPace();
  private speedKmh: number;
  private readonly unused: number[];
  private readonly errorKey: number;
  private readonly blockMs: number;
  private readonly delayBlocks: number;
  /** The errors in the known gains are drawn anew after this many blocks. */
  private readonly errorBlocks: number;

  constructor(
    private readonly world: World,
    private readonly clock: BlockScheduler,
    private readonly radio: RadioState,
  ) {
    const { maxUsers } = world.population;
    const { links, knownLinks, speedMps } = radio;
    this.trajectories = new Trajectories(links.lines, speedMps);
    this.lateTrajectories = knownLinks && new Trajectories(knownLinks.lines, new Float64Array(maxUsers));
    this.unused = Array.from({ length: maxUsers }, (_, i) => maxUsers - 1 - i);
    this.speedKmh = world.scenario.users.mobility.speed_kmh;
    this.errorKey = new Random(world.scenario.seed, 'gain errors').uint32();
    this.blockMs = world.scenario.radio.block_ms;
    this.delayBlocks = toBlocks(world.scenario.assignment.knowledge.delay_ms, this.blockMs);
    this.errorBlocks = blocksOf(world.scenario, world.scenario.assignment.knowledge.error_ms);
  }

  events(): Observable<ArriveEvent | LeaveEvent> {
    const { stays } = this.world.population;
    const ending = stays
      .filter((stay) => stay.leaveBlock < Infinity)
      .sort((a, b) => a.leaveBlock - b.leaveBlock);
    const each = (list: readonly Stay[], at: 'arriveBlock' | 'leaveBlock', stage: number): Observable<Stay> =>
      atBlocks(list.length, (i) => list[i][at], this.clock.withPriority(stage)).pipe(map((i) => list[i]));
    return mergeEndless(
      each(stays, 'arriveBlock', STAGE.arrive).pipe(map((stay) => this.arrive(stay))),
      each(ending, 'leaveBlock', STAGE.leave).pipe(map((stay) => this.leave(stay))),
    );
  }

  /** From now on, the users who have the scenario's speed go along their paths at this one. */
  changeSpeed(speedKmh: number): void {
    if (speedKmh === this.speedKmh) return;
    this.speedKmh = speedKmh;
    const { scenario, population } = this.world;
    this.pace.change(toSeconds(this.clock.now(), this.blockMs), speedKmh / scenario.users.mobility.speed_kmh);
    for (const userIndex of this.present) {
      // Only built-in users have that speed, and each of them has one stay.
      if (!population.stays[this.radio.userOf[userIndex]].hasUsualSpeed) continue;
      this.trajectories.keepPace(userIndex, this.pace);
      this.lateTrajectories?.keepPace(userIndex, this.pace);
    }
  }

  private followerOf(stay: Stay): PathFollower {
    const follower = new PathFollower(stay.path());
    if (!this.world.scenario.users.stand_still) return follower;
    const start = { xM: 0, yM: 0 };
    follower.locate(toSeconds(stay.arriveBlock, this.blockMs), start);
    return new PathFollower(standing(start));
  }

  private arrive(stay: Stay): ArriveEvent {
    const { userOf, links, knownLinks } = this.radio;
    const { user, homeCell } = stay;
    const userIndex = this.unused.pop()!;
    userOf[userIndex] = user;
    this.present.splice(this.present.findLastIndex((other) => userOf[other] < user) + 1, 0, userIndex);
    this.trajectories.follow(userIndex, this.followerOf(stay));
    this.lateTrajectories?.follow(userIndex, this.followerOf(stay));
    this.move(userIndex, userIndex + 1);
    links.computeNew(userIndex);
    knownLinks?.computeNew(userIndex);
    const cell = homeCell >= 0 ? homeCell : links.strongestSite(userIndex);
    this.radio.attach(userIndex, cell);
    return { type: 'arrive', block: this.clock.now(), user, cell };
  }

  private leave({ user }: Stay): LeaveEvent {
    const userIndex = this.radio.userOf.indexOf(user);
    const cell = this.radio.cell[userIndex];
    this.radio.remove(userIndex);
    this.present.splice(this.present.indexOf(userIndex), 1);
    this.trajectories.remove(userIndex);
    this.lateTrajectories?.remove(userIndex);
    this.unused.push(userIndex);
    return { type: 'leave', block: this.clock.now(), user, cell };
  }

  /** Moves the users from `first` up to but not including `end` to the current time. */
  move(first = 0, end = this.radio.cell.length): void {
    const { trajectories, lateTrajectories } = this;
    const { links, knownLinks, cell, userOf } = this.radio;
    const block = this.clock.now();
    const timeS = toSeconds(block, this.blockMs);
    trajectories.move(first, end, timeS);
    links.place(first, end, timeS, cell);
    if (!knownLinks || !lateTrajectories) return;
    const lateS = toSeconds(Math.max(0, block - this.delayBlocks), this.blockMs);
    lateTrajectories.move(first, end, lateS);
    knownLinks.place(first, end, lateS, cell);
    const drawnBlock = block - (block % this.errorBlocks);
    for (let userIndex = first; userIndex < end; userIndex++)
      knownLinks.drawErrors(userIndex, hashOf(this.errorKey, userOf[userIndex], drawnBlock));
  }
}
