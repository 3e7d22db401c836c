/** Messages are JSON. A long column of numbers is the base64 of its little-endian bytes, which is exact. */
import { z } from 'zod';
import { printable } from '../core/text.js';
import { Damage, ensure } from './format.js';

type Column = Int32Array | Float32Array | Float64Array;

export type CamelCase<Name> = Name extends `${infer Head}_${infer Tail}`
  ? `${Head}${Capitalize<CamelCase<Tail>>}`
  : Name;

/** A field's name in the program, from its name in a trace. */
export function camelCase<Name extends string>(name: Name): CamelCase<Name> {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()) as CamelCase<Name>;
}

function bytesOf(column: Column): Buffer {
  return Buffer.from(column.buffer, column.byteOffset, column.byteLength);
}

export function columnOf(kind: 'int32' | 'float32' | 'float64'): z.ZodString {
  return z.string().meta({ contentEncoding: 'base64', description: `little-endian ${kind} values` });
}

export function toBase64(column: Column): string {
  return bytesOf(column).toString('base64');
}

export function base64Length(text: string, bytesPerValue: number): number {
  return Math.floor(Buffer.byteLength(text, 'base64') / bytesPerValue);
}

/** Fills all of `column`, with values from `least` to `most`. */
export function fromBase64(name: string, text: string, column: Column, least: number, most: number): void {
  const size = column.byteLength;
  ensure(
    Buffer.byteLength(text, 'base64') === size && bytesOf(column).write(text, 'base64') === size,
    `the column ${name} has the wrong length`,
  );
  for (let i = 0; i < column.length; i++) {
    if (!(column[i] >= least && column[i] <= most)) throw new Damage(`a value of ${name} is out of range`);
  }
}

/** Drops the fields that `schema` does not know. */
export function parsed<T>(schema: z.ZodType<T>, data: Buffer, what: string): T {
  let value: unknown;
  try {
    value = JSON.parse(data.toString());
  } catch {
    throw new Damage(`${what} is not JSON`);
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new Damage(`${what} has no valid ${printable(result.error.issues[0].path.join('.')) || 'content'}`);
}
