import { availableParallelism } from 'node:os';
import { InputError } from '../../core/errors.js';
import { counted, quoted } from '../../core/text.js';
import type { Override } from '../../scenario/load.js';
import type { Shard } from '../../study/sweep/passes.js';
import { addressLimitBytes } from '../terminal/address-limit.js';
import { printNotes } from '../terminal/output.js';

const MOST_THREADS = 1024;
/** The address space that each thread needs, with its heap. Node dies at once if `ulimit -v` leaves less. */
const MAIN_THREAD_BYTES = 1.5e9;
const THREAD_BYTES = 0.5e9;
/** Each of the user's schemes adds a thread per worker, and Node may start another to resolve its imports. */
const SCHEME_THREAD_BYTES = 0.3e9;
const IMPORT_THREAD_BYTES = 0.65e9;

export function countOption(flag: string, text: string, most: number): number {
  const count = /^\s*\d+\s*$/.test(text) ? Number(text) : 0;
  if (count >= 1 && count <= most) return count;
  throw new InputError(`must be a whole number from 1 to the limit of ${most}, but is ${quoted(text)}`, {
    file: flag,
  });
}

export function threadCount(workers: string | undefined, ownSchemes = 0): number {
  const wanted =
    workers === undefined ? availableParallelism() : countOption('--workers', workers, MOST_THREADS);
  const mainBytes = MAIN_THREAD_BYTES + (ownSchemes > 0 ? IMPORT_THREAD_BYTES : 0);
  const eachBytes = THREAD_BYTES + ownSchemes * (SCHEME_THREAD_BYTES + IMPORT_THREAD_BYTES);
  const room = Math.max(1, Math.floor((addressLimitBytes() - mainBytes) / eachBytes));
  if (wanted > room)
    printNotes([`the limit on virtual memory (ulimit -v) has room for ${counted(room, 'thread')}`]);
  return Math.min(wanted, room);
}

export function baselineOption(name: string | undefined): Override | undefined {
  return name === undefined ? undefined : { key: 'baseline', value: name, origin: '--baseline' };
}

export function shardOption(text: string): Shard {
  const [, number, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text.trim())?.map(Number) ?? [];
  if (number >= 1 && number <= count) return { number, count };
  throw new InputError(`expected I/N with I from 1 to N, such as 2/8, but got ${quoted(text)}`, {
    file: '--shard',
  });
}
