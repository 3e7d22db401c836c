/** The one place where the bytes of a user's file become text. */
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import type * as Detector from 'jschardet';
import { InputError } from './errors.js';

/** What editors, spreadsheets and shells save. Among more code pages, a short file would often be misjudged. */
const ENCODINGS = ['ascii', 'utf-8', 'utf-16', 'utf-16le', 'utf-16be', 'utf-32', 'windows-1252'];

/** The libraries take about 0.1 s to load, which a run of a bundled scenario need not wait for. */
const load = createRequire(import.meta.url);

export interface Decoder {
  readonly encoding: string;
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** A decoder for the file that begins with `start`. It leaves out a byte-order mark. */
export function decoderFor(start: Buffer, file: string): Decoder {
  const { chardet } = load('jschardet') as typeof Detector;
  const { encoding, mimeType } = chardet.detect(start, { includeEncodings: ENCODINGS, maxBytes: 2 ** 30 });
  if (encoding === null) {
    const advice =
      'If it is compressed, unpack it; otherwise save it as text, such as CSV in UTF-8 with a byte-order mark';
    throw new InputError(`this looks like binary data (${mimeType}), not text. ${advice}`, { file });
  }
  const iconv = load('iconv-lite') as typeof Iconv;
  return Object.assign(iconv.getDecoder(encoding as Iconv.Encoding), { encoding });
}

export function decoded(bytes: Buffer, file: string): string {
  const decoder = decoderFor(bytes, file);
  return decoder.write(bytes) + (decoder.end() ?? '');
}
