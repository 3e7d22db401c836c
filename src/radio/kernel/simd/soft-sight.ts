// AssemblyScript: ../../propagation/soft-sight.ts, on four links at a time.
import { all, exp2, log2, mulAdd, normalCdf } from './lanes';
import { sightSteepness } from './model';

/** Φ⁻¹(p), as in ../../propagation/special.ts. */
function normalQuantile(p: v128): v128 {
  const tail = f32x4.pmax(f32x4.pmin(p, f32x4.sub(all(1), p)), all(1e-6));
  const t = f32x4.sqrt(f32x4.mul(log2(tail), all(-1.38629436)));
  const above = mulAdd(mulAdd(t, all(0.010328), all(0.802853)), t, all(2.515517));
  const below = mulAdd(mulAdd(mulAdd(t, all(0.001308), all(0.189269)), t, all(1.432788)), t, all(1));
  const rough = f32x4.sub(f32x4.div(above, below), t);
  const overDensity = exp2(mulAdd(f32x4.mul(rough, rough), all(0.72134752), all(1.32574806)));
  const z = mulAdd(f32x4.sub(tail, normalCdf(rough)), overDensity, rough);
  return v128.bitselect(z, f32x4.neg(z), f32x4.lt(p, all(0.5)));
}

/** ½ + atan(x)/π, which keeps its digits where it is small. Halving the angle twice leaves a short series. */
function arctanStep(x: v128): v128 {
  const size = f32x4.abs(x);
  // The tangents of a half and a quarter of the angle whose cotangent is |x|.
  const half = f32x4.div(all(1), f32x4.add(size, f32x4.sqrt(mulAdd(size, size, all(1)))));
  const t = f32x4.div(half, f32x4.add(all(1), f32x4.sqrt(mulAdd(half, half, all(1)))));
  const t2 = f32x4.mul(t, t);
  let series = mulAdd(t2, all(-1.0 / 11), all(1.0 / 9));
  series = mulAdd(series, t2, all(-1.0 / 7));
  series = mulAdd(series, t2, all(1.0 / 5));
  series = mulAdd(series, t2, all(-1.0 / 3));
  const tail = f32x4.mul(mulAdd(series, t2, all(1)), f32x4.mul(t, all(4 / Mathf.PI)));
  return v128.bitselect(tail, f32x4.sub(all(1), tail), f32x4.lt(x, all(0)));
}

/** The level of the mixture of two levels, in sight and out of it. */
export function softSightLevel(inSight: v128, nlos: v128, probability: v128, field: v128): v128 {
  const amplitude = arctanStep(f32x4.mul(f32x4.sub(normalQuantile(probability), field), all(sightSteepness)));
  const share = f32x4.mul(amplitude, amplitude);
  return log2(mulAdd(share, exp2(inSight), f32x4.mul(f32x4.sub(all(1), share), exp2(nlos))));
}
