import { openSync } from 'node:fs';
import { fileProblem, InputError } from '../core/errors.js';

export function existsAlready(file: string): InputError {
  return new InputError('it already exists. Add --force to overwrite it', { file });
}

/** Returns a descriptor for writing. `shownAs` names the file in errors. */
export function createFile(file: string, force: boolean, shownAs = file): number {
  try {
    return openSync(file, force ? 'w' : 'wx');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') throw existsAlready(shownAs);
    throw new InputError(`cannot be written: ${fileProblem(error)}`, { file: shownAs });
  }
}
