/** Dates and times of day as people write them. Nothing here depends on the machine's zone or locale. */
import { InputError, type Place } from '../core/errors.js';
import { quoted } from '../core/text.js';
import type { Clock } from './movers.js';
import { optionName, type DateOrder } from './settings.js';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const TIME =
  /^(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)? ?(?:([+-])(\d{1,2}):?(\d\d)?)?(?: utc)?$/;
const DAY =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\d+|[a-z]+)([-/. ]) ?(\d+|[a-z]+),?[-/. ] ?(\d+)\.?(?:(?:t|,? |[_-])(.+))?$/;
/** Other spellings of a date and its time, and the usual ones that they become. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(\d{4})(\d\d)(\d\d)[t _-]?(\d\d):?(\d\d):?(\d\d)(?!\d)/, '$1-$2-$3 $4:$5:$6'],
  // Exif
  [/^(\d{4}):(\d\d):(\d\d) /, '$1-$2-$3 '],
];

interface TimeOfDay {
  /** Seconds since midnight UTC. A zone's offset can take it outside 0 to 86,400. */
  readonly seconds: number;
  readonly zoned: boolean;
}

function tidy(text: string): string {
  return text.trim().toLowerCase().replace(/\s+/g, ' ');
}

export function timeOfDay(text: string): TimeOfDay | undefined {
  const parts = TIME.exec(tidy(text).replace(/^(\d\d?)([.-])(\d\d)\2(?=\d\d)/, '$1:$3:'));
  if (!parts) return undefined;
  const [, h, m, s = '0', half, utc, sign, zoneH = '0', zoneM = '0'] = parts;
  const second = Number(s.replace(',', '.'));
  const hour = half ? (Number(h) % 12) + (half === 'p' ? 12 : 0) : Number(h);
  const localS = hour * 3600 + Number(m) * 60 + second;
  if (Number(h) > (half ? 12 : 24) || Number(m) > 59 || second >= 61 || localS >= 86_401) return undefined;
  if (Number(zoneH) > 14 || Number(zoneM) > 59) return undefined;
  const zoneS = (sign === '-' ? -1 : 1) * (Number(zoneH) * 3600 + Number(zoneM) * 60);
  return { seconds: localS - zoneS, zoned: Boolean(utc || sign) };
}

/** Seconds from 1970 to the day's start; NaN if the calendar has no such day. */
function midnightS(year: string, month: string, day: string): number {
  const y = year.length === 2 ? Number(year) + (Number(year) < 69 ? 2000 : 1900) : Number(year);
  const m = month.length > 2 ? MONTHS.findIndex((name) => name.startsWith(month)) : Number(month) - 1;
  const date = new Date(Date.UTC(y, m, Number(day)));
  const real = date.getUTCFullYear() === y && date.getUTCMonth() === m && y <= 9999;
  return real ? date.getTime() / 1000 : NaN;
}

function partsOf(text: string): { day: string[]; time: TimeOfDay; timeless: boolean } | undefined {
  if (text.length > 100) return undefined;
  const parts = DAY.exec(RESPELLINGS.reduce((spelt, [from, to]) => spelt.replace(from, to), tidy(text)));
  // After a date, 13.58 can only be a time.
  const time = parts && timeOfDay(parts[5]?.replace(/^(\d\d?)\.(\d\d)$/, '$1:$2') ?? '0:00');
  return parts && time ? { day: parts.slice(1, 5), time, timeless: parts[5] === undefined } : undefined;
}

/** Whether the text is a date in some order of day and month. With `timeless`, only a date without a time of day counts. */
export function isDate(text: string, { timeless = false } = {}): boolean {
  return (!timeless || partsOf(text)?.timeless === true) && new DateReader().read(text, {}) !== undefined;
}

/** A day's midnight under each order of day and month. The two are equal where its spelling fixes the order. */
type Day = Record<DateOrder, number> & { readonly text: string; readonly place: Place };

/** Each distinct day gets a slot this long, which has room for any zone's offset on both sides of the day. */
const DAY_SLOT_S = 262_144;

