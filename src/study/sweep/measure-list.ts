import type { Result } from './result.js';

export interface Measure {
  /** Its name in the JSON of `run` or `holdup`, and in the CSV files. */
  readonly key: string;
  readonly title: string;
  readonly unit: string;
  /** Measures of one topic share a table. */
  readonly topic: string;
  /** The values that it can take. */
  readonly range: readonly [least: number, most: number];
}

const SE = 'bit/s/Hz';
const RATE = 'per user-second';

const ANY = [-Infinity, Infinity] as const;
const NOT_NEGATIVE = [0, Infinity] as const;
const SHARE = [0, 1] as const;

const about =
  (topic: string) =>
  (key: string, title: string, unit: string, range: Measure['range'] = NOT_NEGATIVE): Measure => ({
    key,
    title,
    unit,
    topic,
    range,
  });
const [se, sinr, churn, handovers, holdup] = ['SE', 'SINR', 'Churn', 'Handovers', 'Hold-up'].map(about);

export const CELL_SE = se('cell_se_mean', 'Mean cell SE', SE);
export const NET_CELL_SE = se('net_cell_se_mean', 'Net cell SE', SE);
export const EDGE_SE = se('user_se_p5', 'User SE, 5th percentile', SE);
export const SERVED_EDGE_SE = se('served_user_se_p5', 'Served user SE, 5th percentile', SE);
export const UNSERVED = sinr('unserved_fraction', 'Share of users without a pilot', '', SHARE);
export const CHURN = churn('churn_per_user_s', 'Pilot changes', RATE);
export const HALF_LIFE = holdup('half_life_m', 'Half-life', 'm');
export const BACKHAUL = about('Signalling')('backhaul_bits_per_cell_s', 'Backhaul per cell', 'bit/s');

/** In the order of the columns of runs.csv, so a new one goes last. */
const MEASURES = [
  CELL_SE,
  NET_CELL_SE,
  se('user_se_mean', 'Mean user SE', SE),
  EDGE_SE,
  sinr('sinr_db_p5', 'SINR, 5th percentile', 'dB', ANY),
  sinr('sinr_db_p50', 'Median SINR', 'dB', ANY),
  sinr('min_sinr_db_mean', "Mean of a cell's least SINR", 'dB', ANY),
  UNSERVED,
  CHURN,
  churn('reassignments_per_user_s', 'Reassignments', RATE),
  churn('handover_changes_per_user_s', 'Changes by handover', RATE),
  churn('admissions_per_user_s', 'Admissions', RATE),
  handovers('handovers_per_user_s', 'Handovers', RATE),
  handovers('ping_pong_fraction', 'Ping-pong share of handovers', '', SHARE),
  holdup('half_life_s', 'Half-life', 's'),
  HALF_LIFE,
  holdup('fresh_advantage_se', 'Gain of fresh pilots', SE, ANY),
  holdup('self_inflicted_per_user_s', 'Self-inflicted churn', RATE),
  // A difference of two rates.
  holdup('movement_driven_per_user_s', 'Movement-driven churn', RATE, ANY),
  SERVED_EDGE_SE,
  holdup('handovers_per_half_life', 'Handovers per user in one half-life', ''),
  se('interior_cell_se_mean', 'Mean SE of interior cells', SE),
  BACKHAUL,
  handovers('cluster_changes_per_user_s', 'Changes of cluster', RATE),
];

/** What a run stores beside its measures. */
export const FACTS = ['duration_s', 'warmup_s', 'cells', 'users'];

/** The measures that the runs have, whichever release made them. One that this release does not know goes by its key. */
export function measuresIn(results: Iterable<Result>): Measure[] {
  const keys = new Set<string>();
  for (const { measures } of results) for (const key in measures) keys.add(key);
  if (keys.size === 0) return MEASURES.filter(({ topic }) => topic !== HALF_LIFE.topic);
  const known = [...FACTS, ...MEASURES.map(({ key }) => key)];
  return [
    ...MEASURES.filter(({ key }) => keys.has(key)),
    ...[...keys].filter((key) => !known.includes(key)).map((key) => about('Others')(key, key, '', ANY)),
  ];
}

export function titleWithUnit({ title, unit }: Measure): string {
  return unit === '' ? title : unit === RATE ? `${title} ${unit}` : `${title} (${unit})`;
}
