// AssemblyScript: the fields of ../field.ts.
import { all, mulAdd } from './lanes';

/** An octave in memory: six f64 (uPerX, uPerY, u0, vPerX, vPerY, v0), then period, salt and amplitude. */
const OCTAVE_BYTES: usize = 64;
/** An octave's taps for four seats: three vectors of table addresses, then three of weights. */
export const TAP_BYTES: usize = 96;
const TABLE_BITS = 13;
/** The lengths of the shapes EXPONENTIAL and SMOOTH. */
export const ROUGH_OCTAVES: usize = 6;
export const SMOOTH_OCTAVES: usize = 2;

function coordinate(row: usize, x: v128, y: v128): v128 {
  const sum = f64x2.add(f64x2.mul(v128.load64_splat(row), x), f64x2.mul(v128.load64_splat(row, 8), y));
  return f64x2.add(sum, v128.load64_splat(row, 16));
}

/** Four whole f64 as i32: adding 1.5·2^52 leaves them in the low bits. */
function wholes(low: v128, high: v128): v128 {
  const shift = f64x2.splat(6755399441055744);
  return v128.shuffle<i32>(f64x2.add(low, shift), f64x2.add(high, shift), 0, 2, 4, 6);
}

function singles(low: v128, high: v128): v128 {
  return v128.shuffle<i64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

/** Takes off one period where there is one to take. */
function wrapped(vertex: v128, period: v128): v128 {
  return i32x4.min_u(vertex, i32x4.sub(vertex, period));
}

function address(hash: v128, table: v128): v128 {
  const mixed = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 16)), i32x4.splat(0x7feb352d));
  return i32x4.add(i32x4.shl(i32x4.shr_u(mixed, 32 - TABLE_BITS), 2), table);
}

/** Finds the taps of four seats. Coordinates are f64, since the finest lattice is a fraction of a metre. */
export function findTaps(
  octaves: usize,
  count: usize,
  xs: usize,
  ys: usize,
  tableAt: usize,
  taps: usize,
): void {
  const table = i32x4.splat(<i32>tableAt);
  const one = all(1);
  for (
    const end = octaves + count * OCTAVE_BYTES;
    octaves < end;
    octaves += OCTAVE_BYTES, taps += TAP_BYTES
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
    const iFactor = i32x4.splat(0x9e3779b1);
    const jFactor = i32x4.splat(0x85ebca77);
    const i0 = i32x4.add(i32x4.mul(i, iFactor), salt);
    const i1 = i32x4.add(i32x4.mul(wrapped(i32x4.add(i, i32x4.splat(1)), period), iFactor), salt);
    const j0 = i32x4.mul(j, jFactor);
    const j1 = i32x4.mul(wrapped(i32x4.add(j, i32x4.splat(1)), period), jFactor);

    const excess = f32x4.sub(f32x4.add(du, dv), one);
    const upper = f32x4.gt(excess, all(0));
    const a = f32x4.abs(excess);
    const b = f32x4.pmin(du, f32x4.sub(one, dv));
    const c = f32x4.pmin(dv, f32x4.sub(one, du));
    const norm = f32x4.sqrt(mulAdd(a, a, mulAdd(b, b, f32x4.mul(c, c))));
    const scale = f32x4.div(v128.load32_splat(octaves, 56), norm);
    v128.store(taps, address(v128.bitselect(v128.xor(i1, j1), v128.xor(i0, j0), upper), table));
    v128.store(taps, address(v128.xor(i1, j0), table), 16);
    v128.store(taps, address(v128.xor(i0, j1), table), 32);
    v128.store(taps, f32x4.mul(a, scale), 48);
    v128.store(taps, f32x4.mul(b, scale), 64);
    v128.store(taps, f32x4.mul(c, scale), 80);
  }
}

/** One octave in four neighbouring channels. `taps` points at a seat's lane, and `channel` is in bytes. */
function octave(taps: usize, channel: usize): v128 {
  const a = f32x4.mul(v128.load32_splat(taps, 48), v128.load(load<usize>(taps) + channel));
  const b = mulAdd(v128.load32_splat(taps, 64), v128.load(load<usize>(taps, 16) + channel), a);
  return mulAdd(v128.load32_splat(taps, 80), v128.load(load<usize>(taps, 32) + channel), b);
}

export function smoothField(taps: usize, channel: usize): v128 {
  return f32x4.add(octave(taps, channel), octave(taps + TAP_BYTES, channel));
}

export function roughField(taps: usize, channel: usize): v128 {
  const coarse = f32x4.add(smoothField(taps, channel), smoothField(taps + 2 * TAP_BYTES, channel));
  return f32x4.add(coarse, smoothField(taps + 4 * TAP_BYTES, channel));
}

/**
 * Adds two octaves to a row of sums, whose first slots are listed at `quads`, and returns their value in the
 * channel `extra`. Six taps fit in registers for the whole row.
 */
export function addTwoOctaves(taps: usize, quads: usize, sums: usize, end: usize, extra: usize): f32 {
  const at0 = load<usize>(taps);
  const at1 = load<usize>(taps, 16);
  const at2 = load<usize>(taps, 32);
  const at3 = load<usize>(taps, TAP_BYTES);
  const at4 = load<usize>(taps, TAP_BYTES + 16);
  const at5 = load<usize>(taps, TAP_BYTES + 32);
  const w0 = v128.load32_splat(taps, 48);
  const w1 = v128.load32_splat(taps, 64);
  const w2 = v128.load32_splat(taps, 80);
  const w3 = v128.load32_splat(taps, TAP_BYTES + 48);
  const w4 = v128.load32_splat(taps, TAP_BYTES + 64);
  const w5 = v128.load32_splat(taps, TAP_BYTES + 80);
  let value = all(0);
  for (; ; sums += 16, quads += 4) {
    const channel = sums < end ? load<usize>(quads) << 2 : extra;
    const a = mulAdd(w0, v128.load(at0 + channel), f32x4.mul(w1, v128.load(at1 + channel)));
    const b = mulAdd(w2, v128.load(at2 + channel), f32x4.mul(w3, v128.load(at3 + channel)));
    const c = mulAdd(w4, v128.load(at4 + channel), f32x4.mul(w5, v128.load(at5 + channel)));
    value = f32x4.add(f32x4.add(a, b), c);
    if (sums >= end) break;
    v128.store(sums, f32x4.add(v128.load(sums), value));
  }
  return f32x4.extract_lane(value, 0);
}
