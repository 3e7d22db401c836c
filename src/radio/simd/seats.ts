// AssemblyScript: SeatMath, with the logarithms of four seats at a time.
import {
  quadsOf,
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

/** Turns the SINRs in `seatValue` into dB, within ±200, and leaves their rates in `seatOwn`. */
export function findLevels(): void {
  for (
    let values = seatValue, rates = seatOwn;
    values < seatValue + (seats << 3);
    values += 32, rates += 32
  ) {
    const sinr = loadSingles(values);
    const sinrDb = f32x4.mul(log2(f32x4.pmin(f32x4.pmax(sinr, all(1e-21)), all(1e21))), all(3.01029996));
    storeDoubles(values, f32x4.pmin(f32x4.pmax(sinrDb, all(-200)), all(200)));
    // Adding 1 would round a small SINR away, so that takes the series of log2(1 + x).
    const series = f32x4.mul(
      sinr,
      mulAdd(sinr, mulAdd(sinr, all(0.48089835), all(-0.72134752)), all(1.44269504)),
    );
    const rate = log2(f32x4.add(f32x4.pmin(sinr, all(1e20)), all(1)));
    storeDoubles(rates, v128.bitselect(series, rate, f32x4.lt(sinr, all(0.015625))));
  }
}
