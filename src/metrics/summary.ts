/** The JSON of `run` and `replay`. SE is in bit/s/Hz. A measure is null if nothing was there to measure. */
export interface Summary {
  readonly name: string;
  /** Several, joined by commas, if it was switched during the run. */
  readonly scheme: string;
  readonly seed: number;
  readonly duration_s: number;
  readonly warmup_s: number;
  readonly cells: number;
  /** Everyone who ever appears. */
  readonly users: number;
  readonly cell_se_mean: number | null;
  /** Less the data lost to pilot changes and handovers. */
  readonly net_cell_se_mean: number | null;
  /** Without the cells at the edge of a network that does not wrap around. */
  readonly interior_cell_se_mean: number | null;
  readonly user_se_mean: number | null;
  readonly user_se_p5: number | null;
  /** This and the SINR measures are over the users who hold a pilot. */
  readonly served_user_se_p5: number | null;
  readonly sinr_db_p5: number | null;
  readonly sinr_db_p50: number | null;
  readonly min_sinr_db_mean: number | null;
  readonly unserved_fraction: number | null;
  /** All pilot changes, and then those of each cause. */
  readonly churn_per_user_s: number | null;
  readonly reassignments_per_user_s: number | null;
  readonly handover_changes_per_user_s: number | null;
  readonly admissions_per_user_s: number | null;
  readonly handovers_per_user_s: number | null;
  readonly ping_pong_fraction: number | null;
  /** Sites that join a user's cluster in place of another. Only where several sites serve a user. */
  readonly cluster_changes_per_user_s?: number | null;
  /** 0 if the scheme uses nothing from other sites, and null if it does so under the knowledge level `ideal`. */
  readonly backhaul_bits_per_cell_s: number | null;
  /** Only where users with an unbounded SINR have made measures null. */
  readonly null_reason?: string;
  /** Only with time-shifted pilots: what the results assume of the links between sites. */
  readonly assumption?: string;
  /** Only where a viewer changed a key other than the scheme. The measures then mix the settings. */
  readonly changed_settings?: readonly SettingChange[];
  readonly per_cell: readonly CellSummary[];
}

export interface SettingChange {
  readonly time_s: number;
  readonly key: string;
  readonly value: string | number | boolean | null;
}

export interface CellSummary {
  readonly cell: number;
  readonly site_id: string;
  readonly users_mean: number | null;
  readonly se_mean: number | null;
  readonly sinr_db_mean: number | null;
  readonly min_sinr_db_mean: number | null;
  readonly unserved_fraction: number | null;
  readonly reassignments_per_user_s: number | null;
  /** Into the cell. */
  readonly handovers_per_user_s: number | null;
}
