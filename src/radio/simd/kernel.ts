// AssemblyScript: ../kernel-plain.ts on four links at a time. ../kernel-simd.ts lays out the memory and sets the
// globals. A level is log2 of a gain.
/* oxlint-disable no-unassigned-vars */
import {
  addTwoOctaves,
  findTaps,
  roughField,
  ROUGH_OCTAVES,
  smoothField,
  SMOOTH_OCTAVES,
  TAP_BYTES,
} from './field';
import { all, exp2, log2, mulAdd, normalCdf } from './lanes';

// Addresses. `levels` is room for one row.
export let seatX: usize, seatY: usize, errorIndex: usize, quadSlot: usize;
export let gain: usize, strongest: usize, commonShadow: usize;
export let siteX: usize, siteY: usize, siteMask: usize;
export let table: usize, octaves: usize, taps: usize, levels: usize;
export let width: usize, slots: usize, hasSight: bool;
// The wrap-around shift, whose length is 0 without it. Sites come turned so that it lies along x.
export let period: f32, shiftCos: f64, shiftSin: f64;
export let minDistance2: f32, height2: f32, breakpoint2: f32, sightDecay: f32;
// Each line gives a level from log2 of the squared distance.
export let blockedAt1: f32, blockedSlope: f32, nearAt1: f32, nearSlope: f32, farAt1: f32, farSlope: f32;
export let commonSigma: f32, ownSigma: f32, sightCommonSigma: f32, sightOwnSigma: f32, errorSigma: f32;

/** Squared ground distances. By symmetry, the nearest image is unshifted, or shifted along 0° or along 60°. */
function findDistances(seat: usize, quads: usize, row: usize): void {
  const east = load<f64>(seatX + (seat << 3));
  const north = load<f64>(seatY + (seat << 3));
  const x = all(<f32>(east * shiftCos + north * shiftSin));
  const y = all(<f32>(north * shiftCos - east * shiftSin));
  const whole = all(period);
  const along = all(period * 0.5);
  const across = all(period * 0.8660254);
  const xs = siteX;
  const ys = siteY;
  for (const end = row + (width << 2); row < end; row += 16, quads += 4) {
    const channel = load<usize>(quads) << 2;
    const dx = f32x4.abs(f32x4.sub(x, v128.load(xs + channel)));
    const dy = f32x4.abs(f32x4.sub(y, v128.load(ys + channel)));
    const levelX = f32x4.pmin(dx, f32x4.abs(f32x4.sub(dx, whole)));
    const slantX = f32x4.sub(dx, along);
    const slantY = f32x4.sub(dy, across);
    const level = mulAdd(levelX, levelX, f32x4.mul(dy, dy));
    v128.store(row, f32x4.pmin(level, mulAdd(slantX, slantX, f32x4.mul(slantY, slantY))));
  }
}

/** Puts each site's own N(0, 1) shadowing out of sight in `levels`, and returns the common one. */
function findShadows(seat: usize, quads: usize, lane: usize): f32 {
  const end = levels + (width << 2);
  for (let out = levels; out < end; out += 16) v128.store(out, all(0));
  let common: f32 = 0;
  for (let octave: usize = 0; octave < ROUGH_OCTAVES; octave += 2) {
    common += addTwoOctaves(lane + octave * TAP_BYTES, quads, levels, end, slots << 2);
  }
  store<f32>(commonShadow + (seat << 2), common);
  return common;
}

function findPlainLevels(row: usize, common: f32): void {
  const sigma = all(ownSigma);
  const least = all(minDistance2);
  const at1 = all(blockedAt1 + common * commonSigma);
  const slope = all(blockedSlope);
  for (let out = levels, end = out + (width << 2); out < end; out += 16, row += 16) {
    const distance = log2(f32x4.pmax(v128.load(row), least));
    v128.store(out, mulAdd(distance, slope, mulAdd(v128.load(out), sigma, at1)));
  }
}