/**
 * Reads a file's dates. Only the whole file tells whether 01/02 is in January, so `read` returns a stand-in,
 * the day's slot plus the time of day, and the clock from `finish` turns it into seconds since the earliest.
 */
export class DateReader {
  private readonly days: Day[] = [];
  private readonly slots = new Map<string, number>();
  private readonly earliestS: number[] = [];
  private readonly seen = { zoned: false, zoneless: false };

  constructor(private readonly order: DateOrder | 'auto' = 'auto') {}

  /** Undefined if the text is not a date. */
  read(text: string, place: Place): number | undefined {
    const parts = partsOf(text);
    if (!parts) return undefined;
    const {
      time,
      day: [a, separator, b, c],
    } = parts;
    const key = `${a}${separator}${b}${separator}${c}`;
    let slot = this.slots.get(key);
    if (slot === undefined) {
      const day = { ...this.orders(a, b, c, separator), text, place };
      if (Number.isNaN(day.dmy) && Number.isNaN(day.mdy)) return undefined;
      slot = this.days.push(day) - 1;
      this.slots.set(key, slot);
    }
    this.seen[time.zoned ? 'zoned' : 'zoneless'] = true;
    this.earliestS[slot] = Math.min(this.earliestS[slot] ?? Infinity, time.seconds);
    return slot * DAY_SLOT_S + time.seconds;
  }

  finish(notes: string[]): Clock {
    const { order, certain } = this.settleOrder();
    const { days, earliestS, seen } = this;
    if (seen.zoned && seen.zoneless)
      notes.push('some dates have a zone and some do not; those were read as UTC');
    let first = 0;
    days.forEach((day, slot) => {
      if (day[order] + earliestS[slot] < days[first][order] + earliestS[first]) first = slot;
    });
    const originMs = Math.round((days[first][order] + earliestS[first]) * 1000);
    return {
      description: seen.zoneless ? 'dates, in UTC where they have no zone' : 'dates',
      origin: certain ? new Date(originMs).toISOString().replace('.000', '') : undefined,
      toSeconds: (slotTime) => {
        const slot = Math.abs(Math.round(slotTime / DAY_SLOT_S));
        const seconds =
          days[slot][order] - days[first][order] + (slotTime - slot * DAY_SLOT_S - earliestS[first]);
        return Math.round(seconds * 1e6) / 1e6 + 0;
      },
    };
  }

  private orders(a: string, b: string, c: string, separator: string): Record<DateOrder, number> {
    const fixed = (seconds: number): Record<DateOrder, number> => ({ dmy: seconds, mdy: seconds });
    if (/^\d{4}$/.test(a)) return fixed(midnightS(a, b, c));
    if (/^[a-z]/.test(a)) return fixed(midnightS(c, a, b));
    // Nobody puts the month first between full stops.
    if (/^[a-z]/.test(b) || (separator === '.' && this.order !== 'mdy')) return fixed(midnightS(c, b, a));
    return { dmy: midnightS(c, b, a), mdy: midnightS(c, a, b) };
  }

  private settleOrder(): { order: DateOrder; certain: boolean } {
    const option = optionName('movement', 'date_order');
    const misfit = (order: DateOrder): Day | undefined => this.days.find((day) => Number.isNaN(day[order]));
    const order = this.order === 'auto' ? (misfit('dmy') ? 'mdy' : 'dmy') : this.order;
    const bad = misfit(order);
    if (bad) {
      const reason = this.order === 'auto' ? 'as other rows need' : `as ${option} asks`;
      throw new InputError(`${quoted(bad.text)} is not a date in the order ${order}, ${reason}`, bad.place);
    }
    const open = this.days.find((day) => day.dmy !== day.mdy);
    if (!open || this.order !== 'auto' || misfit('dmy') || misfit('mdy')) return { order, certain: true };
    // Within one day, the order changes no interval.
    if (this.days.every((day) => day.dmy === open.dmy)) return { order, certain: false };
    const cause = `${quoted(open.text)} could have its day or its month first. Set ${option} to dmy or mdy.`;
    throw new InputError(cause, open.place);
  }
}
