/** The directions of a site list's sectors: compass bearings in degrees, clockwise from the north. */
import { quoted } from '../../core/text.js';
import { isMissing } from '../table/cells.js';
import type { Column } from '../table/columns.js';

/** What lists write for an antenna that has no direction. */
const NO_DIRECTION = /^(?:omni.*|nd|n\/d|non[ -]?directional)$/i;
const DEGREES = /^([+-]?\d+(?:[.,]\d+)?)(?:°|º|deg)?$/i;
/** The rows of one sector's bands differ by a few degrees. Azimuths that are further apart are separate sectors. */
const SAME_SECTOR_DEG = 10;

/** A row's azimuths, or what is wrong with them. */
export type Azimuths = readonly number[] | { readonly fault: string };

/** A cell may hold all of a mast's azimuths, as in `0/120/240`. One comma alone is a decimal mark, unless three digits follow. */
function partsOf(cell: string): string[] {
  const text = cell.replace(/[[\]]/g, '').replace(/\s+(?=°|º|deg)/gi, '');
  const commasSeparate = !/[/;|]/.test(text) && /,.*,|,\s|,\d{3}\b/.test(text);
  return text.split(commasSeparate ? /[,\s]+/ : /[/;|\s]+/).filter(Boolean);
}

export function azimuthsIn(
  columns: readonly Column[],
  cellOf: (column: Column) => string | undefined,
): Azimuths {
  const found: number[] = [];
  for (const column of columns) {
    const cell = (cellOf(column) ?? '').trim().replaceAll('−', '-');
    if (isMissing(cell) || NO_DIRECTION.test(cell)) continue;
    if (/^(?:rad|gon|mil)/.test(column.unit)) return { fault: `${quoted(column.header)} must be in degrees` };
    for (const part of partsOf(cell)) {
      const degrees = Number(DEGREES.exec(part)?.[1].replace(',', '.'));
      if (!(degrees >= -180 && degrees <= 360))
        return {
          fault: `expected an azimuth from 0 to 360 degrees under ${quoted(column.header)}, found ${quoted(cell)}`,
        };
      found.push(degrees < 0 ? degrees + 360 : degrees % 360);
    }
  }
  return found;
}

/** Adds to a mast's sectors those of `azimuthsDeg` that it lacks. */
export function addSectors(sectorsDeg: number[], azimuthsDeg: readonly number[]): void {
  for (const azimuthDeg of azimuthsDeg) {
    const apartDeg = sectorsDeg.map((other) => 180 - Math.abs(180 - Math.abs(other - azimuthDeg)));
    if (apartDeg.every((each) => each > SAME_SECTOR_DEG)) sectorsDeg.push(azimuthDeg);
  }
}
