/** Where the chunks of frames are: from the index of a complete file, or by walking a cut one. */
import { crc32 } from 'node:zlib';
import { MCAP_MAGIC, Opcode } from '@mcap/core';
import { ensure, unlessDamaged } from '../damage.js';
import { CHANNEL, TRACE_LIMITS } from '../format.js';
import { Fields, RECORD_HEAD_BYTES, type FileBytes } from './bytes.js';

export const MAGIC = Buffer.from(MCAP_MAGIC);
const FOOTER_BYTES = RECORD_HEAD_BYTES + 20;

export interface ChunkEntry {
  readonly offset: number;
  /** Of its last message. */
  readonly endNs: number;
  hasControls: boolean;
}

function readIndex(bytes: FileBytes, from: number): ChunkEntry[] {
  const footerStart = bytes.size - MAGIC.length - FOOTER_BYTES;
  const footer = new Fields(bytes.read(footerStart, FOOTER_BYTES));
  footer.skip(RECORD_HEAD_BYTES);
  const summaryStart = footer.uint64();
  footer.skip(8);
  const length = footerStart + FOOTER_BYTES - 4 - summaryStart;
  ensure(summaryStart >= from && summaryStart < footerStart && length <= TRACE_LIMITS.indexBytes, 'no index');
  const summary = bytes.read(summaryStart, length);
  ensure(crc32(summary) === footer.uint32(), 'the index fails its checksum');

  const chunks: ChunkEntry[] = [];
  for (const records = new Fields(summary.subarray(0, footerStart - summaryStart)); records.left > 0;) {
    const opcode = records.uint8();
    const leftAfter = records.left - 8 - records.uint64();
    if (opcode === Opcode.CHUNK_INDEX) {
      records.skip(8);
      const endNs = records.uint64();
      const offset = records.uint64();
      records.skip(8);
      let hasControls = false;
      // Pairs of a channel and the offset of its message index.
      for (let pairs = records.uint32() / 10; pairs > 0; pairs--) {
        if (records.uint16() === CHANNEL.controls) hasControls = true;
        records.skip(8);
      }
      ensure(offset < from || endNs > (chunks.at(-1)?.endNs ?? -1), 'the index is out of order');
      if (offset >= from) chunks.push({ offset, endNs, hasControls });
    }
    records.skip(records.left - leftAfter);
  }
  return chunks;
}

/** Reads only the head of each record, and stops at the first that is cut or makes no sense. */
function walk(bytes: FileBytes, from: number): ChunkEntry[] {
  const chunks: ChunkEntry[] = [];
  for (let offset = from, record; (record = bytes.recordAt(offset)); offset = record.end) {
    const { opcode, start, end } = record;
    const last = chunks.at(-1);
    if (opcode === 0 || opcode === Opcode.DATA_END) break;
    const head = new Fields(bytes.read(start, Math.min(16, end - start)));
    if (opcode === Opcode.CHUNK) {
      if (head.left < 16) break;
      head.skip(8);
      const endNs = head.uint64();
      if (last && endNs <= last.endNs) break;
      chunks.push({ offset, endNs, hasControls: false });
    } else if (opcode === Opcode.MESSAGE_INDEX && last && head.left >= 2) {
      last.hasControls ||= head.uint16() === CHANNEL.controls;
    }
  }
  // Its message indexes may be cut off.
  if (chunks.length > 0) chunks[chunks.length - 1].hasControls = true;
  return chunks;
}

/** The chunks from offset `from` on. */
export function listChunks(
  bytes: FileBytes,
  from: number,
): { chunks: ChunkEntry[]; state: 'complete' | 'cut' | 'bad index' } {
  const ended = bytes.read(bytes.size - MAGIC.length, MAGIC.length).equals(MAGIC);
  const chunks = ended ? unlessDamaged(() => readIndex(bytes, from)) : null;
  if (chunks) return { chunks, state: 'complete' };
  return { chunks: walk(bytes, from), state: ended ? 'bad index' : 'cut' };
}
