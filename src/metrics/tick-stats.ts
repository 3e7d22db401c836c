import type { Tick } from '../core/records.js';
import { SINR_CEILING_DB } from '../core/units.js';
import { eachPilotChange, type ChurnCause } from './churn.js';

/** One tick in a few numbers. An SINR is over the users who hold a pilot, and NaN if there are none. */
export interface TickStats {
  readonly users: number;
  /** NaN if a user's SINR is unbounded. */
  readonly totalSe: number;
  readonly p5Db: number;
  readonly p50Db: number;
  readonly p95Db: number;
  readonly changes: Readonly<Record<ChurnCause, number>>;
  /** Indexed by cell. */
  readonly cellUsers: Float32Array;
  readonly cellLeastDb: Float32Array;
  readonly cellChanges: Float32Array;
}

/** The least value with at least this share at or below it, as in a run's summary. NaN if there is none. */
function rankedAt(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)] ?? NaN;
}

function measure({ events, frame }: Tick, cells: number): TickStats {
  const { cell, pilot, sinrDb, se } = frame;
  const [cellUsers, cellLeastDb, cellChanges] = [0, NaN, 0].map((start) =>
    new Float32Array(cells).fill(start),
  );
  const servedDb = new Float32Array(cell.length);
  let [served, totalSe] = [0, 0];
  for (let row = 0; row < cell.length; row++) {
    cellUsers[cell[row]]++;
    if (pilot[row] < 0) continue;
    totalSe += sinrDb[row] < SINR_CEILING_DB ? se[row] : NaN;
    servedDb[served++] = sinrDb[row];
    if (!(cellLeastDb[cell[row]] <= sinrDb[row])) cellLeastDb[cell[row]] = sinrDb[row];
  }
  const changes = { reassignment: 0, handover: 0, admission: 0 };
  const count = (cause: ChurnCause, _user: number, inCell: number): void => {
    changes[cause]++;
    cellChanges[inCell]++;
  };
  // The pilots given out at the very start took no time, so they belong to no rate.
  if (frame.block > 0) for (const event of events) eachPilotChange(event, count);
  const sorted = servedDb.subarray(0, served).sort();
  const [p5Db, p50Db, p95Db] = [0.05, 0.5, 0.95].map((share) => rankedAt(sorted, share));
  return { users: cell.length, totalSe, p5Db, p50Db, p95Db, changes, cellUsers, cellLeastDb, cellChanges };
}

const measured = new WeakMap<Tick, TickStats>();

export function statsOf(tick: Tick, cells: number): TickStats {
  let stats = measured.get(tick);
  if (!stats) measured.set(tick, (stats = measure(tick, cells)));
  return stats;
}