function findSightedLevels(quads: usize, row: usize, lane: usize, common: f32): void {
  const shadowLane = lane + ROUGH_OCTAVES * TAP_BYTES;
  const sightLane = shadowLane + ROUGH_OCTAVES * TAP_BYTES;
  const shared = all(f32x4.extract_lane(roughField(shadowLane, slots << 2), 0) * sightCommonSigma);
  for (let out = levels, end = out + (width << 2); out < end; out += 16, row += 16, quads += 4) {
    const channel = load<usize>(quads) << 2;
    const ground = f32x4.sqrt(v128.load(row));
    const ground2 = f32x4.pmax(v128.load(row), all(minDistance2));
    const distance = log2(f32x4.add(ground2, all(height2)));
    const clear = v128.bitselect(
      mulAdd(distance, all(nearSlope), all(nearAt1)),
      mulAdd(distance, all(farSlope), all(farAt1)),
      f32x4.le(ground2, all(breakpoint2)),
    );
    let level = f32x4.add(
      mulAdd(v128.load(out), all(ownSigma), all(common * commonSigma)),
      f32x4.pmin(clear, mulAdd(distance, all(blockedSlope), all(blockedAt1))),
    );
    const share = f32x4.pmin(all(1), f32x4.div(all(18), ground));
    const probability = mulAdd(f32x4.sub(all(1), share), exp2(f32x4.mul(ground, all(sightDecay))), share);
    const inSight = f32x4.le(normalCdf(smoothField(sightLane, channel)), probability);
    if (v128.any_true(inSight)) {
      const shadow = mulAdd(roughField(shadowLane, channel), all(sightOwnSigma), shared);
      level = v128.bitselect(f32x4.add(clear, shadow), level, inSight);
    }
    v128.store(out, level);
  }
}

function addErrors(seat: usize, quads: usize): void {
  const errors = table + (load<usize>(errorIndex + (seat << 2)) << 2);
  for (let out = levels, end = out + (width << 2); out < end; out += 16, quads += 4) {
    v128.store(out, mulAdd(v128.load(errors + (load<usize>(quads) << 2)), all(errorSigma), v128.load(out)));
  }
}

function storeGains(seat: usize, quads: usize, row: usize): void {
  const mask = siteMask;
  let most = all(0);
  for (let level = levels, end = level + (width << 2); level < end; level += 16, row += 16, quads += 4) {
    const value = v128.and(exp2(v128.load(level)), v128.load(mask + (load<usize>(quads) << 2)));
    v128.store(row, value);
    most = f32x4.pmax(most, value);
  }
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  store<f32>(
    strongest + (seat << 2),
    f32x4.extract_lane(f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2)), 0),
  );
}

export function computeGains(first: usize, end: usize): void {
  const octaveCount = hasSight ? ROUGH_OCTAVES * 2 + SMOOTH_OCTAVES : ROUGH_OCTAVES;
  for (let seat = first; seat < end; seat++) {
    if (seat === first || (seat & 3) === 0) {
      findTaps(octaves, octaveCount, seatX + ((seat & ~3) << 3), seatY + ((seat & ~3) << 3), table, taps);
    }
    const lane = taps + ((seat & 3) << 2);
    const quads = quadSlot + seat * width;
    // The row holds squared distances until it holds gains.
    const row = gain + ((seat * width) << 2);
    findDistances(seat, quads, row);
    const common = findShadows(seat, quads, lane);
    if (hasSight) findSightedLevels(quads, row, lane, common);
    else findPlainLevels(row, common);
    if (errorSigma !== 0) addErrors(seat, quads);
    storeGains(seat, quads, row);
  }
}

function addPair(total: usize, squares: usize, g: v128, weights: v128): void {
  v128.store(total, f64x2.add(v128.load(total), g));
  v128.store(squares, f64x2.add(v128.load(squares), f64x2.mul(f64x2.mul(weights, g), g)));
}

/** PilotSums.add, on one pilot's sums. They are f64, since a squared gain underflows in f32. */
export function addRow(
  total: usize,
  squares: usize,
  seat: usize,
  servingSlot: u32,
  power: f64,
  weight: f64,
): void {
  const powers = f64x2.splat(power);
  const weights = f64x2.splat(weight);
  const serving = i32x4.sub(i32x4.splat(servingSlot), i32x4(0, 1, 2, 3));
  let quads = quadSlot + seat * width;
  for (let row = gain + ((seat * width) << 2), end = row + (width << 2); row < end; row += 16, quads += 4) {
    const slot = load<u32>(quads);
    const value = v128.andnot(v128.load(row), i32x4.eq(i32x4.splat(slot), serving));
    const high = v128.shuffle<i64>(value, value, 1, 1);
    const at = (<usize>slot) << 3;
    addPair(total + at, squares + at, f64x2.mul(f64x2.promote_low_f32x4(value), powers), weights);
    addPair(total + at + 16, squares + at + 16, f64x2.mul(f64x2.promote_low_f32x4(high), powers), weights);
  }
}
