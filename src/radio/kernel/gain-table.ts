/**
 * How gains lie in memory, which only this folder knows. Each user index has a row of links, and each cell a column.
 * SIMD works on four columns at once, so four cells that are near one another form a group, and a row lists whole
 * groups: all of them, or the nearby ones.
 */
import type { Floats, GainRow } from '../gains.js';

export const GROUP_SIZE = 4;

export function wholeGroups(count: number): number {
  return GROUP_SIZE * Math.ceil(count / GROUP_SIZE);
}

export function groupOf(column: number): number {
  return column >> 2;
}

export interface Columns {
  /** A multiple of four. The columns after the last cell only pad its group. */
  readonly count: number;
  /** By cell. */
  readonly columnOf: Int32Array;
  /** By column, without the padding. */
  readonly cellOf: Int32Array;
}

/** Columns for the cells in this order. */
export function columnsInOrder(cells: readonly number[]): Columns {
  const columnOf = new Int32Array(cells.length);
  cells.forEach((cell, column) => (columnOf[cell] = column));
  return { count: wholeGroups(cells.length), columnOf, cellOf: Int32Array.from(cells) };
}

export class GainTable {
  private readonly rows: (GainRow | null)[];

  /**
   * Link number userIndex × width + k is a user's k-th. `gain` has β by link, and 0 at a padding column. `groupColumn`
   * has the first column of each four links. Every row starts with the first groups.
   */
  constructor(
    readonly columns: Columns,
    readonly width: number,
    readonly gain: Floats,
    readonly groupColumn: Int32Array = new Int32Array(gain.length / GROUP_SIZE),
  ) {
    for (let at = 0; at < groupColumn.length; at++) groupColumn[at] = (at * GROUP_SIZE) % width;
    this.rows = Array<GainRow | null>(gain.length / width).fill(null);
  }

  columnAt(link: number): number {
    return this.groupColumn[groupOf(link)] + (link % GROUP_SIZE);
  }

  /** The link between a user and a cell, or −1 if the row leaves it out. */
  linkOf(userIndex: number, cell: number): number {
    const { width, columns, groupColumn } = this;
    const column = columns.columnOf[cell];
    if (width === columns.count) return userIndex * width + column;
    const lane = column % GROUP_SIZE;
    for (let link = userIndex * width; link < (userIndex + 1) * width; link += GROUP_SIZE) {
      if (groupColumn[groupOf(link)] === column - lane) return link + lane;
    }
    return -1;
  }

  gainTo(userIndex: number, cell: number): number {
    const link = this.linkOf(userIndex, cell);
    return link < 0 ? 0 : this.gain[link];
  }

  row(userIndex: number): GainRow {
    return (this.rows[userIndex] ??= this.newRow(userIndex));
  }

  private newRow(userIndex: number): GainRow {
    const { columns, width } = this;
    const first = userIndex * width;
    let cells = columns.cellOf;
    if (width < columns.count) {
      const padding = Math.max(0, this.columnAt(first + width - 1) + 1 - cells.length);
      cells = new Int32Array(width - padding);
      for (let k = 0; k < cells.length; k++) cells[k] = columns.cellOf[this.columnAt(first + k)];
    }
    return { cells, gains: this.gain.subarray(first, first + cells.length) };
  }

  /** Makes a row list these groups. The padded group goes last, so that `row` can cut it short. */
  listGroups(userIndex: number, groups: Int32Array): void {
    const padded = groupOf(this.columns.count - 1);
    let at = groupOf(userIndex * this.width);
    const list = (group: number): void => {
      const column = group * GROUP_SIZE;
      if (this.groupColumn[at] !== column) this.rows[userIndex] = null;
      this.groupColumn[at++] = column;
    };
    for (const group of groups) if (group !== padded) list(group);
    if (at < groupOf((userIndex + 1) * this.width)) list(padded);
  }
}
