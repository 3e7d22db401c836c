/** Bytes that make no sense. The recording adds the file and the place. */
export class Damage extends Error {}

/** A file that cannot be read, though it may be undamaged. The message says it all. */
export class Unsupported extends Damage {}

export function ensure(valid: boolean, cause: string): asserts valid {
  if (!valid) throw new Damage(cause);
}

/** Gives null where the bytes are damaged. What is merely unsupported is still refused. */
export function unlessDamaged<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damage && !(error instanceof Unsupported)) return null;
    throw error;
  }
}
