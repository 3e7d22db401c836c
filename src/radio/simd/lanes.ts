// AssemblyScript: elementary functions on four floats at a time.

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

/** a·b + c */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** Within 2e-6, for positive normal numbers: 2·atanh((m − 1)/(m + 1))/ln 2 on a mantissa m near 1. */
export function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, all(0.70710678)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const t = f32x4.div(f32x4.sub(mantissa, all(1)), f32x4.add(mantissa, all(1)));
  const t2 = f32x4.mul(t, t);
  const series = mulAdd(mulAdd(t2, all(0.57707802), all(0.96179669)), t2, all(2.88539008));
  return mulAdd(series, t, f32x4.convert_i32x4_s(exponent));
}

/** Within 4e-6 of the value, by Taylor's series on the fraction. x is held to ±120. */
export function exp2(unbounded: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(unbounded, all(-120)), all(120));
  // Adding 1.5·2^23 leaves the nearest whole number in the low bits.
  const whole = f32x4.add(x, all(12582912));
  const r = f32x4.sub(x, f32x4.sub(whole, all(12582912)));
  let series = mulAdd(r, all(0.00133336), all(0.00961813));
  series = mulAdd(series, r, all(0.05550411));
  series = mulAdd(series, r, all(0.24022651));
  series = mulAdd(series, r, all(0.69314718));
  return i32x4.add(mulAdd(series, r, all(1)), i32x4.shl(whole, 23));
}

/** Φ(z), as in ../special.ts. */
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
