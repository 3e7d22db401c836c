/** Numbers that stand for no position. */
import type { Place } from '../core/errors.js';
import { counted } from './limits.js';

/** -2^30, which SUMO writes for a vehicle that is off the network. */
const SUMO_INVALID = -1_073_741_824;
/** A file that starts within this many degrees of 0, 0 may really pass through it. */
const NEAR_ZERO_DEG = 2;

/** AIS has 181, 91, and loggers a run of nines such as -999 or 9999.9. */
function isOffGlobeCode(lon: number, lat: number): boolean {
  return (
    (lon === 181 && lat === 91) || (Math.abs(lon) >= 999 && lon === lat && /^-?9+\.?9*$/.test(String(lon)))
  );
}

/** Passes on, in their order, the records whose position is real. A receiver without a fix reports 0°, 0°. */
export class PlaceholderFilter<T extends { readonly place: Place }> {
  /** Undefined until the first position other than 0, 0 shows where the file lies. Records at zero wait until then. */
  private zeroIsReal: boolean | undefined;
  private readonly waiting: T[] = [];
  private count = 0;
  private first = '';

  constructor(
    private readonly degrees: boolean,
    private readonly keep: (record: T) => void,
  ) {}

  offer(record: T, x: number, y: number): void {
    if (x === SUMO_INVALID || y === SUMO_INVALID) return this.drop(record, x, y);
    if (!this.degrees) return this.keep(record);
    if (isOffGlobeCode(x, y)) return this.drop(record, x, y);
    const zero = x === 0 && y === 0;
    if (this.zeroIsReal === undefined) {
      if (zero) return void this.waiting.push(record);
      this.settle(Math.max(Math.abs(x), Math.abs(y)) <= NEAR_ZERO_DEG);
    }
    return zero && !this.zeroIsReal ? this.drop(record, x, y) : this.keep(record);
  }

  finish(notes: string[]): void {
    // A single record at zero is a made-up site; many are a receiver that never had a fix.
    if (this.zeroIsReal === undefined) this.settle(this.waiting.length === 1);
    if (this.count > 0)
      notes.push(`left out ${counted(this.count, 'placeholder')} for no position, the first ${this.first}`);
  }

  private settle(zeroIsReal: boolean): void {
    this.zeroIsReal = zeroIsReal;
    for (const record of this.waiting.splice(0)) this.offer(record, 0, 0);
  }

  private drop({ place }: T, x: number, y: number): void {
    if (this.count++ === 0) this.first = `(${x}, ${y})${place.line ? ` on line ${place.line}` : ''}`;
  }
}
