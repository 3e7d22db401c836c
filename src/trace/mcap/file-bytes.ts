import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { fileProblem, InputError } from '../../core/errors.js';
import { ensure } from '../format.js';

/** An open file, as long as it was when opened. */
export class FileBytes {
  readonly size: number;
  private descriptor: number | null;

  constructor(readonly file: string) {
    const stats = this.attempt(() => statSync(file));
    if (!stats.isFile()) {
      const cause = stats.isDirectory() ? 'this is a folder, not a file' : 'a trace must be a regular file';
      throw new InputError(cause, { file });
    }
    this.size = stats.size;
    this.descriptor = this.attempt(() => openSync(file, 'r'));
  }

  read(offset: number, length: number): Buffer {
    const { descriptor } = this;
    if (descriptor === null) throw new TypeError('the trace is closed');
    ensure(
      offset >= 0 && length >= 0 && offset + length <= this.size,
      'a record runs past the end of the file',
    );
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0; done < length;) {
      const got = this.attempt(() => readSync(descriptor, bytes, done, length - done, offset + done));
      ensure(got > 0, 'the file has shrunk since it was opened');
      done += got;
    }
    return bytes;
  }

  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }

  private attempt<T>(operation: () => T): T {
    try {
      return operation();
    } catch (error) {
      throw new InputError(fileProblem(error), { file: this.file });
    }
  }
}
