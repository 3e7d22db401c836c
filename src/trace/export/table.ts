/** What the exported tables have in common, and a table as CSV. */
import { csvRow } from '../../core/csv.js';
import { NO_PILOT, type RunHeader, type TickPart } from '../../core/records.js';
import { printable } from '../../core/text.js';
import { secondsOf } from '../../core/units.js';

export type ColumnType = 'integer' | 'real' | 'text';

/** Null, undefined and a number that is not finite are all missing values. */
export type Row = readonly (string | number | null | undefined)[];

/** A run as a tidy table. Ages and times are in seconds, and SE in bit/s/Hz. */
export interface ExportTable {
  readonly columns: Readonly<Record<string, ColumnType>>;
  /** Give it each part of the run in turn. */
  rows(part: TickPart): Iterable<Row>;
}

export const WHEN = { time_s: 'real', warmup: 'integer' } as const;

/** `warmup` is 1 in the rows that a summary leaves out. */
export function when(header: RunHeader, block: number): [timeS: number, warmup: number] {
  return [secondsOf(header, block), block <= header.warmupBlocks ? 1 : 0];
}

export function pilotField(pilot: number): number | null {
  return pilot === NO_PILOT ? null : pilot;
}

function printableRow(row: Row): Row {
  return row.map((value) => (typeof value === 'string' ? printable(value) : value));
}

/** A terminal would obey the escape codes in an id. A file or a pipe gets the ids as they are. */
export async function* csvOf(
  columns: ExportTable['columns'],
  batches: AsyncIterable<readonly Row[]>,
  { userIds, sites }: RunHeader,
  toTerminal: boolean,
): AsyncGenerator<string> {
  // Without a byte-order mark, a spreadsheet garbles accented ids.
  const accented = [userIds, sites.ids].some((ids) => ids.some((id) => /[^ -~]/.test(id)));
  const marked = accented && !toTerminal && Object.values(columns).includes('text');
  yield (marked ? '\ufeff' : '') + csvRow(Object.keys(columns));
  for await (const rows of batches) yield (toTerminal ? rows.map(printableRow) : rows).map(csvRow).join('');
}
