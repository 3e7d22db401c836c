/** Each series differs in colour, dash and marker, so that a figure survives grey print and colour blindness. */
import type { Presentation } from '../presentation.js';
import { textWidth, wrapped } from './fonts.js';
import { STYLES, type Style } from './style.js';

/** A piece of a Vega-Lite specification. */
export type Part = Record<string, unknown>;

/** Strokes through points, in units of the marker's radius. */
type Marker = readonly (readonly (readonly [x: number, y: number])[])[];

interface SeriesStyle {
  readonly color: string;
  readonly dash: readonly number[];
  readonly marker: Marker;
}

/** A polygon whose corners take the radii in turn. Without `turnDeg`, the first corner points up. */
function polygon(corners: number, radii: readonly number[], turnDeg = 0): Marker {
  const corner = (i: number): [number, number] => {
    const angle = 2 * Math.PI * (i / corners + turnDeg / 360);
    return [radii[i % radii.length] * Math.sin(angle), -radii[i % radii.length] * Math.cos(angle)];
  };
  return [Array.from({ length: corners + 1 }, (_, i) => corner(i))];
}

function spokes(count: number, turnDeg = 0): Marker {
  return polygon(count, [1.2], turnDeg)[0]
    .slice(1)
    .map((end) => [[0, 0], end]);
}

const SQUARE = polygon(4, [1.2], 45);
const CIRCLE = polygon(20, [1]);
const BOW_TIE: Marker = [
  [
    [-1, -0.9],
    [1, 0.9],
    [1, -0.9],
    [-1, 0.9],
    [-1, -0.9],
  ],
];
const HOURGLASS: Marker = [BOW_TIE[0].map(([x, y]) => [y, x])];

// The colours are from Okabe and Ito's palette and from Tol's, without those that are faint on white.
const SERIES_STYLES: readonly (SeriesStyle & { readonly scheme?: string })[] = [
  { scheme: 'greedy-lap', color: '#0072b2', dash: [], marker: CIRCLE },
  { scheme: 'spa', color: '#d55e00', dash: [7, 4], marker: SQUARE },
  { scheme: 'steady', color: '#009e73', dash: [14, 4], marker: polygon(3, [1.3]) },
  { scheme: 'random', color: '#333333', dash: [2, 3], marker: spokes(4, 45) },
  { scheme: 'greedy-lap-mutual', color: '#b8508d', dash: [9, 3, 2, 3], marker: polygon(4, [1.35, 1]) },
  { scheme: 'exhaustive', color: '#c48500', dash: [4, 2], marker: polygon(3, [1.3], 180) },
  { scheme: 'keep', color: '#666666', dash: [4, 6], marker: spokes(4) },
  { scheme: 'harmonic', color: '#882255', dash: [9, 3, 2, 3, 2, 3], marker: polygon(10, [1.45, 0.6]) },
  { scheme: 'graph-colouring', color: '#332288', dash: [2, 6], marker: polygon(3, [1.3], 90) },
  { scheme: 'joint', color: '#117733', dash: [14, 3, 5, 3], marker: polygon(3, [1.3], 270) },
  { scheme: 'soft-reuse', color: '#3399cc', dash: [2, 2, 2, 7], marker: BOW_TIE },
  { scheme: 'location-aware', color: '#77771f', dash: [6, 2, 6, 7], marker: spokes(6) },
  { scheme: 'covariance-aware', color: '#cc3311', dash: [22, 3], marker: HOURGLASS },
  { color: '#000000', dash: [10, 8], marker: [...CIRCLE, ...spokes(4)] },
  { color: '#7744aa', dash: [2, 2, 2, 2, 2, 7], marker: [...SQUARE, ...spokes(4, 45)] },
  { color: '#8c510a', dash: [18, 3, 2, 3], marker: spokes(3, 180) },
];

/** A built-in scheme always has the same style. Other series take the styles that are left, and then mix them. */
export function seriesStyles(names: readonly string[]): SeriesStyle[] {
  const spare = SERIES_STYLES.filter(({ scheme }) => scheme === undefined || !names.includes(scheme));
  let taken = 0;
  return names.map((name) => {
    const own = SERIES_STYLES.find(({ scheme }) => scheme === name);
    if (own) return own;
    const round = Math.floor(taken / spare.length);
    const { marker } =
      SERIES_STYLES[(SERIES_STYLES.indexOf(spare[taken % spare.length]) + round) % SERIES_STYLES.length];
    return { ...spare[taken++ % spare.length], marker };
  });
}

function pathOf(marker: Marker, radius = 1): string {
  const point = (xy: readonly number[]): string =>
    xy.map((value) => Number((value * radius).toFixed(3))).join(',');
  return marker.map((stroke) => `M${stroke.map(point).join('L')}`).join('');
}

const MARKER_RADIUS = 4.2;
const LINE_WIDTH = 1.5;
const MARKER_LINE_WIDTH = 1.2;
const KEY_HALF_WIDTH = 22;

