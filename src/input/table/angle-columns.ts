/** An angle spread over several columns: degrees, minutes, seconds and hemisphere. */
import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { notANumber, plainNumber } from '../numbers.js';
import { angleOf, inHemisphere, sexagesimal, type Sides } from './angles.js';
import { isMissing, isValue } from './cells.js';
import { nameOf, type Column, type Header } from './columns.js';
import type { Row } from './rows.js';
import { BARE_MINUTES, BARE_SECONDS, HEMISPHERES } from './spellings.js';

const ROLES = {
  EW: { minutes: 'lon_min', seconds: 'lon_sec', side: 'ew', opposite: 'NS' },
  NS: { minutes: 'lat_min', seconds: 'lat_sec', side: 'ns', opposite: 'EW' },
} as const;

const sideIn = (cell = ''): string | undefined => HEMISPHERES.get(nameOf(cell));

/** The only column that holds nothing but these two hemispheres. */
function columnOfSides(header: Header, sides: Sides): Column | undefined {
  // A column of O is found too, so that it is refused and not ignored.
  const fits = (cell: string): boolean => sides.includes(cell === 'O' ? 'E' : (sideIn(cell) ?? '?'));
  const found = header.columnsWhere((cells) => cells.every(fits));
  return found.length === 1 ? found[0] : undefined;
}

/**
 * Finds the hemisphere's column. N and S alone could be a road's direction, so without a known header there must be an
 * E/W column too.
 */
function sideColumn(header: Header, sides: Sides): Column | undefined {
  const { side, opposite } = ROLES[sides];
  // A column called ns may count nanoseconds.
  const named = header.best(side, (column) => !header.cellsUnder(column).some((cell) => isValue(cell)));
  if (named || header.chosen[side]) return named;
  return header.has(ROLES[opposite].side) || columnOfSides(header, opposite)
    ? columnOfSides(header, sides)
    : undefined;
}

export class AngleColumns {
  private readonly parts: readonly Column[];
  private readonly side: Column | undefined;
  /** From a header such as `Longitude (°W)`. */
  private readonly headerSide: string | undefined;

  constructor(
    header: Header,
    private readonly degrees: Column,
    private readonly sides: Sides,
    private readonly option: string,
  ) {
    const roles = ROLES[sides];
    const after = (column: Column | undefined, name: RegExp): Column | undefined => {
      const next = column && header.columnAt(column.index + 1);
      return next && name.test(nameOf(next.header)) ? next : undefined;
    };
    const cells = header.cellsUnder(degrees);
    // Beside decimal degrees, lat_min is the edge of a box.
    const decimal = 2 * cells.filter((cell) => angleOf(cell, sides) % 1).length > cells.length;
    const minutes = decimal ? undefined : (header.best(roles.minutes) ?? after(degrees, BARE_MINUTES));
    const seconds = minutes && (header.best(roles.seconds) ?? after(minutes, BARE_SECONDS));
    this.parts = [minutes, seconds].filter((column) => column !== undefined);
    this.side = sideColumn(header, sides);
    this.headerSide = HEMISPHERES.get(degrees.unit);
  }

  get columns(): Column[] {
    return [this.degrees, ...this.parts, ...(this.side ? [this.side] : [])];
  }

  read({ cells, place }: Row, text: string): number {
    const { degrees, parts, side, headerSide, sides } = this;
    let angle = angleOf(text, sides);
    if (Number.isNaN(angle)) throw notANumber(text, degrees.header, place);
    if (parts.length > 0) {
      const [minutes, seconds = 0] = parts.map(({ index, header }) => {
        const value = plainNumber((cells[index] ?? '').replace(',', '.').replace(/['′’"″”]+$/, ''));
        if (Number.isNaN(value)) throw notANumber(cells[index], header, place);
        return value;
      });
      // Rounding in a spreadsheet leaves 60 seconds.
      angle = seconds === 60 ? sexagesimal(angle, minutes, 60 - 1e-9) : sexagesimal(angle, minutes, seconds);
      if (Number.isNaN(angle))
        throw new InputError(
          `${text}° ${minutes}' ${seconds}" is not an angle in degrees, minutes and seconds`,
          place,
        );
    }
    // Under (°N) and (°E), a minus sign is the usual way to say south and west.
    if (!side) return headerSide === sides[1] ? -Math.abs(angle) : angle;
    const cell = cells[side.index] ?? '';
    const signed = angle < 0 && isMissing(cell) ? angle : inHemisphere(angle, sideIn(cell), sides);
    if (!Number.isNaN(signed)) return signed;
    throw new InputError(
      `${quoted(side.header)} is ${quoted(cell)}, which is no hemisphere for ${quoted(text)}. ` +
        (cell === 'O' ? 'O is east in German and west in Spanish: write E or W. ' : '') +
        `If the column means something else, give ${ROLES[sides].side}=none with ${this.option}.`,
      place,
    );
  }

  /** Warnings for the case that a part of the angle may stand in a column that was not recognised. */
  static notes(header: Header, lon: AngleColumns, lat: AngleColumns): string[] {
    const notes = [lon, lat].flatMap((axis) => {
      const { degrees, sides, side, option } = axis;
      const other = axis === lon ? lat : lon;
      const role = ROLES[sides].side;
      if (other.parts.length > axis.parts.length)
        return `${quoted(degrees.header)} lacks a column of minutes or seconds that ${quoted(other.degrees.header)} has`;
      const unsigned =
        !side &&
        !axis.headerSide &&
        !header.chosen[role] &&
        header.cellsUnder(degrees).every((cell) => /^[\d.,]+$/.test(cell));
      return unsigned && (other.side || other.headerSide === other.sides[1] || columnOfSides(header, sides))
        ? `${quoted(degrees.header)} was read as ${sides[0]}; if a column gives its hemisphere, name it with ${option}: ${role}=COLUMN`
        : [];
    });
    const cells = [lon, lat].flatMap(({ degrees, parts }) =>
      parts.length > 0 ? [] : header.cellsUnder(degrees),
    );
    if (cells.filter(Number).length > 2 && cells.every((cell) => /^-?\d{1,3}$/.test(cell)))
      notes.push(
        `the positions are whole degrees; name any minutes and seconds with ${lon.option}: lat_min=COLUMN,lat_sec=...`,
      );
    return notes;
  }
}
