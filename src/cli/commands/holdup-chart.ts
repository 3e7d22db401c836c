import { fixed } from '../../core/text.js';
import { interpolated } from '../../study/holdup/half-life.js';
import type { Holdup } from '../../study/holdup/holdup.js';
import { roughly, roundNumber } from '../../study/holdup/rounding.js';

const USUAL_ROWS = 13;
const COLUMNS = 61;
const TICK_COLUMNS = 12;
const MARGIN = 8;

/** Labels centred under the ticks, and then the name of the axis. */
function axisLabels(values: readonly number[], name: string): string {
  let line = '';
  for (let column = 0; column < COLUMNS; column += TICK_COLUMNS) {
    const label = roughly(interpolated(values, (column * (values.length - 1)) / (COLUMNS - 1)));
    line = line.padEnd(MARGIN + 2 + column - Math.floor(label.length / 2)) + label;
  }
  return `${line} ${name}`;
}

/** The curve with its band, in under 80 columns. Needs a curve. */
export function chartLines({ curve, half_life_s: halfLifeS }: Holdup): string[] {
  const means = curve.map((point) => point.advantage);
  const lows = curve.map((point) => point.low ?? point.advantage);
  const highs = curve.map((point) => point.high ?? point.advantage);
  const [bottom, top] = [Math.min(0, ...lows), Math.max(0, ...highs)];
  if (top === bottom) return [`${' '.repeat(MARGIN)}0 throughout`];
  const perRow = roundNumber((top - bottom) / USUAL_ROWS);
  // Counted from zero, so that zero is a row.
  const rowOf = (value: number): number => Math.round(value / perRow);
  const halfColumn = halfLifeS === null ? -1 : Math.round((halfLifeS / curve.at(-1)!.time_s) * (COLUMNS - 1));
  const halfRow = rowOf(means[0] / 2);

  const glyph = (row: number, column: number): string => {
    const rowIn = (values: number[]): number =>
      rowOf(interpolated(values, (column * (curve.length - 1)) / (COLUMNS - 1)));
    if (row === rowIn(means)) return '●';
    if (row >= rowIn(lows) && row <= rowIn(highs)) return '░';
    if (row === halfRow && column <= halfColumn) return '┄';
    if (column === halfColumn && row < halfRow && row >= 0) return '┊';
    return row === 0 ? '·' : ' ';
  };
  const digits = Math.min(6, Math.max(0, Math.ceil(-Math.log10(2.001 * perRow))));
  const columns = [...Array(COLUMNS).keys()];
  const lines: string[] = [];
  for (let row = rowOf(top); row >= rowOf(bottom); row--) {
    const label = row % 2 === 0 ? `${fixed(row * perRow, digits)} ┤` : '│';
    lines.push((label.padStart(MARGIN + 2) + columns.map((column) => glyph(row, column)).join('')).trimEnd());
  }
  const ticks = columns.map((column) => (column % TICK_COLUMNS === 0 ? '┬' : '─')).join('');
  const timesS = curve.map((point) => point.time_s);
  const distancesM = curve.map((point) => point.distance_m);
  return [
    ...lines,
    `${' '.repeat(MARGIN + 1)}└${ticks}`,
    axisLabels(timesS, 's'),
    ...(distancesM.at(-1)! > 0 ? [axisLabels(distancesM, 'm')] : []),
  ];
}
