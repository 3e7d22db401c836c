import type { Lines } from '../geometry/lines.js';
import type { PathPace } from './pace.js';
import type { PathFollower } from './path.js';

/** Keeps the line and the speed of each user up to date with its path. Between turns there is nothing to do. */
export class Trajectories {
  private readonly followers: PathFollower[] = [];
  /** The pace of each user whose pace has been changed, by user index. */
  private readonly paces: PathPace[] = [];
  /** The time at which each user's straight line ends, by user index. None ends before `nextTurnS`. */
  private readonly turnS: Float64Array;
  private nextTurnS = Infinity;

  constructor(
    private readonly lines: Lines,
    private readonly speedMps: Float64Array,
  ) {
    this.turnS = new Float64Array(speedMps.length).fill(Infinity);
  }

  follow(userIndex: number, follower: PathFollower): void {
    this.followers[userIndex] = follower;
    this.turnS[userIndex] = this.nextTurnS = -Infinity;
  }

  /** Makes a user follow its path at this pace. Call it again whenever the pace has changed. */
  keepPace(userIndex: number, pace: PathPace): void {
    this.paces[userIndex] = pace;
    this.turnS[userIndex] = this.nextTurnS = -Infinity;
  }

  remove(userIndex: number): void {
    this.turnS[userIndex] = Infinity;
    this.lines.eastMps[userIndex] = this.lines.northMps[userIndex] = 0;
  }

  /** Brings the users from `first` up to but not including `end` to this time, which must not go back. */
  move(first: number, end: number, timeS: number): void {
    if (timeS < this.nextTurnS) return;
    const { turnS } = this;
    let nextS = Infinity;
    for (let userIndex = first; userIndex < end; userIndex++) {
      if (timeS >= turnS[userIndex]) this.findLine(userIndex, timeS);
      if (turnS[userIndex] < nextS) nextS = turnS[userIndex];
    }
    if (end - first === turnS.length) this.nextTurnS = nextS;
  }

  private findLine(userIndex: number, timeS: number): void {
    const { lines } = this;
    const follower = this.paces[userIndex]?.of(this.followers[userIndex]) ?? this.followers[userIndex];
    const leg = follower.legAt(timeS);
    const started = timeS >= leg.startS;
    this.turnS[userIndex] = started ? leg.endS : leg.startS;
    lines.startS[userIndex] = leg.startS;
    lines.xM[userIndex] = leg.xM;
    lines.yM[userIndex] = leg.yM;
    lines.eastMps[userIndex] = started ? leg.eastMps : 0;
    lines.northMps[userIndex] = started ? leg.northMps : 0;
    this.speedMps[userIndex] = follower.speedMps;
  }
}
