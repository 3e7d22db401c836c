import { bestPeriod, churnByCause, PERIOD_SEEDS } from '../study/holdup/churn.js';
import { admissionClause, roughly } from '../study/holdup/finding.js';
import { FOLLOWED } from '../study/holdup/followed.js';
import type { Holdup } from '../study/holdup/holdup.js';
import { wrapped } from './figure/fonts.js';
import { seriesLayers, seriesStyles } from './figure/series.js';
import { STYLES } from './figure/style.js';
import type { FigureSpec } from './figure/svg.js';
import { MUTED } from './figure/theme.js';
import type { Presentation } from './presentation.js';

function settingOf({ name, scheme, mean_speed_kmh: speedKmh }: Holdup, presentation: Presentation): string {
  return `${name}, ${presentation.label(scheme)}, ${roughly(speedKmh)} km/h`;
}

function assumptionLines({ assumption }: Holdup, presentation: Presentation): string[] {
  const style = STYLES[presentation.style];
  return assumption === undefined ? [] : wrapped(assumption, style, style.plot.width);
}

/** Against time, or against the distance travelled. Needs a curve. */
export function curveFigure(
  holdup: Holdup,
  against: 'time_s' | 'distance_m',
  presentation: Presentation,
): FigureSpec {
  const style = STYLES[presentation.style];
  const { scale } = style;
  const { curve, scheme, starts, runs, half_life_s: seconds, half_life_m: metres } = holdup;
  const { label, unit } = FOLLOWED[holdup.measure];
  const [{ color }] = seriesStyles([scheme]);
  const series = seriesLayers([scheme], presentation, {
    title: style.titled ? false : undefined,
    marked: false,
  });
  const x = {
    field: against,
    type: 'quantitative',
    title: against === 'time_s' ? 'Time since every cell re-ran (s)' : 'Travel since every cell re-ran (m)',
    scale: { nice: false },
    axis: { tickCount: 8 },
  } as const;
  const y = {
    field: 'advantage',
    type: 'quantitative',
    title: wrapped(`Advantage in ${label} (${unit})`, style, style.plot.height),
  } as const;
  const at = against === 'time_s' ? seconds : metres;
  const half = curve[0].advantage / 2;
  const corner = [
    { [against]: 0, advantage: half, order: 0 },
    { [against]: at, advantage: half, order: 1 },
    { [against]: at, advantage: 0, order: 2 },
  ];
  const text =
    seconds === null || metres === null
      ? 'no half-life'
      : `half-life ${roughly(seconds, 2)} s, ${roughly(metres, 2)} m`;
  return {
    title: {
      text: 'Advantage of a held assignment over no re-runs',
      subtitle: [
        `${settingOf(holdup, presentation)}: ${text}`,
        `Mean and 95% band of ${starts} starts in ${runs} runs`,
        `In both networks, ${admissionClause(holdup)}`,
        ...assumptionLines(holdup, presentation),
      ],
    },
    data: { values: curve.map((point) => ({ ...point, series: presentation.label(scheme) })) },
    layer: [
      {
        mark: { type: 'area', color, opacity: 0.22 },
        encoding: { x, y: { ...y, field: 'low' }, y2: { field: 'high' } },
      },
      series.line({ x, y }),
      {
        data: { values: at === null ? [] : corner },
        mark: { type: 'line', color: MUTED, strokeDash: [4 * scale, 3 * scale], strokeWidth: scale },
        encoding: { x, y, order: { field: 'order' } },
      },
    ],
  } as unknown as FigureSpec;
}

export function churnFigure(holdup: Holdup, presentation: Presentation): FigureSpec {
  const { scale } = STYLES[presentation.style];
  const [{ color }] = seriesStyles([holdup.scheme]);
  const values = churnByCause(holdup).map(({ cause, rate }) => ({
    cause,
    rate,
    labelAt: Math.max(0, rate ?? 0),
    label: rate?.toFixed(3) ?? '',
  }));
  const x = {
    field: 'rate',
    type: 'quantitative',
    title: 'Pilot changes per user-second',
    axis: { tickCount: 4 },
  } as const;
  return {
    title: { text: 'Churn by cause', subtitle: settingOf(holdup, presentation) },
    data: { values },
    height: { step: 32 * scale },
    encoding: { y: { field: 'cause', type: 'nominal', sort: null, title: null } },
    layer: [
      { mark: { type: 'bar', color }, encoding: { x } },
      {
        mark: { type: 'text', align: 'left', dx: 5 * scale },
        encoding: { x: { ...x, field: 'labelAt' }, text: { field: 'label' } },
      },
    ],
  };
}

/** Needs periods. */
export function periodFigure(holdup: Holdup, presentation: Presentation): FigureSpec {
  const { periods, switch_outage_ms: outageMs } = holdup;
  const names = ['net of outages', 'before outages'];
  const nameOf = (periodMs: number | null): string => String(periodMs ?? 'never');
  const values = periods.flatMap((row) =>
    [row.net_cell_se_mean, row.cell_se_mean].map((se, i) => ({
      period: nameOf(row.period_ms),
      se,
      series: names[i],
    })),
  );
  const series = seriesLayers(names, presentation);
  const { period_ms: bestMs } = bestPeriod(periods);
  const best = bestMs === null ? 'never' : `every ${bestMs} ms`;
  return {
    title: {
      text: 'Cell SE against the re-run period',
      subtitle: [
        `${settingOf(holdup, presentation)}, mean of ${PERIOD_SEEDS} seeds`,
        `At ${outageMs} ms of outage per change, it is best to re-run ${best}`,
        ...assumptionLines(holdup, presentation),
      ],
    },
    data: { values },
    encoding: {
      x: {
        field: 'period',
        type: 'ordinal',
        sort: null,
        title: 'Re-run period (ms)',
        axis: { labelAngle: 0, labelOverlap: true },
      },
      y: { field: 'se', type: 'quantitative', title: 'Cell SE (bit/s/Hz)', scale: { zero: false } },
    },
    layer: [series.line({}), series.markers({})],
  } as unknown as FigureSpec;
}
