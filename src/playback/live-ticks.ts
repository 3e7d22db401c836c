import type { ControlEvent, RunHeader, RunSource, Tick } from '../core/records.js';
import { fullTickCount } from '../core/ticks.js';
import { windowTicks, type TickSource } from './tick-source.js';

/** A live run can be rewound up to whichever of these limits is reached first. */
const REWIND = { ticks: 3300, bytes: 128e6 };

/** The heap that a tick takes with its statistics, by V8's object sizes. */
function bytesOf({ frame, events }: Tick, cells: number): number {
  let objects = events.length;
  for (const event of events) if (event.type === 'rerun') objects += 2 + event.changes.length;
  return 2500 + 36 * frame.user.length + 12 * cells + 64 * objects;
}

/** Simulates on demand, and keeps the latest ticks for rewinding. */
export class LiveTicks implements TickSource {
  readonly header: RunHeader;
  readonly total: number;
  readonly controls: ControlEvent[] = [];
  count = 0;
  private readonly windowTicks: number;
  private readonly buffer: Tick[] = [];
  private bytes = 0;

  /** `onTick` is awaited for each new tick, once and in order. */
  constructor(
    readonly run: RunSource,
    private readonly onTick?: (tick: Tick) => Promise<void> | void,
    private readonly bound = REWIND,
  ) {
    this.header = run.header;
    this.total = fullTickCount(this.header);
    this.windowTicks = windowTicks(this.header);
  }

  get earliest(): number {
    const dropped = this.count - this.buffer.length;
    return dropped === 0 ? 0 : dropped + this.windowTicks - 1;
  }

  async extend(): Promise<void> {
    const tick = await this.run.advance();
    if (!tick) throw new RangeError(`the run ended after ${this.count} of its ${this.total} frames`);
    await this.onTick?.(tick);
    const { buffer, bound } = this;
    const cells = this.header.sites.ids.length;
    for (const event of tick.events) if (event.type === 'control') this.controls.push(event);
    buffer.push(tick);
    this.count++;
    this.bytes += bytesOf(tick, cells);
    while (buffer.length > this.windowTicks && (buffer.length > bound.ticks || this.bytes > bound.bytes)) {
      this.bytes -= bytesOf(buffer[0], cells);
      buffer.shift();
    }
  }

  read(first: number, end: number): Promise<Tick[]> {
    const dropped = this.count - this.buffer.length;
    return Promise.resolve(this.buffer.slice(first - dropped, end - dropped));
  }
}
