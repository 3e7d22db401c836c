import type { FileHandle } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '../core/errors.js';
import { FILE_LIMITS, pastLimit } from './limits.js';

export async function* gunzipped(packed: AsyncIterable<Buffer>, file: string): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: 64 * 1024 });
  // An error on either side reaches the loop below through `gunzip`.
  pipeline(Readable.from(packed), gunzip, () => {});
  let bytes = 0;
  try {
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      bytes += chunk.length;
      if (bytes > FILE_LIMITS.freeBytes && bytes > FILE_LIMITS.compressionRatio * gunzip.bytesWritten) {
        const what = 'the decompressed size passes';
        throw pastLimit(what, FILE_LIMITS.compressionRatio, 'times the compressed size', { file });
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the gzip data is damaged or cut short (${messageOf(error)})`, { file });
  }
}

/** A gzip file ends with its decompressed size modulo 2^32, which spares reading up to a limit. */
export async function checkStatedSize(handle: FileHandle, size: number, file: string): Promise<void> {
  if (size < 4) return;
  const stated = (await handle.read(Buffer.alloc(4), 0, 4, size - 4)).buffer.readUInt32LE();
  // Deflate shrinks by at most 1032 times, so a larger value cannot be the size.
  if (stated > 1032 * size) return;
  const what = 'the gzip data is cut short, or its decompressed size passes';
  if (stated > FILE_LIMITS.bytes) throw pastLimit(what, FILE_LIMITS.bytes, 'bytes', { file });
  if (stated > Math.max(FILE_LIMITS.freeBytes, FILE_LIMITS.compressionRatio * size)) {
    throw pastLimit(what, FILE_LIMITS.compressionRatio, 'times the compressed size', { file });
  }
}
