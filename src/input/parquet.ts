/** A Parquet file as CSV, so that all the rules for tables hold for it too. */
import { parquetMetadata, parquetScan, parquetSchema, type FileMetaData, type SchemaTree } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError, messageOf } from '../core/errors.js';
import { printable } from '../core/text.js';
import { FILE_LIMITS, pastLimit } from './limits.js';
import { csvLine } from './table/rows.js';

const ROWS_PER_PIECE = 1000;
const TIME_UNITS = { MILLIS: 'ms', MICROS: 'us', NANOS: 'ns' } as const;

/** The library's own dates keep only milliseconds, which would jitter the speeds of a video's frames. */
function timestamp(micros: bigint): string {
  const fraction = ((micros % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const second = new Date(Number((micros - fraction) / 1000n)).toISOString().slice(0, -5);
  return `${second}.${String(fraction).padStart(6, '0')}Z`;
}

const parsers = {
  timestampFromMilliseconds: (millis: bigint) => timestamp(millis * 1000n),
  timestampFromMicroseconds: timestamp,
  timestampFromNanoseconds: (nanos: bigint) => timestamp(nanos / 1000n),
  dateFromDays: (days: number) => new Date(days * 86_400_000).toISOString().slice(0, 10),
};

/** A time of day is stored as a count since midnight, whose unit then goes into the header. */
function headerOf({ element: { name, logical_type } }: SchemaTree): string {
  return logical_type?.type === 'TIME' ? `${name} (${TIME_UNITS[logical_type.unit]})` : name;
}

/** Of the values that are neither numbers nor text, only GeoParquet's points mean anything here. */
function cellOf(value: unknown): string {
  if (typeof value !== 'object')
    return String((value as string | number | bigint | boolean | undefined) ?? '');
  const { type, coordinates } = (value ?? {}) as { type?: string; coordinates?: number[] };
  return type === 'Point' && coordinates ? `POINT(${coordinates.join(' ')})` : '';
}

/** A row group is unpacked whole, and can be far larger than the file. */
function checkSize({ num_rows, row_groups }: FileMetaData, file: string): void {
  const { samples, sheetCells, rowGroupBytes } = FILE_LIMITS;
  if (num_rows > samples) throw pastLimit('the file passes', samples, 'rows', { file });
  for (const group of row_groups) {
    if (Number(group.num_rows) * group.columns.length > sheetCells)
      throw pastLimit('a row group passes', sheetCells, 'cells', { file });
    if (group.total_byte_size > rowGroupBytes)
      throw pastLimit('unpacked, a row group passes', rowGroupBytes, 'bytes', { file });
  }
}

export async function* parquetAsCsv(bytes: Buffer, file: string): AsyncGenerator<string> {
  try {
    const { buffer } = new Uint8Array(bytes);
    const metadata = parquetMetadata(buffer, { parsers });
    checkSize(metadata, file);
    // Lists and structures hold no position.
    const columns = parquetSchema(metadata).children.filter(({ children }) => children.length === 0);
    yield csvLine(columns.map(headerOf));
    const scan = await parquetScan({ file: buffer, metadata, compressors, parsers });
    for (const range of scan.ranges) {
      const values = await Promise.all(
        columns.map(({ element }) => scan.readColumn({ column: element.name, ...range })),
      );
      const rows = range.rowEnd - range.rowStart;
      for (let from = 0; from < rows; from += ROWS_PER_PIECE) {
        const length = Math.min(ROWS_PER_PIECE, rows - from);
        yield Array.from({ length }, (_, i) =>
          csvLine(values.map((column) => cellOf(column[from + i]))),
        ).join('');
      }
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = printable(messageOf(error).slice(0, 200));
    throw new InputError(`this Parquet file is damaged, cut short or encrypted (${cause})`, { file });
  }
}
