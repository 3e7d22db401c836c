import type { ControlEvent, RunHeader, Tick } from '../core/records.js';
import { settingsAfter, type Settings } from '../core/settings.js';
import { windowTicks, type TickSource } from './tick-source.js';

/** All that is shown at one position. It is the same whether the position was reached by playing or by a seek. */
export interface PlaybackWindow {
  readonly header: RunHeader;
  readonly index: number;
  /** The window that ends with tick `index`. */
  readonly ticks: readonly Tick[];
  /** The changes made up to here, and the settings that result. */
  readonly controls: readonly ControlEvent[];
  readonly settings: Settings;
}

/**
 * The window that ends at a tick. It takes what it can from `known`, an earlier window of this source, and reads the
 * rest.
 */
export async function windowAt(
  source: TickSource,
  index: number,
  known?: PlaybackWindow | null,
): Promise<PlaybackWindow> {
  if (known?.index === index) return known;
  const { header } = source;
  const [first, end] = [Math.max(0, index + 1 - windowTicks(header)), index + 1];
  const knownFirst = known ? known.index + 1 - known.ticks.length : 0;
  const [from, to] = [Math.max(first, knownFirst), Math.min(end, known ? known.index + 1 : 0)];
  const read = async (a: number, b: number): Promise<Tick[]> => (a < b ? source.read(a, b) : []);
  const ticks =
    known && from < to
      ? (await read(first, from)).concat(
          known.ticks.slice(from - knownFirst, to - knownFirst),
          await read(to, end),
        )
      : await read(first, end);
  const { block } = ticks[ticks.length - 1].frame;
  const controls = source.controls.filter((event) => event.block <= block);
  return { header, index, ticks, controls, settings: settingsAfter(header, controls) };
}
