/** What a cell holds, told from its text alone. */
import { isDate, timeOfDay } from '../dates.js';

const NO_VALUE = /^(?:|na|nan|n\/a|#n\/a|null|none|nat|-|point empty)$/i;
const NUMBER = String.raw`([+-]?[\d.]+(?:e[+-]?\d+)?)`;
/** Matches a point in well-known text (WKT), with or without a height, or a bare pair of numbers. */
const PAIR = new RegExp(
  String.raw`^(?:srid=\d+;)?(?:(?:multi)?point\s?z?m?)?[\s([]*${NUMBER}[\s,;]+${NUMBER}(?:[\s,]+${NUMBER}){0,2}[\s)\]]*$`,
  'i',
);

export function isMissing(cell: string | undefined): boolean {
  return NO_VALUE.test(cell ?? '');
}

export function isPoint(cell: string): boolean {
  return /^(?:srid=\d+;)?(?:multi)?point\s?z?m?\s?\(/i.test(cell);
}

/** The first two numbers of `POINT(9.6 45.3)` or `45.3, 9.6`. */
export function pairIn(cell: string): string[] | undefined {
  return cell.length < 200 ? PAIR.exec(cell.replaceAll('−', '-'))?.slice(1, 3) : undefined;
}

/** Whether a cell holds a number, a date, an angle or a point, and not a word. */
export function isValue(cell = ''): boolean {
  return /^[([]?[+\-−]?[.,]?\d|^[NSEW] ?\d+[°º.,: ]/.test(cell) || isPoint(cell);
}

/** Whether a cell holds a time of day, alone or after a date. */
export function hasTimeOfDay(cell: string): boolean {
  return isDate(cell)
    ? !isDate(cell, { timeless: true })
    : /:.*:/.test(cell) && timeOfDay(cell) !== undefined;
}
