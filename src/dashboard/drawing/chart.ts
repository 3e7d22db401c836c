import { drawAxes } from './axes.js';
import type { Canvas } from './canvas.js';
import { Dots } from './dots.js';
import { clamp, rangeOf, type Range } from './range.js';
import { widthOf, type Line } from './text.js';
import type { Tone } from './theme.js';

const LEVELS = '▁▂▃▄▅▆▇█';

export interface Series {
  /** The name is written at the end of the line, so that series can be told apart without colours. */
  readonly name: string;
  readonly tone: Tone;
  /** NaN leaves a gap. */
  readonly values: readonly number[];
  /** Only its points are drawn, without lines between them. */
  readonly dotted?: boolean;
}

/** A vertical rule. */
export interface Mark {
  readonly x: number;
  readonly glyph: string;
  readonly tone: Tone;
  /** A label for the top of the rule. */
  readonly head?: string;
}

export interface LineChart {
  /** The x of each value, in rising order. */
  readonly xs: readonly number[];
  readonly xRange: Range;
  readonly xUnit: string;
  readonly series: readonly Series[];
  readonly format: (value: number) => string;
  /** The vertical axis spans at least this. */
  readonly leastSpan: number;
  readonly fromZero?: boolean;
  readonly marks: readonly Mark[];
}

/** Each name goes on the row where its line ends, or the nearest that keeps them apart and in order. */
function nameLines(margin: Canvas, ends: readonly { readonly y: number; readonly line: Line }[]): void {
  const ordered = ends.toSorted((a, b) => a.y - b.y);
  let free = 0;
  ordered.forEach(({ y, line }, i) => {
    const row = Math.max(free, Math.min(Math.round(y) >> 2, margin.height - (ordered.length - i)));
    margin.write(0, row, line);
    free = row + 1;
  });
}

export function lineChart(canvas: Canvas, chart: LineChart): void {
  const { xs, xRange, xUnit, series, format, leastSpan, marks } = chart;
  if (canvas.height < 2 || canvas.width < 12) return;
  const nameWidth = Math.max(...series.map(({ name }) => widthOf([name])));
  const withValues = canvas.width >= nameWidth + 28;
  const margin = Math.max(4, nameWidth + 1 + (withValues ? 6 : 0));
  const { plot, scale } = drawAxes(canvas, {
    xRange,
    xUnit,
    mayCountBack: true,
    yValues: rangeOf([...series.map(({ values }) => values), chart.fromZero ? [0] : []]),
    leastSpan,
    columns: (room) => room - margin,
  });
  const dots = new Dots(plot);
  const xOf = (x: number): number =>
    Math.round(((x - xRange[0]) / (xRange[1] - xRange[0])) * (dots.width - 1));
  const yOf = (value: number): number => dots.height - 2.5 - 4 * (value / scale.perRow - scale.firstRow);
  for (const { x, glyph, tone } of marks)
    for (let y = 0; y < plot.height; y++) plot.put(xOf(x) >> 1, y, glyph, tone);
  const ends = series.map(({ name, tone, values, dotted }) => {
    // One point to a column of dots: the mean of the values that fall in it.
    let from: readonly [number, number] | null = null;
    for (let i = 0, total = 0, count = 0; i < values.length; i++) {
      const x = xOf(xs[i]);
      if (!Number.isNaN(values[i])) [total, count] = [total + values[i], count + 1];
      if (i + 1 < values.length && xOf(xs[i + 1]) === x) continue;
      const to: readonly [number, number] | null = count > 0 ? [x, Math.round(yOf(total / count))] : null;
      if (to) dots.line(...(dotted ? to : (from ?? to)), ...to, tone);
      [from, total, count] = [to, 0, 0];
    }
    const last = values[values.length - 1];
    const line: Line = [[name.padEnd(nameWidth), tone], withValues ? format(last).padStart(6) : ''];
    return { y: Number.isNaN(last) ? dots.height : yOf(last), line };
  });
  for (const { x, head, tone } of marks) if (head) plot.write(xOf(x) >> 1, 0, [head], tone);
  nameLines(canvas.part(canvas.width - margin + 1, 0, margin, Math.max(plot.height, series.length)), ends);
}

export interface BarChart {
  readonly xRange: Range;
  readonly xUnit: string;
  /** Gives the heights of `count` bars of equal width. */
  readonly bars: (count: number) => readonly number[];
  /** Gives the number of bars that suits this many columns. */
  readonly barsIn: (columns: number) => number;
  readonly toneAt: (x: number) => Tone;
}

export function barChart(canvas: Canvas, { xRange, xUnit, bars, barsIn, toneAt }: BarChart): void {
  if (canvas.height < 2 || canvas.width < 12) return;
  const room = canvas.width - 6 - xUnit.length;
  const heights = bars(barsIn(room));
  const barWidth = Math.max(1, Math.floor(room / heights.length));
  const { plot, scale } = drawAxes(canvas, {
    xRange,
    xUnit,
    yValues: rangeOf([heights, [0]]),
    leastSpan: 10,
    fromAxis: true,
    columns: () => barWidth * heights.length,
  });
  for (let x = 0; x < plot.width; x++) {
    const bar = Math.floor(x / barWidth);
    const tone = toneAt(xRange[0] + ((bar + 0.5) / heights.length) * (xRange[1] - xRange[0]));
    // Every bar above zero is visible, since the tails of a distribution matter most.
    let eighths = heights[bar] > 0 ? Math.max(1, Math.round(8 * (heights[bar] / scale.perRow - 0.5))) : 0;
    for (let y = plot.height - 1; eighths > 0; y--, eighths -= 8)
      plot.put(x, y, LEVELS[Math.min(8, eighths) - 1], tone);
  }
}

/** The glyph of a sparkline for one value; a space for none. */
export function spark(value: number, [least, most]: Range): string {
  if (Number.isNaN(value)) return ' ';
  // The full block is left out, so that the rows of a table do not run together.
  return LEVELS[clamp(Math.round((6 * (value - least)) / (most - least || 1)), 0, 6)];
}

/** A level bar that fills this share of `width`. */
export function bar(share: number, width: number): string {
  const halves = Math.round(2 * Math.max(0, width) * clamp(share || 0, 0, 1));
  return '━'.repeat(halves >> 1) + (halves & 1 ? '─' : '');
}
