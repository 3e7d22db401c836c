// AssemblyScript: the levels of sectors. What a mast's sectors share is worked out once for the mast, and each then adds
// its own part of ../../propagation/antenna.ts.
import { bearingFrom, findDistances } from './distances';
import { abs, all, entry, log2, mulAdd, sinPi, slopeAngle } from './lanes';
import { findMastLevels, findShadows } from './masts';
import { groupsOf, hasCutOff, width } from './memory';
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

/** The terms of the antenna's pattern. V8 would build a constant anew in each turn of a loop, so they are kept in memory. */
const PATTERN = memory.data<f32>([0, 0, 0, 0, 0, 0, 0, 0.5, 1e-6, 2 * Mathf.PI]);

enum Term {
  minDistance2,
  sinTilt,
  elements,
  leastColumnGain,
  elementLevel,
  attenuation,
  mostAttenuation,
  half,
  leastHalfTurns,
  wholeTurn,
}

function term(index: Term): v128 {
  return entry(PATTERN, index);
}

function storePattern(): void {
  store<f32>(PATTERN, model.minDistance2, 4 * Term.minDistance2);
  store<f32>(PATTERN, model.sinTilt, 4 * Term.sinTilt);
  store<f32>(PATTERN, model.elements, 4 * Term.elements);
  store<f32>(PATTERN, model.leastColumnGain, 4 * Term.leastColumnGain);
  store<f32>(PATTERN, model.elementLevel, 4 * Term.elementLevel);
  store<f32>(PATTERN, model.attenuation, 4 * Term.attenuation);
  store<f32>(PATTERN, model.mostAttenuation, 4 * Term.mostAttenuation);
}

/** The square of the column's array factor, given the sine of the user's angle below the horizon. */
function columnGain(sinBelow: v128): v128 {
  const offTilt = abs(f32x4.mul(f32x4.sub(term(Term.sinTilt), sinBelow), term(Term.half)));
  const halfTurns = f32x4.pmax(offTilt, term(Term.leastHalfTurns));
  const elements = term(Term.elements);
  const amplitude = f32x4.div(
    inline.always(sinPi(f32x4.mul(halfTurns, elements))),
    inline.always(sinPi(halfTurns)),
  );
  return f32x4.pmax(f32x4.div(f32x4.mul(amplitude, amplitude), elements), term(Term.leastColumnGain));
}

/** Each stage has a loop of its own, so that the processor need not wait for results. */
function findSharedTerms(userIndex: usize, links: usize): void {
  const below = all(modelOf(userIndex).belowAntenna);
  const first = listedMasts;
  const end = first + links;
  for (let masts = first, at = listedDistances; masts < end; masts += 4, at += 16) {
    const ground2 = f32x4.pmax(v128.load(at), term(Term.minDistance2));
    const belowRad = inline.always(slopeAngle(abs(below), f32x4.sqrt(ground2)));
    v128.store(mastVertical + (load<usize>(masts) << 2), f32x4.mul(belowRad, belowRad));
    // From here on, the list of distances holds the sines, and then the column's gains.
    v128.store(at, f32x4.div(below, f32x4.sqrt(mulAdd(below, below, ground2))));
  }
  for (let at = listedDistances, last = at + (links << 2); at < last; at += 16)
    v128.store(at, columnGain(v128.load(at)));
  for (let masts = first; masts < end; masts += 4) {
    const channel = load<usize>(masts) << 2;
    v128.store(mastBearing + channel, bearingFrom(channel, userIndex));
  }
  for (let masts = first, at: usize = 0; masts < end; masts += 4, at += 16) {
    const antenna = f32x4.add(log2(v128.load(listedDistances + at)), term(Term.elementLevel));
    v128.store(mastLevel + (load<usize>(masts) << 2), f32x4.add(v128.load(listedLevels + at), antenna));
  }
}

let isFirstUser = true;
/** The length of the list of masts. Without a cut-off all users have the same one, so it is made once. */
let listedCount: usize = 0;

/** Puts a level for each link of the user's row in `out`. */
export function findSectorLevels(userIndex: usize, out: usize): void {
  if (isFirstUser) storePattern();
  if (isFirstUser || hasCutOff()) listedCount = listMasts(userIndex);
  isFirstUser = false;
  findDistances(userIndex, listedMasts, listedCount, listedDistances);
  findShadows(userIndex, listedMasts, listedCount, listedLevels);
  findMastLevels(userIndex, listedMasts, listedCount, listedDistances, listedLevels);
  findSharedTerms(userIndex, listedCount);
  const channels = model.cellChannel;
  const cellLanes = model.cellLane;
  const boresights = model.boresight;
  const bearings = mastBearing;
  const verticals = mastVertical;
  const levels = mastLevel;
  for (let groups = groupsOf(userIndex), end = groups + width; groups < end; groups += 4, out += 16) {
    const column = load<usize>(groups) << 2;
    const channel = load<usize>(channels + column) << 2;
    const lanes = v128.load(cellLanes + column);
    const bearing = i8x16.swizzle(v128.load(bearings + channel), lanes);
    const apart = abs(f32x4.sub(bearing, v128.load(boresights + column)));
    const azimuth = f32x4.pmin(apart, f32x4.sub(term(Term.wholeTurn), apart));
    const offAxis2 = mulAdd(azimuth, azimuth, i8x16.swizzle(v128.load(verticals + channel), lanes));
    const attenuation = f32x4.pmin(f32x4.mul(offAxis2, term(Term.attenuation)), term(Term.mostAttenuation));
    v128.store(out, f32x4.sub(i8x16.swizzle(v128.load(levels + channel), lanes), attenuation));
  }
}
