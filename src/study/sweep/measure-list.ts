export interface Measure {
  /** Its name in the JSON of `run` or `holdup`, and in the CSV files. */
  readonly key: string;
  readonly title: string;
  readonly unit: string;
}

const SE = 'bit/s/Hz';
const RATE = 'per user-second';

const measure = (key: string, title: string, unit = ''): Measure => ({ key, title, unit });

export const CELL_SE = measure('cell_se_mean', 'Mean cell SE', SE);
export const EDGE_SE = measure('user_se_p5', 'User SE, 5th percentile', SE);
export const CHURN = measure('churn_per_user_s', 'Pilot changes', RATE);
export const HALF_LIFE = measure('half_life_m', 'Half-life', 'm');

const RUN_MEASURES = [
  CELL_SE,
  measure('net_cell_se_mean', 'Cell SE net of outages', SE),
  measure('user_se_mean', 'Mean user SE', SE),
  EDGE_SE,
  measure('sinr_db_p5', 'SINR, 5th percentile', 'dB'),
  measure('sinr_db_p50', 'Median SINR', 'dB'),
  measure('min_sinr_db_mean', "Mean of a cell's least SINR", 'dB'),
  measure('unserved_fraction', 'Share of users without a pilot'),
  CHURN,
  measure('reassignments_per_user_s', 'Reassignments', RATE),
  measure('handover_changes_per_user_s', 'Changes by handover', RATE),
  measure('admissions_per_user_s', 'Admissions', RATE),
  measure('handovers_per_user_s', 'Handovers', RATE),
  measure('ping_pong_fraction', 'Ping-pong share of handovers'),
];

const HOLDUP_MEASURES = [
  measure('half_life_s', 'Half-life', 's'),
  HALF_LIFE,
  measure('fresh_advantage_se', 'Gain of fresh pilots', SE),
  measure('self_inflicted_per_user_s', 'Self-inflicted churn', RATE),
  measure('movement_driven_per_user_s', 'Movement-driven churn', RATE),
];

/** In the order of the columns of runs.csv. */
export function measuresOf({ holdup }: { readonly holdup: boolean }): readonly Measure[] {
  return holdup ? [...RUN_MEASURES, ...HOLDUP_MEASURES] : RUN_MEASURES;
}

export function titleWithUnit({ title, unit }: Measure): string {
  return unit === '' ? title : unit === RATE ? `${title} ${unit}` : `${title} (${unit})`;
}
