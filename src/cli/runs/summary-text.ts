import { fixed, printable } from '../../core/text.js';
import type { CellSummary, Summary } from '../../metrics/summary.js';
import { tableLines } from '../terminal/output.js';

const MOST_CELLS_LISTED = 40;

function percent(share: number | null): string {
  return fixed(share === null ? null : 100 * share, 1);
}

function cellLines(cells: readonly CellSummary[]): string[] {
  const named = cells.some(({ cell, site_id }) => site_id !== String(cell));
  const rows = cells
    .slice(0, MOST_CELLS_LISTED)
    .map((cell) => [
      String(cell.cell),
      fixed(cell.users_mean, 1),
      fixed(cell.se_mean, 2),
      fixed(cell.sinr_db_mean, 1),
      fixed(cell.min_sinr_db_mean, 1),
      percent(cell.unserved_fraction),
      fixed(cell.reassignments_per_user_s, 3),
      fixed(cell.handovers_per_user_s, 3),
      named ? cell.site_id.slice(0, 30) : '',
    ]);
  const titles = [
    'cell',
    'users',
    'SE',
    'mean SINR',
    'least SINR',
    'waiting',
    'reassigned',
    'handed in',
    named ? 'site' : '',
  ];
  const units = ['', '', 'bit/s/Hz', 'dB', 'dB', '%', '/user/s', '/user/s'];
  const more = cells.length - rows.length;
  return [
    ...tableLines([titles, units, ...rows], 'rrrrrrrrl'),
    ...(more > 0 ? [`and ${more} more cells; --json lists all`] : []),
  ];
}

export function summaryLines(summary: Summary): string[] {
  const { name, scheme, seed, cells, users, duration_s, warmup_s } = summary;
  const ifUnlikeCellSe = (title: string, se: number | null): string[][] =>
    se === null || se === summary.cell_se_mean ? [] : [[title, fixed(se, 2), 'bit/s/Hz']];
  const measures = [
    ['Served user SE, 5th percentile', fixed(summary.served_user_se_p5, 3), 'bit/s/Hz'],
    ['Waiting for a pilot', percent(summary.unserved_fraction), '% of users'],
    ['Cell SE, mean', fixed(summary.cell_se_mean, 2), 'bit/s/Hz'],
    ...ifUnlikeCellSe('  of interior cells', summary.interior_cell_se_mean),
    ...ifUnlikeCellSe('  net of outages', summary.net_cell_se_mean),
    ['SINR, median', fixed(summary.sinr_db_p50, 1), 'dB'],
    ['SINR, 5th percentile', fixed(summary.sinr_db_p5, 1), 'dB'],
    ["A cell's least SINR, mean", fixed(summary.min_sinr_db_mean, 1), 'dB'],
    ['Pilot changes', fixed(summary.churn_per_user_s, 3), 'per user-second'],
    ['  by reassignment', fixed(summary.reassignments_per_user_s, 3)],
    ['  by handover', fixed(summary.handover_changes_per_user_s, 3)],
    ['  by admission', fixed(summary.admissions_per_user_s, 3)],
    ['Handovers', fixed(summary.handovers_per_user_s, 3), 'per user-second'],
    ['  ping-pongs', percent(summary.ping_pong_fraction), '% of handovers'],
    ...(summary.cluster_changes_per_user_s === undefined
      ? []
      : [['Changes of cluster', fixed(summary.cluster_changes_per_user_s, 3), 'per user-second']]),
    summary.backhaul_bits_per_cell_s === null
      ? ['Backhaul', '-', 'not counted under ideal knowledge']
      : ['Backhaul', fixed(summary.backhaul_bits_per_cell_s, 0), 'bit/s per cell'],
  ];
  return [
    printable(
      `${name}: ${scheme}, seed ${seed}, ${cells} cells, ${users} users, ${duration_s} s (measured from ${warmup_s} s)`,
    ),
    ...(summary.assumption === undefined ? [] : [printable(summary.assumption)]),
    ...(summary.changed_settings ?? []).map(({ time_s, key, value }) =>
      printable(`from ${time_s} s: ${key} = ${value}`),
    ),
    '',
    ...tableLines(measures, 'lrl'),
    ...(summary.null_reason ? ['', `${printable(summary.null_reason)}.`] : []),
    '',
    ...cellLines(summary.per_cell),
  ];
}
