import type { ControlEvent, RunHeader, Tick } from '../core/records.js';
import { blockOfTick, fullTickCount } from '../core/ticks.js';
import { ensure } from './damage.js';
import { restoredControl, restoredEvent } from './events.js';
import { CHANNEL, timeNsOf } from './format.js';
import { frameSchema, restoredFrame, type StoredFrame } from './frames.js';
import { parsed } from './json.js';
import type { FileBytes } from './mcap/bytes.js';
import type { ChunkEntry } from './mcap/chunk-list.js';
import { readChunk, type Message } from './mcap/chunk.js';

/** A chunk of whole ticks, each decoded only when asked for. A message's sequence number is its tick. */
export class TickChunk {
  readonly first: number;
  readonly end: number;
  private readonly ticks: { readonly events: Message[]; readonly frame: Message }[] = [];

  constructor(
    private readonly header: RunHeader,
    bytes: FileBytes,
    { offset, endNs }: ChunkEntry,
  ) {
    let events: Message[] = [];
    let next: number | undefined;
    for (const message of readChunk(bytes, offset)) {
      const { channel, sequence } = message;
      if (channel !== CHANNEL.frames && channel !== CHANNEL.events && channel !== CHANNEL.controls) continue;
      ensure(sequence === (next ??= sequence), 'its frames are out of order');
      if (channel === CHANNEL.frames) {
        this.ticks.push({ events, frame: message });
        events = [];
        next++;
      } else events.push(message);
    }
    ensure(next !== undefined && events.length === 0, 'a chunk does not end with a frame');
    ensure(next <= fullTickCount(header), 'it has more frames than the run');
    ensure(timeNsOf(header, blockOfTick(header, next - 1)) === endNs, 'a chunk is not where the index says');
    this.first = next - this.ticks.length;
    this.end = next;
  }

  holds(tick: number): boolean {
    return tick >= this.first && tick < this.end;
  }

  tick(index: number): Tick {
    const { header } = this;
    const stored = this.storedFrame(index);
    const events = this.ticks[index - this.first].events.map(({ channel, data }) =>
      channel === CHANNEL.controls ? restoredControl(data) : restoredEvent(header, data),
    );
    ensure(events.length === stored.event_count, 'events are missing');
    let earliest = index === 0 ? 0 : blockOfTick(header, index - 1) + 1;
    for (const { block } of events) {
      ensure(block >= earliest && block <= stored.block, 'its events are out of order');
      earliest = block;
    }
    return { events, frame: restoredFrame(header, stored) };
  }

  controls(): ControlEvent[] {
    return this.ticks.flatMap(({ events }, i) =>
      events.some(({ channel }) => channel === CHANNEL.controls)
        ? this.tick(this.first + i).events.filter((event) => event.type === 'control')
        : [],
    );
  }

  /** How many controls the run has had by the end of this chunk. */
  controlTotal(): number {
    return this.storedFrame(this.end - 1).control_total;
  }

  private storedFrame(index: number): StoredFrame {
    const stored = parsed(frameSchema, this.ticks[index - this.first].frame.data, 'a frame');
    ensure(stored.block === blockOfTick(this.header, index), 'a frame has the wrong time');
    return stored;
  }
}
