import { sum } from 'simple-statistics';
import type { ControlEvent, Frame, RunEvent, RunHeader, TickPart } from '../core/records.js';
import { PERIOD_KEY } from '../core/settings.js';
import { reported, secondsOf, SINR_CEILING_DB, SINR_FLOOR_DB, toSeconds } from '../core/units.js';
import { admissionCause } from './churn.js';
import { Bins, Histogram } from './histogram.js';
import { interiorCells } from './interior.js';
import { Outages } from './outages.js';
import type { CellSummary, SettingChange, Summary } from './summary.js';

type Rows = Pick<Frame, 'cell' | 'pilot' | 'sinrDb' | 'se'>;

const SINR_DB_BINS = new Bins(SINR_FLOOR_DB, SINR_CEILING_DB, 100);
/** Of √SE, which resolves the small values that matter for a 5th percentile. */
const ROOT_SE_BINS = new Bins(0, 8.5, 4000);
/** Above every SINR. */
const NO_USER_DB = SINR_CEILING_DB + 0.5;

const BATCH_ROWS = 256;
/** Room for the bins of a batch. V8 reaches an array that is a constant in fewer steps. */
const sinrBins = new Int32Array(BATCH_ROWS);
const seBins = new Int32Array(BATCH_ROWS);

/** Sums over the time after the warm-up, each weighted by blocks; and counts of events. */
class CellTotals {
  waiting = 0;
  served = 0;
  occupied = 0;
  /** Of the served users, those at the SINR's ceiling. They have no finite SE or SINR, so they make those sums NaN. */
  unbounded = 0;
  se = 0;
  sinrDb = 0;
  leastSinrDb = 0;
  reassignment = 0;
  handover = 0;
  admission = 0;
  handovers = 0;
  clusterChanges = 0;
  /** The least SINR in the frame at hand. */
  leastNowDb = NO_USER_DB;

  get users(): number {
    return this.served + this.waiting;
  }
}

/** NaN for an SINR that only stands for infinity, to within the rounding of a histogram. */
function bounded(sinrDb: number): number {
  return sinrDb > SINR_CEILING_DB - 0.01 ? NaN : sinrDb;
}

function unboundedReason({ unbounded, served }: CellTotals): string {
  const percent = Number(((100 * unbounded) / served).toPrecision(2));
  return (
    `${percent}% of served users are at the cap of ${SINR_CEILING_DB} dB, as one who has a pilot to itself is when the antennas are ` +
    'infinitely many. A mean that includes them has no value'
  );
}

function totalOf(cells: readonly CellTotals[]): CellTotals {
  const all = new CellTotals();
  for (const field of Object.keys(all) as Exclude<keyof CellTotals, 'users'>[])
    all[field] = sum(cells.map((totals) => totals[field]));
  return all;
}

/** Folds a run into its measures, in memory that does not grow with its length. */
export class Measures {
  private readonly cells: CellTotals[];
  private readonly sinrDb = new Histogram(SINR_DB_BINS);
  private readonly rootSe = new Histogram(ROOT_SE_BINS);
  private readonly appeared: Uint8Array;
  private readonly outages: Outages | null;
  private readonly schemes: Set<string>;
  private readonly changes: SettingChange[] = [];
  private periodMs: number;
  private rows?: Rows & { readonly frame: Frame };
  private block = 0;
  private lostSe = 0;
  private pingPongs = 0;
  /** NaN once a frame has had no count. */
  private backhaulBits = 0;

  constructor(private readonly header: RunHeader) {
    this.cells = header.sites.ids.map(() => new CellTotals());
    this.appeared = new Uint8Array(header.userIds.length);
    this.outages = header.switchOutageMs + header.handoverInterruptionMs > 0 ? new Outages(header) : null;
    this.periodMs = header.periodMs;
    this.schemes = new Set([header.scheme]);
  }

  add({ events, frame }: TickPart): void {
    for (const event of events) this.addEvent(event);
    if (frame) this.addFrame(frame);
  }

  addEvent(event: RunEvent): void {
    this.outages?.addEvent(event);
    if (event.type === 'arrive') this.appeared[event.user] = 1;
    else if (event.type === 'control') this.addControl(event);
    else if (event.block > this.header.warmupBlocks) this.count(event, this.cells[event.cell]);
  }

  private count(event: RunEvent, totals: CellTotals): void {
    if (event.type === 'rerun') totals.reassignment += event.changes.length;
    else if (event.type === 'cluster') totals.clusterChanges++;
    else if (event.type === 'admit') {
      const cause = admissionCause(event);
      if (cause) totals[cause]++;
    } else if (event.type === 'handover') {
      totals.handovers++;
      if (event.pingPong) this.pingPongs++;
    }
  }

  private addControl({ block, scheme, periodMs, set }: ControlEvent): void {
    this.schemes.add(scheme);
    const period = periodMs === this.periodMs ? {} : { [PERIOD_KEY]: periodMs };
    this.periodMs = periodMs;
    for (const [key, value] of Object.entries({ ...period, ...set }))
      this.changes.push({ time_s: secondsOf(this.header, block), key, value });
  }

  addFrame(frame: Frame): void {
    const { block } = frame;
    const spanBlocks = block - this.block;
    const weight = Math.max(0, Math.min(spanBlocks, block - this.header.warmupBlocks));
    this.block = block;
    if (this.outages && spanBlocks > 0) this.lostSe += weight * this.outages.lostSe(frame, spanBlocks);
    if (weight === 0) return;
    this.backhaulBits += ((frame.backhaulBits ?? NaN) * weight) / spanBlocks;
    const rows = this.rowsOf(frame);
    for (let first = 0; first < rows.cell.length; first += BATCH_ROWS)
      this.addRows(rows, first, Math.min(BATCH_ROWS, rows.cell.length - first), weight);
    for (const totals of this.cells) {
      if (totals.leastNowDb === NO_USER_DB) continue;
      totals.occupied += weight;
      totals.leastSinrDb += weight * bounded(totals.leastNowDb);
      totals.leastNowDb = NO_USER_DB;
    }
  }

