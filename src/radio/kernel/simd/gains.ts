// AssemblyScript: computeGains, on four links at a time. A level is log2 of a gain.
import {
  findLatticeWeights,
  roughField,
  ROUGH_OCTAVES,
  smoothField,
  SMOOTH_OCTAVES,
  storeRoughRow,
  storeRoughRun,
  LATTICE_WEIGHT_BYTES,
} from './field';
import {
  breakpoint2,
  cellMask,
  channels,
  columns,
  commonShadow,
  commonSigma,
  errorIndex,
  errorSigma,
  farAt1,
  farSlope,
  groupsOf,
  hasSight,
  height2,
  latticeWeights,
  levels,
  mastX,
  mastY,
  minDistance2,
  nearAt1,
  nearSlope,
  nlosAt1,
  nlosSlope,
  octaves,
  ownSigma,
  period,
  rowOf,
  shiftCos,
  shiftSin,
  sightCommonSigma,
  sightDecay,
  sightOwnSigma,
  sightSteepness,
  strongest,
  table,
  userX,
  userY,
  width,
} from './memory';
import { all, ALL_BUT_SIGN, entry, exp2, log2, mulAdd, normalCdf } from './lanes';
import { softSightLevel } from './soft-sight';

// What a loop needs is put in memory and loaded before it, since V8 would work it out anew in each turn.
/** For a group of four users: their x, their y, and the lengths of the wrap. */
const TURNED = memory.data(48, 16);
/** The least squared distance, the slope, σ of a site's own shadowing, and the level at 1 m with the common shadowing. */
const LINE = memory.data(16, 16);

function turnGroup(group: usize): void {
  const cos = f64x2.splat(shiftCos);
  const sin = f64x2.splat(shiftSin);
  for (let pair: usize = 0; pair < 2; pair++) {
    const east = v128.load(userX + (group << 3) + (pair << 4));
    const north = v128.load(userY + (group << 3) + (pair << 4));
    const x = f64x2.add(f64x2.mul(east, cos), f64x2.mul(north, sin));
    const y = f64x2.sub(f64x2.mul(north, cos), f64x2.mul(east, sin));
    v128.store64_lane(TURNED + (pair << 3), f32x4.demote_f64x2_zero(x), 0);
    v128.store64_lane(TURNED + 16 + (pair << 3), f32x4.demote_f64x2_zero(y), 0);
  }
  v128.store(TURNED + 32, f32x4.mul(all(<f32>period), f32x4(1, 0.5, 0.8660254, 0)));
}

/** Squared ground distances. By symmetry, the nearest image is unshifted, or shifted along 0° or along 60°. */
function findDistances(userIndex: usize, groups: usize, row: usize): void {
  const x = entry(TURNED, userIndex & 3);
  const y = entry(TURNED + 16, userIndex & 3);
  const whole = entry(TURNED + 32, 0);
  const along = entry(TURNED + 32, 1);
  const across = entry(TURNED + 32, 2);
  const unsigned = entry(ALL_BUT_SIGN, 0);
  const xs = mastX;
  const ys = mastY;
  for (const end = row + (width << 2); row < end; row += 16, groups += 4) {
    const channel = load<usize>(groups) << 2;
    const dx = v128.and(f32x4.sub(x, v128.load(xs + channel)), unsigned);
    const dy = v128.and(f32x4.sub(y, v128.load(ys + channel)), unsigned);
    const levelX = f32x4.pmin(dx, f32x4.sub(whole, dx));
    const slantX = f32x4.sub(dx, along);
    const slantY = f32x4.sub(dy, across);
    const level = mulAdd(levelX, levelX, f32x4.mul(dy, dy));
    v128.store(row, f32x4.pmin(level, mulAdd(slantX, slantX, f32x4.mul(slantY, slantY))));
  }
}

function levelsOf(userIndex: usize): usize {
  return levels + (userIndex & 3) * ((width << 2) + 96);
}

function findPlainLevels(out: usize, row: usize, common: f32): void {
  store<f32>(LINE, nlosAt1 + common * commonSigma, 12);
  const least = entry(LINE, 0);
  const slope = entry(LINE, 1);
  const sigma = entry(LINE, 2);
  const at1 = entry(LINE, 3);
  for (const end = out + (width << 2); out < end; out += 16, row += 16) {
    const distance = log2(f32x4.pmax(v128.load(row), least));
    v128.store(out, mulAdd(distance, slope, mulAdd(v128.load(out), sigma, at1)));
  }
}

