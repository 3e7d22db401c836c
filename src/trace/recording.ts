import { fileOrBundled, TRACES } from '../core/package.js';
import { InputError } from '../core/errors.js';
import { type Recording, blockOfTick, EVENTS_PER_PART, fullTickCount, secondsOfTick } from '../core/ticks.js';
import type { ControlEvent, RunEvent, RunHeader, Tick, TickPart } from '../core/records.js';
import { secondsOf } from '../core/units.js';
import { restoredControl, restoredEvent } from './events.js';
import { Damage, ensure, Unsupported, timeNsOf } from './format.js';
import { frameSchema, restoredFrame } from './frames.js';
import { parsed } from './json.js';
import { FileBytes } from './mcap/file-bytes.js';
import { McapFileReader } from './mcap/reader.js';
import { checkFileKind, cutBeforeFrames, readHeader } from './preamble.js';

const WARNINGS = {
  cut: 'the trace is cut short',
  'bad record': 'the end of the trace is damaged',
  'bad index': 'the index of the trace is damaged',
  complete: 'the run was stopped early',
};

function asInputError(error: unknown, file: string, where = ''): unknown {
  if (!(error instanceof Damage)) return error;
  const damaged = error instanceof Unsupported ? '' : `the trace is damaged${where}: `;
  return new InputError(damaged + error.message, { file });
}

export class TraceFile implements Recording {
  readonly header: RunHeader;
  readonly tickCount: number;
  readonly controls: ControlEvent[] = [];
  readonly warnings: string[] = [];
  private readonly reader: McapFileReader;

  constructor(private readonly bytes: FileBytes) {
    checkFileKind(bytes);
    const reader = (this.reader = new McapFileReader(bytes));
    const header = (this.header = readHeader(reader));
    const lastFrame = reader.lastMessage('frames');
    if (!lastFrame && reader.state !== 'complete') throw cutBeforeFrames();
    if (!lastFrame) throw new Unsupported('the run was stopped before its first frame');
    const { block, control_total: controlTotal } = parsed(frameSchema, lastFrame.data, 'a frame');
    ensure(block <= header.durationBlocks, 'it has more frames than the run');
    this.tickCount = Math.ceil(block / header.frameBlocks) + 1;

    if (controlTotal > 0) {
      for (const { data } of reader.messages('controls', 0, lastFrame.timeNs))
        this.controls.push(restoredControl(data));
    }
    ensure(this.controls.length === controlTotal, 'a change of settings is missing');

    const whole = this.tickCount === fullTickCount(header);
    const extent = whole
      ? 'all of the run is there'
      : `it replays up to ${secondsOf(header, block)} s of ${secondsOf(header, header.durationBlocks)} s`;
    if (!whole || reader.state !== 'complete') this.warnings.push(`${WARNINGS[reader.state]}; ${extent}`);
  }

  async read(first: number, end: number): Promise<Tick[]> {
    const ticks: Tick[] = [];
    let earlier: readonly RunEvent[] = [];
    for (const { events, frame } of this.parts(first, end)) {
      earlier = earlier.concat(events);
      if (!frame) continue;
      ticks.push({ events: earlier, frame });
      earlier = [];
    }
    return ticks;
  }

  /** The same ticks as `read`, one part at a time. That bounds memory, and hands out everything that precedes any damage. */
  *parts(first = 0, end = this.tickCount): Generator<TickPart> {
    for (let tick = Math.max(0, first); tick < Math.min(end, this.tickCount); tick++) {
      try {
        yield* this.partsOf(tick);
      } catch (error) {
        throw asInputError(error, this.bytes.file, ` at ${secondsOfTick(this.header, tick)} s`);
      }
    }
  }

  async close(): Promise<void> {
    this.bytes.close();
  }

  /** The events in the order in which they happened. A control comes before the other events of its block. */
  private *eventsIn(firstBlock: number, lastBlock: number): Generator<RunEvent> {
    const { header } = this;
    const controls = this.controls.filter(({ block }) => block >= firstBlock && block <= lastBlock);
    for (const { data } of this.reader.messages(
      'events',
      timeNsOf(header, firstBlock),
      timeNsOf(header, lastBlock),
    )) {
      const event = restoredEvent(header, data);
      while (controls[0]?.block <= event.block) yield controls.shift()!;
      yield event;
    }
    yield* controls;
  }

  private *partsOf(tick: number): Generator<TickPart> {
    const { header } = this;
    const block = blockOfTick(header, tick);
    let earliest = tick === 0 ? 0 : blockOfTick(header, tick - 1) + 1;
    let events: RunEvent[] = [];
    let eventCount = 0;
    for (const event of this.eventsIn(earliest, block)) {
      ensure(event.block >= earliest && event.block <= block, 'its events are out of order');
      earliest = event.block;
      eventCount++;
      if (events.push(event) < EVENTS_PER_PART) continue;
      yield { events, frame: null };
      events = [];
    }
    const frames = [...this.reader.messages('frames', timeNsOf(header, block), timeNsOf(header, block))];
    ensure(frames.length === 1, frames.length === 0 ? 'a frame is missing' : 'a frame is repeated');
    const stored = parsed(frameSchema, frames[0].data, 'a frame');
    ensure(stored.block === block, 'a frame has the wrong time');
    ensure(eventCount === stored.event_count, 'events are missing');
    yield { events, frame: restoredFrame(header, stored) };
  }
}

/** A trace file, or a bundled one by name. Anything wrong with it is an InputError, here or when it is read. */
export function openTrace(fileOrName: string): TraceFile {
  const bytes = new FileBytes(fileOrBundled(TRACES, fileOrName));
  try {
    return new TraceFile(bytes);
  } catch (error) {
    bytes.close();
    throw asInputError(error, bytes.file);
  }
}
