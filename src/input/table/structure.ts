/** Finds a table's delimiter and its header row, below whatever titles and notes come first. */
import { InputError, type Place } from '../../core/errors.js';
import { alternatives, quoted } from '../../core/text.js';
import { FILE_LIMITS, pastLimit } from '../limits.js';
import { optionName, type FileSettings, type Section } from '../settings.js';
import type { TextFile } from '../text-file.js';
import { isMissing, isValue } from './cells.js';
import { Header, parseChosen, type Chosen, type Column, type Role } from './columns.js';
import { cellsOf } from './rows.js';

export interface Structure {
  /** A space stands for any run of spaces and tabs. */
  readonly delimiter: string;
  readonly header: Header;
  /** The header's line, or the first row's in a table without one. */
  readonly place: Required<Place>;
  readonly linesAboveData: number;
}

const DELIMITERS = [',', ';', '\t', '|', ' '];
const LINES_SEARCHED = 200;

export function refusal({ place }: Structure, cause: string): InputError {
  return new InputError(cause, place);
}

/** The roles of the two position columns. Degrees win where both are there, since they need no guess. */
export function positionRoles(header: Header, settings: FileSettings): readonly [Role, Role] {
  const { x, y, lon, lat, point } = header.chosen;
  if (x ?? y) return ['x', 'y'];
  if (lon ?? lat) return ['lon', 'lat'];
  const found = (...roles: Role[]): number => roles.filter((role) => header.has(role)).length;
  const [angles, lengths] = [found('lon', 'lat'), found('x', 'y')];
  if (point ?? (Math.max(angles, lengths) < 2 && header.has('point'))) return ['point', 'point'];
  const wantsLengths = settings.coordinates === 'metres' || (settings.length_unit ?? 'auto') !== 'auto';
  return angles > lengths || (angles === lengths && angles > 0 && !wantsLengths)
    ? ['lon', 'lat']
    : ['x', 'y'];
}

function missingRoles(header: Header, settings: FileSettings, section: Section): Role[] {
  const needed = new Set(positionRoles(header, settings));
  // A date without a telling header is more often a birthday than the clock.
  const dated = header.best('date', ({ byContent }) => !byContent);
  if (section === 'movement' && !dated && !header.has('frame')) needed.add('time');
  for (const [role, column] of Object.entries(header.chosen)) if (column !== 'none') needed.add(role as Role);
  return [...needed].filter((role) => !header.has(role));
}

function noHeader(
  best: (Structure & { missing: Role[] }) | undefined,
  file: string,
  section: Section,
): InputError {
  const example = section === 'sites' ? 'lat=2,lon=3' : 'id=1,time=2,x=3,y=4';
  const option = `${optionName(section, 'columns')}, such as ${example}`;
  const advice = `Name or number the columns with ${option}`;
  if (!best) {
    const kinds =
      section === 'sites'
        ? 'a list of sites in CSV, Excel, Parquet, GeoJSON or KML'
        : 'SUMO FCD, ns-2, ns-3, BonnMotion, GPX, KML, NMEA or a table';
    return new InputError(`this is not ${kinds}. A table needs a header, or else ${option}`, {
      file,
      line: 1,
    });
  }
  const { cells, chosen } = best.header;
  const names = best.missing.map((role) => (chosen[role] === undefined ? role : quoted(chosen[role])));
  const among = cells.slice(0, 12).map(quoted).join(', ') + (cells.length > 12 ? ', ...' : '');
  const timeless = best.missing.join() === 'time' && !chosen.time ? 'timestamps are missing: ' : '';
  const cause = `${timeless}found no ${alternatives(names)} column among ${among}. ${advice}`;
  return refusal(best, cause);
}

/** Whether a row belongs to the same table as a typical one, or to the lines above it. */
function isLike(cells: readonly string[], typical: readonly string[], axes: readonly number[]): boolean {
  const placed = axes.every((index) => isValue(cells[index]));
  const alike = typical.map(
    (cell, i) => isMissing(cell) || isMissing(cells[i]) || isValue(cell) === isValue(cells[i]),
  );
  if (cells.length !== typical.length) return placed && alike.every(Boolean);
  // A first row with one bad cell is data all the same, and must not vanish as a header.
  return (
    placed ||
    (cells.some((cell) => isValue(cell)) && alike.filter((same) => !same).length === 1 && !cells.includes(''))
  );
}

