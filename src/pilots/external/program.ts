import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { fileProblem } from '../../core/errors.js';
import { printable } from '../../core/text.js';
import { ProgramError } from '../thrown.js';
import { Inbox, relay } from './inbox.js';
import type { Channel, Message } from './protocol.js';

/** Windows has no process groups, but there Node's children end with it anyway. */
const HAS_GROUPS = process.platform !== 'win32';
/** How long a program may go on after its input has closed, such as to save a file. */
const GRACE_MS = 2000;
/** How long to wait for its last output, if a process that it started still holds the pipes open. */
const DRAIN_MS = 500;
const CHECKS_PER_TIMEOUT = 20;

export interface Launch {
  /** A program, or with no `args`, a command for the shell. */
  readonly command: string;
  readonly args?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
}

/**
 * Kills a process group when the returned function is called, or when this thread ends in any way at all. Not even a
 * SIGKILL stops that, since it is the closing of a pipe that sets it off.
 */
function guardGroup(group: number): () => void {
  const guard = spawn('/bin/sh', ['-c', `read line; kill -s KILL -- -${group}`], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  guard.on('error', () => undefined).unref();
  (guard.stdin as Socket).unref();
  return () => guard.stdin.destroy();
}

/** A scheme's process. Neither it nor what it starts outlives this object's thread. */
export class Program implements Channel {
  /** The longest line that the program can read, in characters. It may set this in its hello, as MATLAB must. */
  longestLine = Infinity;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly inbox: Inbox;
  private readonly kill: () => void;
  private readonly ended: Promise<void>;
  /** Checks for a timeout. It is also all that keeps Node running, and only while an answer is awaited. */
  private readonly clock: NodeJS.Timeout;
  private checksLeft = Infinity;
  private inMidLine = false;

  constructor(
    { command, args, env }: Launch,
    private readonly timeoutS: number,
  ) {
    // In a group of its own it gets no Ctrl-C, and can be ended together with its own children.
    const options = { env, shell: !args, detached: HAS_GROUPS, windowsHide: true };
    const child = (this.child = args ? spawn(command, args, options) : spawn(command, options));
    this.kill = HAS_GROUPS && child.pid !== undefined ? guardGroup(child.pid) : () => child.kill('SIGKILL');
    this.inbox = new Inbox(child.stdout, (text) => this.print(text, child.stdout));
    child.stderr.setEncoding('utf8').on('data', (text: string) => this.print(text, child.stderr));
    // A write fails only if the program has ended, and that is reported below.
    child.stdin.on('error', () => undefined);
    for (const handle of [child, child.stdin, child.stdout, child.stderr]) (handle as Socket).unref();
    // The timeout counts checks instead of reading the clock, so that time suspended by Ctrl-Z does not count.
    this.clock = setInterval(() => this.check(), (1000 * timeoutS) / CHECKS_PER_TIMEOUT).unref();
    this.ended = this.ending(command).then((reason) => this.inbox.end(new ProgramError(reason)));
  }

  /** Control characters are made harmless, but for tabs, line ends and the carriage returns of progress bars. */
  private print(text: string, source: Readable): void {
    this.inMidLine = !text.endsWith('\n');
    relay(text.replace(/[^\t\r\n]+/g, printable), source);
  }

  private ending(command: string): Promise<string> {
    const { child } = this;
    return new Promise((resolve) => {
      child.on('error', (error) => resolve(`could not be started: ${command}: ${fileProblem(error)}`));
      child.on('exit', (status, signal) => {
        this.kill();
        const done = (): void => resolve(signal ? `was killed by ${signal}` : `ended with status ${status}`);
        child.on('close', done);
        setTimeout(done, DRAIN_MS).unref();
      });
    });
  }

  private check(): void {
    if (this.checksLeft-- > 0) return;
    const cause = `gave no answer within ${this.timeoutS} s. If it needs longer, raise --scheme-timeout`;
    this.inbox.end(new ProgramError(cause));
    this.kill();
  }

  send(message: Message): void {
    const text = JSON.stringify(message);
    // A backslash at the end of a line says that the message goes on.
    const lines =
      text.length > this.longestLine
        ? text.match(new RegExp(`[^]{1,${this.longestLine - 1}}`, 'gu'))!
        : [text];
    this.child.stdin.write(`${lines.join('\\\n')}\n`);
  }

  receive(): Promise<Message> {
    return this.inbox.receive();
  }

  /** Waits for an exchange of messages, which fails if all of it together takes too long. */
  async timed<T>(exchange: Promise<T>): Promise<T> {
    this.checksLeft = CHECKS_PER_TIMEOUT;
    this.clock.ref();
    try {
      return await exchange;
    } finally {
      this.checksLeft = Infinity;
      this.clock.unref();
    }
  }

  async close(): Promise<void> {
    const { child, clock, ended } = this;
    const busy = clock.hasRef();
    const patience = new AbortController();
    const endOr = (ms: number): Promise<void> =>
      Promise.race([ended, delay(ms, undefined, { signal: patience.signal })]);
    child.stdin.end();
    if (!busy) await endOr(GRACE_MS);
    this.kill();
    await endOr(GRACE_MS);
    patience.abort();
    clearInterval(clock);
    if (this.inMidLine) process.stderr.write('\n');
  }
}
