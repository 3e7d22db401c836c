// AssemblyScript: the levels of sectors. What a mast's sectors share is worked out once for the mast, and each then adds
// its own part of ../../propagation/antenna.ts.
import { bearingFrom, findDistances } from './distances';
import { all, atan2, log2, mulAdd, sinPi } from './lanes';
import { findMastLevels, findShadows } from './masts';
import { groupsOf, width } from './memory';
import * as model from './model';
import {
  listedDistances,
  listedLevels,
  listedMasts,
  mastBearing,
  mastLevel,
  mastMark,
  mastVertical,
} from './model';
import { modelOf } from './user-model';

/** Lists each group of four masts that has a cell in the user's row, and returns how many masts that makes. */
function listMasts(userIndex: usize): usize {
  let next = listedMasts;
  for (let groups = groupsOf(userIndex), end = groups + width; groups < end; groups += 4) {
    // Cells are in the order of their masts, so a group's first and last cell tell which it needs.
    for (let lane: usize = 0; lane < 4; lane += 3) {
      const first = load<usize>(model.cellChannel + ((load<usize>(groups) + lane) << 2)) & ~3;
      if (load<bool>(mastMark + first)) continue;
      store<bool>(mastMark + first, true);
      store<usize>(next, first);
      next += 4;
    }
  }
  for (let at = listedMasts; at < next; at += 4) store<bool>(mastMark + load<usize>(at), false);
  return next - listedMasts;
}

/** The level of the column's array factor, given the sine of the user's angle below the horizon. */
function columnLevel(sinBelow: v128): v128 {
  const halfTurns = f32x4.pmax(
    f32x4.abs(f32x4.mul(f32x4.sub(all(model.sinTilt), sinBelow), all(0.5))),
    all(1e-6),
  );
  const amplitude = f32x4.div(sinPi(f32x4.mul(halfTurns, all(model.elements))), sinPi(halfTurns));
  return log2(
    f32x4.pmax(f32x4.div(f32x4.mul(amplitude, amplitude), all(model.elements)), all(model.leastColumnGain)),
  );
}

function findSharedTerms(userIndex: usize, links: usize): void {
  const below = all(modelOf(userIndex).belowAntenna);
  for (let at: usize = 0; at < links << 2; at += 16) {
    const channel = load<usize>(listedMasts + (at >> 2)) << 2;
    const ground2 = f32x4.pmax(v128.load(listedDistances + at), all(model.minDistance2));
    const column = columnLevel(f32x4.div(below, f32x4.sqrt(mulAdd(below, below, ground2))));
    const belowRad = atan2(below, f32x4.sqrt(ground2));
    v128.store(
      mastLevel + channel,
      f32x4.add(v128.load(listedLevels + at), f32x4.add(column, all(model.elementLevel))),
    );
    v128.store(mastVertical + channel, f32x4.mul(belowRad, belowRad));
    v128.store(mastBearing + channel, bearingFrom(channel, userIndex));
  }
}

/** Puts a level for each link of the user's row in `out`. */
export function findSectorLevels(userIndex: usize, out: usize): void {
  const links = listMasts(userIndex);
  findDistances(userIndex, listedMasts, links, listedDistances);
  findShadows(userIndex, listedMasts, links, listedLevels);
  findMastLevels(userIndex, listedMasts, links, listedDistances, listedLevels);
  findSharedTerms(userIndex, links);
  for (let groups = groupsOf(userIndex), end = groups + width; groups < end; groups += 4, out += 16) {
    const column = load<usize>(groups) << 2;
    const channel = load<usize>(model.cellChannel + column) << 2;
    const lanes = v128.load(model.cellLane + column);
    const apart = f32x4.abs(
      f32x4.sub(i8x16.swizzle(v128.load(mastBearing + channel), lanes), v128.load(model.boresight + column)),
    );
    const azimuth = f32x4.pmin(apart, f32x4.sub(all(2 * Mathf.PI), apart));
    const offAxis2 = mulAdd(azimuth, azimuth, i8x16.swizzle(v128.load(mastVertical + channel), lanes));
    const attenuation = f32x4.pmin(f32x4.mul(offAxis2, all(model.attenuation)), all(model.mostAttenuation));
    v128.store(out, f32x4.sub(i8x16.swizzle(v128.load(mastLevel + channel), lanes), attenuation));
  }
}
