import { closeSync } from 'node:fs';
import { z } from 'zod';
import { fileProblem, RunError } from '../core/errors.js';
import { createFile } from '../core/output-file.js';
import type { Recorder } from '../core/ticks.js';
import type { RunHeader, TickPart } from '../core/records.js';
import { secondsOf } from '../core/units.js';
import { controlSchema, eventSchema, storedEvent } from './events.js';
import { CHANNEL, FORMAT_VERSION, METADATA_NAME, timeNsOf } from './format.js';
import { frameSchema, frameText } from './frames.js';
import { headerSchema, storedHeader } from './header.js';
import { McapFileWriter, type FileDescription } from './mcap/writer.js';
import { movementMessageCount, movementSchema, storedMovement } from './movement.js';

/** A chunk's size before compression. It is small because a seek decompresses a whole chunk. */
const CHUNK_BYTES = 256_000;
/** A killed writer may lose one second. This is half of that, since a tick can take as long again before the next check. */
const FLUSH_MS = 450;

const SCHEMAS = {
  header: headerSchema,
  movement: movementSchema,
  frames: frameSchema,
  events: eventSchema,
  controls: controlSchema,
};

function descriptionOf({ version }: RunHeader): FileDescription {
  return {
    library: `pilotdrift ${version}`,
    metadata: { name: METADATA_NAME, metadata: new Map([['format_version', String(FORMAT_VERSION)]]) },
    topics: (Object.keys(CHANNEL) as (keyof typeof CHANNEL)[]).map((topic) => ({
      id: CHANNEL[topic],
      topic,
      jsonSchema: { type: 'object', ...z.toJSONSchema(SCHEMAS[topic], { io: 'input', target: 'draft-7' }) },
    })),
  };
}

export interface RecorderOptions {
  /** Overwrites an existing file. */
  readonly force?: boolean;
  readonly chunkBytes?: number;
}

class TraceRecorder implements Recorder {
  private readonly descriptor: number;
  private readonly writer: McapFileWriter;
  private readonly chunkBytes: number;
  private ticks = 0;
  /** Counted since the last frame. */
  private events = 0;
  private controls = 0;
  private block: number | null = null;
  private savedBlock: number | null = null;
  private flushedMs = performance.now();
  private timer: NodeJS.Timeout | undefined;
  private failure: RunError | undefined;
  private failureTold = false;
  private closed = false;
  private writing = false;

  constructor(
    private readonly file: string,
    private readonly header: RunHeader,
    { force = false, chunkBytes = CHUNK_BYTES }: RecorderOptions,
  ) {
    this.chunkBytes = chunkBytes;
    this.descriptor = createFile(file, force);
    this.writer = new McapFileWriter(this.descriptor, descriptionOf(header));
    this.attempt(() => this.writePreamble());
    if (!this.failure) return;
    closeSync(this.descriptor);
    throw this.failure;
  }

  async write({ events, frame }: TickPart): Promise<void> {
    if (this.closed) throw new TypeError('the trace is closed');
    this.attempt(() => {
      const { writer, header, ticks } = this;
      for (const event of events) {
        const channel = event.type === 'control' ? CHANNEL.controls : CHANNEL.events;
        if (event.type === 'control') this.controls++;
        writer.add(channel, ticks, timeNsOf(header, event.block), JSON.stringify(storedEvent(event)));
      }
      this.events += events.length;
      if (frame) {
        const text = frameText(frame, this.events, this.controls);
        writer.add(CHANNEL.frames, this.ticks++, timeNsOf(header, frame.block), text);
        [this.events, this.block] = [0, frame.block];
      }
      // A busy run gives timers no turn, so it checks the time here. A paused run relies on the timer.
      if (writer.pendingBytes >= this.chunkBytes || performance.now() - this.flushedMs >= FLUSH_MS)
        this.flush();
      else this.timer ??= setTimeout(() => this.attempt(() => this.flush()), FLUSH_MS).unref();
    });
    this.tellFailure();
  }

  async close(): Promise<void> {
    // A forced stop can break into a write, and what the file has so far is readable.
    if (this.closed || this.writing) return;
    this.closed = true;
    clearTimeout(this.timer);
    this.attempt(() => {
      this.flush();
      this.writer.end();
    });
    try {
      closeSync(this.descriptor);
    } catch (error) {
      this.fail(error);
    }
    if (!this.failureTold) this.tellFailure();
  }

  private writePreamble(): void {
    const { writer, header } = this;
    const { movement } = header.imported;
    writer.add(CHANNEL.header, 0, 0, JSON.stringify(storedHeader(header, movementMessageCount(movement))));
    writer.flush();
    for (const message of storedMovement(movement)) {
      writer.add(CHANNEL.movement, 0, 0, JSON.stringify(message));
      if (writer.pendingBytes >= this.chunkBytes) writer.flush();
    }
    this.flush();
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.writer.flush();
    this.savedBlock = this.block;
    this.flushedMs = performance.now();
  }

  /** Nothing more is written after a failure, so the file stays a valid prefix. */
  private attempt(work: () => void): void {
    this.writing = true;
    try {
      if (!this.failure) work();
    } catch (error) {
      this.fail(error);
    }
    this.writing = false;
  }

  private fail(error: unknown): void {
    const { savedBlock } = this;
    const saved = savedBlock === null ? '' : `. It replays up to ${secondsOf(this.header, savedBlock)} s`;
    this.failure ??= new RunError(`${this.file}: cannot write the trace: ${fileProblem(error)}${saved}`);
  }

  private tellFailure(): void {
    if (!this.failure) return;
    this.failureTold = true;
    throw this.failure;
  }
}

/** Creates the file, and writes the header and the imported inputs at once. */
export function createRecorder(file: string, header: RunHeader, options: RecorderOptions = {}): Recorder {
  return new TraceRecorder(file, header, options);
}
