/** The two zip archives that people keep positions in: Excel workbooks and Google Earth's KMZ. */
import { unzipSync, zipSync, type Unzipped } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError, messageOf } from '../core/errors.js';
import { printable } from '../core/text.js';
import { FILE_LIMITS, pastLimit } from './limits.js';
import { csvLine } from './table/rows.js';

/** The KML files of a KMZ by path, or else a workbook's sheets, as CSV, by name. There is at least one. */
export type Archive = { readonly kml: Map<string, Buffer> } | { readonly sheets: Map<string, string> };

const DAY_MS = 86_400_000;

function unpacked(archive: Buffer, file: string): Unzipped {
  let bytes = 0;
  return unzipSync(archive, {
    filter: ({ name, originalSize }) => {
      // macOS adds a hidden twin of each file.
      const wanted = /\.(?:xml|rels|kml)$/i.test(name) && !/(?:^|\/)\._/.test(name);
      if (wanted && (bytes += originalSize) > FILE_LIMITS.wholeBytes)
        throw pastLimit('unpacked, the file passes', FILE_LIMITS.wholeBytes, 'bytes', { file });
      return wanted;
    },
  });
}

/** The library fills the whole rectangle, so one stray cell in a far corner would take all memory. */
function checkCorner(sheet: Buffer, file: string): void {
  let [rows, columns] = [0, 0];
  const xml = sheet.toString('latin1');
  for (const [, letters, row] of xml.matchAll(/ r="([A-Z]+)(\d+)"[^<>]{0,200}(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      Buffer.from(letters).reduce((sum, code) => 26 * sum + code - 64, 0),
    );
  }
  if (rows * columns > FILE_LIMITS.sheetCells)
    throw pastLimit(
      `a sheet of ${rows} rows and ${columns} columns passes`,
      FILE_LIMITS.sheetCells,
      'cells',
      { file },
    );
}

/** Excel's dates have no zone, and a time of day alone falls before 1900. `serial` is the cell's own count of days. */
function dateText(date: Date, serial: unknown): string {
  // A count of days is rarely an exact millisecond, and the library rounds down.
  const roundedDown =
    typeof serial === 'number' && (Math.round(serial * DAY_MS) - date.getTime()) % 1000 !== 0;
  const [day, time] = (new Date(date.getTime() + (roundedDown ? 1 : 0)).toJSON() ?? 'invalid').split(
    /T|(?:\.000)?Z/,
  );
  return day < '1900' ? time : time === '00:00:00' ? day : `${day} ${time}`;
}

function withoutStyles(entries: Unzipped): Unzipped {
  const plain = (name: string, content: Unzipped[string]): Unzipped[string] =>
    name.startsWith('xl/worksheets/')
      ? Buffer.from(
          Buffer.from(content)
            .toString('latin1')
            .replace(/ s="\d+"/g, ''),
          'latin1',
        )
      : content;
  return Object.fromEntries(Object.entries(entries).map(([name, content]) => [name, plain(name, content)]));
}

async function sheetsOf(entries: Unzipped): Promise<Map<string, string>> {
  const read = (files: Unzipped): ReturnType<typeof readWorkbook<number>> =>
    readWorkbook(new Uint8Array(zipSync(files, { level: 0 })).buffer);
  const sheets = await read(entries);
  const dated = sheets.some(({ data }) => data.some((row) => row.some((value) => value instanceof Date)));
  // Only its style makes a cell a date, so without the styles the library gives each date's count of days.
  const serials = dated ? await read(withoutStyles(entries)) : [];
  return new Map(
    sheets.map(({ sheet, data }, s) => {
      const cellOf = (value: unknown, row: number, column: number): string =>
        value instanceof Date
          ? dateText(value, serials[s].data[row][column])
          : String((value as string | number | boolean | null) ?? '');
      return [
        sheet,
        data.map((cells, row) => csvLine(cells.map((value, column) => cellOf(value, row, column)))).join(''),
      ];
    }),
  );
}

export async function openArchive(archive: Buffer, file: string): Promise<Archive> {
  try {
    const entries = unpacked(archive, file);
    const named = (pattern: RegExp): [string, Buffer][] =>
      Object.entries(entries).flatMap(([name, content]) =>
        pattern.test(name) ? [[name, Buffer.from(content)]] : [],
      );
    const kml = named(/\.kml$/i);
    if (kml.length > 0) return { kml: new Map(kml) };
    const worksheets = named(/^xl\/worksheets\/[^/]+\.xml$/);
    if (worksheets.length === 0) throw new Error('it holds neither a worksheet nor KML');
    for (const [, sheet] of worksheets) checkCorner(sheet, file);
    const sheets = await sheetsOf(entries);
    if (sheets.size === 0) throw new Error('it lists no sheet');
    return { sheets };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = `this zip archive cannot be read as .xlsx or KMZ (${printable(messageOf(error).slice(0, 200))})`;
    throw new InputError(`${cause}; unpack it, or save the sheet as CSV`, { file });
  }
}
