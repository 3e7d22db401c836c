/** A user's file as a stream of text, whatever its compression, encoding and line ends. */
import { isAscii } from 'node:buffer';
import { open } from 'node:fs/promises';
import { posix } from 'node:path';
import { unescape } from 'node:querystring';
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
  /** In a KMZ, the file that a link leads to, or none if it has been read. Undefined if it is not in the archive. */
  readonly follow?: (link: string) => Promise<TextFile[] | undefined>;
}

const PIECE_BYTES = 64 * 1024;
/** The bytes with which these formats begin. */
const [GZIP, ZIP, PARQUET] = ['\x1f\x8b', 'PK\x03\x04', 'PAR1'];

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

async function textFile(text: AsyncIterable<string>, file: string, notes: string[] = []): Promise<TextFile> {
  const [start, chunks] = await peek(text, FILE_LIMITS.headerCharacters);
  return { file, head: start.join(''), chunks, notes };
}

function decodedFile(bytes: AsyncIterable<Buffer>, file: string, notes: string[] = []): Promise<TextFile> {
  return textFile(decoded(bytes, file, notes), file, notes);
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

function inPieces<T>(length: number, slice: (from: number, to: number) => T): AsyncIterable<T> {
  const pieces = Math.ceil(length / PIECE_BYTES);
  return Readable.from(
    Array.from({ length: pieces }, (_, i) => slice(i * PIECE_BYTES, (i + 1) * PIECE_BYTES)),
  );
}

/** A KMZ's main file is doc.kml, or else the first one nearest the top. It may link to the others. */
async function mainKml(files: ReadonlyMap<string, Buffer>, file: string): Promise<TextFile> {
  const rank = (name: string): number =>
    2 * name.split('/').length - (/(?:^|\/)doc\.kml$/i.test(name) ? 1 : 0);
  const [main, rival] = [...files.keys()].sort((a, b) => rank(a) - rank(b));
  const notes =
    rival && rank(rival) === rank(main)
      ? [`the KMZ has no doc.kml, so ${quoted(main)} was taken for its main file`]
      : [];
  const unread = new Set(files.keys());
  const opened = async (name: string): Promise<TextFile> => {
    unread.delete(name);
    const bytes = files.get(name)!;
    const follow = async (link: string): Promise<TextFile[] | undefined> => {
      const spellings = [link, unescape(link)].map((path) => posix.join(posix.dirname(name), path));
      const linked = spellings.find((path) => files.has(path));
      return linked === undefined ? undefined : unread.has(linked) ? [await opened(linked)] : [];
    };
    const pieces = inPieces(bytes.length, (from, to) => bytes.subarray(from, to));
    return {
      ...(await decodedFile(pieces, name === main ? file : `${file}/${printable(name)}`, notes)),
      follow,
    };
  };
  return opened(main);
}

/** The first of a workbook's sheets that is `wanted`. */
async function chosenSheet(
  tables: ReadonlyMap<string, string>,
  file: string,
  wanted: (sheet: TextFile) => boolean,
): Promise<TextFile> {
  const sheets = await Promise.all(
    Array.from(tables, async ([name, csv]) => ({
      name,
      text: await textFile(
        inPieces(csv.length, (from, to) => csv.slice(from, to)),
        file,
      ),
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

/** The text of a file that is no longer gzipped. The libraries for the binary formats are loaded only when needed. */
async function textOf(
  source: AsyncIterable<Buffer>,
  file: string,
  wanted: (sheet: TextFile) => boolean,
): Promise<TextFile> {
  const [first, bytes] = await peek(source, 4);
  const magic = Buffer.concat(first).toString('latin1', 0, 4);
  if (magic !== PARQUET && magic !== ZIP) return decodedFile(bytes, file);
  const whole = Buffer.concat(await gathered(bytes, file));
  if (magic === PARQUET) return textFile((await import('./parquet.js')).parquetAsCsv(whole, file), file);
  const archive = await (await import('./zip.js')).openArchive(whole, file);
  return 'kml' in archive ? mainKml(archive.kml, file) : chosenSheet(archive.sheets, file, wanted);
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
    const gzip = Buffer.concat(first).toString('latin1', 0, 2) === GZIP;
    if (gzip) await checkStatedSize(handle, size, file);
    const text = await textOf(gzip ? gunzipped(bytes, file) : bytes, file, wanted);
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
