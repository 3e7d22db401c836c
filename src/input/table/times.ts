/** A table's time column: numbers in some unit, times of day, or dates. */
import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { clockReadings, dates, numbers, withColons, type NumericUnit, type TimeReader } from '../clocks.js';
import { isDate, timeOfDay } from '../dates.js';
import { optionName, type MovementSettings } from '../settings.js';
import { hasTimeOfDay, isMissing } from './cells.js';
import type { Column } from './columns.js';
import { checkPlainNumbers, ungrouped } from './plain-times.js';
import type { Row } from './rows.js';
import { TIME_UNITS } from './spellings.js';
import type { PositionTable } from './table.js';

const UNIT_OPTION = optionName('movement', 'time_unit');
const RATE_OPTION = optionName('movement', 'frame_rate');
const COLUMNS_OPTION = optionName('movement', 'columns');
const COMPACT_DATE = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d[0-5]\d(?:\.\d+)?$/;

function frames(table: PositionTable, { header }: Column, rate: number): TimeReader {
  return {
    read: (text, place) => table.decimals.read(text, header, place),
    finish: () => ({ description: `frames, ${rate} a second`, toSeconds: (frame) => frame / rate }),
  };
}

function numbersIn(
  table: PositionTable,
  { header, unit }: Column,
  stated: NumericUnit | undefined,
): TimeReader {
  if (!stated && !/^(?:|utc|gmt|unix|epoch|unixtime)$/.test(unit))
    throw table.refuse(`the unit of ${quoted(header)} is not known. Give it with ${UNIT_OPTION}.`);
  return numbers(table.structure.place, stated, (text, place) => table.decimals.read(text, header, place));
}

/** The column that holds the time, and the one that holds its date if there is one. */
function clockColumns(
  table: PositionTable,
  { frame_rate }: MovementSettings,
  notes: string[],
): [main: Column, date?: Column] {
  const { header } = table.structure;
  const named = (role: 'time' | 'date'): Column | undefined =>
    header.best(role)?.byContent ? undefined : table.column(role);
  const frame = header.best('frame');
  if (frame && (header.chosen.frame ?? (frame_rate && !header.chosen.time))) return [frame];
  const [time, date] = [named('time'), named('date')];
  if (time) return [time, date];
  if (date && (!header.has('time') || header.cellsUnder(date).some(hasTimeOfDay))) return [date];
  const found = table.column('time');
  if (!found) return [frame!];
  notes.push(
    `times come from ${quoted(found.header)}, the only column that holds any; ${COLUMNS_OPTION} changes that`,
  );
  return [found, header.cellsUnder(found).some((cell) => isDate(cell)) ? undefined : table.column('date')];
}

/** Picks the time columns and, by their first values, the way to read them. */
export function timeColumns(
  table: PositionTable,
  sample: readonly Row[],
  settings: MovementSettings,
  notes: string[],
): { columns: Column[]; read: (row: Row) => number; finish: TimeReader['finish'] } {
  const { time_unit = 'auto', frame_rate } = settings;
  const [main, date] = clockColumns(table, settings, notes);
  const unit = time_unit === 'auto' ? TIME_UNITS.get(main.unit) : time_unit;
  const textOf = ({ cells }: Row): string =>
    unit === 'hhmmss' ? withColons(ungrouped(table, cells[main.index] ?? '')) : (cells[main.index] ?? '');
  const cells = sample.map(textOf);
  const [first] = cells;
  // 10.11.12 is a date, unless its last part changes from row to row, as seconds do.
  const dotted =
    cells.every((cell) => /^\d\d?\.\d\d\.\d\d(?:[.,]\d+)?$/.test(cell) && timeOfDay(cell)) &&
    cells.some((cell) => !isDate(cell) || cell.slice(-2) !== first.slice(-2));
  const numeric =
    /^[+\-−]?[\d.,\s'’]+(?:e[+-]?\d+)?$/i.test(first) &&
    !/^\d+\. ?\d\d?\./.test(first) &&
    (unit !== undefined || !COMPACT_DATE.test(first));
  if (frame_rate && time_unit !== 'auto')
    throw table.refuse(`give ${RATE_OPTION} or ${UNIT_OPTION}, not both`);
  if (frame_rate && !numeric)
    throw table.refuse(`${RATE_OPTION} needs frame numbers, but the time is ${quoted(first)}`);

  const dated = date && timeOfDay(first) ? date : undefined;
  let reader: TimeReader;
  if (dated) reader = dates(settings);
  else if (numeric && unit !== 'hhmmss') {
    for (const cell of cells) table.decimals.observe(cell);
    if (!unit && !frame_rate) checkPlainNumbers(table, cells, main, date, notes);
    reader = frame_rate ? frames(table, main, frame_rate) : numbersIn(table, main, unit);
  } else if (dotted || unit === 'hhmmss' || (/^(?:\d+ days?,? )?\d+:/.test(first) && !isDate(first)))
    reader = clockReadings(table.structure.place, `add a date column, or name it with ${COLUMNS_OPTION}`);
  else reader = dates(settings);

  const read = (row: Row): number => {
    const [text, day] = [textOf(row), dated && row.cells[dated.index]];
    if (isMissing(text) || (dated && isMissing(day)))
      throw new InputError("this row's timestamp is missing", row.place);
    // A spreadsheet may write a date column with a time of midnight.
    const bare = day?.replace(/[T ]0?0:00(?::00)?$/, '').replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
    return reader.read(bare ? `${bare} ${text}` : text, row.place);
  };
  return { columns: dated ? [dated, main] : [main], read, finish: (notes) => reader.finish(notes) };
}
