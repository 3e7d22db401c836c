/** A table of estimates, which the page, LaTeX and CSV each show in their own way. */
import { csvRow, type CsvValue } from '../../core/csv.js';
import { reported } from '../../core/units.js';
import type { Interval } from '../../study/intervals.js';

export interface Column {
  /** Its heading in the CSV file. */
  readonly key: string;
  readonly title: string;
  readonly unit?: string;
}

export interface Estimate {
  readonly interval: Interval | null | undefined;
  readonly signed?: boolean;
  readonly bold?: boolean;
  /** Fewer runs gave a value than there are seeds. */
  readonly partial?: boolean;
}

export interface Table {
  /** The name of its files, without the ending. */
  readonly name: string;
  readonly caption: string;
  /** What a reader must know to read it. */
  readonly note: string;
  /** The columns that say which row it is, and those with its numbers. */
  readonly keys: readonly Column[];
  readonly values: readonly Column[];
  readonly rows: readonly { readonly keys: readonly string[]; readonly values: readonly Estimate[] }[];
  /** Its text wraps to fit one column of a paper, where it would otherwise take both. */
  readonly oneColumn?: boolean;
  /** The content of its CSV file, if that says more than the table shows. */
  readonly csv?: string;
}

function intervalCsv(interval: Interval | null | undefined): CsvValue[] {
  if (!interval) return [null, null, null];
  const { mean, halfWidth } = interval;
  return [mean, mean - (halfWidth ?? NaN), mean + (halfWidth ?? NaN)].map(reported);
}

export function csvTable({
  keys,
  values,
  rows,
}: Pick<Table, 'rows'> & Record<'keys' | 'values', readonly Pick<Column, 'key'>[]>): string {
  const header = [
    ...keys.map(({ key }) => key),
    ...values.flatMap(({ key }) => [key, `${key}_ci95_low`, `${key}_ci95_high`]),
  ];
  const field = (text: string): CsvValue => (String(Number(text)) === text ? Number(text) : text);
  const lines = rows.map((row) => [
    ...row.keys.map(field),
    ...row.values.flatMap(({ interval }) => intervalCsv(interval)),
  ]);
  return [header, ...lines].map(csvRow).join('');
}
