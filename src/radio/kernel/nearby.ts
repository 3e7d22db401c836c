import { fromDb } from '../../core/units.js';
import type { DistantLinks } from '../gains.js';
import type { MeanGain, Propagation, UserTerms } from '../propagation/propagation.js';
import { CellGroups } from './cell-groups.js';
import { GROUP_SIZE, groupOf } from './gain-table.js';
import type { Kernel, KernelSetup } from './kernel.js';

/** A user looks this far down its home's list for a nearer home. */
const HOME_CANDIDATES = 7;
/** Mean gains are worked out at distances that are 1% apart. */
const STEPS_PER_NEPER = 100;
/** Gauss-Hermite's three points for a mean over N(0, 1), with their weights. */
const NORMAL_QUADRATURE = [
  [-Math.sqrt(3), 1 / 6],
  [0, 2 / 3],
  [Math.sqrt(3), 1 / 6],
];

function stepOf(squareM2: number): number {
  return Math.round((STEPS_PER_NEPER * Math.log(Math.max(1, squareM2))) / 2);
}

function distanceAtM(step: number): number {
  return Math.exp(step / STEPS_PER_NEPER);
}

/**
 * The cut-off for large networks. A user's home is the group of cells nearest to it, and its row lists the groups
 * nearest to that home. Every other link counts at the mean gain between the two groups, which for sectors is also
 * the mean over the ways that they may face.
 */
export class Nearby implements DistantLinks {
  private readonly groups: CellGroups;
  /** By step of distance: the mean gain outdoors, and how many unlisted pairs of groups are that far apart. */
  private readonly meanGains: MeanGain[] = [];
  private readonly pairs: number[] = [];
  private readonly outdoors: UserTerms;
  /** By user index: what its building and floor multiply each part of the mean gain by, and σ of its common shadowing. */
  private readonly scales: readonly (MeanGain & { readonly commonDb: number })[];
  /** The two parts of the mean gain, by home × groups + group. They are 0 for a group on the home's list. */
  private readonly nlos: Float32Array;
  private readonly los: Float32Array | null;
  /** By group: a user whose home it is looks for a new one when it has moved by the root of this. */
  private readonly searchAfterM2: Float64Array;
  /** By user index: its home, and where it was when it last looked for one. */
  private readonly home: Int32Array;
  private readonly searchedXM: Float64Array;
  private readonly searchedYM: Float64Array;

  constructor(
    private readonly setup: KernelSetup,
    private readonly propagation: Propagation,
    private readonly kernel: Kernel,
  ) {
    const { columns, maxUsers } = setup;
    const groups = columns.count / GROUP_SIZE;
    this.nlos = new Float32Array(groups * groups);
    this.los = propagation.pathLoss.lineOfSight ? new Float32Array(groups * groups) : null;
    this.searchAfterM2 = new Float64Array(groups);
    this.home = new Int32Array(maxUsers);
    this.searchedXM = new Float64Array(maxUsers).fill(Infinity);
    this.searchedYM = new Float64Array(maxUsers);
    this.outdoors = propagation.forUser(null);
    this.groups = new CellGroups(setup);
    this.groups.makeLists((home, squaresM2, list) => this.tabulate(home, squaresM2, list));
    this.scales = this.userScales();
  }

  /**
   * A sector's gain changes quickly with distance, near the nulls of its column. So it is averaged over the distances
   * that the links between two groups really have.
   */
  private meanGain(user: UserTerms, step: number): MeanGain {
    const { propagation, groups } = this;
    const betweenM = distanceAtM(step);
    if (!propagation.antenna) return propagation.meanGain(user, betweenM);
    let [nlos, los] = [0, 0];
    for (const [deviation, weight] of NORMAL_QUADRATURE) {
      const gain = propagation.meanGain(user, Math.max(betweenM / 2, betweenM + deviation * groups.spreadM));
      nlos += weight * gain.nlos;
      los += weight * gain.los;
    }
    return { nlos, los };
  }

  /** The sum of the mean gains over all the pairs of groups that the tables stand for. */
  private totalGain(user: UserTerms): MeanGain {
    let [nlos, los] = [0, 0];
    this.pairs.forEach((count, step) => {
      const gain = this.meanGain(user, step);
      nlos += count * gain.nlos;
      los += count * gain.los;
    });
    return { nlos, los };
  }

  /** The tables are for users outdoors. A floor scales them as it does their total, and a building by its loss. */
  private userScales(): Nearby['scales'] {
    const { propagation, setup } = this;
    const unscaled = { nlos: 1, los: 1, commonDb: propagation.shadowing.commonDb };
    const byFloor: MeanGain[] = [];
    let outdoors: MeanGain | undefined;
    return Array.from({ length: setup.maxUsers }, (_, userIndex) => {
      const indoors = setup.indoors[userIndex];
      if (!indoors) return unscaled;
      outdoors ??= this.totalGain(this.outdoors);
      const floor = (byFloor[indoors.floor] ??= this.totalGain(
        propagation.forUser({ ...indoors, depthM: 0, lossDb: 0 }),
      ));
      const passed = fromDb(-indoors.lossDb);
      return {
        nlos: (passed * floor.nlos) / outdoors.nlos,
        los: floor.los && (passed * floor.los) / outdoors.los,
        commonDb: propagation.indoorShadowing.commonDb,
      };
    });
  }

