// AssemblyScript: PilotSums. They are f64, since a squared gain underflows in f32. `total` is their address.
import {
  pilotHolders,
  pilots,
  quadsOf,
  rowOf,
  seatOwn,
  seatPilot,
  seatPower,
  seats,
  seatValue,
  seatWeight,
  siteLoad,
  sites,
  siteSlot,
  siteValue,
  slots,
  width,
} from './globals';
import { servingGainOf, servingSlotOf } from './seats';

/** The squares follow the totals. */
function sumBytes(): usize {
  return (pilots * slots) << 3;
}

function addPair(total: usize, squares: usize, g: v128, weights: v128): void {
  v128.store(total, f64x2.add(v128.load(total), g));
  v128.store(squares, f64x2.add(v128.load(squares), f64x2.mul(f64x2.mul(weights, g), g)));
}

function addLinks(total: usize, seat: usize, servingSlot: u32, powers: v128, weights: v128): void {
  const squares = total + sumBytes();
  const serving = i32x4.sub(i32x4.splat(servingSlot), i32x4(0, 1, 2, 3));
  let quads = quadsOf(seat);
  for (let row = rowOf(seat), end = row + (width << 2); row < end; row += 16, quads += 4) {
    const value = v128.andnot(v128.load(row), i32x4.eq(v128.load32_splat(quads), serving));
    const high = v128.shuffle<i64>(value, value, 1, 1);
    const at = load<usize>(quads) << 3;
    addPair(total + at, squares + at, f64x2.mul(f64x2.promote_low_f32x4(value), powers), weights);
    addPair(total + at + 16, squares + at + 16, f64x2.mul(f64x2.promote_low_f32x4(high), powers), weights);
  }
}

export function addRow(
  total: usize,
  seat: usize,
  pilot: usize,
  servingSlot: u32,
  power: f64,
  weight: f64,
): void {
  addLinks(total + ((pilot * slots) << 3), seat, servingSlot, f64x2.splat(power), f64x2.splat(weight));
}

export function moveRow(
  total: usize,
  seat: usize,
  from: usize,
  to: usize,
  servingSlot: u32,
  power: f64,
  weight: f64,
): void {
  inline.always(addRow(total, seat, from, servingSlot, -power, -weight));
  inline.always(addRow(total, seat, to, servingSlot, power, weight));
}

export function rebuild(total: usize): void {
  memory.fill(total, 0, sumBytes() << 1);
  for (let seat: usize = 0; seat < seats; seat++) {
    const pilot = load<i32>(seatPilot + (seat << 2));
    if (pilot < 0) continue;
    const power = seatPower + (seat << 3);
    const weights = v128.load64_splat(seatWeight + (seat << 3));
    inline.always(
      addLinks(
        total + ((<usize>pilot * slots) << 3),
        seat,
        <u32>servingSlotOf(seat),
        v128.load64_splat(power),
        weights,
      ),
    );
    store<f64>(seatOwn + (seat << 3), load<f64>(power) * servingGainOf(seat));
  }
}

/** Reception's `read`, for a seat's own site and pilot. */
function sumAt(sums: usize, seat: usize, pilot: usize): f64 {
  const sum = load<f64>(sums + ((pilot * slots + servingSlotOf(seat)) << 3));
  return sum > 0 && load<i32>(pilotHolders + (pilot << 2)) > 1 ? sum : 0;
}

/** Leaves nonCoherent/G of each slot in `siteValue`. */
function findNoise(total: usize, antennas: f64, nulls: bool): void {
  for (let at: usize = 0; at < slots << 3; at += 16) {
    let sum = f64x2.splat(1);
    for (let from = total + at; from < total + sumBytes(); from += slots << 3)
      sum = f64x2.add(sum, v128.load(from));
    v128.store(siteValue + at, sum);
  }
  const length = <f64>pilots;
  for (let seat: usize = 0; seat < seats; seat++) {
    const pilot = load<i32>(seatPilot + (seat << 2));
    if (pilot < 0) continue;
    let left = load<f64>(seatOwn + (seat << 3));
    if (nulls) {
      const foreign = sumAt(total, seat, pilot);
      const ownLeft = left * (1 + length * (foreign + (1 - load<f64>(seatWeight + (seat << 3))) * left));
      left = (ownLeft - length * sumAt(total + sumBytes(), seat, pilot)) / (1 + length * (foreign + left));
    }
    const at = siteValue + (servingSlotOf(seat) << 3);
    store<f64>(at, load<f64>(at) + left);
  }
  for (let site: usize = 0; site < sites; site++) {
    const at = siteValue + (load<usize>(siteSlot + (site << 2)) << 3);
    store<f64>(at, load<f64>(at) / (antennas - (nulls ? <f64>load<i32>(siteLoad + (site << 2)) : 0)));
  }
}

/** ../closed-form.ts's uplinkSinr, into `seatValue`. `antennas` may be Infinity. */
export function findUplinkSinr(total: usize, antennas: f64, nulls: bool): void {
  findNoise(total, antennas, nulls);
  const perPilot = 1 / <f64>pilots;
  for (let seat: usize = 0; seat < seats; seat++) {
    const pilot = load<i32>(seatPilot + (seat << 2));
    if (pilot < 0) continue;
    const own = load<f64>(seatOwn + (seat << 3));
    const signal = load<f64>(seatWeight + (seat << 3)) * own * own;
    const noise =
      load<f64>(siteValue + (servingSlotOf(seat) << 3)) * (perPilot + own + sumAt(total, seat, pilot));
    store<f64>(
      seatValue + (seat << 3),
      signal > 0 ? signal / (noise + sumAt(total + sumBytes(), seat, pilot)) : 0,
    );
  }
}
