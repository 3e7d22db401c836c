import { fixed, printable } from '../../core/text.js';
import { drawnLines } from '../../dashboard/drawing/canvas.js';
import { lineChart, type LineChart } from '../../dashboard/drawing/chart.js';
import { wrapped } from '../../dashboard/drawing/text.js';
import { bestPeriod, churnByCause } from '../../study/holdup/churn.js';
import { findingOf, roughly } from '../../study/holdup/finding.js';
import { FOLLOWED } from '../../study/holdup/followed.js';
import type { Holdup } from '../../study/holdup/holdup.js';
import { tableLines } from '../terminal/output.js';

const WIDTH = 79;
const CHART_ROWS = 16;

/** The curve between the ends of its band, with a rule at the half-life. */
function chartLines({ curve, half_life_s: halfLifeS }: Holdup): string[] {
  const means = curve.map((point) => point.advantage);
  const span = Math.max(...means.map(Math.abs)) || 1;
  const chart: LineChart = {
    xs: curve.map((point) => point.time_s),
    xRange: [0, curve.at(-1)!.time_s],
    xUnit: 's',
    series: [
      { name: 'high', tone: 'muted', dotted: true, values: curve.map((point) => point.high ?? NaN) },
      { name: 'mean', tone: 'plain', values: means },
      { name: 'low', tone: 'muted', dotted: true, values: curve.map((point) => point.low ?? NaN) },
    ],
    format: (value) => fixed(value, Math.max(2, 1 - Math.floor(Math.log10(span)))),
    leastSpan: span,
    fromZero: true,
    marks: halfLifeS === null ? [] : [{ x: halfLifeS, glyph: '┊', tone: 'plain', head: '┊ half-life' }],
  };
  return drawnLines(WIDTH, CHART_ROWS, (canvas) => lineChart(canvas, chart));
}

function estimateCells(
  value: number | null,
  low: number | null,
  high: number | null,
  unit: string,
): string[] {
  if (value === null) return ['undefined'];
  const band =
    low === null ? '' : `(95%: ${roughly(low)} ${high === null ? 'or more' : `to ${roughly(high)}`})`;
  return [roughly(value), unit, band];
}

function figureLines(holdup: Holdup): string[] {
  const { half_life_s, half_life_s_low, half_life_s_high, half_life_m, half_life_m_low, half_life_m_high } =
    holdup;
  const rows = [
    ...holdup.curve
      .slice(0, 1)
      .map(({ advantage, low, high }) => [
        'Fresh advantage',
        ...estimateCells(advantage, low, high, FOLLOWED[holdup.measure].unit),
      ]),
    ['Half-life', ...estimateCells(half_life_s, half_life_s_low, half_life_s_high, 's')],
    ...(half_life_m === null
      ? []
      : [['', ...estimateCells(half_life_m, half_life_m_low, half_life_m_high, 'm')]]),
    [],
    ['Pilot changes per user-second'],
    ...churnByCause(holdup).map(({ cause, rate }) => [`  ${cause}`, fixed(rate, 3)]),
  ];
  return tableLines(rows, 'lrl');
}

function periodLines({ periods }: Holdup): string[] {
  if (periods.length === 0) return [];
  const best = bestPeriod(periods);
  const rows = periods.map((row) => [
    String(row.period_ms ?? 'never'),
    fixed(row.cell_se_mean, 3),
    fixed(row.net_cell_se_mean, 3),
    row === best ? 'best' : `${fixed(row.net_less_best_low, 3)} to ${fixed(row.net_less_best_high, 3)}`,
    fixed(row.reassignments_per_user_s, 3),
  ]);
  const titles = [
    ['period', 'cell SE', 'net SE', 'less the best', 'reassigned'],
    ['ms', 'bit/s/Hz', 'bit/s/Hz', '95% interval', '/user/s'],
  ];
  return [...tableLines([...titles, ...rows], 'r'), ''];
}

export function holdupLines(holdup: Holdup): string[] {
  const { name, scheme, seed, starts, runs, measure, curve, mean_speed_kmh: speedKmh } = holdup;
  const { label, unit } = FOLLOWED[measure];
  const caption = `Advantage in ${label} over no re-runs, ${unit}, with its 95% band`;
  return [
    printable(
      `${name}: ${scheme}, seed ${seed}, ${roughly(speedKmh)} km/h, ${starts} starts in ${runs} runs`,
    ),
    '',
    ...(curve.length > 0 ? [caption, ...chartLines(holdup), ''] : []),
    ...figureLines(holdup),
    '',
    ...periodLines(holdup),
    ...wrapped(printable(findingOf(holdup)), WIDTH),
  ];
}
