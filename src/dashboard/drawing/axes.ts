/** A chart's axes. Every tick is a round number, and stands where its value is drawn. */
import type { Canvas } from './canvas.js';
import { roundStep, type Range } from './range.js';
import { plainNumber } from './text.js';

const LEAST_TICKS = 3;

/** The middle of row r, counted upward, stands for (`firstRow` + r) × `perRow`. */
export interface RowScale {
  readonly firstRow: number;
  readonly perRow: number;
  readonly rowsPerTick: number;
}

/** The finest scale that holds the values, and has three ticks if it has the rows for them. */
export function rowScale(values: Range, leastSpan: number, rows: number): RowScale {
  const [least, most] = values[0] > values[1] ? [0, leastSpan] : values;
  const widest = Math.max(1, Math.floor((rows - 1) / (LEAST_TICKS - 1)));
  const finestWith = (rowsPerTick: number): RowScale => {
    for (
      let step = roundStep((Math.max(most - least, leastSpan) * rowsPerTick) / rows);
      ;
      step = roundStep(1.5 * step)
    ) {
      const perRow = step / rowsPerTick;
      // A row's dots reach 3/8 of a row from its middle.
      let firstRow = Math.floor(least / perRow + 0.375);
      const ticks = Math.floor((firstRow + rows - 1) / rowsPerTick) - Math.ceil(firstRow / rowsPerTick) + 1;
      if (ticks < LEAST_TICKS) firstRow = rowsPerTick * Math.floor(firstRow / rowsPerTick);
      if (!(most / perRow > firstRow + rows - 0.625)) return { firstRow, perRow, rowsPerTick };
    }
  };
  let best = finestWith(widest);
  for (let rowsPerTick = widest - 1; rowsPerTick >= Math.max(2, rows / 7); rowsPerTick--) {
    const scale = finestWith(rowsPerTick);
    if (scale.perRow <= best.perRow) best = scale;
  }
  return best;
}

interface Tick {
  readonly column: number;
  readonly start: number;
  readonly text: string;
}

/** Tries ever finer steps, until the axis has enough ticks or their labels would touch. */
function columnTicks([least, most]: Range, columns: number): Tick[] {
  let best: Tick[] = [];
  for (let step = roundStep((most - least) / Math.max(1, columns / 7)), tries = 0; tries < 3; tries++) {
    const first = Math.ceil(least / step - 1e-9);
    const ticks = Array.from({ length: Math.floor(most / step + 1e-9) - first + 1 }, (_, i): Tick => {
      const column = Math.round((((first + i) * step - least) / (most - least)) * (2 * columns - 1)) >> 1;
      const text = plainNumber((first + i) * step);
      return { column, text, start: Math.max(0, column - (text.length >> 1)) };
    });
    if (ticks.some(({ start }, i) => i > 0 && start <= ticks[i - 1].start + ticks[i - 1].text.length)) break;
    if ((best = ticks).length >= LEAST_TICKS) break;
    step = roundStep(step / 2.6);
  }
  return best;
}

export interface Axes {
  readonly xRange: Range;
  readonly xUnit: string;
  /** Where its labels are too long, a time axis counts back from its end. */
  readonly mayCountBack?: boolean;
  readonly yValues: Range;
  readonly leastSpan: number;
  /** A bar chart sets this, so that the horizontal axis itself is the bottom row of the scale. */
  readonly fromAxis?: boolean;
  /** The columns of the plot, given the most that it could have. */
  readonly columns: (room: number) => number;
}

/** Draws both axes, and returns the plot between them. */
export function drawAxes(canvas: Canvas, axes: Axes): { plot: Canvas; scale: RowScale } {
  const { xRange, xUnit, yValues, leastSpan, fromAxis } = axes;
  const rows = canvas.height - (canvas.height >= 9 ? 2 : 1);
  const scaleRows = fromAxis ? rows + 1 : rows;
  const scale = rowScale(yValues, leastSpan, scaleRows);
  const labels = Array.from({ length: scaleRows }, (_, row) =>
    (scale.firstRow + row) % scale.rowsPerTick === 0
      ? plainNumber((scale.firstRow + row) * scale.perRow)
      : '',
  );
  const left = Math.max(3, ...labels.map((text) => text.length));
  const plot = canvas.part(left + 1, 0, axes.columns(canvas.width - left - 1), rows);
  labels.forEach((text, row) =>
    canvas.writeRight(left + 1, scaleRows - 1 - row, [text, [text ? '┤' : '│', 'line']], 'muted'),
  );
  canvas.write(left, rows, [`└${'─'.repeat(plot.width)}`], 'line');

  const spanned = xRange[1] - xRange[0];
  let ticks = columnTicks(xRange, plot.width);
  if (axes.mayCountBack && xRange[0] > 0 && ticks.length < LEAST_TICKS)
    ticks = columnTicks([-spanned, 0], plot.width);
  let end = left + plot.width + 1;
  for (const { column, start, text } of ticks) {
    canvas.put(left + 1 + column, rows, '┬', 'line');
    end = Math.max(end, canvas.write(left + 1 + start, canvas.height - 1, [text], 'muted'));
  }
  canvas.write(end + 1, canvas.height - 1, [xUnit], 'muted');
  return { plot, scale };
}