  /** A Record's fields are slow to read, and a borrowed frame comes again with the same columns. */
  private rowsOf(frame: Frame): Rows {
    if (this.rows?.frame === frame) return this.rows;
    const { cell, pilot, sinrDb, se } = frame;
    this.rows = { frame, cell, pilot, sinrDb, se };
    return this.rows;
  }

  private addRows({ cell, pilot, sinrDb, se }: Rows, first: number, count: number, weight: number): void {
    const { cells } = this;
    let served = 0;
    for (let i = 0; i < count; i++) {
      const row = first + i;
      const totals = cells[cell[row]];
      const userSe = se[row];
      const userDb = sinrDb[row];
      if (pilot[row] < 0) {
        totals.waiting += weight;
        continue;
      }
      seBins[served] = ROOT_SE_BINS.of(Math.sqrt(userSe));
      sinrBins[served++] = SINR_DB_BINS.of(userDb);
      totals.served += weight;
      totals.se += weight * userSe;
      totals.sinrDb += weight * userDb;
      if (userDb >= SINR_CEILING_DB) {
        totals.unbounded += weight;
        totals.se = totals.sinrDb = NaN;
      }
      // The lesser of the two; Math.min would branch, and mostly guess wrong.
      totals.leastNowDb = (totals.leastNowDb + userDb - Math.abs(totals.leastNowDb - userDb)) / 2;
    }
    this.rootSe.add(seBins, served, weight);
    this.sinrDb.add(sinrBins, served, weight);
  }

  /** Of the users who hold a pilot, to 0.01 dB. `shares` rise from 0 to 1. */
  sinrQuantilesDb(shares: readonly number[]): (number | null)[] {
    return this.sinrDb.quantiles(shares).map((sinrDb) => reported(sinrDb));
  }

  /** Over the users who hold a pilot, and so much weight of users with no SE. */
  private seP5(waiting: number): number | null {
    const [root] = this.rootSe.quantiles([0.05], waiting);
    return reported(root * root);
  }

  private perUserS(count: number, { users }: CellTotals): number | null {
    return reported(count / toSeconds(users, this.header.blockMs));
  }

  private perCell(measuredBlocks: number): CellSummary[] {
    return this.cells.map((totals, cell) => ({
      cell,
      site_id: this.header.sites.ids[cell],
      users_mean: reported(totals.users / measuredBlocks),
      se_mean: reported(totals.se / measuredBlocks),
      sinr_db_mean: reported(totals.sinrDb / totals.served),
      min_sinr_db_mean: reported(totals.leastSinrDb / totals.occupied),
      unserved_fraction: reported(1 - totals.served / totals.users),
      reassignments_per_user_s: this.perUserS(totals.reassignment, totals),
      handovers_per_user_s: this.perUserS(totals.handovers, totals),
    }));
  }

  summary(): Summary {
    const { header, cells } = this;
    const all = totalOf(cells);
    const measuredBlocks = Math.max(0, this.block - header.warmupBlocks);
    const [lowSinrDb, medianSinrDb] = this.sinrDb.quantiles([0.05, 0.5]);
    const isInterior = interiorCells(header);
    const interior = cells.filter((_, cell) => isInterior[cell]);
    return {
      name: header.name,
      scheme: [...this.schemes].join(', '),
      seed: header.seed,
      duration_s: secondsOf(header, this.block),
      warmup_s: secondsOf(header, header.warmupBlocks),
      cells: cells.length,
      users: sum([...this.appeared]),
      cell_se_mean: reported(all.se / measuredBlocks / cells.length),
      net_cell_se_mean: reported(Math.max(0, all.se - this.lostSe) / measuredBlocks / cells.length),
      interior_cell_se_mean: reported(totalOf(interior).se / measuredBlocks / interior.length),
      user_se_mean: reported(all.se / all.users),
      user_se_p5: all.unbounded > 0.95 * all.users ? null : this.seP5(all.waiting),
      served_user_se_p5: all.unbounded > 0.95 * all.served ? null : this.seP5(0),
      sinr_db_p5: reported(bounded(lowSinrDb)),
      sinr_db_p50: reported(bounded(medianSinrDb)),
      min_sinr_db_mean: reported(all.leastSinrDb / all.occupied),
      unserved_fraction: reported(1 - all.served / all.users),
      churn_per_user_s: this.perUserS(all.reassignment + all.handover + all.admission, all),
      reassignments_per_user_s: this.perUserS(all.reassignment, all),
      handover_changes_per_user_s: this.perUserS(all.handover, all),
      admissions_per_user_s: this.perUserS(all.admission, all),
      handovers_per_user_s: this.perUserS(all.handovers, all),
      ping_pong_fraction: reported(this.pingPongs / Math.max(1, all.handovers)),
      ...(header.clusterSites > 1 && { cluster_changes_per_user_s: this.perUserS(all.clusterChanges, all) }),
      backhaul_bits_per_cell_s: reported(
        this.backhaulBits / cells.length / toSeconds(measuredBlocks, header.blockMs),
      ),
      ...(all.unbounded > 0 && { null_reason: unboundedReason(all) }),
      ...(header.assumption !== null && { assumption: header.assumption }),
      ...(this.changes.length > 0 && { changed_settings: [...this.changes] }),
      per_cell: this.perCell(measuredBlocks),
    };
  }
}
