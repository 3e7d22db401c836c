import { Subscription, type SchedulerAction, type SchedulerLike } from 'rxjs';
import TinyQueue from 'tinyqueue';
import type { Awaitable } from '../core/awaitable.js';

type Work<T> = (this: SchedulerAction<T>, state?: T) => void;

interface Entry {
  readonly block: number;
  readonly priority: number;
  readonly sequence: number;
  readonly action: { run(entry: Entry): void };
}

type Enqueue = (action: Entry['action'], delayBlocks: number) => Entry;

class BlockAction<T> extends Subscription implements SchedulerAction<T> {
  private due: Entry | null = null;
  private state: T | undefined;

  constructor(
    private readonly enqueue: Enqueue,
    private readonly work: Work<T>,
  ) {
    super();
  }

  schedule(state?: T, delay = 0): Subscription {
    if (!this.closed) {
      this.state = state;
      this.due = this.enqueue(this, delay);
    }
    return this;
  }

  run(entry: Entry): void {
    // Cancelled and superseded entries stay in the queue until their time comes.
    if (this.closed || entry !== this.due) return;
    this.work(this.state);
    // Lets a parent subscription forget a finished action.
    if (entry === this.due) this.unsubscribe();
  }
}

/** Work runs in order of block, then of priority (lowest first), then of scheduling. */
function inOrder(a: Entry, b: Entry): number {
  return a.block - b.block || a.priority - b.priority || a.sequence - b.sequence;
}

/** Virtual time in whole coherence blocks. */
export class BlockScheduler implements SchedulerLike {
  private readonly queue = new TinyQueue<Entry>([], inOrder);
  private readonly plain = this.withPriority(0);
  private block = 0;
  private sequence = 0;
  private pause: Promise<void> | null = null;

  now(): number {
    return this.block;
  }

  /** `delay` is in blocks, and rounds up. */
  schedule<T>(work: (this: SchedulerAction<T>, state: T) => void, delay?: number, state?: T): Subscription {
    return this.plain.schedule(work as Work<T>, delay, state);
  }

  /** A scheduler on the same clock whose work has this priority. */
  withPriority(priority: number): SchedulerLike {
    const enqueue: Enqueue = (action, delayBlocks) => {
      if (!(delayBlocks >= 0)) throw new RangeError(`cannot schedule ${delayBlocks} blocks ahead`);
      const block = this.block + Math.ceil(delayBlocks);
      const entry = { block, priority, sequence: this.sequence++, action };
      this.queue.push(entry);
      return entry;
    };
    return {
      now: () => this.block,
      schedule: <T>(work: Work<T>, delay?: number, state?: T) =>
        new BlockAction(enqueue, work).schedule(state, delay),
    };
  }

  /** The block of the next work, if there is any. */
  nextDue(): number {
    return this.queue.peek()?.block ?? Infinity;
  }

  /**
   * Stops the clock until `done` settles, for work that waits for something outside the simulation, such as a scheme's
   * process.
   */
  pauseUntil(done: Promise<void>): void {
    this.pause = done;
  }

  /** Runs all work that is due up to the end of `block`. */
  runThrough(block: number): Awaitable<void> {
    for (let next = this.queue.peek(); next && next.block <= block; next = this.queue.peek()) {
      this.queue.pop();
      this.block = next.block;
      next.action.run(next);
      if (this.pause) return this.resume(block);
    }
    this.block = Math.max(this.block, block);
  }

  private async resume(block: number): Promise<void> {
    await this.pause;
    this.pause = null;
    return this.runThrough(block);
  }
}
