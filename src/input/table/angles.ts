/** Longitudes and latitudes as people write them. */
import { plainNumber } from '../numbers.js';

/** The positive hemisphere, then the negative. */
export type Sides = 'NS' | 'EW';

const PART = String.raw`(\d{1,2}(?:\.\d+)?)`;
/** Degrees, minutes and seconds, once the hemisphere has been taken out. */
const SEXAGESIMAL = new RegExp(
  String.raw`^([+-])?(\d{1,3}(?:\.\d+)?)(?:[°º˚d:\s-]+${PART}(?:(?:['′’´:\s-]+)${PART}\s?(?:["″”]|['′’´]{2})?|\s?['′’´])?|\s?[°º˚])?$`,
);

/** Degrees, minutes and seconds without marks between them, as in 0930020W or 93W0020, once the hemisphere is a space. */
const PACKED = /^(\d{2,3}|\d{1,3} +)(\d\d)(\d\d(?:\.\d+)?)$/;

/** NaN unless only the last part has a fraction, and minutes and seconds are below 60. */
export function sexagesimal(degrees: number, minutes: number, seconds: number): number {
  const fits = (part: number, larger: number): boolean =>
    part === 0 || (part > 0 && part < 60 && Number.isInteger(larger));
  if (!fits(minutes, degrees) || !fits(seconds, minutes) || !fits(seconds, degrees)) return NaN;
  const size = Math.abs(degrees) + minutes / 60 + seconds / 3600;
  return degrees < 0 || Object.is(degrees, -0) ? -size : size;
}

/** A minus sign may repeat south or west, but not contradict north or east: that gives NaN. */
export function inHemisphere(angle: number, side: string | undefined, sides: Sides): number {
  if (side === sides[1]) return -Math.abs(angle);
  return side === sides[0] && angle >= 0 ? angle : NaN;
}

/** Decimal degrees with either mark, or degrees, minutes and seconds. The hemisphere may stand anywhere. */
export function angleOf(cell: string, sides: Sides): number {
  const text = cell.replace('−', '-').replace(',', '.');
  // 1E02 is two minutes past one degree east: programs write an exponent with a sign or after a point.
  const plain = /^\d+E\d\d(?:\d\d)?$/.test(text) ? NaN : plainNumber(text);
  if (!Number.isNaN(plain) || text.length > 60) return plain;
  const letters = text.match(/[NSEW]/gi) ?? [];
  const parts = SEXAGESIMAL.exec(
    text
      .replace(/[NSEW]/i, ' ')
      .trim()
      .replace(PACKED, '$1 $2 $3'),
  );
  if (!parts) return NaN;
  const [, sign = '', degrees, minutes = '0', seconds = '0'] = parts;
  const angle = sexagesimal(Number(sign + degrees), Number(minutes), Number(seconds));
  return letters[0] === undefined ? angle : inHemisphere(angle, letters[0].toUpperCase(), sides);
}
