import { fixed, printable } from '../../core/text.js';
import { bestPeriod, churnByCause } from '../../study/holdup/churn.js';
import { findingOf } from '../../study/holdup/finding.js';
import { FOLLOWED } from '../../study/holdup/followed.js';
import type { Holdup } from '../../study/holdup/holdup.js';
import { roughly } from '../../study/holdup/rounding.js';
import { chartLines } from './holdup-chart.js';
import { tableLines } from '../terminal/output.js';

const WIDTH = 79;

function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const line = lines.at(-1);
    if (line === undefined || line.length + 1 + word.length > WIDTH) lines.push(word);
    else lines[lines.length - 1] = `${line} ${word}`;
  }
  return lines;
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
    fixed(row.reassignments_per_user_s, 3),
    row === best ? '<- best' : '',
  ]);
  const titles = [
    ['period', 'cell SE', 'net SE', 'reassigned'],
    ['ms', 'bit/s/Hz', 'bit/s/Hz', '/user/s'],
  ];
  return [...tableLines([...titles, ...rows], 'r'), ''];
}

export function holdupLines(holdup: Holdup): string[] {
  const { name, scheme, seed, starts, runs, measure, curve, mean_speed_kmh: speedKmh } = holdup;
  const { label, unit } = FOLLOWED[measure];
  const caption = `Advantage in ${label} over random pilots, ${unit} (● mean, ░ 95% band)`;
  return [
    printable(
      `${name}: ${scheme}, seed ${seed}, ${roughly(speedKmh)} km/h, ${starts} starts in ${runs} runs`,
    ),
    '',
    ...(curve.length > 0 ? [caption, ...chartLines(holdup), ''] : []),
    ...figureLines(holdup),
    '',
    ...periodLines(holdup),
    ...wrapped(printable(findingOf(holdup))),
  ];
}
