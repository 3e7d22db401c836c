/** The three ways in which files write times: as dates, as times of day, and as numbers. */
import { InputError, type Place } from '../core/errors.js';
import { quoted } from '../core/text.js';
import { DateReader, isDate, timeOfDay } from './dates.js';
import type { Clock } from './movers.js';
import { plainNumber, requireNumber } from './numbers.js';
import { optionName, type MovementSettings, type TimeUnit } from './settings.js';

export interface TimeReader {
  /** The time as a value for the clock's `toSeconds`. */
  read(text: string, place: Place): number;
  finish(notes: string[]): Clock;
}

export type NumericUnit = Exclude<TimeUnit, 'hhmmss'>;

const UNITS: Readonly<Record<NumericUnit, readonly [name: string, toSeconds: (time: number) => number]>> = {
  s: ['seconds', (time) => time],
  ms: ['milliseconds', (time) => time / 1e3],
  us: ['microseconds', (time) => time / 1e6],
  ns: ['nanoseconds', (time) => time / 1e9],
  min: ['minutes', (time) => time * 60],
  h: ['hours', (time) => time * 3600],
  d: ['days', (time) => time * 86_400],
};
const UNIT_OPTION = optionName('movement', 'time_unit');
/**
 * The epoch times of 1990 and 2100. The range is narrower than a factor of 1,000, so at most one unit fits a number.
 */
const EPOCH_S = [6.3e8, 4.1e9];
/** 1970 to 2100 as Excel and MATLAB count days. */
const SERIAL_DAYS = [
  [25_569, 73_050],
  [719_529, 767_011],
];
/** A pandas Timedelta, or a stopwatch's reading. */
const ELAPSED = /^(?:(\d+) days?,? )?(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/;

function unreadable(text: string, expected: string, place: Place): InputError {
  return new InputError(`the time is ${quoted(text)}; expected ${expected}`, place);
}

export function dates({ date_order }: MovementSettings): TimeReader {
  const reader = new DateReader(date_order);
  return {
    read(text, place) {
      const time = reader.read(text, place);
      if (time !== undefined) return time;
      throw unreadable(text, 'a date such as 2024-03-29 22:50:22, with Z, an offset or no zone', place);
    },
    finish: (notes) => reader.finish(notes),
  };
}

function elapsedS(text: string): number | undefined {
  const parts = ELAPSED.exec(text)?.map((part) => Number((part ?? '0').replace(',', '.')));
  if (parts) return parts[1] * 86_400 + parts[2] * 3600 + parts[3] * 60 + parts[4];
  // 12:30 alone could as well be minutes and seconds.
  return /[:.].*[:.]|m/i.test(text) ? timeOfDay(text)?.seconds : undefined;
}

/** Times of day or a stopwatch's readings. `advice` says how to add a date. */
export function clockReadings(source: Place, advice: string): TimeReader {
  const seen = { early: false, midday: false, late: false };
  return {
    read(text, place) {
      const seconds = elapsedS(text);
      if (seconds === undefined) throw unreadable(text, 'hours:minutes:seconds', place);
      seen[seconds < 6 * 3600 ? 'early' : seconds > 18 * 3600 && seconds < 86_400 ? 'late' : 'midday'] = true;
      return seconds;
    },
    finish() {
      if (seen.early && seen.late && !seen.midday) {
        throw new InputError(`the times of day seem to pass midnight; ${advice}`, source);
      }
      return { description: 'hours:minutes:seconds' };
    },
  };
}

/** Numbers in the `stated` unit, or else epoch times or seconds. */
export function numbers(
  source: Place,
  stated: NumericUnit | undefined,
  numberOf: (text: string, place: Place) => number,
): TimeReader {
  let [least, most, fine] = [Infinity, -Infinity, false];
  return {
    read(text, place) {
      if (/^\d(?:[.,]\d{1,5})?E\+(?:09|1\d)$/.test(text)) {
        throw new InputError(
          `a spreadsheet has rounded the time to ${text}; save it with all its digits`,
          place,
        );
      }
      const time = numberOf(text, place);
      [least, most] = [Math.min(least, time), Math.max(most, time)];
      fine ||= Math.round(time * 1000) / 1000 !== time;
      return time;
    },
    finish() {
      const isEpoch = (unit: NumericUnit): boolean =>
        UNITS[unit][1](least) >= EPOCH_S[0] && UNITS[unit][1](most) <= EPOCH_S[1];
      const unit = stated ?? (['s', 'ms', 'us', 'ns'] as const).find(isEpoch);
      if (unit)
        return {
          description: `${isEpoch(unit) ? 'epoch ' : ''}${UNITS[unit][0]}`,
          toSeconds: UNITS[unit][1],
        };
      const range = `the times run from ${least} to ${most}`;
      if (most > EPOCH_S[1])
        throw new InputError(
          `${range}, which fits no usual clock. Give their unit with ${UNIT_OPTION}.`,
          source,
        );
      if (fine && most - least < 31 && SERIAL_DAYS.some(([from, to]) => least >= from && most <= to)) {
        throw new InputError(
          `${range}, which could be Excel's or MATLAB's days. Set ${UNIT_OPTION} to d or s.`,
          source,
        );
      }
      return { description: 'no unit given, read as seconds' };
    },
  };
}

/** 93005.5 as 09:30:05.5. Other text is left for the reader to refuse. */
export function withColons(text: string): string {
  return text.replace(/^\d{1,6}(?!\d)/, (digits) => digits.padStart(6, '0').replace(/(..)(..)/, '$1:$2:'));
}

/** For GPX and KML, which ask for dates, but get seconds from simulators and bare times of day from some phones. */
export function timestampReader(file: string, settings: MovementSettings): TimeReader {
  const { time_unit = 'auto' } = settings;
  const readerFor = (first: string): TimeReader => {
    if (time_unit !== 'hhmmss' && !Number.isNaN(plainNumber(first))) {
      const unit = time_unit === 'auto' ? undefined : time_unit;
      return numbers({ file }, unit, (text, place) => requireNumber(text, 'the time', place));
    }
    const timeless = !isDate(first) && elapsedS(first) !== undefined;
    return timeless ? clockReadings({ file }, 'give each its date') : dates(settings);
  };
  let reader: TimeReader | undefined;
  return {
    read(written, place) {
      const text = time_unit === 'hhmmss' ? withColons(written) : written.replace(/^T(?=\d)/, '');
      return (reader ??= readerFor(text)).read(text, place);
    },
    finish: (notes) => reader!.finish(notes),
  };
}
