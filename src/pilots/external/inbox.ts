import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { messageOf } from '../../core/errors.js';
import { ProgramError } from '../thrown.js';
import { MARKER, parseMessage, type Message } from './protocol.js';

const LONGEST_LINE = 2 ** 26;
/** A program that follows the protocol waits for each reply, so it never has more than one message unread. */
const MOST_UNREAD = 100;

/** Passes on what a program printed. While standard error is stalled, `source` is not read, so the program must wait. */
export function relay(text: string, source: Readable): void {
  const { stderr } = process;
  if (stderr.write(text) || !stderr.writableNeedDrain || source.isPaused()) return;
  source.pause();
  const resume = (): unknown => source.resume();
  once(stderr, 'drain').then(resume, resume);
}

/** The messages in a stream of text. All other text goes to `print`. */
export class Inbox {
  private partial = '';
  private readonly unread: Message[] = [];
  private waiter: { resolve(message: Message): void; reject(error: Error): void } | null = null;
  private ending: Error | null = null;

  constructor(
    stream: Readable,
    private readonly print: (text: string) => void,
  ) {
    stream.setEncoding('utf8');
    stream.on('data', (text: string) => this.take(text));
    stream.on('end', () => this.partial && this.take('\n'));
  }

  receive(): Promise<Message> {
    if (this.unread.length > 0) return Promise.resolve(this.unread.shift()!);
    if (this.ending) return Promise.reject(this.ending);
    return new Promise((resolve, reject) => (this.waiter = { resolve, reject }));
  }

  /** From now on `receive` rejects, once the unread messages are gone, with the first reason that was given. */
  end(reason: Error): void {
    this.ending ??= reason;
    this.waiter?.reject(this.ending);
    this.waiter = null;
  }

  private take(text: string): void {
    const lines = text.split('\n');
    lines[0] = this.partial + lines[0];
    this.partial = lines.pop()!;
    try {
      for (const line of lines) this.takeLine(line);
      if (this.partial.length > LONGEST_LINE) throw new ProgramError('wrote a line of over 64 MB');
    } catch (error) {
      this.partial = '';
      this.end(new ProgramError(messageOf(error)));
    }
  }

  private takeLine(line: string): void {
    // A print or a prompt without a line end comes before the marker.
    const start = line.indexOf(MARKER);
    if (start !== 0) this.print(`${start < 0 ? line : line.slice(0, start)}\n`);
    if (start < 0 || this.ending) return;
    const message = parseMessage(line.slice(start + MARKER.length));
    if (this.waiter) this.waiter.resolve(message);
    else if (this.unread.push(message) > MOST_UNREAD) throw new ProgramError('sends messages unasked');
    this.waiter = null;
  }
}
