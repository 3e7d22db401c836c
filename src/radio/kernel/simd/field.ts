// AssemblyScript: the fields of ../../propagation/field.ts.
import { abs, all, entry, mulAdd, singles } from './lanes';
import { table } from './model';

/** An octave in memory: six f64 (uPerX, uPerY, u0, vPerX, vPerY, v0), then period, salt and amplitude. */
const OCTAVE_BYTES: usize = 64;
/** An octave's lattice weights for four users: three times a vector of table addresses and one of weights. */
export const LATTICE_WEIGHT_BYTES: usize = 96;
const TABLE_BITS = 13;
/** The factors for mixing, for i and for j; and the step to the next vertex. */
const HASH = memory.data<u32>([0x7feb352d, 0x9e3779b1, 0x85ebca77, 1]);
const ONE = memory.data<f32>([1]);
const WHOLE_SHIFT = memory.data<f64>([6755399441055744]);
/** The length of the shape EXPONENTIAL. */
export const ROUGH_OCTAVES: usize = 6;

function coordinate(row: usize, x: v128, y: v128): v128 {
  const sum = f64x2.add(f64x2.mul(v128.load64_splat(row), x), f64x2.mul(v128.load64_splat(row, 8), y));
  return f64x2.add(sum, v128.load64_splat(row, 16));
}

/** Four whole f64 as i32: adding 1.5·2^52 leaves them in the low bits. */
function wholes(low: v128, high: v128): v128 {
  const shift = v128.load64_splat(WHOLE_SHIFT);
  return v128.shuffle<i32>(f64x2.add(low, shift), f64x2.add(high, shift), 0, 2, 4, 6);
}

/** Takes off one period where there is one to take. */
function wrapped(vertex: v128, period: v128): v128 {
  return i32x4.min_u(vertex, i32x4.sub(vertex, period));
}

/** In bytes from the start of the table. */
function address(hash: v128): v128 {
  const mixed = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 16)), entry(HASH, 0));
  return i32x4.shl(i32x4.shr_u(mixed, 32 - TABLE_BITS), 2);
}

/** Finds the lattice weights of four users. Coordinates are f64, since the finest lattice is a fraction of a metre. */
export function findLatticeWeights(
  octaves: usize,
  count: usize,
  xs: usize,
  ys: usize,
  latticeWeights: usize,
): void {
  for (
    const end = octaves + count * OCTAVE_BYTES;
    octaves < end;
    octaves += OCTAVE_BYTES, latticeWeights += LATTICE_WEIGHT_BYTES
  ) {
    const uLow = coordinate(octaves, v128.load(xs), v128.load(ys));
    const uHigh = coordinate(octaves, v128.load(xs, 16), v128.load(ys, 16));
    const vLow = coordinate(octaves + 24, v128.load(xs), v128.load(ys));
    const vHigh = coordinate(octaves + 24, v128.load(xs, 16), v128.load(ys, 16));
    const iLow = f64x2.floor(uLow);
    const iHigh = f64x2.floor(uHigh);
    const jLow = f64x2.floor(vLow);
    const jHigh = f64x2.floor(vHigh);
    const du = singles(f64x2.sub(uLow, iLow), f64x2.sub(uHigh, iHigh));
    const dv = singles(f64x2.sub(vLow, jLow), f64x2.sub(vHigh, jHigh));

    const period = v128.load32_splat(octaves, 48);
    const salt = v128.load32_splat(octaves, 52);
    const i = wrapped(wrapped(wholes(iLow, iHigh), period), period);
    const j = wrapped(wrapped(wholes(jLow, jHigh), period), period);
    const iFactor = entry(HASH, 1);
    const jFactor = entry(HASH, 2);
    const i0 = i32x4.add(i32x4.mul(i, iFactor), salt);
    const i1 = i32x4.add(i32x4.mul(wrapped(i32x4.add(i, entry(HASH, 3)), period), iFactor), salt);
    const j0 = i32x4.mul(j, jFactor);
    const j1 = i32x4.mul(wrapped(i32x4.add(j, entry(HASH, 3)), period), jFactor);

    const one = entry(ONE, 0);
    const excess = f32x4.sub(f32x4.add(du, dv), one);
    const upper = f32x4.gt(excess, all(0));
    const a = abs(excess);
    const b = f32x4.pmin(du, f32x4.sub(one, dv));
    const c = f32x4.pmin(dv, f32x4.sub(one, du));
    const norm = f32x4.sqrt(mulAdd(a, a, mulAdd(b, b, f32x4.mul(c, c))));
    const scale = f32x4.div(v128.load32_splat(octaves, 56), norm);
    v128.store(latticeWeights, address(v128.bitselect(v128.xor(i1, j1), v128.xor(i0, j0), upper)));
    v128.store(latticeWeights, address(v128.xor(i1, j0)), 32);
    v128.store(latticeWeights, address(v128.xor(i0, j1)), 64);
    v128.store(latticeWeights, f32x4.mul(a, scale), 16);
    v128.store(latticeWeights, f32x4.mul(b, scale), 48);
    v128.store(latticeWeights, f32x4.mul(c, scale), 80);
  }
}

