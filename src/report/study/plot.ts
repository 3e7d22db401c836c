/** What the figures of a study share. Users' text appears only as data, never as a field's name. */
import { reported } from '../../core/units.js';
import { lacksInterval, type Interval } from '../../study/intervals.js';
import { percentOver, type PointFindings } from '../../study/sweep/findings.js';
import { titleWithUnit, type Measure } from '../../study/sweep/measure-list.js';
import { wrapped } from '../figure/fonts.js';
import { seriesLayers, type Part, type SeriesLayers } from '../figure/series.js';
import { STYLES } from '../figure/style.js';
import type { FigureSpec } from '../figure/svg.js';
import type { Grouping } from './grouping.js';
import { baselineName, keyTitle, NO_RATIO_INTERVAL, type Report } from './names.js';

export interface StudyFigure {
  /** The name of its files, without the ending. */
  readonly name: string;
  readonly caption: string;
  readonly spec: FigureSpec;
  /** It has panels side by side. */
  readonly wide: boolean;
}

/** What a figure shows of a measure. */
export interface Quantity {
  /** The start of a file's name. */
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  readonly range: Measure['range'];
  /** The baseline's own value, if this is a comparison with it. */
  readonly level: number | null;
  of(point: PointFindings): Interval | null | undefined;
}

export function meanOf(measure: Measure): Quantity {
  const { key, range } = measure;
  const title = titleWithUnit(measure);
  return { name: key, title, caption: title, range, level: null, of: ({ means }) => means[key] };
}

export function comparisonOf(report: Report, measure: Measure, kind: 'differences' | 'ratios'): Quantity {
  const baseline = report.label(report.baseline ?? '');
  const level = kind === 'ratios' ? 1 : 0;
  const of = ({ isBaseline, means, comparison }: PointFindings): Interval | null | undefined =>
    isBaseline
      ? means[measure.key] && { mean: level, halfWidth: null, count: 0 }
      : comparison?.[kind][measure.key];
  const unbounded = report.points.some(({ comparison }) => lacksInterval(comparison?.ratios[measure.key]));
  return kind === 'ratios'
    ? {
        name: `${measure.key}-ratio`,
        title: `${measure.title}, relative to ${baselineName(report)}`,
        caption: `${measure.title}: the ratio to ${baseline}, on the same seeds${unbounded ? `. ${NO_RATIO_INTERVAL}` : ''}`,
        range: measure.range,
        level,
        of,
      }
    : {
        name: `${measure.key}-paired`,
        title: `${titleWithUnit(measure)} minus that of ${baselineName(report)}`,
        caption: `${measure.title}: the difference from ${baseline}, seed by seed`,
        range: [-Infinity, Infinity],
        level,
        of,
      };
}

export function percentOf(report: Report, measure: Measure): Quantity {
  const baseline = report.label(report.baseline ?? '');
  return {
    name: `${measure.key}-percent`,
    title: `${measure.title} over ${baselineName(report)} (%)`,
    caption: `${measure.title}, in percent over ${baseline} on the same seeds`,
    range: [-100, Infinity],
    level: 0,
    of: (point) => percentOver(point, measure),
  };
}

/** A bar ends where the values that the quantity can take do. */
export function intervalFields({ mean, halfWidth }: Interval, { range: [least, most] }: Quantity): Part {
  if (!halfWidth) return { mean: reported(mean) };
  const [low, high] = [Math.max(least, mean - halfWidth), Math.min(most, mean + halfWidth)];
  return { mean: reported(mean), low: reported(low), high: reported(high) };
}

/** Values that span this ratio or more get a logarithmic axis. */
const LOG_SPAN = 12;

export function isLogarithmic(values: readonly number[]): boolean {
  const least = Math.min(...values);
  return least > 0 && Math.max(...values) >= LOG_SPAN * least;
}

/** The size of a figure's plots, and the parts that depend on it. */
export class Plot {
  readonly columns: number;
  readonly width: number;
  readonly height: number;
  readonly scale: number;
  readonly lineHeight: number;

  constructor(
    private readonly report: Report,
    private readonly grouping: Grouping,
    /** Names down the side leave a column of a page no room for two panels. */
    namesAtSide = false,
  ) {
    const { plot, panel, pageWidth, scale, fontSize } = STYLES[report.style];
    const count = grouping.panels.length;
    if (pageWidth === null) this.columns = count === 4 ? 2 : Math.min(count, 3);
    else this.columns = count > 3 && !namesAtSide ? 2 : 1;
    this.width = (this.columns > 1 ? panel : plot).width;
    this.height = (count > 1 ? panel : plot).height;
    this.scale = scale;
    this.lineHeight = fontSize + 1;
  }

  lines(text: string, room: number): string[] {
    return wrapped(text, STYLES[this.report.style], room);
  }

  /** `room` is the length of the axis. */
  axis(field: string, title: string, room: number, scale: Part = {}, axis: Part = {}): Part {
    const tickCount = Math.max(3, Math.round(room / this.scale / 42));
    return {
      field,
      type: 'quantitative',
      title: this.lines(title, room),
      scale: { zero: false, ...scale },
      axis: { tickCount, ...axis },
    };
  }

  series(joined: boolean): SeriesLayers {
    const { series, names } = this.grouping;
    const title = series ? (series.comparesSchemes ? undefined : keyTitle(series)) : false;
    return seriesLayers(names, this.report, { joined, title });
  }

  /** Bars from `low` to `high` along one of the encoding's axes, for the rows that have them and pass the filter. */
  bars(along: 'x' | 'y', encoding: Part, mark: Part = {}, filter = 'true'): Part {
    return {
      transform: [{ filter: `isValid(datum.low) && ${filter}` }],
      mark: { type: 'rule', strokeWidth: this.scale, ...mark },
      encoding: {
        ...encoding,
        [along]: { ...(encoding[along] as Part), field: 'low' },
        [`${along}2`]: { field: 'high' },
      },
    };
  }

  /** Nothing if there is nothing to show. */
  figure(name: string, caption: string, values: Part[], layer: Part[], height = this.height): StudyFigure[] {
    if (values.length === 0) return [];
    const { panels, held } = this.grouping;
    const room = this.width * (this.columns > 1 ? 0.85 : 0.5);
    const headings = new Map(
      panels.map((panel) => [
        panel,
        panel
          .split('\n')
          .flatMap((line) => this.lines(line, room))
          .join('\n'),
      ]),
    );
    const rows = values.map((row) => ({ ...row, panel: headings.get(row.panel as string) }));
    const header = { labelExpr: "split(datum.value, '\\n')", labelLimit: room + 1 };
    const body =
      panels.length > 1
        ? {
            facet: { field: 'panel', type: 'nominal', sort: [...headings.values()], title: null, header },
            columns: this.columns,
            spec: { height, layer },
            // A shared axis would also stand under the last row's empty places.
            ...(panels.length % this.columns > 0 && { resolve: { axis: { x: 'independent' } } }),
          }
        : { height, layer };
    const title = held === '' ? {} : { title: { text: held, fontSize: 12, fontWeight: 'normal' } };
    return [
      {
        // A folder from elsewhere can hold any text as a key.
        name: name.replace(/[^\w.-]/g, '_'),
        caption: held === '' ? caption : `${caption}. At ${held}`,
        spec: { ...title, data: { values: rows }, ...body } as unknown as FigureSpec,
        wide: this.columns > 1,
      },
    ];
  }
}
