export interface Place {
  /** A file name, or the option that gave the value. */
  readonly file?: string;
  readonly line?: number;
}

/** Bad input or usage. The command prints the message without a stack trace, and exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(cause: string, { file, line }: Place = {}) {
    super(file === undefined ? cause : `${file}${line === undefined ? '' : `:${line}`}: ${cause}`);
  }
}

/** A run that failed although its input was good. The command prints the message alone, and exits with status 1. */
export class RunError extends Error {
  override readonly name = 'RunError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'this is a folder, not a file',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EEXIST: 'it already exists',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
};

/** Why a file operation failed, in plain words. */
export function fileProblem(error: unknown): string {
  return FILE_PROBLEMS[(error as NodeJS.ErrnoException | null)?.code ?? ''] ?? messageOf(error);
}
