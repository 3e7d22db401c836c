/** A quantity against one varied key. */
import { reported } from '../../core/units.js';
import type { PointFindings } from '../../study/sweep/findings.js';
import type { Axis } from '../../study/sweep/plan.js';
import type { Label } from '../../study/sweep/study-file.js';
import { isCondition } from '../../study/sweep/tuning.js';
import type { Part } from '../figure/series.js';
import { EXACT_TICKS, MUTED } from '../figure/theme.js';
import { groupingOf, seriesByPanel, splitCurves } from './grouping.js';
import { keyTitle, PILOT_LENGTH, type Report } from './names.js';
import { intervalFields, isLogarithmic, Plot, type Quantity, type StudyFigure } from './plot.js';

const MOST_TICKS = 10;
/** How far apart the markers of one x may be set, in all and from one to the next. */
const DODGE = { all: 16, step: 3 };
const ROW_HEIGHT = { least: 20, perSeries: 9 };
/** A name down the side wraps at this width. */
const NAME_WIDTH = 200;

interface Abscissa {
  readonly title: string;
  /** The keys that it stands for. */
  readonly axes: readonly Axis[];
  /** Null for a point whose case does not vary the key. */
  of(point: PointFindings): Label | null;
}

/** Pilots under different reuse, and pilot plans, are compared by their τp, if that tells a scheme's points apart. */
export function abscissaOf({ axes, points }: Report, axis: Axis): Abscissa {
  const at = axes.indexOf(axis);
  const ofPilots = axes.filter(({ key }) => key === 'network.pilots' || key === 'network.pilot_plan');
  const places = points.map(({ labels, pilotLength }) =>
    JSON.stringify([pilotLength, labels.filter((_, i) => !ofPilots.includes(axes[i]))]),
  );
  const byLength =
    ofPilots.includes(axis) &&
    points.every(({ pilotLength }) => pilotLength !== null) &&
    points.some(({ pilotLength, labels }) => pilotLength !== labels[at]) &&
    new Set(places).size === points.length;
  return byLength
    ? { title: PILOT_LENGTH, axes: ofPilots, of: ({ pilotLength }) => pilotLength }
    : { title: keyTitle(axis), axes: [axis], of: ({ labels }) => labels[at] };
}

/** The points on the axis, and as references those off it that belong to no other sweep. */
function pointsAlong({ points, axes }: Report, abscissa: Abscissa): PointFindings[] {
  const on = points.filter((point) => abscissa.of(point) !== null);
  const used = axes.map((_, i) => on.some(({ labels }) => labels[i] !== null));
  return points.filter(({ labels }) => labels.every((label, i) => label === null || used[i]));
}

export function against(report: Report, axis: Axis, quantity: Quantity): StudyFigure[] {
  const abscissa = abscissaOf(report, axis);
  const points = pointsAlong(report, abscissa).filter((point) => quantity.of(point));
  if (quantity.level !== null && points.every((point) => point.isBaseline)) return [];
  // A condition has its value in every case, where a designer's choice may play no part.
  const placeOf = (point: PointFindings): Label | null => {
    const setting = point.settings[axis.key];
    return abscissa.of(point) ?? (isCondition(axis) && typeof setting === 'number' ? setting : null);
  };
  const places = [...new Set(points.flatMap((point) => placeOf(point) ?? []))];
  if (places.length === 0) return [];
  const numeric = places.every((place) => typeof place === 'number');
  const whole = groupingOf(report, points, abscissa.axes);
  const grouping = numeric ? splitCurves(whole) : whole;
  const plot = new Plot(report, grouping, !numeric);
  const inPanel = seriesByPanel(grouping);
  const values = grouping.placed.flatMap(({ point, series, panel }): Part[] => {
    const place = placeOf(point);
    const row = { series, panel, ...intervalFields(quantity.of(point)!, quantity) };
    if (!numeric)
      return (place === null ? places : [place]).map((each) => ({ x: report.label(each), ...row }));
    const beside = inPanel.get(panel)!;
    const step = Math.min(DODGE.step, DODGE.all / beside.length) * plot.scale;
    return [{ x: place, ...row, shift: reported(step * (beside.indexOf(series) - (beside.length - 1) / 2)) }];
  });
  const name = `${quantity.name}-by-${axis.key}`;
  if (!numeric) {
    const order = grouping.names.map((each) => report.label(each));
    const domain = places.map((place) => report.label(place));
    const lines = domain.map((label) => plot.lines(label, NAME_WIDTH * plot.scale));
    const textHeight = plot.lineHeight * Math.max(...lines.map(({ length }) => length)) + 4 * plot.scale;
    const markersHeight = Math.max(ROW_HEIGHT.least, ROW_HEIGHT.perSeries * (order.length + 1)) * plot.scale;
    const height = places.length * Math.max(textHeight, markersHeight);
    const rows = { title: axis.comparesSchemes ? null : abscissa.title, domain, lines, order };
    return plot.figure(name, quantity.caption, values, dotLayers(plot, quantity, rows), height);
  }
  const level = values.some(({ x }) => x === null)
    ? '. A level line is a case that does not vary this key'
    : '';
  return plot.figure(
    name,
    quantity.caption + level,
    values,
    lineLayers(plot, quantity, abscissa.title, places),
  );
}

