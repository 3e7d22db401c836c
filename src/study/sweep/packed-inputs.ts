/**
 * Imported movement and sites as one block of bytes, which threads share and a queue carries: the length of a
 * JSON outline as 32 bits, the outline, padding to 8 bytes, and then every array of doubles in the outline's order.
 */
import type { Imported, SiteList } from '../../core/inputs.js';

interface Outline {
  readonly movement: { durationS: number; tracks: [id: string, samples: number[]][] } | null;
  readonly sites: Omit<SiteList, 'xM' | 'yM'> | null;
}

const LENGTH_BYTES = 4;

function numbersStart(outlineBytes: number): number {
  return 8 * Math.ceil((LENGTH_BYTES + outlineBytes) / 8);
}

/** Memory that a thread receives without a copy. */
export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length));
}

export function packInputs({ movement, sites }: Imported): Uint8Array {
  const outline: Outline = {
    movement: movement && {
      durationS: movement.durationS,
      tracks: movement.tracks.map(({ id, segments }) => [id, segments.map(({ timeS }) => timeS.length)]),
    },
    sites: sites && { ids: sites.ids, azimuthsDeg: sites.azimuthsDeg, azimuthFault: sites.azimuthFault },
  };
  const segments = movement?.tracks.flatMap((track) => track.segments) ?? [];
  const arrays = [
    ...segments.flatMap(({ timeS, xM, yM }) => [timeS, xM, yM]),
    ...(sites ? [sites.xM, sites.yM] : []),
  ];
  const text = new TextEncoder().encode(JSON.stringify(outline));
  let at = numbersStart(text.length);
  const bytes = sharedBytes(arrays.reduce((sum, array) => sum + array.byteLength, at));
  new DataView(bytes.buffer).setUint32(0, text.length, true);
  bytes.set(text, LENGTH_BYTES);
  for (const array of arrays) {
    new Float64Array(bytes.buffer, at, array.length).set(array);
    at += array.byteLength;
  }
  return bytes;
}

/** `bytes` must start their buffer. The arrays are views of it. */
export function unpackInputs(bytes: Uint8Array): Imported {
  const length = new DataView(bytes.buffer).getUint32(0, true);
  const text = new TextDecoder().decode(bytes.slice(LENGTH_BYTES, LENGTH_BYTES + length));
  const { movement, sites } = JSON.parse(text) as Outline;
  let at = numbersStart(length);
  const next = (count: number): Float64Array => {
    const array = new Float64Array(bytes.buffer, at, count);
    at += array.byteLength;
    return array;
  };
  return {
    movement: movement && {
      tracks: movement.tracks.map(([id, samples]) => ({
        id,
        segments: samples.map((count) => ({ timeS: next(count), xM: next(count), yM: next(count) })),
      })),
      durationS: movement.durationS,
    },
    sites: sites && { ...sites, xM: next(sites.ids.length), yM: next(sites.ids.length) },
  };
}
