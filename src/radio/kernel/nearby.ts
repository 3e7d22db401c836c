import { fromDb } from '../../core/units.js';
import { distanceAtM, DistanceSteps } from './distance-steps.js';
import type { DistantLinks } from '../gains.js';
import { GROUP_SIZE, groupOf } from './gain-table.js';
import type { Kernel, KernelSetup } from './kernel.js';
import { meanGain } from '../propagation/propagation.js';
import { SiteGroups } from './site-groups.js';

/** A user looks this far down its home's list for a nearer home. */
const HOME_CANDIDATES = 7;

/**
 * The cut-off for large networks. A user's home is the group of sites nearest to it, and its row lists the groups
 * nearest to that home. Every other link counts at the mean gain between the two groups.
 */
export class Nearby implements DistantLinks {
  private readonly groups: SiteGroups;
  private readonly steps = new DistanceSteps();
  /** By step. */
  private readonly gains: ReturnType<typeof meanGain>[] = [];
  /** By home × groups + group, 0 where listed: out of sight (to be scaled by the common shadowing), and in sight. */
  private readonly blocked: Float32Array;
  private readonly inSight: Float32Array | null;
  private readonly home: Int32Array;
  /** Where each user was when it last looked for a home. */
  private readonly settledXM: Float64Array;
  private readonly settledYM: Float64Array;
  private readonly strayM2: Float64Array;

  constructor(
    private readonly setup: KernelSetup,
    private readonly kernel: Kernel,
  ) {
    const { columns, maxUsers, propagation } = setup;
    const groups = columns.count / GROUP_SIZE;
    this.blocked = new Float32Array(groups * groups);
    this.inSight = propagation.pathLoss.lineOfSight ? new Float32Array(groups * groups) : null;
    this.home = new Int32Array(maxUsers);
    this.settledXM = new Float64Array(maxUsers).fill(Infinity);
    this.settledYM = new Float64Array(maxUsers);
    this.strayM2 = new Float64Array(groups);
    this.groups = new SiteGroups(setup, (home, squaresM2, list) => this.tabulate(home, squaresM2, list));
  }

  private tabulate(home: number, squaresM2: Float64Array, list: Int32Array): void {
    const { blocked, inSight, steps, gains } = this;
    const row = home * squaresM2.length;
    for (let group = 0; group < squaresM2.length; group++) {
      const step = steps.of(squaresM2[group]);
      const gain = (gains[step] ??= meanGain(this.setup.propagation, distanceAtM(step)));
      blocked[row + group] = gain.blocked;
      if (inSight) inSight[row + group] = gain.inSight;
    }
    for (const column of list) {
      blocked[row + (column >> 2)] = 0;
      if (inSight) inSight[row + (column >> 2)] = 0;
    }
    // A tenth of the way to the next group.
    this.strayM2[home] = squaresM2[list[1] >> 2] / 100;
  }

  /** Brings a user's list up to date with its position. `servingColumn`, unless −1, is always on the list. */
  follow(userIndex: number, servingColumn: number): void {
    const eastM = this.kernel.xM[userIndex] - this.settledXM[userIndex];
    const northM = this.kernel.yM[userIndex] - this.settledYM[userIndex];
    const movedM2 = eastM * eastM + northM * northM;
    const strayM2 = this.strayM2[this.home[userIndex]];
    if (movedM2 < strayM2 && servingColumn >= 0) return;

    const jumped = movedM2 > 9 * strayM2 || servingColumn < 0;
    this.settle(
      userIndex,
      jumped ? null : this.home[userIndex],
      Math.min(this.groups.listed, HOME_CANDIDATES),
    );
    this.list(userIndex, servingColumn);
  }

  /** Finds a user a home around the column that serves it. */
  settleNear(userIndex: number, servingColumn: number): void {
    this.settle(userIndex, servingColumn >> 2, this.groups.listed);
    this.list(userIndex, servingColumn);
  }

  /** Takes the nearest of the first `candidates` groups on the list of `around`, or with null of all groups. */
  private settle(userIndex: number, around: number | null, candidates: number): void {
    const { groups } = this;
    const xM = (this.settledXM[userIndex] = this.kernel.xM[userIndex]);
    const yM = (this.settledYM[userIndex] = this.kernel.yM[userIndex]);
    const home = around === null ? groups.nearest(xM, yM) : groups.nearestListed(around, candidates, xM, yM);
    this.home[userIndex] = home;
  }

  /** Gives a user's row the list of its home. If that lacks `column`, its group replaces the furthest. */
  list(userIndex: number, column: number): void {
    const { lists, listed } = this.groups;
    const list = lists.subarray(this.home[userIndex] * listed, (this.home[userIndex] + 1) * listed);
    const needed = GROUP_SIZE * groupOf(column);
    this.kernel.table.listGroups(
      userIndex,
      column < 0 || list.includes(needed) ? list : list.with(-1, needed),
    );
  }

  private commonFactor(userIndex: number): number {
    return fromDb(this.setup.propagation.shadowing.commonDb * this.kernel.commonShadow[userIndex]);
  }

  received(power: Float64Array, pilot: Int32Array): Float64Array {
    const { blocked, inSight } = this;
    const groups = this.groups.count;
    const plain = new Float64Array(groups);
    const shadowed = new Float64Array(groups);
    for (let userIndex = 0; userIndex < pilot.length; userIndex++) {
      if (pilot[userIndex] < 0) continue;
      plain[this.home[userIndex]] += power[userIndex];
      shadowed[this.home[userIndex]] += power[userIndex] * this.commonFactor(userIndex);
    }
    const sum = new Float64Array(groups);
    for (let home = 0; home < groups; home++) {
      addScaled(sum, blocked, home * groups, shadowed[home]);
      if (inSight) addScaled(sum, inSight, home * groups, plain[home]);
    }
    return Float64Array.from(this.setup.columns.columnOf, (column) => sum[groupOf(column)]);
  }

  heard(sent: Float64Array): Float64Array {
    const groups = this.groups.count;
    const byGroup = new Float64Array(groups);
    this.setup.columns.cellOf.forEach((cell, column) => (byGroup[groupOf(column)] += sent[cell]));
    const byHome = (gain: Float32Array | null): Float64Array =>
      byGroup.map((_, home) => {
        let sum = 0;
        if (gain)
          for (let group = 0; group < groups; group++) sum += gain[home * groups + group] * byGroup[group];
        return sum;
      });
    const [blocked, inSight] = [byHome(this.blocked), byHome(this.inSight)];
    return Float64Array.from(
      this.home,
      (home, userIndex) => blocked[home] * this.commonFactor(userIndex) + inSight[home],
    );
  }
}

function addScaled(sum: Float64Array, values: Float32Array, from: number, scale: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += values[from + i] * scale;
}
