import { fixed } from '../../core/text.js';
import { toSeconds } from '../../core/units.js';
import type { Canvas } from '../drawing/canvas.js';
import { table, type Column } from '../drawing/table.js';
import { plainNumber, signed, type Line } from '../drawing/text.js';
import type { Scene } from '../scene.js';
import type { CellOrder } from '../view.js';
import { historyColumn } from './histories.js';
import { levelOf, sinrSpan } from './levels.js';

/** Such as 12+1: those who hold a pilot, and those who wait. */
function loadLine({ recent, header }: Scene, cell: number): Line {
  const users = recent.now.cellUsers[cell];
  const waiting = Math.max(0, users - header.pilotsPerCell);
  return [String(users - waiting), waiting > 0 ? [`+${waiting}`, 'alert'] : ''];
}

function columnsOf(scene: Scene): Column<number>[] {
  const { view, recent, header } = scene;
  const frameS = toSeconds(header.frameBlocks, header.blockMs);
  const marked = view.order === 'cell' && !view.descending ? null : view.order;
  const sortable = (
    order: CellOrder,
    title: string,
    unit: string,
    width: number,
    rank: number,
    show: (value: number, cell: number) => Line,
  ): Column<number> => ({
    title,
    unit,
    width: Math.max(width, marked === order ? title.length + 1 : 0),
    // The column that is sorted by always shows.
    rank: view.order === order ? 0 : rank,
    mark: marked === order ? (view.descending ? '↓' : '↑') : undefined,
    show: (cell) => show(scene.cellValue(order, cell), cell),
  });
  const named = header.sites.ids.some((id, cell) => id !== String(cell));
  const site: Column<number> = {
    title: 'site',
    width: 6,
    mostWidth: 12,
    left: true,
    rank: 8,
    show: (cell, width) => [[scene.siteName(cell, width) ?? '', 'muted']],
  };
  return [
    sortable('cell', 'cell', '', 4, 0, (cell) => [String(cell)]),
    ...(named ? [site] : []),
    sortable('users', 'users', '', 5, 3, (_, cell) => loadLine(scene, cell)),
    sortable('median', 'median', 'dB', 6, 7, (value) => [sinrSpan(value)]),
    sortable('least', 'least', 'dB', 5, 1, (value) => [sinrSpan(value)]),
    historyColumn(scene, {
      title: 'SINR',
      rank: 4,
      leastSpan: 10,
      valuesOf: (cell) => recent.stats.map((stats) => stats.cellLeastDb[cell]),
      toneOf: (value) => levelOf(value).tone,
    }),
    sortable('se', 'SE', '', 4, 5, (value) => [fixed(value, 1)]),
    sortable('fresh', 'fresh', 'SE', 5, 6, (value) => [signed(value, 2)]),
    sortable('churn', 'churn', '/u/s', 5, 2, (value) => [fixed(value, value < 10 ? 2 : 1)]),
    historyColumn(scene, {
      title: 'churn',
      rank: 6.5,
      leastSpan: 1,
      fromZero: true,
      // A frame without users has no rate, even if one changed pilot before it left.
      valuesOf: (cell) =>
        recent.stats.map(({ cellChanges, cellUsers }) =>
          cellUsers[cell] > 0 ? cellChanges[cell] / cellUsers[cell] / frameS : NaN,
        ),
      toneOf: () => 'churn',
    }),
  ];
}

export function cellTable(canvas: Canvas, scene: Scene): void {
  const { cells, rangeS } = scene;
  table(canvas, {
    title: 'Cells',
    details: [
      ...(scene.isSparse ? [`${scene.header.sites.ids.length - cells.length} empty ones hidden`] : []),
      `bars: last ${plainNumber(rangeS[1] - rangeS[0])} s`,
      'SE in bit/s/Hz',
      'churn per user-second',
    ],
    columns: columnsOf(scene),
    rows: cells,
    selected: cells.indexOf(scene.cell),
  });
}
