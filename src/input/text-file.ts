/** A user's file as a stream of text, whatever its compression, encoding and line ends. */
import { isAscii } from 'node:buffer';
import { open, type FileHandle } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { fileProblem, InputError, messageOf } from '../core/errors.js';
import { printable } from '../core/text.js';
import { FILE_LIMITS, pastLimit } from './limits.js';

export interface TextFile {
  /** The path, fit to print. */
  readonly file: string;
  /** The start of the text, for recognising the format. `chunks` starts with it too. */
  readonly head: string;
  /** Every line ends in \n. */
  readonly chunks: AsyncIterable<string>;
  /** What the user should be told about this file; readers add to it. */
  readonly notes: string[];
}

const OTHER_FORMATS: readonly (readonly [magic: string, advice: string])[] = [
  ['504b0304', 'a zip archive or a workbook; unpack it, or save the sheet as CSV'],
  ['d0cf11e0', 'an Excel workbook; save the sheet as CSV'],
  ['425a68', 'compressed with bzip2; unpack it, or use gzip'],
  ['fd377a58', 'compressed with xz; unpack it, or use gzip'],
  ['28b52ffd', 'compressed with zstd; unpack it, or use gzip'],
  ['1f8b', 'gzipped twice; unpack it once'],
  ['50415231', 'a Parquet file; save it as CSV'],
  ['fffe0000', 'UTF-32 text; save it as UTF-8'],
  ['0000feff', 'UTF-32 text; save it as UTF-8'],
];

/** Reads ahead by at least `size`, and gives back those pieces and the whole stream. */
async function peek<T extends { length: number }>(
  source: AsyncIterable<T>,
  size: number,
): Promise<[first: T[], all: AsyncIterable<T>]> {
  const iterator = source[Symbol.asyncIterator]();
  const first: T[] = [];
  for (let seen = 0; seen < size;) {
    const next = await iterator.next();
    if (next.done) break;
    first.push(next.value);
    seen += next.value.length;
  }
  async function* all(): AsyncGenerator<T> {
    yield* first;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [first, all()];
}

async function* gunzipped(packed: AsyncIterable<Buffer>, file: string): AsyncGenerator<Buffer> {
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
async function checkStatedSize(handle: FileHandle, size: number, file: string): Promise<void> {
  if (size < 4) return;
  const stated = (await handle.read(Buffer.alloc(4), 0, 4, size - 4)).buffer.readUInt32LE();
  // Beyond the best that deflate can do, these bytes are no size.
  if (stated > 1032 * size) return;
  const what = 'the gzip data is cut short, or its decompressed size passes';
  if (stated > FILE_LIMITS.bytes) throw pastLimit(what, FILE_LIMITS.bytes, 'bytes', { file });
  if (stated > Math.max(FILE_LIMITS.freeBytes, FILE_LIMITS.compressionRatio * size)) {
    throw pastLimit(what, FILE_LIMITS.compressionRatio, 'times the compressed size', { file });
  }
}

function utf16Order(start: Buffer): string | undefined {
  if ((start[0] === 0xff && start[1] === 0xfe) || (start[1] === 0 && start[3] === 0)) return 'utf-16le';
  if ((start[0] === 0xfe && start[1] === 0xff) || (start[0] === 0 && start[2] === 0)) return 'utf-16be';
  return undefined;
}

export function lineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

function startsAsUtf8(bytes: Buffer): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

async function* decoded(
  source: AsyncIterable<Buffer>,
  file: string,
  notes: string[],
): AsyncGenerator<string> {
  const [first, chunks] = await peek(source, 4);
  const start = Buffer.concat(first).subarray(0, 4);
  const other = OTHER_FORMATS.find(([magic]) => start.toString('hex').startsWith(magic));
  if (other) throw new InputError(`this is ${other[1]}`, { file });

  const utf16 = utf16Order(start);
  let decoder = utf16 === undefined ? undefined : new TextDecoder(utf16);
  let bytes = 0;
  let line = 1;
  let afterReturn = false;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > FILE_LIMITS.bytes) throw pastLimit('the text passes', FILE_LIMITS.bytes, 'bytes', { file });
    // Only the first byte beyond ASCII tells UTF-8 from what Excel saves by default.
    if (!decoder && !isAscii(chunk)) {
      decoder = new TextDecoder(startsAsUtf8(chunk) ? 'utf-8' : 'windows-1252');
      if (decoder.encoding !== 'utf-8') notes.push('the text is not UTF-8, so it was read as Windows-1252');
    }
    let text: string = decoder ? decoder.decode(chunk, { stream: true }) : chunk.toString('latin1');
    if (afterReturn && text.startsWith('\n')) text = text.slice(1);
    afterReturn = text.endsWith('\r');
    text = text.replace(/\r\n?/g, '\n');
    const zero = text.indexOf('\0');
    line += lineBreaks(zero < 0 ? text : text.slice(0, zero));
    if (zero >= 0)
      throw new InputError('this is binary data, not text: it holds a zero byte', { file, line });
    yield text;
  }
  if (decoder) yield decoder.decode();
}

/** Opens `path`, hands its text to `read`, and closes it again. */
export async function withTextFile<T>(path: string, read: (text: TextFile) => Promise<T>): Promise<T> {
  const file = printable(path);
  const refuse = (error: unknown): never => {
    throw new InputError(printable(fileProblem(error)), { file });
  };
  const handle = await open(path).catch(refuse);
  async function* stored(): AsyncGenerator<Buffer> {
    for (;;) {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(64 * 1024)).catch(refuse);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  }
  try {
    const { size } = await handle.stat();
    if (size > FILE_LIMITS.bytes) throw pastLimit('the file passes', FILE_LIMITS.bytes, 'bytes', { file });
    const [first, bytes] = await peek(stored(), 2);
    const gzip = Buffer.concat(first).toString('hex', 0, 2) === '1f8b';
    if (gzip) await checkStatedSize(handle, size, file);
    const notes: string[] = [];
    const text = decoded(gzip ? gunzipped(bytes, file) : bytes, file, notes);
    const [start, chunks] = await peek(text, FILE_LIMITS.headerCharacters);
    const head = start.join('');
    if (head.length < FILE_LIMITS.headerCharacters && head.trim() === '')
      throw new InputError('the file is empty', { file });
    return await read({ file, head, chunks, notes });
  } finally {
    await handle.close();
  }
}

/** Calls `visit` with each line that holds anything, trimmed, and its number. */
export async function eachLine(
  { file, chunks }: TextFile,
  visit: (text: string, line: number) => void,
): Promise<void> {
  let line = 1;
  let pending = '';
  const finishLine = (): void => {
    const text = pending.trim();
    if (text !== '') visit(text, line);
    pending = '';
    line++;
  };
  for await (const chunk of chunks) {
    chunk.split('\n').forEach((piece, index) => {
      if (index > 0) finishLine();
      pending += piece;
      if (pending.length > FILE_LIMITS.lineCharacters) {
        throw pastLimit('the line length passes', FILE_LIMITS.lineCharacters, 'characters', { file, line });
      }
    });
  }
  finishLine();
}