function findSightedLevels(out: usize, groups: usize, row: usize, lane: usize, common: f32): void {
  const shadowLane = lane + ROUGH_OCTAVES * LATTICE_WEIGHT_BYTES;
  const sightLane = shadowLane + ROUGH_OCTAVES * LATTICE_WEIGHT_BYTES;
  const shared = all(f32x4.extract_lane(roughField(shadowLane, columns << 2), 0) * sightCommonSigma);
  for (const end = out + (width << 2); out < end; out += 16, row += 16, groups += 4) {
    const channel = load<usize>(groups) << 2;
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
      f32x4.pmin(clear, mulAdd(distance, all(nlosSlope), all(nlosAt1))),
    );
    const share = f32x4.pmin(all(1), f32x4.div(all(18), ground));
    const probability = mulAdd(f32x4.sub(all(1), share), exp2(f32x4.mul(ground, all(sightDecay))), share);
    const sight = smoothField(sightLane, channel);
    const inSight = f32x4.le(normalCdf(sight), probability);
    const soft = sightSteepness !== 0;
    if (soft || v128.any_true(inSight)) {
      const shadow = mulAdd(roughField(shadowLane, channel), all(sightOwnSigma), shared);
      const seen = f32x4.add(clear, shadow);
      level = soft ? softSightLevel(seen, level, probability, sight) : v128.bitselect(seen, level, inSight);
    }
    v128.store(out, level);
  }
}

function addErrors(userIndex: usize, groups: usize): void {
  const errors = table + (load<usize>(errorIndex + (userIndex << 2)) << 2);
  for (let out = levelsOf(userIndex), end = out + (width << 2); out < end; out += 16, groups += 4) {
    v128.store(out, mulAdd(v128.load(errors + (load<usize>(groups) << 2)), all(errorSigma), v128.load(out)));
  }
}

function storeGains(userIndex: usize, groups: usize, row: usize): void {
  const mask = cellMask;
  let most = all(0);
  for (
    let level = levelsOf(userIndex), end = level + (width << 2);
    level < end;
    level += 16, row += 16, groups += 4
  ) {
    const value = v128.and(exp2(v128.load(level)), v128.load(mask + (load<usize>(groups) << 2)));
    v128.store(row, value);
    most = f32x4.pmax(most, value);
  }
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  store<f32>(
    strongest + (userIndex << 2),
    f32x4.extract_lane(f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2)), 0),
  );
}

function laneOf(userIndex: usize): usize {
  return latticeWeights + ((userIndex & 3) << 2);
}

/** Puts each site's own N(0, 1) shadowing out of sight in the levels, and after them the common one. */
function findShadows(userIndex: usize): void {
  if (width === columns) return storeRoughRun(laneOf(userIndex), columns, levelsOf(userIndex));
  for (let at: usize = 0; at < width; at += 16)
    v128.store(channels + at, v128.load(groupsOf(userIndex) + at));
  v128.store(channels + width, i32x4.splat(<i32>columns));
  v128.store(channels + width, i32x4.splat(<i32>columns), 16);
  storeRoughRow(laneOf(userIndex), channels, channels + width + 4, levelsOf(userIndex));
}

/** Each stage goes over all the users before the next begins, so that the processor need not wait for results. */
function computeGroup(first: usize, end: usize): void {
  // A row holds squared distances until it holds gains.
  for (let userIndex = first; userIndex < end; userIndex++)
    findDistances(userIndex, groupsOf(userIndex), rowOf(userIndex));
  for (let userIndex = first; userIndex < end; userIndex++) findShadows(userIndex);
  for (let userIndex = first; userIndex < end; userIndex++) {
    const common = load<f32>(levelsOf(userIndex) + (width << 2));
    store<f32>(commonShadow + (userIndex << 2), common);
    if (hasSight)
      findSightedLevels(
        levelsOf(userIndex),
        groupsOf(userIndex),
        rowOf(userIndex),
        laneOf(userIndex),
        common,
      );
    else findPlainLevels(levelsOf(userIndex), rowOf(userIndex), common);
    if (errorSigma !== 0) addErrors(userIndex, groupsOf(userIndex));
  }
  for (let userIndex = first; userIndex < end; userIndex++)
    storeGains(userIndex, groupsOf(userIndex), rowOf(userIndex));
}

export function computeGains(first: usize, end: usize): void {
  store<f32>(LINE, minDistance2);
  store<f32>(LINE, nlosSlope, 4);
  store<f32>(LINE, ownSigma, 8);
  const octaveCount = hasSight ? ROUGH_OCTAVES * 2 + SMOOTH_OCTAVES : ROUGH_OCTAVES;
  for (let group = first & ~3; group < end; group += 4) {
    findLatticeWeights(octaves, octaveCount, userX + (group << 3), userY + (group << 3), latticeWeights);
    turnGroup(group);
    computeGroup(max(group, first), min(group + 4, end));
  }
}
