/** What the trace format fixes. docs/traces.md describes it. */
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