/** With columns given by number, the header is the row of as many names above the first row of values, if any. */
function numberedStructure(
  rows: readonly Structure[],
  axes: readonly number[],
  section: Section,
  notes: string[],
): Structure | undefined {
  const placed = rows.filter(({ header }) => axes.every((index) => isValue(header.cells[index])));
  const middle = placed[placed.length >> 1]?.place.line;
  // Commas are tried last, since in "1,5;2,5" they are decimal marks.
  const rank = ({ delimiter }: Structure): number => ';\t|, '.indexOf(delimiter);
  const [typical] = placed.filter(({ place }) => place.line === middle).sort((a, b) => rank(a) - rank(b));
  if (!typical) return undefined;
  const same = rows.filter(({ delimiter }) => delimiter === typical.delimiter);
  const width = typical.header.cells.length;
  // Above rows of one width, a line of another is a preamble, such as the counts of nodes and steps.
  const firstOfWidth = same.findIndex(({ header }) => header.cells.length === width);
  // The last line may have been cut by the search.
  const even = same.slice(firstOfWidth, -1).every(({ header }) => header.cells.length === width);
  const start = same.findIndex(
    ({ header }, i) => (!even || i >= firstOfWidth) && isLike(header.cells, typical.header.cells, axes),
  );
  const first = same[start];
  const { cells, chosen } = first.header;
  const above = same
    .slice(0, start)
    .findLast(
      ({ header }) =>
        (typical.delimiter === ' '
          ? header.cells.length === cells.length
          : header.cells.length >= cells.length) && !axes.some((index) => isValue(header.cells[index])),
    );
  if (above) return above;
  const linesAboveData = first.place.line - 1;
  if (same.slice(0, start).some(({ header }) => header.cells.some((cell) => isValue(cell))))
    notes.push(`the table was taken to start on line ${first.place.line}`);
  const names = cells.map((_, i) => `column ${i + 1}`);
  const below = same.slice(start).map(({ header }) => header.cells);
  return { ...first, header: new Header(names, chosen, section, () => below), linesAboveData };
}

