/** Charts of the whole network. */
import { fixed } from '../../core/text.js';
import { secondsOf } from '../../core/units.js';
import type { ChurnCause } from '../../metrics/churn.js';
import type { Reading, Recent } from '../../metrics/recent.js';
import type { Canvas } from '../drawing/canvas.js';
import { barChart, lineChart, type Mark, type Series } from '../drawing/chart.js';
import { rangeOf } from '../drawing/range.js';
import type { Line } from '../drawing/text.js';
import type { Scene } from '../scene.js';
import { levelOf } from './levels.js';

/** Rates in a chart are averaged over this long. */
export const RATE_SPAN_S = 2;
const DISTRIBUTION_SPAN_S = 5;

interface Plot {
  readonly title: string;
  readonly details: readonly string[];
  readonly digits: number;
  readonly leastSpan: number;
  readonly fromZero?: boolean;
  readonly marks?: readonly Mark[];
  /** A legend for the marks. */
  readonly key?: Line;
}

export const CHANGE_KEY: Line = [['▼', 'accent'], ' change'];

export function changeMark(x: number): Mark {
  return { x, glyph: '│', tone: 'accent', head: '▼' };
}

export const SINR_PLOT: Plot = { title: 'SINR', details: ['dB', 'percentiles'], digits: 1, leastSpan: 5 };
export const SE_PLOT: Plot = { title: 'Cell SE', details: ['bit/s/Hz', 'mean'], digits: 2, leastSpan: 1 };
export const CHURN_PLOT: Plot = {
  title: 'Churn',
  details: ['/user/s'],
  digits: 2,
  leastSpan: 0.2,
  fromZero: true,
};

/** A history, with a mark at each change of the run's settings. */
export function plot(
  canvas: Canvas,
  { header, recent, rangeS }: Scene,
  { title, details, digits, marks = [], key = [], ...scale }: Plot,
  series: readonly Series[],
): void {
  const changes = recent
    .latest(Infinity, ({ type }) => type === 'control')
    .map(({ block }) => changeMark(secondsOf(header, block)));
  lineChart(
    canvas.box(
      title,
      details,
      changes.length > 0 ? [...key, key.length > 0 ? '  ' : '', ...CHANGE_KEY] : key,
    ),
    {
      xs: recent.timesS,
      xRange: rangeS,
      xUnit: 's',
      series,
      format: (value) => fixed(value, digits),
      marks: [...marks, ...changes.filter(({ x }) => x >= rangeS[0])],
      ...scale,
    },
  );
}

export function cellSe({ now }: Recent): Reading {
  return (stats) => stats.totalSe / now.cellUsers.length;
}

export function sinrChart(canvas: Canvas, scene: Scene): void {
  const { stats } = scene.recent;
  plot(canvas, scene, SINR_PLOT, [
    { name: 'p95', tone: 'good', values: stats.map(({ p95Db }) => p95Db) },
    { name: 'p50', tone: 'best', values: stats.map(({ p50Db }) => p50Db) },
    { name: 'p5', tone: 'poor', values: stats.map(({ p5Db }) => p5Db) },
  ]);
}

export function seChart(canvas: Canvas, scene: Scene): void {
  plot(canvas, scene, SE_PLOT, [
    { name: 'SE', tone: 'best', values: scene.recent.stats.map(cellSe(scene.recent)) },
  ]);
}

export function churnChart(canvas: Canvas, scene: Scene): void {
  const rates = (cause: ChurnCause): number[] =>
    scene.recent.trailingRates(({ changes }) => changes[cause], RATE_SPAN_S);
  const wide = canvas.width >= 38;
  plot(canvas, scene, { ...CHURN_PLOT, details: [...CHURN_PLOT.details, 'by cause'] }, [
    { name: wide ? 'admission' : 'adm', tone: 'fair', values: rates('admission') },
    { name: wide ? 'handover' : 'h/o', tone: 'teal', values: rates('handover') },
    { name: wide ? 're-run' : 'run', tone: 'churn', values: rates('reassignment') },
  ]);
}

/** Bars are whole columns wide, so the finest bins that fit may leave half of the room empty. */
function binWidthDb(spanDb: number, columns: number): number {
  const fitting = [1, 2, 2.5, 5, 10].filter((binDb) => spanDb / binDb <= columns);
  const filling = fitting.find((binDb) => columns % Math.round(spanDb / binDb) <= columns / 4);
  return filling ?? fitting[0] ?? spanDb / columns;
}

export function distributionChart(canvas: Canvas, { recent }: Scene): void {
  const [lowDb, highDb] = rangeOf(recent.stats.map(({ p5Db, p95Db }) => [p5Db, p95Db]));
  const inside = canvas.box('SINR distribution', ['% of users', `last ${DISTRIBUTION_SPAN_S} s`]);
  if (lowDb > highDb) return inside.remark('nobody holds a pilot');
  const [leastDb, mostDb] = [10 * Math.floor(lowDb / 10 - 0.5), 10 * Math.ceil(highDb / 10 + 0.5)];
  const spanDb = mostDb - leastDb;
  barChart(inside, {
    xRange: [leastDb, mostDb],
    xUnit: 'dB',
    barsIn: (columns) => spanDb / binWidthDb(spanDb, columns),
    bars: (count) =>
      recent
        .sinrShares(leastDb, spanDb / count, Math.round(count), DISTRIBUTION_SPAN_S)
        .map((share) => 100 * share),
    toneAt: (sinrDb) => levelOf(sinrDb).tone,
  });
}
