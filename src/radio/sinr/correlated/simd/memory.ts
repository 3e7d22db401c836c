// AssemblyScript: where ../beam/kernel-simd.ts has put things. Reals are f32, and a row has one for each beam.
/* oxlint-disable no-unassigned-vars */

/** Bytes in a row, which is padded to a multiple of four beams. */
export let rowBytes: usize;
export let tableAt: usize;

/** By link: g, a², its row of the table with a fraction, ρ, and two results. */
export let receivedAt: usize;
export let ageingAt: usize;
export let placeAt: usize;
export let downlinkPowerAt: usize;
export let resultAt: usize;
export let coherentAt: usize;
/** By group: the end of its links, whether it is served (both i32), Σ g of its distant users, and a count (i32). */
export let endAt: usize;
export let servedAt: usize;
export let distantAt: usize;
export let countAt: usize;

/** A row for each link: a. */
export let estimatedAt: usize;
/** A row for each group. */
export let groupRowsAt: usize;
/** A row for each link of the largest group. */
export let memberRowsAt: usize;
/** Single rows: 1 + Σ x; Z; and two for any use. */
export let heardAt: usize;
export let unknownAt: usize;
export let firstRowAt: usize;
export let secondRowAt: usize;
/** A square matrix, with `matrixRowBytes` to a row, and three vectors as long as its rows. */
export let matrixAt: usize;
export let matrixRowBytes: usize;
export let vectorsAt: usize;

export function real(at: usize, index: i32): f32 {
  return load<f32>(at + ((<usize>index) << 2));
}

export function setReal(at: usize, index: i32, value: f32): void {
  store<f32>(at + ((<usize>index) << 2), value);
}

export function whole(at: usize, index: i32): i32 {
  return load<i32>(at + ((<usize>index) << 2));
}

export function rowOf(at: usize, index: i32): usize {
  return at + rowBytes * <usize>index;
}

export function matrixRow(index: i32): usize {
  return matrixAt + matrixRowBytes * <usize>index;
}

export function firstOf(group: i32): i32 {
  return group === 0 ? 0 : whole(endAt, group - 1);
}
