/** Table columns of sparklines, all rows on one scale. */
import { spark } from '../drawing/chart.js';
import { clamp, rangeOf, roundRange, type Range } from '../drawing/range.js';
import type { Column } from '../drawing/table.js';
import { plainNumber, type Span } from '../drawing/text.js';
import type { Tone } from '../drawing/theme.js';
import type { Scene } from '../scene.js';

interface History<Row> {
  readonly title: string;
  readonly rank: number;
  /** The scale spans at least this. */
  readonly leastSpan: number;
  readonly fromZero?: boolean;
  /** One for each recent tick. */
  readonly valuesOf: (row: Row) => readonly number[];
  readonly toneOf: (value: number) => Tone;
}

/** The means of `count` equal parts of the time axis; NaN for a part with no value. */
function binned(
  timesS: readonly number[],
  values: readonly number[],
  [fromS, toS]: Range,
  count: number,
): number[] {
  const [totals, counts] = [new Float64Array(count), new Float64Array(count)];
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    const bin = clamp(Math.floor(((timesS[i] - fromS) / (toS - fromS)) * count), 0, count - 1);
    totals[bin] += value;
    counts[bin]++;
  });
  return Array.from(totals, (total, bin) => total / counts[bin]);
}

export function historyColumn<Row>(
  { recent, rangeS }: Scene,
  { title, rank, leastSpan, fromZero, valuesOf, toneOf }: History<Row>,
): Column<Row> {
  return {
    title,
    width: 7,
    mostWidth: 30,
    left: true,
    rank,
    showAll(rows, width) {
      const lists = rows.map((row) => binned(recent.timesS, valuesOf(row), rangeS, width));
      const range = roundRange(rangeOf([...lists, fromZero ? [0] : []]), leastSpan);
      const lines = lists.map((values) => values.map((value): Span => [spark(value, range), toneOf(value)]));
      return { unit: range.map(plainNumber).join('..'), lines };
    },
  };
}
