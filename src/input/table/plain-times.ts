/** Times without a unit that are not seconds: frame numbers, and clocks and dates without their separators. */
import { quoted } from '../../core/text.js';
import { withColons } from '../clocks.js';
import { timeOfDay } from '../dates.js';
import { median } from '../numbers.js';
import { optionName } from '../settings.js';
import { spells, type Column } from './columns.js';
import type { PositionTable } from './table.js';

const UNIT_OPTION = optionName('movement', 'time_unit');
const RATE_OPTION = optionName('movement', 'frame_rate');

/** A spreadsheet that takes hhmmss for a number may group its digits, as in 142,030. */
export function ungrouped({ decimals, structure }: PositionTable, text: string): string {
  return /^[1-9]\d{0,2}[.,\s'’]\d{3}(?:[.,]\d+)?$/.test(text)
    ? String(decimals.read(text, 'the time', structure.place))
    : text;
}

/** Read as seconds, hhmmss leaps by 40 at each full minute. `likely` says that the leaps are there. */
function hhmmssEvidence(table: PositionTable, cells: readonly string[]): 'none' | 'possible' | 'likely' {
  // Fewer digits are far more often seconds than a time just after midnight.
  if (!cells.every((cell) => /^\d\d\d?\D?\d{3}(?:[.,]\d+)?$/.test(cell))) return 'none';
  const digits = cells.map((cell) => ungrouped(table, cell));
  if (!digits.every((text) => /^\d{5}/.test(text) && timeOfDay(withColons(text)))) return 'none';
  const times = [...new Set(digits.map((text) => Number(text.replace(',', '.'))))].sort((a, b) => a - b);
  const steps = (values: number[]): number[] => values.slice(1).map((value, i) => value - values[i]);
  const plain = steps(times);
  const packed = steps(
    times.map((time) => time - 40 * Math.floor(time / 100) - 2400 * Math.floor(time / 10_000)),
  );
  const usual = 1.5 * (median(packed) ?? 0);
  // Seconds at an even step can be valid hhmmss for a while, but they do not leap.
  const uneven = Math.max(...plain) > 1.3 * Math.min(...plain);
  if (uneven && plain.some((step, i) => step > usual && packed[i] <= usual)) return 'likely';
  return plain.some((step, i) => step - packed[i] > 1) ? 'possible' : 'none';
}

/** Refuses numbers that only look like seconds. */
export function checkPlainNumbers(
  table: PositionTable,
  cells: readonly string[],
  { index, header, unit }: Column,
  date: Column | undefined,
  notes: string[],
): void {
  const dated = date ?? spells(header, 'date');
  if (
    spells(header, 'frame') ||
    /^frames?$/.test(unit) ||
    index === table.structure.header.best('frame')?.index
  ) {
    throw table.refuse(
      `${quoted(header)} counts frames. Give their number a second with ${RATE_OPTION}, or a unit with ${UNIT_OPTION}.`,
    );
  }
  if (dated && cells.every((cell) => /^(?:19|20)\d{6}$/.test(cell))) {
    const cause = `${quoted(cells[0])} could be a date without its separators`;
    throw table.refuse(`${cause}. Write those out, or give the unit with ${UNIT_OPTION}.`);
  }
  const evidence = hhmmssEvidence(table, cells);
  const cause = `times such as ${quoted(cells[0])} could be hhmmss or seconds`;
  if (evidence === 'likely' || (dated && cells.every((cell) => /^[0-2]?\d[0-5]\d[0-5]\d$/.test(cell))))
    throw table.refuse(`${cause}. Set ${UNIT_OPTION} to hhmmss or s.`);
  if (evidence === 'possible') notes.push(`${cause}, and were read as seconds; ${UNIT_OPTION} changes that`);
}
