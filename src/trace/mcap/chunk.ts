import { crc32 } from 'node:zlib';
import zstd from '@foxglove/wasm-zstd';
import { Opcode } from '@mcap/core';
import { Damage, ensure } from '../damage.js';
import { TRACE_LIMITS } from '../format.js';
import { Fields, type FileBytes } from './bytes.js';

await zstd.isLoaded;

export interface Message {
  readonly channel: number;
  readonly sequence: number;
  readonly timeNs: number;
  readonly data: Buffer;
}

function decompressed(compressed: Buffer, size: number): Buffer {
  try {
    return zstd.decompress(compressed, size);
  } catch {
    throw new Damage('a chunk cannot be decompressed');
  }
}

/** The messages of the chunk at this offset, once its checksum holds. */
export function readChunk(bytes: FileBytes, offset: number): Message[] {
  const record = bytes.recordAt(offset);
  ensure(record?.opcode === Opcode.CHUNK, 'a chunk is missing');
  const tooLarge = `a chunk is past the limit of ${TRACE_LIMITS.chunkBytes} bytes`;
  ensure(record.end - record.start <= TRACE_LIMITS.chunkBytes, tooLarge);
  const chunk = new Fields(bytes.read(record.start, record.end - record.start));
  // The times of its first and last message.
  chunk.skip(16);
  const size = chunk.uint64();
  const crc = chunk.uint32();
  ensure(size <= TRACE_LIMITS.chunkBytes, tooLarge);
  ensure(chunk.string() === 'zstd', 'a chunk is not compressed with zstd');
  const content = decompressed(chunk.take(chunk.uint64()), size);
  ensure(content.length === size && crc32(content) === crc, 'a chunk fails its checksum');

  const messages: Message[] = [];
  for (const records = new Fields(content); records.left > 0;) {
    const opcode = records.uint8();
    const length = records.uint64();
    ensure(opcode !== 0, 'a chunk holds something that is no record');
    if (opcode !== Opcode.MESSAGE) {
      records.skip(length);
      continue;
    }
    const channel = records.uint16();
    const sequence = records.uint32();
    const timeNs = records.uint64();
    // The time of publishing.
    records.skip(8);
    const data = records.take(length - 22);
    ensure(
      data.length <= TRACE_LIMITS.messageBytes,
      `a message is past the limit of ${TRACE_LIMITS.messageBytes} bytes`,
    );
    messages.push({ channel, sequence, timeNs, data });
  }
  return messages;
}
