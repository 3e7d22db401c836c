/** The counterparts of the paper's Figures 2 to 5, and one for its max-min aim. */
import { csvRow } from '../core/csv.js';
import type { ResultFolder } from '../core/result-folder.js';
import { reported } from '../core/units.js';
import type { Interval } from '../study/intervals.js';
import type { CurvePoint, Curves } from '../study/paper/curves.js';
import { PAPER_SCHEMES } from '../study/paper/experiment.js';
import type { PaperSettings } from '../study/paper/settings.js';
import { wrapped } from './figure/fonts.js';
import { drawFigure } from './figure/save.js';
import { isMarked, seriesLayers, seriesStyles, type Part } from './figure/series.js';
import { STYLES } from './figure/style.js';
import type { FigureSpec } from './figure/svg.js';
import { EXACT_TICKS } from './figure/theme.js';
import type { Presentation } from './presentation.js';

interface PaperFigure {
  readonly file: string;
  readonly curve: keyof Curves;
  readonly title: string;
  /** The CSV's column for x, and the stem of those for y. */
  readonly xColumn: string;
  readonly yColumn: string;
  readonly xTitle: string;
  readonly yTitle: string;
  readonly differenceUnit: string;
}

const SUM_RATE = { yColumn: 'sum_rate', yTitle: 'Sum rate (bit/s/Hz)', differenceUnit: 'bit/s/Hz' };

const FIGURES: readonly PaperFigure[] = [
  {
    file: 'figure-2-sinr',
    curve: 'sinr',
    title: 'Distribution of the SINR',
    xColumn: 'sinr_db',
    yColumn: 'users_percent',
    xTitle: 'SINR (dB)',
    yTitle: 'Users at or below this SINR (%)',
    differenceUnit: '% of users',
  },
  {
    file: 'figure-3-antennas',
    curve: 'antennas',
    title: 'Sum rate against antennas',
    xColumn: 'antennas',
    xTitle: 'Antennas per site, M',
    ...SUM_RATE,
  },
  {
    file: 'figure-4-users',
    curve: 'users_per_cell',
    title: 'Sum rate against users',
    xColumn: 'users_per_cell',
    xTitle: 'Users per cell, K',
    ...SUM_RATE,
  },
  {
    file: 'figure-5-snr',
    curve: 'edge_snr_db',
    title: 'Sum rate against SNR',
    xColumn: 'edge_snr_db',
    xTitle: 'Cell-edge SNR (dB)',
    ...SUM_RATE,
  },
  {
    file: 'least-sinr',
    curve: 'minSinr',
    title: "Distribution of the cell's least SINR",
    xColumn: 'min_sinr_db',
    yColumn: 'drops_percent',
    xTitle: 'Least SINR in the target cell (dB)',
    yTitle: 'Drops at or below this SINR (%)',
    differenceUnit: '% of drops',
  },
];

function conditions({ curve }: PaperFigure, { network, users, radio, drops }: PaperSettings): string[] {
  const limit = curve === 'minSinr';
  const fixed = [
    `${network.cells} cells`,
    curve !== 'antennas' && (limit ? 'M → ∞' : `M = ${network.antennas}`),
    curve !== 'users_per_cell' && `K = ${users.per_cell}`,
    curve !== 'edge_snr_db' && !limit && `edge SNR ${radio.edge_snr_db} dB`,
    limit ? radio.direction : `${radio.direction} ${radio.processing.toUpperCase()}, ${radio.sinr}`,
  ];
  return [fixed.filter(Boolean).join(', '), `${drops} drops; bands are 95% intervals of paired differences`];
}

/** The values above, and below them the differences from `random`, which are often too small to see above. */
function figureSpec(
  figure: PaperFigure,
  points: readonly CurvePoint[],
  settings: PaperSettings,
  presentation: Presentation,
): FigureSpec {
  const style = STYLES[presentation.style];
  const swept = figure.yColumn === SUM_RATE.yColumn;
  const xs = [...new Set(points.map((point) => point.x))];
  const values = points.map(({ scheme, x, value, minusRandom: { mean, halfWidth } }) => ({
    scheme,
    series: presentation.label(scheme),
    marked: swept || isMarked(xs.indexOf(x), xs.length, PAPER_SCHEMES.indexOf(scheme), PAPER_SCHEMES.length),
    x,
    value: reported(value.mean),
    difference: reported(mean),
    low: reported(mean - (halfWidth ?? 0)),
    high: reported(mean + (halfWidth ?? 0)),
  }));
  const series = seriesLayers(PAPER_SCHEMES, presentation);
  const x = {
    field: 'x',
    type: 'quantitative',
    title: figure.xTitle,
    scale: {
      type: figure.curve === 'antennas' ? 'log' : 'linear',
      nice: false,
      padding: 10 * style.scale,
      ...(figure.curve === 'antennas' ? {} : { zero: false }),
    },
    axis: swept ? { values: xs, format: EXACT_TICKS, labelOverlap: 'greedy' } : { tickCount: 8 },
  } as const;
  const [upper, lower] = [0.8, 0.6].map((share) => Math.round(share * style.plot.height));
  const y = (field: string, title: string, height: number): Part => ({
    field,
    type: 'quantitative',
    title: wrapped(title, style, height + 10 * style.scale),
    axis: { minExtent: 40 * style.scale, tickCount: 5 },
  });
  const curves = (along: Part): Part[] => [
    series.line({ x, y: along }),
    { ...series.markers({ x, y: along }), transform: [{ filter: 'datum.marked' }] },
  ];
  const difference = y(
    'difference',
    `Difference from ${presentation.label('random')} (${figure.differenceUnit.replaceAll(' ', '\u00a0')})`,
    lower,
  );
  const bands = seriesStyles(PAPER_SCHEMES).map(({ color }, i) => ({
    transform: [{ filter: { field: 'scheme', equal: PAPER_SCHEMES[i] } }],
    mark: { type: 'area', opacity: 0.2, color },
    encoding: { x, y: { ...difference, field: 'low' }, y2: { field: 'high' } },
  }));
  return {
    title: { text: figure.title, subtitle: conditions(figure, settings) },
    data: { values },
    vconcat: [
      { height: upper, layer: curves(y('value', figure.yTitle, upper)) },
      { height: lower, layer: [...bands, ...curves(difference)] },
    ],
  } as unknown as FigureSpec;
}

function csvOf({ xColumn, yColumn }: PaperFigure, points: readonly CurvePoint[]): string {
  const names = [yColumn, 'minus_random', 'minus_spa'].flatMap((name) => [name, `${name}_ci95`]);
  const fields = ({ mean, halfWidth }: Interval): (number | null)[] => [
    reported(mean),
    reported(halfWidth ?? NaN),
  ];
  const rows = points.map(({ scheme, x, value, minusRandom, minusSpa }) => [
    scheme,
    x,
    ...[value, minusRandom, minusSpa].flatMap(fields),
  ]);
  return [['scheme', xColumn, ...names], ...rows].map(csvRow).join('');
}

/** Writes each figure as PDF, SVG, PNG, Vega-Lite and CSV. */
export async function savePaperFigures(
  folder: ResultFolder,
  settings: PaperSettings,
  curves: Curves,
  presentation: Presentation,
): Promise<void> {
  for (const figure of FIGURES) {
    folder.write(`${figure.file}.csv`, csvOf(figure, curves[figure.curve]));
    const spec = figureSpec(figure, curves[figure.curve], settings, presentation);
    folder.writeEach(figure.file, await drawFigure(spec, presentation.style));
  }
}
