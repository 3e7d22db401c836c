/** The WebAssembly that the build makes from the folders called `simd`. Each instance gets a memory of its own. */
import { readFileSync } from 'node:fs';
import { packagePath } from './package.js';

const PAGE_BYTES = 65_536;
/** The module keeps its constants at the start of the memory, before the regions. */
const CONSTANT_BYTES = 1024;

export interface Wasm<Region extends string> {
  readonly buffer: ArrayBuffer;
  /** The address of each region, which is aligned to a cache line. */
  readonly at: Record<Region, number>;
  readonly exports: WebAssembly.Exports;
}

/** An exported function. */
export type Call = (...values: number[]) => void;

/** Each module is read and compiled when it is first used. */
const compiled: { kernel?: WebAssembly.Module; beams?: WebAssembly.Module } = {};

/**
 * Starts an instance with a memory that has a region for each entry of `bytes`. It sets the module's `globals`, and
 * sets the global named after each region to its address. Returns null if `ulimit -v` leaves no room for the memory.
 */
export function startWasm<Region extends string>(
  bytes: Record<Region, number>,
  globals: Record<string, number>,
  file: keyof typeof compiled = 'kernel',
): Wasm<Region> | null {
  const at = { ...bytes };
  let end = CONSTANT_BYTES;
  for (const region of Object.keys(bytes) as Region[]) {
    at[region] = end;
    end += 64 * Math.ceil(bytes[region] / 64);
  }
  let memory: WebAssembly.Memory;
  try {
    const pages = Math.ceil(end / PAGE_BYTES);
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return null;
  }
  const module = (compiled[file] ??= new WebAssembly.Module(readFileSync(packagePath(`dist/${file}.wasm`))));
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  for (const [name, value] of Object.entries<number>({ ...at, ...globals })) {
    if (name in exports) (exports[name] as WebAssembly.Global).value = value;
  }
  return { buffer: memory.buffer, at, exports };
}
