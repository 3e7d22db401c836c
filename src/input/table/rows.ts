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

/** Calls `visit` with each row that holds anything, below the first `linesAbove` lines. */
export async function eachRow(
  { file, chunks }: TextFile,
  delimiter: string,
  linesAbove: number,
  visit: (row: Row) => void,
): Promise<void> {
  let line = linesAbove + 1;
  const tooLong = (): InputError =>
    pastLimit('the line length passes', FILE_LIMITS.csvRowCharacters, 'characters', { file, line });
  const records: { record: string[]; lastLine: number }[] = [];
  const parser = new Parser({
    ...optionsFor(delimiter),
    relax_column_count: true,
    skip_empty_lines: true,
    max_record_size: FILE_LIMITS.csvRowCharacters,
    // Taken here and not from the stream, which drops the good rows that came just before an error.
    on_record: (record, { lines }) => {
      records.push({ record, lastLine: linesAbove + lines });
      return null;
    },
  });
  // Errors also arrive through the callbacks of write and end.
  parser.on('error', () => {});

  const feed = async (text?: string): Promise<void> => {
    const error = await new Promise<NodeJS.ErrnoException | null | void>((done) =>
      text === undefined ? parser.end(done) : parser.write(text, done),
    );
    for (const { record, lastLine } of records.splice(0)) {
      const cells = tidy(record, delimiter);
      if (cells.some(Boolean)) visit({ cells, place: { file, line: lastLine } });
      line = lastLine + 1;
    }
    if (error?.code === 'CSV_MAX_RECORD_SIZE') throw tooLong();
    if (error) throw new InputError('a quotation mark is not closed, or text follows it', { file, line });
  };

  let above = linesAbove;
  let sinceBreak = 0;
  for await (let chunk of chunks) {
    for (; above > 0 && chunk.includes('\n'); above--) chunk = chunk.slice(chunk.indexOf('\n') + 1);
    if (above === 0) await feed(chunk);
    // The parser's own limit does not count delimiters.
    sinceBreak = chunk.includes('\n') ? chunk.length - chunk.lastIndexOf('\n') : sinceBreak + chunk.length;
    if (sinceBreak > FILE_LIMITS.csvRowCharacters) throw tooLong();
  }
  await feed();
}