function lineLayers(plot: Plot, quantity: Quantity, title: string, places: readonly number[]): Part[] {
  const series = plot.series(true);
  const ticks =
    places.length <= MOST_TICKS ? { values: places.toSorted((a, b) => a - b), format: EXACT_TICKS } : {};
  const type = isLogarithmic(places) ? { type: 'log', zero: undefined } : {};
  const x = plot.axis(
    'x',
    title,
    plot.width,
    { ...type, nice: false, padding: 16 * plot.scale },
    { ...ticks, labelFlush: false, labelOverlap: 'greedy' },
  );
  const y = plot.axis('mean', quantity.title, plot.height);
  const dodged = { xOffset: { expr: 'datum.shift' } };
  const level = (mark: Part): Part => ({ ...mark, transform: [{ filter: 'datum.x === null' }] });
  const midway = { expr: `datum.shift * 4 + ${plot.width / 2}` };
  return [
    level(series.line({ y }, { type: 'rule' })),
    level(series.markers({ y }, { x: midway })),
    plot.bars('y', { y, color: series.color }, { x: midway }, 'datum.x === null'),
    series.line({ x, y }, dodged),
    plot.bars('y', { x, y, color: series.color }, { ...dodged, x2Offset: dodged.xOffset }),
    series.markers({ x, y }, dodged),
  ];
}

interface Rows {
  readonly title: string | null;
  readonly domain: readonly string[];
  /** The lines of each name in the domain. */
  readonly lines: readonly string[][];
  /** The order of the series within a row. */
  readonly order: readonly string[];
}

/** Names go down the side, where a dozen of them can be read. */
function dotLayers(plot: Plot, quantity: Quantity, { title, domain, lines, order }: Rows): Part[] {
  const ofRow = (values: readonly unknown[]): string =>
    `${JSON.stringify(values)}[indexof(domain('y'), datum.value)]`;
  const series = plot.series(false);
  const x = plot.axis('mean', quantity.title, plot.width * 0.55, { padding: 8 * plot.scale, nice: false });
  const y = {
    field: 'x',
    type: 'nominal',
    title,
    scale: { type: 'band', domain, paddingInner: 0.2, paddingOuter: 0.1 },
    axis: {
      labelExpr: ofRow(lines),
      labelLineHeight: plot.lineHeight,
      // Vega centres only a label's first line on its tick.
      labelOffset: { expr: ofRow(lines.map(({ length }) => ((1 - length) * plot.lineHeight) / 2)) },
      grid: true,
      ...(order.length > 1 && { tickBand: 'extent' }),
    },
  };
  const position = { x, y, yOffset: { field: 'series', scale: { domain: order } } };
  const level = {
    mark: { type: 'rule', color: MUTED, strokeWidth: plot.scale },
    encoding: { x: { datum: quantity.level } },
  };
  return [
    plot.bars('x', { ...position, color: series.color }),
    series.markers(position),
    ...(quantity.level === null
      ? []
      : [{ ...level, transform: [{ aggregate: [{ op: 'count', as: 'rows' }] }] }]),
  ];
}
