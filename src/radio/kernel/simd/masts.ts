// AssemblyScript: path loss, shadowing and line of sight, as in ../../propagation/propagation.ts, for four masts at a time.
// `masts` lists the first channel of each four, and `links` counts the masts. `out` has a level for each.
import {
  LATTICE_WEIGHT_BYTES,
  octavePairs,
  roughField,
  ROUGH_OCTAVES,
  storeRoughRow,
  storeRoughRun,
} from './field';
import { all, entry, exp2, log2, mulAdd, normalCdf } from './lanes';
import { channels, commonShadow, hasCutOff, latticeWeights } from './memory';
import * as model from './model';
import { softSightLevel } from './soft-sight';
import { isIndoors, modelOf, UserModel } from './user-model';

/** A loop's constants are put here and loaded before it, since V8 would otherwise build them anew in each turn. */
const LINE = memory.data(16, 16);

/** The user's lane in the lattice weights of this octave. */
function laneOf(userIndex: usize, octave: usize): usize {
  return latticeWeights + octave * LATTICE_WEIGHT_BYTES + ((userIndex & 3) << 2);
}

/** Puts each mast's own N(0, 1) shadowing in `out`, and after them the common one. `out` needs room for six more groups. */
export function findShadows(userIndex: usize, masts: usize, links: usize, out: usize): void {
  const lane = laneOf(userIndex, isIndoors(userIndex) ? model.indoorOctave : 0);
  if (!hasCutOff()) return inline.always(storeRoughRun(lane, links, out));
  for (let at: usize = 0; at < links; at += 16) v128.store(channels + at, v128.load(masts + at));
  v128.store(channels + links, i32x4.splat(<i32>model.commonChannel));
  v128.store(channels + links, i32x4.splat(<i32>model.commonChannel), 16);
  storeRoughRow(lane, channels, channels + links + 4, out);
}

function findLogDistanceLevels(
  userIndex: usize,
  links: usize,
  distances: usize,
  out: usize,
  common: f32,
): void {
  const user = modelOf(userIndex);
  store<f32>(LINE, model.minDistance2);
  store<f32>(LINE, model.nlosSlope, 4);
  store<f32>(LINE, user.ownSigma, 8);
  store<f32>(LINE, user.nlosAt1 + common * user.commonSigma, 12);
  const least = entry(LINE, 0);
  const slope = entry(LINE, 1);
  const sigma = entry(LINE, 2);
  const at1 = entry(LINE, 3);
  const height2 = all(user.height2);
  for (const end = out + (links << 2); out < end; out += 16, distances += 16) {
    const distance = log2(f32x4.add(f32x4.pmax(v128.load(distances), least), height2));
    v128.store(out, mulAdd(distance, slope, mulAdd(v128.load(out), sigma, at1)));
  }
}

/** lineOfSightProbability of ../../propagation/path-loss.ts. */
function sightProbability(user: UserModel, ground: v128): v128 {
  const r = f32x4.pmax(f32x4.sub(ground, all(user.depth)), all(18));
  const share = f32x4.div(all(18), r);
  const probability = mulAdd(f32x4.sub(all(1), share), exp2(f32x4.mul(r, all(model.sightDecay))), share);
  if (user.tallness === 0) return probability;
  const cube = f32x4.mul(f32x4.mul(r, r), f32x4.mul(r, all(1.25e-6 * user.tallness)));
  const overRoofs = f32x4.mul(cube, exp2(f32x4.mul(r, all(-Mathf.LOG2E / 150))));
  return f32x4.pmin(all(1), mulAdd(probability, overRoofs, probability));
}

function findThreeGppLevels(
  userIndex: usize,
  masts: usize,
  links: usize,
  distances: usize,
  out: usize,
  common: f32,
): void {
  const user = modelOf(userIndex);
  const indoors = isIndoors(userIndex);
  const losLane = laneOf(userIndex, ROUGH_OCTAVES);
  const sightLane = laneOf(userIndex, 2 * ROUGH_OCTAVES);
  const losCommon = all(
    f32x4.extract_lane(roughField(losLane, model.commonChannel << 2), 0) * model.sightCommonSigma,
  );
  const soft = model.sightSteepness !== 0;
  for (const end = out + (links << 2); out < end; out += 16, distances += 16, masts += 4) {
    const channel = load<usize>(masts) << 2;
    const ground2 = f32x4.pmax(v128.load(distances), all(model.minDistance2));
    const distance = log2(f32x4.add(ground2, all(user.height2)));
    const losLine = v128.bitselect(
      mulAdd(distance, all(model.nearSlope), all(user.nearAt1)),
      mulAdd(distance, all(model.farSlope), all(user.farAt1)),
      f32x4.le(ground2, all(user.breakpoint2)),
    );
    const shadow = mulAdd(v128.load(out), all(user.ownSigma), all(common * user.commonSigma));
    let level = f32x4.add(
      shadow,
      f32x4.pmin(losLine, mulAdd(distance, all(model.nlosSlope), all(user.nlosAt1))),
    );
    const probability = sightProbability(user, f32x4.sqrt(v128.load(distances)));
    const sight = octavePairs(sightLane, model.sightOctaves, channel);
    const inSight = soft ? all(0) : f32x4.le(normalCdf(sight), probability);
    if (soft || v128.any_true(inSight)) {
      const losShadow = indoors
        ? shadow
        : mulAdd(roughField(losLane, channel), all(model.sightOwnSigma), losCommon);
      const los = f32x4.add(losLine, losShadow);
      level = soft ? softSightLevel(los, level, probability, sight) : v128.bitselect(los, level, inSight);
    }
    v128.store(out, level);
  }
}

/** Turns what `findShadows` left in `out` into levels, given the squared ground distances. */
export function findMastLevels(
  userIndex: usize,
  masts: usize,
  links: usize,
  distances: usize,
  out: usize,
): void {
  const common = load<f32>(out + (links << 2));
  store<f32>(commonShadow + (userIndex << 2), common);
  if (model.hasSight) findThreeGppLevels(userIndex, masts, links, distances, out, common);
  else inline.always(findLogDistanceLevels(userIndex, links, distances, out, common));
}
