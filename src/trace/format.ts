/** What the trace format fixes (docs/traces.md), and the errors for a file that does not keep to it. */
import type { Clock } from '../core/ticks.js';

/** Raise it only for a change that an older reader would misread or refuse. Readers skip unknown fields and channels. */
export const FORMAT_VERSION = 3;

/** The MCAP metadata record that marks a trace, and holds its `format_version`. */
export const METADATA_NAME = 'pilotdrift';

/** MCAP channel ids, by topic. */
export const CHANNEL = { header: 1, movement: 2, frames: 3, events: 4, controls: 5 } as const;

export const TRACE_LIMITS = {
  /** The size of a chunk after it is decompressed. */
  chunkBytes: 256_000_000,
  messageBytes: 64_000_000,
  indexBytes: 1_000_000_000,
} as const;

export function timeNsOf({ blockMs }: Clock, block: number): number {
  return Math.round(block * blockMs * 1e6);
}

/** Bytes that make no sense. The recording adds the file and the place. */
export class Damage extends Error {}

/** A file that cannot be read, though it may be undamaged. The message says it all. */
export class Unsupported extends Damage {}

export function ensure(valid: boolean, cause: string): asserts valid {
  if (!valid) throw new Damage(cause);
}

/** Gives null where the bytes are damaged. What is merely unsupported is still refused. */
export function unlessDamaged<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damage && !(error instanceof Unsupported)) return null;
    throw error;
  }
}
