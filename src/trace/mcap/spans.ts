/**
 * Finds where in a file the messages are: from its index, or by reading a file that has none. MCAP's stream reader parses
 * every record. Its indexed reader is not used, because it cannot open a cut file or one without message indexes.
 */
import { crc32 } from 'node:zlib';
import {
  MCAP_MAGIC,
  McapRecordBuilder,
  McapStreamReader,
  type Channel,
  type TypedMcapRecord,
} from '@mcap/core';
import { quoted } from '../../core/text.js';
import { Damage, ensure, unlessDamaged, Unsupported, TRACE_LIMITS } from '../format.js';
import type { FileBytes } from './file-bytes.js';
import { decompress } from './zstd.js';

export const MAGIC = Buffer.from(MCAP_MAGIC);
/** Each record starts with an opcode of one byte and a length of eight. */
const RECORD_HEAD_BYTES = 9;
/** The footer and the closing magic. Its last field is the checksum of the index. */
const ENDING_BYTES = 29 + MAGIC.length;
/** Messages that stand outside any chunk are read in spans of about this size. */
const SPAN_BYTES = 256_000;

/** Bytes of the file that are read in one piece: a chunk, or a stretch of messages outside any chunk. */
export interface Span {
  readonly offset: number;
  length: number;
  /** The log times of its first and last message. */
  startNs: number;
  endNs: number;
  readonly channelIds: Set<number>;
}

export interface Contents {
  readonly spans: Span[];
  /** By id, which each writer chooses for itself. */
  readonly channels: Map<number, Channel>;
  readonly state: 'complete' | 'cut' | 'bad index' | 'bad record';
}

function refuseHuge(size: number): void {
  ensure(size < 2 ** 36, 'a chunk has an impossible size');
  if (size > TRACE_LIMITS.chunkBytes)
    throw new Unsupported(`a chunk has ${size} bytes, past the limit of ${TRACE_LIMITS.chunkBytes}`);
}

function refuseUnreadable(compression: string, size: bigint): void {
  refuseHuge(Number(size));
  if (compression === '' || compression === 'zstd') return;
  ensure(/^\w+$/.test(compression), 'a chunk names no compression');
  throw new Unsupported(
    `it is compressed with ${quoted(compression)}, which pilotdrift does not read. Rewrite it with zstd or no compression`,
  );
}

/** The whole records in some bytes, and those inside each chunk. A message needs its channel among `channels`. */
export function* recordsIn(bytes: Uint8Array, channels: Iterable<Channel> = []): Generator<TypedMcapRecord> {
  const reader = new McapStreamReader({
    noMagicPrefix: true,
    includeChunks: true,
    decompressHandlers: { zstd: (data, size) => decompress(data, Number(size)) },
  });
  const declarations = new McapRecordBuilder();
  for (const channel of channels) declarations.writeChannel(channel);
  reader.append(declarations.buffer);
  while (reader.nextRecord());
  reader.append(bytes);
  try {
    for (let record; (record = reader.nextRecord());) {
      if (record.type === 'Chunk') refuseUnreadable(record.compression, record.uncompressedSize);
      yield record;
    }
  } catch (error) {
    throw error instanceof Damage ? error : new Damage('a chunk fails its checksum, or cannot be read');
  }
}

export function bytesOf(file: FileBytes, { offset, length }: Pick<Span, 'offset' | 'length'>): Buffer {
  refuseHuge(length);
  return file.read(offset, length);
}

/** A writer may leave a checksum at 0, for none. */
function ensureChecksum(stored: number, computed: number, what: string): void {
  ensure(stored === 0 || stored === computed, `${what} fails its checksum`);
}

/** A writer may leave out the index, or any part of it. */
function fromIndex(file: FileBytes): Contents {
  const contents: Contents = { spans: [], channels: new Map(), state: 'complete' };
  const [footer] = recordsIn(file.read(file.size - ENDING_BYTES, ENDING_BYTES));
  ensure(footer?.type === 'Footer', 'it has no footer');
  const start = Number(footer.summaryStart) || file.size - ENDING_BYTES;
  ensure(file.size - start <= TRACE_LIMITS.indexBytes, 'its index is too long');
  const index = file.read(start, file.size - start);
  ensureChecksum(footer.summaryCrc, crc32(index.subarray(0, -4 - MAGIC.length)), 'the index');
  for (const record of recordsIn(index)) {
    if (record.type === 'Channel') contents.channels.set(record.id, record);
    if (record.type !== 'ChunkIndex') continue;
    contents.spans.push({
      offset: Number(record.chunkStartOffset),
      length: Number(record.chunkLength),
      startNs: Number(record.messageStartTime),
      endNs: Number(record.messageEndTime),
      channelIds: new Set(record.messageIndexOffsets.keys()),
    });
  }
  return contents;
}

/** Reads one record at a time, so that a damaged chunk loses only itself. */
function fromData(file: FileBytes, state: Contents['state']): Contents {
  const { spans, channels }: Omit<Contents, 'state'> = { spans: [], channels: new Map() };
  let span: Span | null = null;
  let unchunked = false;
  let crc = crc32(MAGIC);
  for (let offset = MAGIC.length, length; offset + RECORD_HEAD_BYTES <= file.size; offset += length) {
    length = RECORD_HEAD_BYTES + Number(file.read(offset + 1, 8).readBigUInt64LE());
    // A crash can leave zeros where records were to be.
    if (offset + length > file.size || length === RECORD_HEAD_BYTES) break;
    const bytes = bytesOf(file, { offset, length });
    const records = unlessDamaged(() => [...recordsIn(bytes, channels.values())]) ?? [];
    const [outer] = records;
    if (outer?.type === 'DataEnd') {
      // Messages outside a chunk have no other checksum.
      if (unchunked) ensureChecksum(outer.dataSectionCrc, crc, 'its data');
      return { spans, channels, state };
    }
    crc = crc32(bytes, crc);
    if (!outer && state !== 'cut') state = 'bad record';
    unchunked ||= outer?.type === 'Message';
    if (outer?.type !== 'Message' || (span && span.length > SPAN_BYTES)) span = null;
    for (const record of records) {
      if (record.type === 'Channel') channels.set(record.id, record);
      if (record.type !== 'Message') continue;
      if (!span) spans.push((span = { offset, length, startNs: Infinity, endNs: 0, channelIds: new Set() }));
      span.length = offset + length - span.offset;
      span.startNs = Math.min(span.startNs, Number(record.logTime));
      span.endNs = Math.max(span.endNs, Number(record.logTime));
      span.channelIds.add(record.channelId);
    }
  }
  return { spans, channels, state: state === 'cut' ? state : 'bad record' };
}

export function contentsOf(file: FileBytes): Contents {
  const ended = file.size > ENDING_BYTES && file.read(file.size - MAGIC.length, MAGIC.length).equals(MAGIC);
  if (!ended) return fromData(file, 'cut');
  const index = unlessDamaged(() => fromIndex(file));
  if (!index) return fromData(file, 'bad index');
  const whole = index.channels.size > 0 && index.spans.some(({ channelIds }) => channelIds.size > 0);
  return whole ? index : fromData(file, 'complete');
}