  private tabulate(home: number, squaresM2: Float64Array, list: Int32Array): void {
    const { nlos, los, meanGains, pairs } = this;
    const row = home * squaresM2.length;
    for (let group = 0; group < squaresM2.length; group++) {
      const step = stepOf(squaresM2[group]);
      pairs[step] = (pairs[step] ?? 0) + 1;
      const gain = (meanGains[step] ??= this.meanGain(this.outdoors, step));
      nlos[row + group] = gain.nlos;
      if (los) los[row + group] = gain.los;
    }
    for (const group of list) {
      pairs[stepOf(squaresM2[group])]--;
      nlos[row + group] = 0;
      if (los) los[row + group] = 0;
    }
    // That is a tenth of the way to the next group.
    this.searchAfterM2[home] = squaresM2[list[1]] / 100;
  }

  /** Brings a user's row up to date with its position. `servingCell`, unless −1, stays in the row. */
  follow(userIndex: number, servingCell: number): void {
    const { xM, yM } = this.kernel.positions;
    const eastM = xM[userIndex] - this.searchedXM[userIndex];
    const northM = yM[userIndex] - this.searchedYM[userIndex];
    const movedM2 = eastM * eastM + northM * northM;
    const searchAfterM2 = this.searchAfterM2[this.home[userIndex]];
    if (movedM2 < searchAfterM2 && servingCell >= 0) return;

    const jumped = movedM2 > 9 * searchAfterM2 || servingCell < 0;
    this.findHome(
      userIndex,
      jumped ? null : this.home[userIndex],
      Math.min(this.groups.listed, HOME_CANDIDATES),
    );
    this.list(userIndex, servingCell);
  }

  /** Finds a user a home around the cell that serves it, wherever it was before. */
  listAround(userIndex: number, servingCell: number): void {
    this.findHome(userIndex, groupOf(this.setup.columns.columnOf[servingCell]), this.groups.listed);
    this.list(userIndex, servingCell);
  }

  /** Takes the nearest of the first `candidates` groups on the list of `around`, or with null of all groups. */
  private findHome(userIndex: number, around: number | null, candidates: number): void {
    const { groups } = this;
    const xM = (this.searchedXM[userIndex] = this.kernel.positions.xM[userIndex]);
    const yM = (this.searchedYM[userIndex] = this.kernel.positions.yM[userIndex]);
    this.home[userIndex] =
      around === null ? groups.nearest(xM, yM) : groups.nearestListed(around, candidates, xM, yM);
  }

  /** Gives a user's row the list of its home. If that lacks `cell`, the cell's group replaces the furthest. */
  list(userIndex: number, cell: number): void {
    const list = this.groups.lists[this.home[userIndex]];
    const needed = cell < 0 ? list[0] : groupOf(this.setup.columns.columnOf[cell]);
    this.kernel.rows.table.listGroups(userIndex, list.includes(needed) ? list : list.with(-1, needed));
  }

  private nlosScale(userIndex: number): number {
    const { nlos, commonDb } = this.scales[userIndex];
    return nlos * fromDb(commonDb * this.kernel.rows.commonShadow[userIndex]);
  }

  received(power: Float64Array, pilot: Int32Array): Float64Array {
    const { nlos, los } = this;
    const groups = this.groups.count;
    const losPower = new Float64Array(groups);
    const nlosPower = new Float64Array(groups);
    for (let userIndex = 0; userIndex < pilot.length; userIndex++) {
      if (pilot[userIndex] < 0) continue;
      losPower[this.home[userIndex]] += power[userIndex] * this.scales[userIndex].los;
      nlosPower[this.home[userIndex]] += power[userIndex] * this.nlosScale(userIndex);
    }
    const byGroup = new Float64Array(groups);
    for (let home = 0; home < groups; home++) {
      addScaled(byGroup, nlos, home * groups, nlosPower[home]);
      if (los) addScaled(byGroup, los, home * groups, losPower[home]);
    }
    const { columnOf } = this.setup.columns;
    return new Float64Array(columnOf.length).map((_, cell) => byGroup[groupOf(columnOf[cell])]);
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
    const [nlos, los] = [byHome(this.nlos), byHome(this.los)];
    return Float64Array.from(
      this.home,
      (home, userIndex) => nlos[home] * this.nlosScale(userIndex) + los[home] * this.scales[userIndex].los,
    );
  }
}

function addScaled(sum: Float64Array, values: Float32Array, from: number, scale: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += values[from + i] * scale;
}
