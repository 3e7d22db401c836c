/** Whether a file's positions are metres or degrees. */
import { InputError, type Place } from '../core/errors.js';
import { FILE_LIMITS, pastLimit } from './limits.js';
import { optionName, type Coordinates, type FileSettings, type Section } from './settings.js';

/** The box around a set of positions. */
export class Extent {
  west = Infinity;
  south = Infinity;
  east = -Infinity;
  north = -Infinity;

  add(x: number, y: number): void {
    if (x < this.west) this.west = x;
    if (x > this.east) this.east = x;
    if (y < this.south) this.south = y;
    if (y > this.north) this.north = y;
  }

  get longerSide(): number {
    return Math.max(this.east - this.west, this.north - this.south);
  }
}

/** What a file says of its positions. `usually-metres` is for formats that are meant for metres, but may hold degrees. */
export type Declared = Coordinates | 'usually-metres' | 'unknown';

const METRES_PER_DEGREE = 111_000;
const AIRLINER_MPS = 350;
/** A box of this side is too small for a study if it is in metres, and holds most studies if it is in degrees. */
const TINY_SIDE = 2;

/** `system` names a coordinate system by its EPSG code. */
export function refuseMercator(system: string | undefined, place: Place): void {
  if (/\D(?:3857|3395|900913|102100)$/.test(system ?? ''))
    throw new InputError(
      "Mercator's metres are not true metres; save the positions in degrees (EPSG:4326)",
      place,
    );
}

/** Collects what a file's positions show about their unit, and then decides between metres and degrees. */
export class CoordinateEvidence {
  private readonly extent = new Extent();
  private whole = true;
  private hundredths = true;
  private offGlobe: { x: number; y: number; place: Place } | undefined;

  add(x: number, y: number, place: Place): void {
    if (!(Math.max(Math.abs(x), Math.abs(y)) <= FILE_LIMITS.coordinateM)) {
      throw pastLimit('a coordinate passes', FILE_LIMITS.coordinateM, 'm', place);
    }
    this.extent.add(x, y);
    this.whole &&= Number.isInteger(x) && Number.isInteger(y);
    this.hundredths &&= Math.round(x * 100) / 100 === x && Math.round(y * 100) / 100 === y;
    if (x < -180 || x > 360 || Math.abs(y) > 90) this.offGlobe ??= { x, y, place };
  }

  /** Whether the positions could be degrees, with the axes in either order, since x is often the latitude. */
  get fitsGlobe(): boolean {
    const { west, south, east, north } = this.extent;
    return !this.offGlobe || (west >= -90 && east <= 90 && south >= -180 && north <= 180);
  }

  /** `typicalSpeed` is in the file's units per second, and undefined where nothing moves. */
  settle(
    declared: Declared,
    { coordinates = 'auto', length_unit = 'auto' }: FileSettings,
    { section, file, notes }: { section: Section; file: string; notes: string[] },
    typicalSpeed: () => number | undefined = () => undefined,
  ): Coordinates {
    const option = optionName(section, 'coordinates');
    const stated = coordinates === 'auto' ? declared : coordinates;
    if (length_unit !== 'auto') {
      if (stated !== 'degrees') return 'metres';
      throw new InputError(
        `the positions are degrees, so ${optionName(section, 'length_unit')} does not apply`,
        { file },
      );
    }
    if (stated === 'degrees' && this.offGlobe) {
      const { x, y, place } = this.offGlobe;
      const advice = this.fitsGlobe
        ? 'Are the two swapped?'
        : `If these are metres, set ${option} to metres.`;
      throw new InputError(`longitude ${x}, latitude ${y} is not on the globe. ${advice}`, place);
    }
    if (stated === 'degrees' || stated === 'metres') {
      if (stated !== declared && (declared === 'degrees' || declared === 'metres')) {
        notes.push(`the file says ${declared}, but was read in ${stated}, as ${option} asks`);
      }
      return stated;
    }
    if (!this.fitsGlobe || this.whole) return 'metres';

    if (this.extent.longerSide >= TINY_SIDE) {
      if (stated === 'usually-metres') return 'metres';
      const speed = typicalSpeed();
      if (speed === undefined ? this.hundredths : speed * METRES_PER_DEGREE > AIRLINER_MPS) {
        notes.push(`x and y have no unit and were read as metres; ${option} changes that`);
        return 'metres';
      }
    } else if (stated === 'usually-metres' && this.hundredths) return 'metres';

    const { west, south, east, north } = this.extent;
    throw new InputError(
      `x runs from ${west} to ${east} and y from ${south} to ${north}, which could be metres or degrees. ` +
        `Set ${option} to metres, or to degrees if x is the longitude and y the latitude.`,
      { file },
    );
  }
}