/** A legend's symbol is a single path, so the dashes are drawn into it, on both sides of the marker. */
function keyPath({ dash, marker }: SeriesStyle, joined: boolean): string {
  const strokes = [];
  for (
    let at = marker.length > 0 ? MARKER_RADIUS + 2 : 0, i = 0;
    joined && at < KEY_HALF_WIDTH;
    at += dash[i++ % dash.length]
  ) {
    const end = Math.min(KEY_HALF_WIDTH, dash.length === 0 ? Infinity : at + dash[i % dash.length]);
    if (i % 2 === 0)
      strokes.push(...[1, -1].map((side) => [[side * at, 0] as const, [side * end, 0] as const]));
    if (end === KEY_HALF_WIDTH) break;
  }
  const halfWidth = joined ? KEY_HALF_WIDTH : 1.5 * MARKER_RADIUS;
  return pathOf(marker, MARKER_RADIUS / halfWidth) + pathOf(strokes, 1 / halfWidth);
}

/** Vega's own scales for dash and shape would each claim the legend, which cannot show both. */
function bySeries(values: readonly unknown[], field = 'series'): Part {
  return { expr: `${JSON.stringify(values)}[indexof(domain('color'), datum.${field})]` };
}

function legendOf(
  labels: string[],
  styles: SeriesStyle[],
  style: Style,
  { joined = true, marked = true, title }: SeriesOptions,
): Part {
  const { scale, fontSize, pageWidth } = style;
  const keyWidth = 2 * (joined ? KEY_HALF_WIDTH : 1.5 * MARKER_RADIUS) * scale;
  const columnPadding = 12 * scale;
  const room = (pageWidth ?? style.plot.width + 80) - 10;
  const lines = labels.map((label) => wrapped(label, style, room - keyWidth - 8 * scale));
  const widths = lines.map(
    (label) =>
      keyWidth + 8 * scale + Math.max(...label.map((line) => textWidth(line, style))) + columnPadding,
  );
  const widthOf = (columns: number): number => {
    const widest: number[] = [];
    widths.forEach((width, i) => (widest[i % columns] = Math.max(width, widest[i % columns] ?? 0)));
    return widest.reduce((sum, width) => sum + width, -columnPadding);
  };
  const most = labels.map((_, i) => i + 1).findLast((columns) => widthOf(columns) <= room) ?? 1;
  const even = Math.ceil(labels.length / Math.ceil(labels.length / most));
  return {
    title: title ?? null,
    columns: widthOf(even) <= room ? even : most,
    columnPadding,
    labelLimit: 0,
    labelExpr: bySeries(lines, 'value').expr,
    // Without it, each row would be as high as the symbol is wide.
    clipHeight: (fontSize + 2) * Math.max(...lines.map(({ length }) => length)),
    symbolType: bySeries(
      styles.map((each) => keyPath(marked ? each : { ...each, marker: [] }, joined)),
      'value',
    ),
    symbolSize: keyWidth ** 2,
    symbolStrokeWidth: MARKER_LINE_WIDTH * scale,
    symbolFillColor: 'transparent',
  };
}

export interface SeriesOptions {
  /** The legend's title, or false for no legend. */
  readonly title?: string | false;
  /** Whether lines join the markers. */
  readonly joined?: boolean;
  /** Whether the lines have markers. */
  readonly marked?: boolean;
}

/** Layers for rows whose field `series` holds the label of one of the names. */
export interface SeriesLayers {
  readonly color: Part;
  line(encoding: Part, mark?: Part): Part;
  markers(encoding: Part, mark?: Part): Part;
}

export function seriesLayers(
  names: readonly string[],
  presentation: Presentation,
  options: SeriesOptions = {},
): SeriesLayers {
  const style = STYLES[presentation.style];
  const { scale } = style;
  const [domain, styles] = [names.map((name) => presentation.label(name)), seriesStyles(names)];
  const legend = options.title === false ? null : legendOf(domain, styles, style, options);
  const color = {
    field: 'series',
    type: 'nominal',
    scale: { domain, range: styles.map((each) => each.color) },
    legend,
  };
  const strokeDash = bySeries(styles.map(({ dash }) => dash.map((length) => length * scale)));
  const shape = bySeries(styles.map(({ marker }) => pathOf(marker)));
  const size = (2 * MARKER_RADIUS * scale) ** 2;
  return {
    color,
    line: (encoding, mark) => ({
      mark: { type: 'line', strokeDash, strokeWidth: LINE_WIDTH * scale, ...mark },
      encoding: { ...encoding, color },
    }),
    markers: (encoding, mark) => ({
      mark: { type: 'point', shape, size, strokeWidth: MARKER_LINE_WIDTH * scale, ...mark },
      encoding: { ...encoding, color },
    }),
  };
}

const MARKERS_ON_A_CURVE = 5;

/** Which of a dense curve's points get a marker. Each series has its own, so curves that coincide both show. */
export function isMarked(point: number, points: number, series: number, seriesCount: number): boolean {
  const every = Math.max(1, Math.round(points / MARKERS_ON_A_CURVE));
  return point % every === Math.floor(((series + 0.5) * every) / seriesCount);
}
