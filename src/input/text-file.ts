/** A user's file as a stream of text, whatever its compression, encoding and line ends. */
import { isAscii } from 'node:buffer';
import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { decoderFor } from '../core/decoding.js';
import { fileProblem, InputError } from '../core/errors.js';
import { alternatives, printable, quoted } from '../core/text.js';
import { checkStatedSize, gunzipped } from './gzip.js';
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

const PIECE_BYTES = 64 * 1024;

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

export function lineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Decodes a stream, and ends every line in \n. */
async function* decoded(
  source: AsyncIterable<Buffer>,
  file: string,
  notes: string[],
): AsyncGenerator<string> {
  const [start, chunks] = await peek(source, PIECE_BYTES);
  let decoder = decoderFor(Buffer.concat(start), file);
  let [bytes, line, afterReturn] = [0, 1, false];
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > FILE_LIMITS.bytes) throw pastLimit('the text passes', FILE_LIMITS.bytes, 'bytes', { file });
    // A long file may have its first accent far from its start.
    if (decoder.encoding === 'ascii' && !isAscii(chunk)) decoder = decoderFor(chunk, file);
    let text = decoder.write(chunk);
    if (afterReturn && text.startsWith('\n')) text = text.slice(1);
    afterReturn = text.endsWith('\r');
    text = text.replace(/\r\n?/g, '\n');
    const zero = text.indexOf('\0');
    line += lineBreaks(zero < 0 ? text : text.slice(0, zero));
    if (zero >= 0)
      throw new InputError('this is binary data, not text: it holds a zero byte', { file, line });
    yield text;
  }
  if (decoder.encoding === 'Windows-1252')
    notes.push('the text is not UTF-8, so it was read as Windows-1252');
  yield decoder.end() ?? '';
}

async function textOf(bytes: AsyncIterable<Buffer>, file: string): Promise<TextFile> {
  const notes: string[] = [];
  const [start, chunks] = await peek(decoded(bytes, file, notes), FILE_LIMITS.headerCharacters);
  return { file, head: start.join(''), chunks, notes };
}

/** All of a stream, for the formats that cannot be read piece by piece. */
export async function gathered<T extends { length: number }>(
  source: AsyncIterable<T>,
  file: string,
): Promise<T[]> {
  const [pieces] = await peek(source, FILE_LIMITS.wholeBytes + 1);
  if (pieces.reduce((sum, { length }) => sum + length, 0) > FILE_LIMITS.wholeBytes)
    throw pastLimit('for this format, the file passes', FILE_LIMITS.wholeBytes, 'bytes', { file });
  return pieces;
}

function* inPieces(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
}

/** The KML in a KMZ, or the first of a workbook's sheets that is `wanted`, as CSV. */
async function unzipped(
  bytes: AsyncIterable<Buffer>,
  file: string,
  wanted: (sheet: TextFile) => boolean,
): Promise<TextFile> {
  const { partsOf } = await import('./zip.js');
  const parts = await partsOf(Buffer.concat(await gathered(bytes, file)), file);
  const sheets = await Promise.all(
    parts.map(async ({ name, content }) => ({
      name,
      text: await textOf(Readable.from(inPieces(content)), file),
    })),
  );
  const [first = sheets[0], ...others] =
    sheets.length > 1 ? sheets.filter(({ text }) => wanted(text)) : sheets;
  if (others.length > 0) {
    const names = others.slice(0, 5).map(({ name }) => quoted(name));
    first.text.notes.push(
      `read the sheet ${quoted(first.name)}, not ${alternatives(names)}; move another to the front to read that`,
    );
  }
  return first.text;
}

/** Opens `path`, hands its text to `read`, and closes it again. `wanted` chooses among a workbook's sheets. */
export async function withTextFile<T>(
  path: string,
  wanted: (sheet: TextFile) => boolean,
  read: (text: TextFile) => Promise<T>,
): Promise<T> {
  const file = printable(path);
  const refuse = (error: unknown): never => {
    throw new InputError(printable(fileProblem(error)), { file });
  };
  const handle = await open(path).catch(refuse);
  async function* stored(): AsyncGenerator<Buffer> {
    for (;;) {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(PIECE_BYTES)).catch(refuse);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  }
  try {
    const { size } = await handle.stat();
    if (size > FILE_LIMITS.bytes) throw pastLimit('the file passes', FILE_LIMITS.bytes, 'bytes', { file });
    const [first, bytes] = await peek(stored(), 4);
    const magic = Buffer.concat(first).toString('hex', 0, 4);
    const gzip = magic.startsWith('1f8b');
    if (gzip) await checkStatedSize(handle, size, file);
    const text = await (magic === '504b0304'
      ? unzipped(bytes, file, wanted)
      : textOf(gzip ? gunzipped(bytes, file) : bytes, file));
    if (text.head.length < FILE_LIMITS.headerCharacters && text.head.trim() === '')
      throw new InputError('the file is empty', { file });
    return await read(text);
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
