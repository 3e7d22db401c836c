/** What re-runs cost: pilot changes by cause, and the period that pays best for them. */
import { mean } from 'simple-statistics';
import { reported } from '../../core/units.js';
import type { World } from '../../environment/world.js';
import type { Summary } from '../../metrics/summary.js';
import { pairedInterval } from '../intervals.js';
import { replica, wholeRuns, withAssignment, type RunOptions } from './runs.js';

export const PERIOD_SEEDS = 5;

export interface Churn {
  readonly reassignments_per_user_s: number | null;
  /** The reassignments of the same run with every user standing still. */
  readonly self_inflicted_per_user_s: number | null;
  /** The rest of them. It can be negative for a scheme that never settles. */
  readonly movement_driven_per_user_s: number | null;
  readonly handover_changes_per_user_s: number | null;
  readonly admissions_per_user_s: number | null;
}

/** Means over the seeds. */
export interface PeriodRow {
  /** Null for the policy `never`. */
  readonly period_ms: number | null;
  readonly cell_se_mean: number | null;
  readonly net_cell_se_mean: number | null;
  readonly reassignments_per_user_s: number | null;
  /** The 95% interval of its net SE less that of the best period, paired by seed. */
  readonly net_less_best_low: number | null;
  readonly net_less_best_high: number | null;
}

/** `still` is the same run with every user standing still. */
export function churnOf(moving: Summary, still: Summary): Churn {
  const all = moving.reassignments_per_user_s;
  const selfInflicted = still.reassignments_per_user_s;
  return {
    reassignments_per_user_s: all,
    self_inflicted_per_user_s: selfInflicted,
    movement_driven_per_user_s: reported((all ?? NaN) - (selfInflicted ?? NaN)),
    handover_changes_per_user_s: moving.handover_changes_per_user_s,
    admissions_per_user_s: moving.admissions_per_user_s,
  };
}

/** The parts that add up to all pilot changes. */
export function churnByCause(churn: Churn): { cause: string; rate: number | null }[] {
  return [
    { cause: 'self-inflicted', rate: churn.self_inflicted_per_user_s },
    { cause: 'movement-driven', rate: churn.movement_driven_per_user_s },
    { cause: 'forced by handover', rate: churn.handover_changes_per_user_s },
    { cause: 'on admission', rate: churn.admissions_per_user_s },
  ];
}

/** 1, 2, 5, 10, ... frames, while each site re-runs at least twice; and the scenario's own period. */
function periodsToTry({ scenario, frameBlocks, durationBlocks }: World): number[] {
  const periodsMs = new Set([scenario.assignment.period_ms]);
  for (let i = 0; ; i++) {
    const blocks = frameBlocks * [1, 2, 5][i % 3] * Number(`1e${Math.floor(i / 3)}`);
    if (2 * blocks > durationBlocks) return [...periodsMs].sort((a, b) => a - b);
    periodsMs.add(Number((blocks * scenario.radio.block_ms).toPrecision(12)));
  }
}

/** The row with the most net SE. Among equals, it is the one that re-runs least. */
export function bestPeriod<Row extends Pick<PeriodRow, 'net_cell_se_mean'>>(rows: readonly Row[]): Row {
  return rows.reduce((best, row) =>
    (row.net_cell_se_mean ?? 0) >= (best.net_cell_se_mean ?? 0) ? row : best,
  );
}

/** The rows that these seeds cannot show to be worse than the best, which is among them. */
export function plausiblePeriods(rows: readonly PeriodRow[]): PeriodRow[] {
  return rows.filter((row) => (row.net_less_best_high ?? 0) >= 0);
}

/** A row for each period, and a last one for no re-runs. Within a seed, all see the same movement. */
export async function comparePeriods(world: World, options: RunOptions): Promise<PeriodRow[]> {
  const periodsMs = [...periodsToTry(world), null];
  const bySeed: Summary[][] = [];
  for (let seed = 0; seed < PERIOD_SEEDS; seed++) {
    const own = replica(world, seed);
    const worlds = periodsMs.map((period_ms) =>
      withAssignment(own, period_ms === null ? { policy: 'never' } : { policy: 'periodic', period_ms }),
    );
    const runs = await wholeRuns(worlds, options, ['periods', seed, PERIOD_SEEDS]);
    bySeed.push(runs.map(({ summary }) => summary));
  }
  const rows = periodsMs.map((period_ms, i) => {
    const values = (name: 'cell_se_mean' | 'net_cell_se_mean' | 'reassignments_per_user_s'): number[] =>
      bySeed.map((summaries) => summaries[i][name] ?? NaN);
    return {
      period_ms,
      cell_se_mean: reported(mean(values('cell_se_mean'))),
      net_cell_se_mean: reported(mean(values('net_cell_se_mean'))),
      reassignments_per_user_s: reported(mean(values('reassignments_per_user_s'))),
      netSes: values('net_cell_se_mean'),
    };
  });
  const best = bestPeriod(rows);
  return rows.map(({ netSes, ...row }) => {
    const { mean: difference, halfWidth } = pairedInterval(netSes, best.netSes);
    return {
      ...row,
      net_less_best_low: reported(difference - (halfWidth ?? NaN)),
      net_less_best_high: reported(difference + (halfWidth ?? NaN)),
    };
  });
}
