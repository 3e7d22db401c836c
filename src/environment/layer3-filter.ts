import type { GainRow } from '../radio/gains.js';
import type { CellEntry, RadioState } from './radio-state.js';

/** 3GPP gives the filter's coefficient for one sample in this time. */
const SAMPLE_MS = 200;

/** The time constant of the filter F ← (1 − a)·F + a·M with a = 2^(−k/4). It is 289 ms for k = 4. */
export function timeConstantMs(coefficient: number): number {
  return -SAMPLE_MS / Math.log(1 - Math.exp((-Math.LN2 * coefficient) / 4));
}

/** One user's filtered gains. */
interface FilteredRow extends GainRow {
  /** By link: ln β at the last sample, or NaN if there is none, and how far the filter's output was above it. */
  readonly level: Float64Array;
  readonly lag: Float64Array;
}

/** In a large network a row lists other cells as its user moves. Each cell keeps the state that it had `before`. */
function filteredRow(cells: Int32Array, before?: FilteredRow): FilteredRow {
  const places = Array.from(cells, (cell) => before?.cells.indexOf(cell) ?? -1);
  return {
    cells,
    gains: new Float64Array(cells.length),
    level: Float64Array.from(places, (k) => before?.level[k] ?? NaN),
    lag: Float64Array.from(places, (k) => before?.lag[k] ?? 0),
  };
}

/**
 * The gains that a user reports for handover: a first-order low-pass of each link in dB (TS 38.331 §5.5.3.2). It is
 * solved exactly for a level that changes evenly between updates, so its delay does not depend on their period.
 */
export class Layer3Filter {
  readonly strongest: Float64Array;
  readonly servingGain: Float64Array;
  private readonly rows: FilteredRow[] = [];
  private readonly sampledMs: Float64Array;

  constructor(
    private readonly radio: RadioState,
    private readonly constantMs: number,
  ) {
    const { cell } = radio;
    this.strongest = new Float64Array(cell.length);
    this.servingGain = this.strongest.slice();
    this.sampledMs = this.strongest.slice();
  }

  row(userIndex: number): GainRow {
    return this.rows[userIndex];
  }

  gainTo(userIndex: number, site: number): number {
    const { cells, gains } = this.rows[userIndex];
    return gains[cells.indexOf(site)] ?? 0;
  }

  update(nowMs: number): void {
    this.radio.cell.forEach((cell, userIndex) => {
      if (cell >= 0) this.sample(userIndex, nowMs);
    });
  }

  /** A newcomer starts from its first measurement. A handover keeps what was measured. */
  enter({ userIndex, cell, fromCell }: CellEntry, nowMs: number): void {
    if (fromCell < 0) {
      this.rows[userIndex] = filteredRow(this.radio.links.row(userIndex).cells);
      this.sample(userIndex, nowMs);
    } else this.servingGain[userIndex] = this.gainTo(userIndex, cell);
  }

  private sample(userIndex: number, nowMs: number): void {
    const { links, cell } = this.radio;
    const measured = links.row(userIndex);
    if (measured.cells !== this.rows[userIndex].cells)
      this.rows[userIndex] = filteredRow(measured.cells, this.rows[userIndex]);
    const { gains, level, lag } = this.rows[userIndex];
    const elapsed = (nowMs - this.sampledMs[userIndex]) / this.constantMs;
    const kept = Math.exp(-elapsed);
    const unfollowed = elapsed > 0 ? -Math.expm1(-elapsed) / elapsed : 1;
    let strongest = 0;
    for (let link = 0; link < gains.length; link++) {
      const now = Math.log(measured.gains[link]);
      const rise = now - level[link];
      // There is no rise for a link that is new.
      lag[link] = Number.isFinite(rise) ? kept * lag[link] - unfollowed * rise : 0;
      level[link] = now;
      gains[link] = Math.exp(now + lag[link]);
      strongest = Math.max(strongest, gains[link]);
    }
    this.sampledMs[userIndex] = nowMs;
    this.strongest[userIndex] = strongest;
    this.servingGain[userIndex] = this.gainTo(userIndex, cell[userIndex]);
  }
}