/** Each of the first lines, split in each way that it can be. */
function candidateRows({ file, head }: TextFile, chosen: Chosen, section: Section): Structure[] {
  const lines = head.split('\n', LINES_SEARCHED);
  const rows: Structure[] = lines.flatMap((text, i) => {
    // A spreadsheet's header cell may hold a line break.
    const spans =
      text.split('"').length % 2 === 0 && (lines[i + 1] ?? '').split('"').length % 2 === 0 ? 2 : 1;
    // NumPy and MATLAB write their headers as comments. A lone # before a delimiter is a column's name.
    const whole = lines
      .slice(i, i + spans)
      .join(' ')
      .replace(/^\s*[#%]+ *(?=[^\s,;|])/, '');
    const place = { file, line: i + 1 };
    // In "Local Date, Local Time" the spaces are padding.
    return DELIMITERS.filter(
      (delimiter) =>
        whole.includes(delimiter) && !(delimiter === ' ' && /[,;|] .*[,;|] /.test(whole.slice(0, 2000))),
    )
      .map((delimiter) => ({ delimiter, cells: cellsOf(whole, delimiter) }))
      .filter(({ cells }) => cells.length > 1)
      .map(({ delimiter, cells }) => {
        if (cells.length > FILE_LIMITS.csvColumns)
          throw pastLimit('the row passes', FILE_LIMITS.csvColumns, 'columns', place);
        let below: (readonly string[])[] | undefined;
        const header = new Header(
          cells,
          chosen,
          section,
          () => (below ??= valuesBelow(rows, delimiter, i + spans)),
        );
        return { delimiter, header, place, linesAboveData: i + spans };
      });
  });
  return rows;
}

function valuesBelow(rows: readonly Structure[], delimiter: string, line: number): (readonly string[])[] {
  return rows
    .filter((row) => row.delimiter === delimiter && row.place.line > line)
    .map(({ header }) => header.cells)
    .filter((cells) => cells.some((cell) => isValue(cell)));
}

/** Data loggers put the units in a row of their own, under the names. */
function withUnitsRow(structure: Structure, rows: readonly Structure[], settings: FileSettings): Structure {
  const { header, delimiter, linesAboveData } = structure;
  const next = rows.find((row) => row.place.line === linesAboveData + 1 && row.delimiter === delimiter);
  const units = next?.header.cells.map((cell) => cell.replace(/[()[\]]/g, '')) ?? [];
  const isUnit = (role: Role): boolean => {
    const cell = units[header.candidates(role)[0][0].index];
    return role !== 'point' && /^[\p{L}°]/u.test(cell ?? '') && !isMissing(cell);
  };
  if (
    !next ||
    next.place.line === structure.place.line ||
    next.header.cells.some((cell) => isValue(cell)) ||
    !positionRoles(header, settings).every(isUnit)
  )
    return structure;
  return {
    ...structure,
    header: header.withUnits(units),
    linesAboveData: next.linesAboveData,
  };
}

/**
 * The last resort, where a needed column has no known header: a longer one that holds a known word, as `Record Time`
 * does. It comes last, since beside x and y a header such as `Lat Accel` is no latitude.
 */
function withLongerHeaders(
  structure: Structure,
  settings: FileSettings,
  section: Section,
  notes: string[],
): Structure | undefined {
  const strict = structure.header;
  const missing = missingRoles(strict, settings, section);
  const positioned = positionRoles(strict, settings).every((role) => !missing.includes(role));
  const header = strict.loosened([
    ...(missing.includes('time') ? (['time', 'date'] as const) : []),
    ...(positioned ? [] : (['x', 'y', 'lon', 'lat'] as const)),
  ]);
  if (missingRoles(header, settings, section).length > 0) return undefined;
  for (const role of [
    ...(section === 'movement' ? (['time', 'date'] as const) : []),
    ...positionRoles(header, settings),
  ]) {
    const column = strict.has(role) ? undefined : header.best(role);
    if (column)
      notes.push(
        `${quoted(column.header)} was taken for ${role}; ${optionName(section, 'columns')} changes that`,
      );
  }
  return { ...structure, header };
}

export function findStructure(text: TextFile, settings: FileSettings, section: Section): Structure {
  const chosen = parseChosen(settings.columns, section);
  let rows = candidateRows(text, chosen, section);
  const axes = [chosen.x ?? chosen.lon, chosen.y ?? chosen.lat].map(
    (column) => Number(column ?? chosen.point) - 1,
  );
  const numbered = axes.every(Number.isInteger) && numberedStructure(rows, axes, section, text.notes);
  if (numbered) rows = [numbered];

  const filled = (row: Structure | undefined): number => row?.header.cells.filter(Boolean).length ?? 0;
  const xOf = ({ header }: Structure): Column | undefined => header.best(positionRoles(header, settings)[0]);
  let best: (Structure & { missing: Role[] }) | undefined;
  for (const row of rows) {
    if (best?.missing.length === 0) {
      // A title can pass for a header, so the last one above the numbers counts.
      if (row.place.line === best.place.line) continue;
      if (row.delimiter === best.delimiter && isValue(row.header.cells[xOf(best)!.index])) break;
      // A column that is known by its cells fits any header, so such a row must also name more columns.
      if (xOf(row)?.byContent && filled(row) <= filled(best)) continue;
    }
    const missing = missingRoles(row.header, settings, section);
    const lead = best ? best.missing.length - missing.length : 1;
    const wider =
      lead === 0 &&
      row.delimiter !== ' ' &&
      (best?.delimiter === ' ' || row.header.cells.length > (best?.header.cells.length ?? 0));
    if (lead > 0 || missing.length === 0 || (wider && !row.header.cells.some((cell) => isValue(cell))))
      best = { ...row, missing };
  }
  if (best?.missing.length === 0) return withUnitsRow(best, rows, settings);
  for (const row of rows.filter(({ header }) => !header.cells.some((cell) => isValue(cell)))) {
    const guessed = withLongerHeaders(row, settings, section, text.notes);
    if (guessed) return withUnitsRow(guessed, rows, settings);
  }
  if (!best && text.head.length >= FILE_LIMITS.headerCharacters) {
    const what = 'found no known format or header: the line length, or what comes before the data, passes';
    throw pastLimit(what, FILE_LIMITS.headerCharacters, 'characters', { file: text.file, line: 1 });
  }
  const prose = best?.delimiter === ' ' && best.missing.length === (section === 'sites' ? 2 : 3);
  throw noHeader(prose ? undefined : best, text.file, section);
}

/** Whether the text holds a table of positions. It serves to choose among a workbook's sheets. */
export function holdsTable(text: TextFile, settings: FileSettings, section: Section): boolean {
  try {
    return Boolean(findStructure({ ...text, notes: [] }, settings, section));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
