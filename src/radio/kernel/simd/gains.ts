// AssemblyScript: RowWriter's `compute`, on four links at a time. A level is log2 of a gain.
import { findDistances, turnGroup } from './distances';
import { findLatticeWeights } from './field';
import { all, exp2, mulAdd } from './lanes';
import { findMastLevels, findShadows } from './masts';
import {
  cellMask,
  errorIndex,
  groupsOf,
  latticeWeights,
  levels,
  rowOf,
  strongest,
  userX,
  userY,
  width,
} from './memory';
import { errorSigma, hasSectors, octaveCount, octaves, table } from './model';
import { findSectorLevels } from './sectors';

function levelsOf(userIndex: usize): usize {
  return levels + (userIndex & 3) * ((width << 2) + 96);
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

/**
 * With one cell to a mast, a column is its mast's channel, and the row holds squared distances until it holds gains.
 * Each stage goes over all the users before the next begins, so that the processor need not wait for results.
 */
function findOmnidirectionalLevels(first: usize, end: usize): void {
  for (let user = first; user < end; user++)
    inline.always(findDistances(user, groupsOf(user), width, rowOf(user)));
  for (let user = first; user < end; user++)
    inline.always(findShadows(user, groupsOf(user), width, levelsOf(user)));
  for (let user = first; user < end; user++)
    inline.always(findMastLevels(user, groupsOf(user), width, rowOf(user), levelsOf(user)));
}

/** For at most four users, all of one group. */
function computeGroup(first: usize, end: usize): void {
  if (hasSectors) for (let user = first; user < end; user++) findSectorLevels(user, levelsOf(user));
  else inline.always(findOmnidirectionalLevels(first, end));
  for (let user = first; user < end; user++) {
    if (errorSigma !== 0) addErrors(user, groupsOf(user));
    inline.always(storeGains(user, groupsOf(user), rowOf(user)));
  }
}

export function computeGains(first: usize, end: usize): void {
  for (let group = first & ~3; group < end; group += 4) {
    findLatticeWeights(octaves, octaveCount, userX + (group << 3), userY + (group << 3), latticeWeights);
    turnGroup(group);
    computeGroup(max(group, first), min(group + 4, end));
  }
}
