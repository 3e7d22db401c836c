/** Splits delimited text into rows and cells. A space as the delimiter stands for any run of spaces and tabs. */
import { Parser, type Options } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { InputError, type Place } from '../../core/errors.js';
import { FILE_LIMITS, pastLimit } from '../limits.js';
import type { TextFile } from '../text-file.js';

export interface Row {
  readonly cells: readonly string[];
  readonly place: Place;
}

function optionsFor(delimiter: string): Options {
  return {
    delimiter: delimiter === ' ' ? [' ', '\t'] : delimiter,
    record_delimiter: '\n',
    relax_quotes: true,
    trim: delimiter !== ' ',
  };
}

function tidy(record: readonly string[], delimiter: string): string[] {
  const cells = record.map((cell) => cell.trim());
  return delimiter === ' ' ? cells.filter(Boolean) : cells;
}

/** The cells of one line; none if its quotes are broken. */
export function cellsOf(line: string, delimiter: string): string[] {
  try {
    return tidy(parse(line, optionsFor(delimiter))[0] ?? [], delimiter);
  } catch {
    return [];
  }
}

/** A row of a workbook or a Parquet file. It stays on one line, so that a message's line is that row. */
export function csvLine(cells: readonly string[]): string {
  const quote = (cell: string): string =>
    /[",\r\n]/.test(cell) ? `"${cell.replace(/[\r\n]+/g, ' ').replaceAll('"', '""')}"` : cell;
  return `${cells.map(quote).join(',')}\n`;
}

type Emit = (record: readonly string[], line: number) => void;

/** Feeds text to the CSV parser; no text means the end. */
function quoteAware(
  delimiter: string,
  linesAbove: number,
  emit: Emit,
): (text?: string) => Promise<string | undefined> {
  const records: Parameters<Emit>[] = [];
  const parser = new Parser({
    ...optionsFor(delimiter),
    relax_column_count: true,
    skip_empty_lines: true,
    max_record_size: FILE_LIMITS.csvRowCharacters,
    // Taken here and not from the stream, which drops the good rows that came just before an error.
    on_record: (record, { lines }) => {
      records.push([record, linesAbove + lines]);
      return null;
    },
  });
  // Errors also arrive through the callbacks of write and end.
  parser.on('error', () => {});
  return async (text) => {
    const error = await new Promise<NodeJS.ErrnoException | null | void>((done) =>
      text === undefined ? parser.end(done) : parser.write(text, done),
    );
    for (const [record, line] of records.splice(0)) emit(record, line);
    return error ? (error.code ?? error.message) : undefined;
  };
}

/** Calls `visit` with each row that holds anything, below the first `linesAbove` lines. */
export async function eachRow(
  { file, chunks }: TextFile,
  delimiter: string,
  linesAbove: number,
  visit: (row: Row) => void,
): Promise<void> {
  let line = 1;
  const emit: Emit = (record, lastLine) => {
    const cells = tidy(record, delimiter);
    if (lastLine > linesAbove && cells.some(Boolean)) visit({ cells, place: { file, line: lastLine } });
    line = lastLine + 1;
  };
  const tooLong = (): InputError =>
    pastLimit('the line length passes', FILE_LIMITS.csvRowCharacters, 'characters', { file, line });
  const check = (errorCode: string | undefined): void => {
    if (errorCode === 'CSV_MAX_RECORD_SIZE') throw tooLong();
    if (errorCode) throw new InputError('a quotation mark is not closed, or text follows it', { file, line });
  };
  const separator = delimiter === ' ' ? /[ \t]/ : delimiter;

  // Up to the first quote in the data, splitting gives the same cells as the parser, several times faster.
  let feed: ReturnType<typeof quoteAware> | undefined;
  const take = async (lines: string[]): Promise<void> => {
    let i = 0;
    for (; !feed && i < lines.length; i++) {
      if (line > linesAbove && lines[i].includes('"')) break;
      emit(lines[i].split(separator), line);
    }
    if (i === lines.length) return;
    feed ??= quoteAware(delimiter, line - 1, emit);
    check(await feed(`${lines.slice(i).join('\n')}\n`));
  };

  let pending = '';
  for await (const chunk of chunks) {
    const lines = (pending + chunk).split('\n');
    pending = lines.pop() ?? '';
    await take(lines);
    if (pending.length > FILE_LIMITS.csvRowCharacters) throw tooLong();
  }
  await take([pending]);
  check(await feed?.());
}
