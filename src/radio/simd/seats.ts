// AssemblyScript: SeatMath, with the logarithms of four seats at a time.
import {
  period,
  quadsOf,
  seatPilot,
  seatWeight,
  seatX,
  seatY,
  shiftCos,
  shiftSin,
  rowOf,
  seatCell,
  seatOwn,
  seatPower,
  seats,
  seatValue,
  siteSlot,
  slots,
  width,
} from './globals';
import { all, exp2, log2, mulAdd, singles } from './lanes';

const SIN_60: f64 = 0.8660254037844386;

function loadSingles(at: usize): v128 {
  return singles(v128.load(at), v128.load(at, 16));
}

function storeDoubles(at: usize, values: v128): void {
  v128.store(at, f64x2.promote_low_f32x4(values));
  v128.store(at, f64x2.promote_low_f32x4(v128.shuffle<i64>(values, values, 1, 1)), 16);
}

export function servingSlotOf(seat: usize): usize {
  return load<usize>(siteSlot + (load<usize>(seatCell + (seat << 2)) << 2));
}

export function servingGainOf(seat: usize): f64 {
  const slot = servingSlotOf(seat);
  let link = slot & ~3;
  if (width !== slots)
    for (link = 0; link < width - 4 && load<usize>(quadsOf(seat) + link) !== (slot & ~3);) link += 4;
  return load<f32>(rowOf(seat) + ((link + (slot & 3)) << 2));
}

/** Leaves the serving gains in `seatValue`, and the powers in `seatPower`. `atNoLoss` is a level. */
export function findPowers(atNoLoss: f32, compensation: f32, most: f64): void {
  for (let seat: usize = 0; seat < seats; seat++)
    store<f64>(seatValue + (seat << 3), load<i32>(seatCell + (seat << 2)) < 0 ? 1 : servingGainOf(seat));
  const cap = f64x2.splat(most);
  for (let at: usize = 0; at < seats << 3; at += 32) {
    const power = seatPower + at;
    storeDoubles(power, exp2(mulAdd(log2(loadSingles(seatValue + at)), all(-compensation), all(atNoLoss))));
    v128.store(power, f64x2.pmin(v128.load(power), cap));
    v128.store(power, f64x2.pmin(v128.load(power, 16), cap), 16);
  }
}

/** From the SINRs in `seatValue`, leaves them in dB, within ±200, in `seatOwn`, and the SE in `seatWeight`, both as f32. */
export function findLevels(dataShare: f32): void {
  const share = all(dataShare);
  for (let at: usize = 0; at < seats << 2; at += 16) {
    const sinr = v128.andnot(loadSingles(seatValue + (at << 1)), i32x4.shr_s(v128.load(seatPilot + at), 31));
    const sinrDb = f32x4.mul(log2(f32x4.pmin(f32x4.pmax(sinr, all(1e-21)), all(1e21))), all(3.01029996));
    v128.store(seatOwn + at, f32x4.pmin(f32x4.pmax(sinrDb, all(-200)), all(200)));
    // Adding 1 would round a small SINR away, so that takes the series of log2(1 + x).
    const series = f32x4.mul(
      sinr,
      mulAdd(sinr, mulAdd(sinr, all(0.48089835), all(-0.72134752)), all(1.44269504)),
    );
    const rate = log2(f32x4.add(f32x4.pmin(sinr, all(1e20)), all(1)));
    v128.store(
      seatWeight + at,
      f32x4.mul(share, v128.bitselect(series, rate, f32x4.lt(sinr, all(0.015625)))),
    );
  }
}

/** localPoint, from the x in `seatOwn` and the y in `seatValue`. See nearestLatticePoint in network/hex.ts. */
export function place(first: usize, end: usize, centreX: f64, centreY: f64): void {
  const shiftX = period * shiftCos;
  const shiftY = period * shiftSin;
  const perX = period > 0 ? shiftCos / period : 0;
  const perY = period > 0 ? shiftSin / period : 0;
  for (let at = first << 3; at < end << 3; at += 8) {
    let x = load<f64>(seatOwn + at) - centreX;
    let y = load<f64>(seatValue + at) - centreY;
    const along = x * perX + y * perY;
    const across = y * perX - x * perY;
    if (abs(along) > 0.5 || abs(along) * 0.5 + SIN_60 * abs(across) > 0.5) {
      const rows = across / SIN_60;
      const below = floor(rows);
      const offset = along - below * 0.5;
      const up = abs(offset - floor(offset + 0.5)) + 1.5 * (rows - below) > 1;
      const r = below + <f64>up;
      const whole = floor(offset + select<f64>(0, 0.5, up)) + r * 0.5;
      x -= whole * shiftX - r * SIN_60 * shiftY;
      y -= whole * shiftY + r * SIN_60 * shiftX;
    }
    store<f64>(seatX + at, x);
    store<f64>(seatY + at, y);
  }
}
