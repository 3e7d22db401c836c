/** Writing one file without losing another. result-folder.ts does the same for a folder of results. */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileProblem, InputError, RunError } from './errors.js';

/** The files that a command reads, by what each is to it, such as "the scenario". */
export type InputFiles = Readonly<Record<string, readonly (string | null | undefined)[]>>;

function statOf(path: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Not even --force replaces an input. Files are compared by their inodes, which sees through every kind of link. */
export function refuseToReplaceInput(file: string, inputs: InputFiles): void {
  const target = statOf(file);
  if (!target?.isFile()) return;
  for (const [role, paths] of Object.entries(inputs)) {
    const found = paths.map((path) => (path ? statOf(path) : undefined));
    if (found.some((input) => input?.dev === target.dev && input.ino === target.ino))
      throw new InputError(`this is ${role} itself, and an input is never overwritten`, { file });
  }
}

function existsAlready(file: string): InputError {
  return new InputError('it already exists. Add --force to overwrite it', { file });
}

function cannotWrite(file: string, error: unknown): unknown {
  const fromSystem = (error as NodeJS.ErrnoException | null)?.syscall !== undefined;
  return fromSystem ? new RunError(`cannot write ${file}: ${fileProblem(error)}`) : error;
}

/** Does `work`, and puts a failure of the file system into plain words. */
export function writing<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw cannotWrite(file, error);
  }
}

/** Returns a descriptor for writing. `shownAs` names the file in errors. */
export function createFile(file: string, force: boolean, shownAs = file): number {
  try {
    return fs.openSync(file, force ? 'w' : 'wx');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') throw existsAlready(shownAs);
    throw new InputError(`cannot be written: ${fileProblem(error)}`, { file: shownAs });
  }
}

/** Gives a finished draft its name, unless that is taken. Of several processes that try at once, one gets true. */
export function linkUnlessTaken(draft: string, file: string): boolean {
  try {
    try {
      fs.linkSync(draft, file);
    } catch {
      // Some file systems have no hard links. Any other cause comes up again.
      fs.copyFileSync(draft, file, fs.constants.COPYFILE_EXCL);
    }
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

function draftOf(file: string): string {
  return `${file}.${randomBytes(6).toString('hex')}.part`;
}

/** A reader finds the old file or the new one, never a part. With `linkUnlessTaken` as `publish`, an old one stays. */
export function writeWhole(
  file: string,
  content: string | Uint8Array,
  publish: (draft: string, file: string) => void = fs.renameSync,
): void {
  const draft = draftOf(file);
  writing(file, () => {
    fs.mkdirSync(dirname(file), { recursive: true });
    try {
      fs.writeFileSync(draft, content);
      publish(draft, file);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}

/** The same for content that comes in pieces. An existing file is refused before the first piece, unless `force` is set. */
export async function streamWhole(
  file: string,
  content: AsyncIterable<string | Buffer>,
  force: boolean,
): Promise<void> {
  const existing = statOf(file);
  if (existing && !existing.isFile()) throw new InputError('this is not a regular file', { file });
  if (existing && !force) throw existsAlready(file);
  const draft = draftOf(file);
  const fd = createFile(draft, false, file);
  try {
    await pipeline(content, fs.createWriteStream(draft, { fd }));
    if (force) fs.renameSync(draft, file);
    else if (!linkUnlessTaken(draft, file)) throw existsAlready(file);
  } catch (error) {
    throw cannotWrite(file, error);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
