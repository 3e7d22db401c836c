import { squaredDistanceM2, type Torus } from '../../geometry/torus.js';
import { GROUP_SIZE, groupOf } from './gain-table.js';
import type { KernelSetup } from './kernel.js';

const SQUARES_ACROSS = 64;

/** Where each group of four cells is, and which groups are nearest to it. */
export class CellGroups {
  readonly count: number;
  /** How many groups a list has. */
  readonly listed: number;
  /** The root mean square distance from a cell's mast to the middle of its group. */
  readonly spreadM: number;
  /** For each group, its nearest groups, nearest first. Of two that are as near, the lower number goes first. */
  readonly lists: Int32Array[] = [];
  private readonly xM: Float64Array;
  private readonly yM: Float64Array;
  private readonly torus: Torus | null;
  /** By square of the map: the group last found there, from which the next search starts. It only saves time. */
  private readonly lastFound = new Map<number, number>();
  private readonly squareM: number;

  constructor({ mastXM, mastYM, columns, width, torus }: KernelSetup) {
    const cells = columns.cellOf.length;
    const count = (this.count = columns.count / GROUP_SIZE);
    this.listed = width / GROUP_SIZE;
    this.torus = torus;
    this.xM = new Float64Array(count);
    this.yM = new Float64Array(count);
    for (let column = 0; column < cells; column++) {
      // Masts are averaged as offsets from the group's first, since a group may straddle the wrap.
      const group = groupOf(column);
      const first = group * GROUP_SIZE;
      const offset = { xM: mastXM[column] - mastXM[first], yM: mastYM[column] - mastYM[first] };
      torus?.reduce(offset);
      const members = Math.min(GROUP_SIZE, cells - first);
      this.xM[group] += (mastXM[first] + offset.xM) / members;
      this.yM[group] += (mastYM[first] + offset.yM) / members;
    }
    this.squareM = Math.max(1, ...this.xM.map(Math.abs), ...this.yM.map(Math.abs)) / (SQUARES_ACROSS / 2);
    const squareOf = (column: number): number =>
      this.distanceM2(groupOf(column), mastXM[column], mastYM[column]);
    this.spreadM = Math.sqrt(columns.cellOf.reduce((sum, _, column) => sum + squareOf(column), 0) / cells);
  }

  /** Call this first. `visit` sees each group with its squared distances to all, once its list is made. */
  makeLists(visit: (group: number, squaresM2: Float64Array, list: Int32Array) => void): void {
    const squaresM2 = new Float64Array(this.count);
    for (let group = 0; group < this.count; group++) {
      this.lists.push(this.listAround(group, squaresM2));
      visit(group, squaresM2, this.lists[group]);
    }
  }

  /** It leaves the squared distance to every group in `squaresM2`. */
  private listAround(around: number, squaresM2: Float64Array): Int32Array {
    const list = new Int32Array(this.listed);
    for (let group = 0; group < this.count; group++) {
      const squareM2 = (squaresM2[group] = this.distanceM2(group, this.xM[around], this.yM[around]));
      // This is an insertion sort, in which what moves past the end is dropped.
      let rank = Math.min(group, list.length);
      for (; rank > 0 && squaresM2[list[rank - 1]] > squareM2; rank--)
        if (rank < list.length) list[rank] = list[rank - 1];
      if (rank < list.length) list[rank] = group;
    }
    return list;
  }

  private distanceM2(group: number, xM: number, yM: number): number {
    return squaredDistanceM2(this.torus, this.xM[group] - xM, this.yM[group] - yM);
  }

  /** The nearest to a point of the first `candidates` groups on the list of `around`. */
  nearestListed(around: number, candidates: number, xM: number, yM: number): number {
    const list = this.lists[around];
    let nearest = around;
    let leastM2 = Infinity;
    for (let rank = 0; rank < candidates; rank++) {
      const squareM2 = this.distanceM2(list[rank], xM, yM);
      if (squareM2 >= leastM2) continue;
      leastM2 = squareM2;
      nearest = list[rank];
    }
    return nearest;
  }

  /** The nearest to a point of all groups. Of two that are as near, it is the one with the lower number. */
  nearest(xM: number, yM: number): number {
    const { listed } = this;
    const square = Math.floor(xM / this.squareM) * SQUARES_ACROSS + Math.floor(yM / this.squareM);
    let near = this.lastFound.get(square) ?? 0;
    for (;;) {
      const next = this.nearestListed(near, listed, xM, yM);
      if (!(this.distanceM2(next, xM, yM) < this.distanceM2(near, xM, yM))) break;
      near = next;
    }
    this.lastFound.set(square, near);
    // By the triangle inequality, a group that is as near lies within twice that distance of this one.
    const list = this.lists[near];
    const onList =
      4.01 * this.distanceM2(near, xM, yM) < this.distanceM2(list[listed - 1], this.xM[near], this.yM[near]);
    let nearest = near;
    let leastM2 = Infinity;
    for (let rank = 0; rank < (onList ? listed : this.count); rank++) {
      const group = onList ? list[rank] : rank;
      const squareM2 = this.distanceM2(group, xM, yM);
      if (squareM2 > leastM2 || (squareM2 === leastM2 && group > nearest)) continue;
      leastM2 = squareM2;
      nearest = group;
    }
    return nearest;
  }
}
