// Reads the numbers of a study's folder, and writes them as text.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';

/** A key of `where` may be the last part of a column's name, as `speed_kmh` is. */
function matching(rows, where) {
  const columnOf = (key) => Object.keys(rows[0]).find((name) => name === key || name.endsWith(`.${key}`));
  return rows.filter((row) =>
    Object.entries(where).every(([key, value]) => row[columnOf(key)] === String(value)),
  );
}

function only(rows, where) {
  const found = matching(rows, where);
  assert.equal(found.length, 1, `rows for ${JSON.stringify(where)}`);
  return found[0];
}

/** Null if the table has no value. */
function estimateOf(mean, low, high) {
  return mean === '' || low === '' ? null : { mean: Number(mean), halfWidth: (high - low) / 2 };
}

export class StudyTables {
  constructor(folder) {
    const read = (file) => parse(readFileSync(join(folder, file)), { columns: true, bom: true });
    this.summary = read('summary.csv');
    this.bestRows = read('tables/best.csv');
  }

  /** A column of the row of a case's best point. */
  best(where, column = 'percent') {
    const row = only(this.bestRows, where);
    return estimateOf(row[column], row[`${column}_ci95_low`], row[`${column}_ci95_high`]);
  }

  /** The value of a key that was chosen for that point. */
  chosen(where, key) {
    return only(this.bestRows, where)[key];
  }

  /** A measure at every point, on all seeds, with the point's row. */
  everyPoint(measure, where = {}) {
    return matching(this.summary, { ...where, measure }).map((row) => ({
      ...estimateOf(row.mean, row.ci95_low, row.ci95_high),
      row,
    }));
  }
}

/** To the place of the interval's first digit, or of its second if the first is 1. */
export function shown(estimate, unit = '') {
  if (estimate === null) return 'none';
  const { mean, halfWidth } = estimate;
  if (halfWidth === 0) return `${mean}${unit}`;
  const decimals = Math.min(3, Math.max(0, -Math.floor(Math.log10(halfWidth / 2))));
  return `${mean.toFixed(decimals)} ± ${halfWidth.toFixed(decimals)}${unit}`.replace('-', '−');
}

export function signed(estimate, unit = '') {
  return `${estimate?.mean > 0 ? '+' : ''}${shown(estimate, unit)}`;
}

export function table(header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}

const ZERO = { mean: 0, halfWidth: 0 };

/** A sentence that says one number is above another holds only while their intervals are apart. */
export function assertAbove(higher, lower = ZERO) {
  assert(
    higher.mean - higher.halfWidth > lower.mean + lower.halfWidth,
    `the text takes ${shown(higher)} to be above ${shown(lower)}; rewrite it`,
  );
}
