/** What a study and its workers agree on. Both sides are the same build of the program, by the queue's name. */
import { randomBytes } from 'node:crypto';
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { RunError } from '../../core/errors.js';
import { modelDigest, VERSION } from '../../core/package.js';
import { sharedBytes } from '../sweep/packed-inputs.js';
import type { PackedInputs } from '../sweep/plan.js';
import { digestOf, type SchemeModule } from '../sweep/scheme-module.js';

/** Every key that we put in Redis starts with this. */
export const PREFIX = 'pilotdrift';
/** How long inputs, and results that nobody has collected, stay in Redis. */
export const KEEP_S = 24 * 3600;
/** Redis takes no string above 512 MB, and a long one holds up its other clients. */
const PIECE_BYTES = 8 << 20;

/** A job fails with this message if Redis has lost its data or its inputs. The study then offers it again. */
export const LOST = 'Redis has lost a part of this job';

/** The runs of one pass. It names no code and no file that a worker would open. */
export const jobSchema = z.object({
  scenarios: z.array(z.unknown()).min(1),
  holdup: z.boolean(),
  /** The digest of the packed movement and sites. */
  inputs: z.string().nullable(),
});

export type JobData = z.output<typeof jobSchema>;

/** Each custom scheme has a queue of its own, which only the workers that were given that very code listen to. */
export function queueName(module?: SchemeModule): string {
  return `${VERSION}-${modelDigest()}-${module?.digest ?? 'built-in'}`;
}

function inputsKey(digest: string): string {
  return `${PREFIX}:inputs:${digest}`;
}

/** Stores a study's movement and sites, unless Redis has them already. `answered` is called after each reply. */
export async function storeInputs(
  redis: Redis,
  { digest, bytes }: PackedInputs,
  answered: () => void,
): Promise<void> {
  const key = inputsKey(digest);
  if (await redis.expire(key, KEEP_S)) return;
  const draft = `${key}:${randomBytes(6).toString('hex')}`;
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    await redis.rpush(draft, Buffer.from(bytes.subarray(at, at + PIECE_BYTES)));
    await redis.expire(draft, KEEP_S);
    answered();
  }
  await redis.rename(draft, key);
}

export async function fetchInputs(redis: Redis, digest: string): Promise<Uint8Array> {
  const key = inputsKey(digest);
  const pieces: Buffer[] = [];
  for (let piece; (piece = await redis.lindexBuffer(key, pieces.length));) pieces.push(piece);
  const bytes = sharedBytes(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.forEach((piece, i) => bytes.set(piece, i * PIECE_BYTES));
  if (digestOf(bytes) !== digest) throw new RunError(LOST);
  return bytes;
}
