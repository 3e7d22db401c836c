// AssemblyScript: elementary functions on four floats at a time.

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

/** Four f64 as f32. */
export function singles(low: v128, high: v128): v128 {
  return v128.shuffle<i64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

/** The last two f32 as f64. */
export function highDoubles(values: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<i64>(values, values, 1, 1));
}

/** a·b + c */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** Entry `index` of a table in memory. V8 builds any other constant anew at each use, in three steps. */
export function entry(table: usize, index: usize): v128 {
  return v128.load32_splat(table + (index << 2));
}

/** For an absolute value in one step. */
const ALL_BUT_SIGN = memory.data<u32>([0x7fffffff]);

/** √½, 1, and then the series of 2·atanh(t)/ln 2. */
const LOG = memory.data<f32>([0.70710678, 1, 2.88539008, 0.96179669, 0.57707802]);

/** Within 2e-6, for positive normal numbers: t = (m − 1)/(m + 1) on a mantissa m near 1. */
export function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, entry(LOG, 0)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const one = entry(LOG, 1);
  const t = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const t2 = f32x4.mul(t, t);
  const series = mulAdd(mulAdd(t2, entry(LOG, 4), entry(LOG, 3)), t2, entry(LOG, 2));
  return mulAdd(series, t, f32x4.convert_i32x4_s(exponent));
}

/** Taylor's series of 2^r. */
const EXP = memory.data<f32>([1, 0.69314718, 0.24022651, 0.05550411, 0.00961813, 0.00133336]);
/** The bounds; and 1.5·2^23, which when added leaves the nearest whole number in the low bits. */
const SPLIT = memory.data<f32>([-120, 120, 12582912]);

/** Within 4e-6 of the value. x is held to ±120. */
export function exp2(unbounded: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(unbounded, entry(SPLIT, 0)), entry(SPLIT, 1));
  const shift = entry(SPLIT, 2);
  const whole = f32x4.add(x, shift);
  const r = f32x4.sub(x, f32x4.sub(whole, shift));
  const r2 = f32x4.mul(r, r);
  // In pairs, which do not wait for one another.
  const high = mulAdd(mulAdd(r, entry(EXP, 5), entry(EXP, 4)), r2, mulAdd(r, entry(EXP, 3), entry(EXP, 2)));
  return i32x4.add(mulAdd(high, r2, mulAdd(r, entry(EXP, 1), entry(EXP, 0))), i32x4.shl(whole, 23));
}

/** Φ(z), as in ../../propagation/special.ts. */
export function normalCdf(z: v128): v128 {
  const t = f32x4.div(all(1), mulAdd(f32x4.abs(z), all(0.2316419), all(1)));
  let series = mulAdd(t, all(1.330274429), all(-1.821255978));
  series = mulAdd(series, t, all(1.781477937));
  series = mulAdd(series, t, all(-0.356563782));
  series = mulAdd(series, t, all(0.31938153));
  const density = exp2(mulAdd(f32x4.mul(z, z), all(-0.72134752), all(-1.32574806)));
  const tail = f32x4.mul(f32x4.mul(series, t), density);
  return v128.bitselect(tail, f32x4.sub(all(1), tail), f32x4.lt(z, all(0)));
}

/** The series of Abramowitz and Stegun 4.4.47; the least divisor; and a quarter and a half of a turn. */
const ATAN = memory.data<f32>([
  0.999866,
  -0.3302995,
  0.180141,
  -0.085133,
  0.0208351,
  1e-20,
  Mathf.PI / 2,
  Mathf.PI,
]);

export function abs(x: v128): v128 {
  return v128.and(x, entry(ALL_BUT_SIGN, 0));
}

/** atan(up/along) for sides that are not negative. It is within 1e-5, from the lesser of the two slopes. */
export function slopeAngle(up: v128, along: v128): v128 {
  const t = f32x4.div(f32x4.pmin(up, along), f32x4.pmax(f32x4.pmax(up, along), entry(ATAN, 5)));
  const t2 = f32x4.mul(t, t);
  let series = mulAdd(t2, entry(ATAN, 4), entry(ATAN, 3));
  series = mulAdd(series, t2, entry(ATAN, 2));
  series = mulAdd(series, t2, entry(ATAN, 1));
  const angle = f32x4.mul(mulAdd(series, t2, entry(ATAN, 0)), t);
  return v128.bitselect(f32x4.sub(entry(ATAN, 6), angle), angle, f32x4.gt(up, along));
}

export function atan2(y: v128, x: v128): v128 {
  const acute = inline.always(slopeAngle(abs(y), abs(x)));
  const angle = v128.bitselect(f32x4.sub(entry(ATAN, 7), acute), acute, f32x4.lt(x, all(0)));
  return v128.bitselect(f32x4.neg(angle), angle, f32x4.lt(y, all(0)));
}

/** π, and then Taylor's series of sin(t)/t. */
const SIN = memory.data<f32>([Mathf.PI, 1, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880]);

/** ±sin(πx), within 4e-6 of the value, from the series about the nearest whole number. */
export function sinPi(x: v128): v128 {
  const t = f32x4.mul(f32x4.sub(x, f32x4.nearest(x)), entry(SIN, 0));
  const t2 = f32x4.mul(t, t);
  let series = mulAdd(t2, entry(SIN, 5), entry(SIN, 4));
  series = mulAdd(series, t2, entry(SIN, 3));
  series = mulAdd(series, t2, entry(SIN, 2));
  return f32x4.mul(mulAdd(series, t2, entry(SIN, 1)), t);
}
