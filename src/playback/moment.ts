import type { Control, RunHeader, Tick } from '../core/records.js';
import { windowTicks, type Reel } from './reel.js';

/** All that is shown at one position. It depends on the position alone, never on the way there. */
export interface Moment {
  readonly header: RunHeader;
  readonly index: number;
  /** The window that ends with tick `index`. */
  readonly ticks: readonly Tick[];
  /** The scheme and period in force. */
  readonly control: Control;
}

/** Reads only the ticks that `known`, another moment of this reel, does not hold. */
export async function momentAt(reel: Reel, index: number, known?: Moment | null): Promise<Moment> {
  if (known?.index === index) return known;
  const { header } = reel;
  const [first, end] = [Math.max(0, index + 1 - windowTicks(header)), index + 1];
  const knownFirst = known ? known.index + 1 - known.ticks.length : 0;
  const [from, to] = [Math.max(first, knownFirst), Math.min(end, known ? known.index + 1 : 0)];
  const read = async (a: number, b: number): Promise<Tick[]> => (a < b ? reel.read(a, b) : []);
  const ticks =
    known && from < to
      ? (await read(first, from)).concat(
          known.ticks.slice(from - knownFirst, to - knownFirst),
          await read(to, end),
        )
      : await read(first, end);
  const { block } = ticks[ticks.length - 1].frame;
  const { scheme, periodMs } = reel.controls.findLast((event) => event.block <= block) ?? header;
  return { header, index, ticks, control: { scheme, periodMs } };
}
