/** The panels that show the run's own scheme (A) beside the compared one (B). */
import { fixed } from '../../core/text.js';
import type { Reading, Recent } from '../../metrics/recent.js';
import type { TickStats } from '../../metrics/tick-stats.js';
import type { Canvas } from '../drawing/canvas.js';
import { table, type Column } from '../drawing/table.js';
import { label, signed } from '../drawing/text.js';
import type { Panel, Scene } from '../scene.js';
import { cellSe, CHURN_PLOT, plot, RATE_SPAN_S, SE_PLOT, SINR_PLOT } from './charts.js';
import { networkMap } from './map.js';

type Pair = readonly [Recent, Recent];

const users: Reading = (stats) => stats.users;
const allChanges: Reading = ({ changes }) => changes.reassignment + changes.handover + changes.admission;

function leastDb({ cellLeastDb }: TickStats): number {
  const occupied = cellLeastDb.filter((value) => !Number.isNaN(value));
  return occupied.reduce((total, value) => total + value, 0) / occupied.length;
}

type Row = readonly [name: string, unit: string, digits: number, of: (recent: Recent) => number];

const MEASURES: readonly Row[] = [
  ['Cell SE', 'bit/s/Hz', 2, (recent) => recent.mean(cellSe(recent))],
  ['SINR, median', 'dB', 1, (recent) => recent.mean(({ p50Db }) => p50Db)],
  ['SINR, 5th percentile', 'dB', 1, (recent) => recent.mean(({ p5Db }) => p5Db)],
  ["A cell's least SINR", 'dB', 1, (recent) => recent.mean(leastDb)],
  ['Reassignments', '/user/s', 3, (recent) => recent.rate(({ changes }) => changes.reassignment, users)],
  ['All pilot changes', '/user/s', 3, (recent) => recent.rate(allChanges, users)],
  ['Backhaul per cell', 'kbit/s', 1, (recent) => recent.backhaulBitsPerCellS() / 1000],
];

function paired(paint: (canvas: Canvas, scene: Scene, pair: Pair) => void): Panel {
  return (canvas, scene) => {
    const { otherScheme, otherProgress } = scene.playback;
    if (scene.other) paint(canvas, scene, [scene.recent, scene.other]);
    else canvas.box(`B: ${otherScheme}`).remark(`catching up, ${Math.floor(100 * otherProgress)}%`);
  };
}

export const comparisonTable = paired((canvas, { playback, recent, scheme }, pair) => {
  const names = [`A: ${label(scheme)}`, `B: ${playback.otherScheme}`];
  const sides = names.map((title, side): Column<Row> => ({
    title,
    width: Math.max(9, title.length),
    rank: 1,
    show: ([, , digits, of]) => [fixed(of(pair[side]), digits)],
  }));
  table(canvas, {
    title: 'Side by side',
    details: [`means since ${recent.timesS[0]} s`, 'the same users on the same paths'],
    columns: [
      { title: '', width: 12, mostWidth: 22, left: true, rank: 0, show: ([name]) => [name] },
      ...sides,
      {
        title: 'B - A',
        width: 7,
        rank: 2,
        show: ([, , digits, of]) => [[signed(of(pair[1]) - of(pair[0]), digits), 'strong']],
      },
      { title: '', width: 8, left: true, rank: 3, show: ([, unit]) => [[unit, 'muted']] },
    ],
    rows: MEASURES,
    selected: -1,
  });
});

function pairedChart(kind: typeof SE_PLOT, valuesOf: (recent: Recent) => number[]): Panel {
  return paired((canvas, scene, [ours, theirs]) =>
    plot(canvas, scene, kind, [
      { name: 'A', tone: 'best', values: valuesOf(ours) },
      { name: 'B', tone: 'fair', values: valuesOf(theirs) },
    ]),
  );
}

export const seComparison = pairedChart(SE_PLOT, (recent) => recent.stats.map(cellSe(recent)));
export const edgeComparison = pairedChart({ ...SINR_PLOT, title: 'SINR p5', details: ['dB'] }, ({ stats }) =>
  stats.map(({ p5Db }) => p5Db),
);
export const churnComparison = pairedChart(CHURN_PLOT, (recent) =>
  recent.trailingRates(allChanges, RATE_SPAN_S),
);

export const ownMap: Panel = (canvas, scene) =>
  networkMap(canvas, scene, scene.recent, `A: ${label(scene.scheme)}`);
export const otherMap = paired((canvas, scene, [, theirs]) =>
  networkMap(canvas, scene, theirs, `B: ${scene.playback.otherScheme}`),
);