/** One octave in four neighbouring channels. `latticeWeights` points at a user's lane, and `channel` into the table. */
function octave(latticeWeights: usize, channel: usize): v128 {
  const a = f32x4.mul(
    v128.load32_splat(latticeWeights, 16),
    v128.load(load<usize>(latticeWeights) + channel),
  );
  const b = addTap(a, v128.load32_splat(latticeWeights, 48), load<usize>(latticeWeights, 32) + channel);
  return addTap(b, v128.load32_splat(latticeWeights, 80), load<usize>(latticeWeights, 64) + channel);
}

function octavePair(latticeWeights: usize, channel: usize): v128 {
  return f32x4.add(
    octave(latticeWeights, table + channel),
    octave(latticeWeights + LATTICE_WEIGHT_BYTES, table + channel),
  );
}

/** A field of two octaves, or of four. */
export function octavePairs(latticeWeights: usize, count: usize, channel: usize): v128 {
  const coarse = octavePair(latticeWeights, channel);
  return count === 2
    ? coarse
    : f32x4.add(coarse, octavePair(latticeWeights + 2 * LATTICE_WEIGHT_BYTES, channel));
}

export function roughField(latticeWeights: usize, channel: usize): v128 {
  const coarse = f32x4.add(
    octavePair(latticeWeights, channel),
    octavePair(latticeWeights + 2 * LATTICE_WEIGHT_BYTES, channel),
  );
  return f32x4.add(coarse, octavePair(latticeWeights + 4 * LATTICE_WEIGHT_BYTES, channel));
}

function addTap(sum: v128, weight: v128, at: usize): v128 {
  return mulAdd(weight, v128.load(at), sum);
}

function storeSix(out: usize, a: v128, b: v128, c: v128, d: v128, e: v128, f: v128): void {
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
  v128.store(out, e, 64);
  v128.store(out, f, 80);
}

/** Stores the rough field of the groups whose first channels are listed, six at a time, since so many sums fit in registers. */
export function storeRoughRow(latticeWeights: usize, groups: usize, end: usize, out: usize): void {
  for (; groups < end; groups += 24, out += 96) {
    const at0 = load<usize>(groups, 0) << 2;
    const at1 = load<usize>(groups, 4) << 2;
    const at2 = load<usize>(groups, 8) << 2;
    const at3 = load<usize>(groups, 12) << 2;
    const at4 = load<usize>(groups, 16) << 2;
    const at5 = load<usize>(groups, 20) << 2;
    let sum0 = all(0),
      sum1 = all(0),
      sum2 = all(0),
      sum3 = all(0),
      sum4 = all(0),
      sum5 = all(0);
    let vertex = latticeWeights;
    do {
      const base = load<usize>(vertex) + table;
      const weight = v128.load32_splat(vertex, 16);
      sum0 = addTap(sum0, weight, base + at0);
      sum1 = addTap(sum1, weight, base + at1);
      sum2 = addTap(sum2, weight, base + at2);
      sum3 = addTap(sum3, weight, base + at3);
      sum4 = addTap(sum4, weight, base + at4);
      sum5 = addTap(sum5, weight, base + at5);
    } while ((vertex += 32) < latticeWeights + ROUGH_OCTAVES * LATTICE_WEIGHT_BYTES);
    inline.always(storeSix(out, sum0, sum1, sum2, sum3, sum4, sum5));
  }
}

/** The same for the channels from 0 to `last`, whose places need no list. */
export function storeRoughRun(latticeWeights: usize, last: usize, out: usize): void {
  for (let at = table; at <= table + (last << 2); at += 96, out += 96) {
    let sum0 = all(0),
      sum1 = all(0),
      sum2 = all(0),
      sum3 = all(0),
      sum4 = all(0),
      sum5 = all(0);
    let vertex = latticeWeights;
    do {
      const base = load<usize>(vertex) + at;
      const weight = v128.load32_splat(vertex, 16);
      sum0 = mulAdd(weight, v128.load(base), sum0);
      sum1 = mulAdd(weight, v128.load(base, 16), sum1);
      sum2 = mulAdd(weight, v128.load(base, 32), sum2);
      sum3 = mulAdd(weight, v128.load(base, 48), sum3);
      sum4 = mulAdd(weight, v128.load(base, 64), sum4);
      sum5 = mulAdd(weight, v128.load(base, 80), sum5);
    } while ((vertex += 32) < latticeWeights + ROUGH_OCTAVES * LATTICE_WEIGHT_BYTES);
    inline.always(storeSix(out, sum0, sum1, sum2, sum3, sum4, sum5));
  }
}
