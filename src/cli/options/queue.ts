/** The address of the Redis queue, whose password nobody else on the machine should see. */
import { isMainThread } from 'node:worker_threads';
import { InputError } from '../../core/errors.js';
import type { QueueAddress } from '../../study/queue/connection.js';
import { printNotes } from '../terminal/output.js';

export const QUEUE_VARIABLE = 'PILOTDRIFT_QUEUE';

export function withoutPassword(text: string): string {
  return text.replace(/(rediss?:\/*).*@/gi, '$1***@');
}

/** Every user can read a process's arguments, as with `ps`. Setting the title overwrites them there. */
export function hidePasswordInArguments(): void {
  const given = process.argv.slice(2);
  const shown = given.map(withoutPassword);
  if (isMainThread && shown.some((word, i) => word !== given[i]))
    process.title = ['pilotdrift', ...shown].join(' ');
}

/** `flag` is true for --queue without a value, and the address then comes from the environment. */
export async function queueOption(flag: string | true): Promise<QueueAddress> {
  const text = flag === true ? process.env[QUEUE_VARIABLE] : flag;
  // The programs that a user's scheme starts have no need of it.
  delete process.env[QUEUE_VARIABLE];
  if (!text)
    throw new InputError(`set ${QUEUE_VARIABLE} to the address of Redis, or give it with --queue URL`);
  const { queueAddress } = await import('../../study/queue/connection.js');
  const address = queueAddress(text, flag === true ? QUEUE_VARIABLE : '--queue');
  if (flag !== true && address.options.password)
    printNotes([
      `the password is now hidden from \`ps\`, but not from a calling script or the shell's history. ${QUEUE_VARIABLE} is safer`,
    ]);
  return address;
}
