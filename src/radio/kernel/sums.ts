import type { PilotAllocation } from '../allocation.js';
import type { Gains, PilotSums } from '../gains.js';
import { columnsInOrder, GainTable, type Columns } from './gain-table.js';

/** Pilot sums as both kernels store them: by pilot × columns + column. */
export abstract class ColumnSums {
  protected readonly columnOf: Int32Array;
  protected readonly columnCount: number;

  constructor(
    columns: Columns,
    protected readonly totalSums: Float64Array,
    protected readonly squareSums: Float64Array,
  ) {
    this.columnOf = columns.columnOf;
    this.columnCount = columns.count;
  }

  total(cell: number, pilot: number): number {
    return this.totalSums[pilot * this.columnCount + this.columnOf[cell]];
  }

  squares(cell: number, pilot: number): number {
    return this.squareSums[pilot * this.columnCount + this.columnOf[cell]];
  }

  addToTotals(pilot: number, share: number, power: Float64Array): void {
    const { totalSums, columnOf, columnCount } = this;
    for (let cell = 0; cell < power.length; cell++)
      totalSums[pilot * columnCount + columnOf[cell]] += share * power[cell];
  }
}

export class PlainSums extends ColumnSums implements PilotSums {
  constructor(
    private readonly table: GainTable,
    pilots: number,
  ) {
    const count = pilots * table.columns.count;
    super(table.columns, new Float64Array(count), new Float64Array(count));
  }

  move(userIndex: number, from: number, to: number, cell: number, power: number, weight: number): void {
    if (from >= 0) this.move(userIndex, -1, from, cell, -power, -weight);
    const { table, columnCount } = this;
    for (let link = userIndex * table.width; link < (userIndex + 1) * table.width; link++) {
      const column = table.columnAt(link);
      if (column === this.columnOf[cell]) continue;
      const g = power * table.gain[link];
      this.totalSums[to * columnCount + column] += g;
      this.squareSums[to * columnCount + column] += weight * g * g;
    }
  }

  rebuild({ cell, pilot, power }: PilotAllocation, weight: Float64Array, own: Float64Array): void {
    this.totalSums.fill(0);
    this.squareSums.fill(0);
    pilot.forEach((held, userIndex) => {
      if (held < 0) return;
      own[userIndex] = power[userIndex] * this.table.gainTo(userIndex, cell[userIndex]);
      this.move(userIndex, -1, held, cell[userIndex], power[userIndex], weight[userIndex]);
    });
  }
}

/** Gains that are given as numbers, β[cell][user], and never change. */
export function fixedGains(gain: readonly ArrayLike<number>[], users: number): Gains {
  const columns = columnsInOrder([...gain.keys()]);
  const table = new GainTable(columns, columns.count, new Float64Array(users * columns.count));
  for (let user = 0; user < users; user++)
    gain.forEach((byUser, cell) => (table.gain[table.linkOf(user, cell)] = byUser[user]));
  return {
    longestRow: gain.length,
    distant: null,
    row: (user) => table.row(user),
    gainTo: (user, cell) => table.gainTo(user, cell),
    newSums: (pilots) => new PlainSums(table, pilots),
  };
}
