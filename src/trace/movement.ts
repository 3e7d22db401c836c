/** Imported movement, a message for each stretch of presence. A long one goes on in the next message. */
import { z } from 'zod';
import type { Movement, Segment } from '../core/inputs.js';
import { ensure } from './format.js';
import { LARGEST } from './header.js';
import { columnOf, toBase64, base64Length, parsed, fromBase64 } from './json.js';

const SAMPLES_PER_MESSAGE = 20_000;

export const movementSchema = z.object({
  user: z.int().min(0),
  segment: z.int().min(0),
  time_s: columnOf('float64'),
  x_m: columnOf('float64'),
  y_m: columnOf('float64'),
});

export function movementMessageCount(movement: Movement | null): number {
  let count = 0;
  for (const { segments } of movement?.tracks ?? [])
    for (const { timeS } of segments) count += Math.ceil(timeS.length / SAMPLES_PER_MESSAGE);
  return count;
}

export function* storedMovement(movement: Movement | null): Generator<z.infer<typeof movementSchema>> {
  for (const [user, { segments }] of movement?.tracks.entries() ?? []) {
    for (const [segment, { timeS, xM, yM }] of segments.entries()) {
      for (let first = 0; first < timeS.length; first += SAMPLES_PER_MESSAGE) {
        const part = (column: Float64Array): string =>
          toBase64(column.subarray(first, first + SAMPLES_PER_MESSAGE));
        yield { user, segment, time_s: part(timeS), x_m: part(xM), y_m: part(yM) };
      }
    }
  }
}

function joined(parts: readonly Segment[]): Segment {
  if (parts.length === 1) return parts[0];
  const whole = (name: keyof Segment): Float64Array => {
    const column = new Float64Array(parts.reduce((length, part) => length + part[name].length, 0));
    let filled = 0;
    for (const part of parts) {
      column.set(part[name], filled);
      filled += part[name].length;
    }
    return column;
  };
  return { timeS: whole('timeS'), xM: whole('xM'), yM: whole('yM') };
}

/** Joins the messages into a `Movement` again, and checks that it is a valid one. */
export class MovementBuilder {
  /** By user, then by segment. */
  private readonly parts: Segment[][][];
  private readonly lastTimeS: Float64Array;

  constructor(private readonly userIds: readonly string[]) {
    this.parts = userIds.map(() => []);
    this.lastTimeS = new Float64Array(userIds.length);
  }

  add(data: Buffer): void {
    const { user, segment, time_s, x_m, y_m } = parsed(movementSchema, data, 'the movement');
    ensure(user < this.parts.length, 'the movement has an unknown user');
    const segments = this.parts[user];
    ensure(segment === segments.length || segment === segments.length - 1, 'the movement lacks a segment');
    const samples = base64Length(time_s, 8);
    ensure(samples > 0, 'the movement has an empty segment');
    const [timeS, xM, yM] = [0, 1, 2].map(() => new Float64Array(samples));
    fromBase64('time_s', time_s, timeS, 0, LARGEST);
    fromBase64('x_m', x_m, xM, -LARGEST, LARGEST);
    fromBase64('y_m', y_m, yM, -LARGEST, LARGEST);
    for (const time of timeS) {
      ensure(time >= this.lastTimeS[user], 'the movement goes back in time');
      this.lastTimeS[user] = time;
    }
    (segments[segment] ??= []).push({ timeS, xM, yM });
  }

  finish(durationS: number): Movement {
    const tracks = this.userIds.map((id, user) => ({ id, segments: this.parts[user].map(joined) }));
    ensure(
      tracks.every(({ segments }) => segments.length > 0),
      'a user has no movement',
    );
    return { tracks, durationS };
  }
}
