/** Finds messages by topic and time, which are all that every MCAP tool keeps when it rewrites a file. */
import { quoted } from '../../core/text.js';
import { ensure, unlessDamaged, Unsupported, TRACE_LIMITS } from '../format.js';
import type { FileBytes } from './file-bytes.js';
import { bytesOf, contentsOf, recordsIn, type Contents, type Span } from './spans.js';

/** Enough to step back and forth over a chunk's edge, or to hold a chunk of each topic. */
const CACHED_SPANS = 4;

export interface Message {
  readonly channelId: number;
  readonly timeNs: number;
  /** Of its span in the file, which orders messages of the same time. */
  readonly offset: number;
  readonly data: Buffer;
}

type Place = Pick<Message, 'timeNs' | 'offset'>;

const byTime = (a: Place, b: Place): number => a.timeNs - b.timeNs || a.offset - b.offset;

/** Binary search for the first item that passes, where all after it pass too. */
function firstWhere<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class McapFileReader {
  state: Contents['state'];
  /** Sorted by their first message's time, and then as in the file. */
  private readonly spans: Span[];
  /** For each span, the latest time in it or in any span before it. */
  private readonly latestNs: number[];
  private readonly channels: Contents['channels'];
  /** The span that was used longest ago comes first. */
  private readonly cache = new Map<Span, Message[]>();

  constructor(private readonly file: FileBytes) {
    ({ spans: this.spans, channels: this.channels, state: this.state } = contentsOf(file));
    this.spans.sort((a, b) => a.startNs - b.startNs);
    let latestNs = 0;
    this.latestNs = this.spans.map(({ endNs }) => (latestNs = Math.max(latestNs, endNs)));
  }

  /** From one time to another, both included. Messages of the same time come in the file's order. */
  *messages(topic: string, fromNs: number, toNs: number): Generator<Message> {
    // Spans can overlap in time, so a message waits until no later span can hold an earlier one.
    let waiting: Message[] = [];
    for (let i = firstWhere(this.latestNs, (endNs) => endNs >= fromNs); this.spans[i]?.startNs <= toNs; i++) {
      const span = this.spans[i];
      if (span.endNs < fromNs || !this.holds(span, topic)) continue;
      const start = { timeNs: span.startNs, offset: span.offset };
      const due = firstWhere(waiting, (message) => byTime(message, start) > 0);
      yield* waiting.splice(0, due);
      const all = this.messagesIn(span);
      const first = firstWhere(all, ({ timeNs }) => timeNs >= fromNs);
      const end = firstWhere(all, ({ timeNs }) => timeNs > toNs);
      const wanted = all.slice(first, end).filter(({ channelId }) => this.isOn(channelId, topic));
      waiting = waiting.concat(wanted).sort(byTime);
    }
    yield* waiting;
  }

  /** The last one on a topic that can be read. A crash of the machine can leave the last chunks unwritten. */
  lastMessage(topic: string): Message | undefined {
    let last: Message | undefined;
    for (let i = this.spans.length - 1; this.latestNs[i] > (last?.timeNs ?? -1); i--) {
      if (!this.holds(this.spans[i], topic)) continue;
      const messages = unlessDamaged(() => this.messagesIn(this.spans[i]));
      const found = messages?.findLast(({ channelId }) => this.isOn(channelId, topic));
      if (found && found.timeNs > (last?.timeNs ?? -1)) last = found;
      if (messages || last) continue;
      this.spans.splice(i, 1);
      this.latestNs.splice(i, 1);
      this.state = 'bad record';
    }
    return last;
  }

  private holds({ channelIds }: Span, topic: string): boolean {
    return [...channelIds].some((id) => this.isOn(id, topic));
  }

  private isOn(channelId: number, topic: string): boolean {
    const channel = this.channels.get(channelId);
    if (channel?.topic !== topic) return false;
    if (channel.messageEncoding === 'json') return true;
    throw new Unsupported(
      `its topic ${topic} is encoded as ${quoted(channel.messageEncoding)}, and pilotdrift reads only JSON`,
    );
  }

  private messagesIn(span: Span): Message[] {
    const messages = this.cache.get(span) ?? this.read(span);
    this.cache.delete(span);
    this.cache.set(span, messages);
    if (this.cache.size > CACHED_SPANS) this.cache.delete(this.cache.keys().next().value!);
    return messages;
  }

  private read(span: Span): Message[] {
    const messages: Message[] = [];
    for (const record of recordsIn(bytesOf(this.file, span), this.channels.values())) {
      if (record.type !== 'Message') continue;
      const { channelId, logTime, data } = record;
      if (data.length > TRACE_LIMITS.messageBytes)
        throw new Unsupported(`a message is past the limit of ${TRACE_LIMITS.messageBytes} bytes`);
      messages.push({
        channelId,
        timeNs: Number(logTime),
        offset: span.offset,
        data: Buffer.from(data.buffer, data.byteOffset, data.length),
      });
    }
    ensure(messages.length > 0, 'a chunk holds no messages');
    return messages.sort(byTime);
  }
}
