// AssemblyScript: UserMath, with the logarithms of four users at a time.
import {
  cellColumn,
  columns,
  groupsOf,
  maxUsers,
  rowOf,
  userCell,
  userOwn,
  userPilot,
  userPower,
  userTerms,
  userValue,
  userWeight,
  width,
} from './memory';
import { all, exp2, highDoubles, log2, mulAdd, singles } from './lanes';

function loadSingles(at: usize): v128 {
  return singles(v128.load(at), v128.load(at, 16));
}

export function servingColumnOf(userIndex: usize): usize {
  return load<usize>(cellColumn + (load<usize>(userCell + (userIndex << 2)) << 2));
}

export function gainAt(userIndex: usize, column: usize): f32 {
  let link = column & ~3;
  if (width !== columns)
    for (link = 0; link < width - 4 && load<usize>(groupsOf(userIndex) + link) !== (column & ~3);) link += 4;
  return load<f32>(rowOf(userIndex) + ((link + (column & 3)) << 2));
}

/** Leaves the serving gains in `userValue`, and the powers in `userPower`. `atNoLoss` is a level. */
export function findPowers(atNoLoss: f32, compensation: f32, most: f64): void {
  // Each stage goes over all the users, with `userTerms` between them, so that the processor need not wait for results.
  const levels = userTerms;
  const bytes = maxUsers << 2;
  for (let userIndex: usize = 0; userIndex < maxUsers; userIndex++) {
    const gain: f32 =
      load<i32>(userCell + (userIndex << 2)) < 0 ? 1 : gainAt(userIndex, servingColumnOf(userIndex));
    store<f64>(userValue + (userIndex << 3), gain);
    store<f32>(levels + (userIndex << 2), gain);
  }
  for (let at = levels; at < levels + bytes; at += 16)
    v128.store(at, mulAdd(log2(v128.load(at)), all(-compensation), all(atNoLoss)));
  const cap = f64x2.splat(most);
  for (let at: usize = 0; at < bytes; at += 16) {
    const power = exp2(v128.load(levels + at));
    v128.store(userPower + (at << 1), f64x2.pmin(f64x2.promote_low_f32x4(power), cap));
    v128.store(userPower + (at << 1), f64x2.pmin(highDoubles(power), cap), 16);
  }
}

/** From the SINRs in `userValue`, leaves them in dB, within ±200, in `userOwn`, and the SE in `userWeight`, both as f32. */
export function findLevels(dataShare: f32): void {
  const share = all(dataShare);
  for (let at: usize = 0; at < maxUsers << 2; at += 16) {
    const sinr = v128.andnot(loadSingles(userValue + (at << 1)), i32x4.shr_s(v128.load(userPilot + at), 31));
    const sinrDb = f32x4.mul(log2(f32x4.pmin(f32x4.pmax(sinr, all(1e-21)), all(1e21))), all(3.01029996));
    v128.store(userOwn + at, f32x4.pmin(f32x4.pmax(sinrDb, all(-200)), all(200)));
    // Adding 1 would round a small SINR away, so that takes the series of log2(1 + x).
    const series = f32x4.mul(
      sinr,
      mulAdd(sinr, mulAdd(sinr, all(0.48089835), all(-0.72134752)), all(1.44269504)),
    );
    const rate = log2(f32x4.add(f32x4.pmin(sinr, all(1e20)), all(1)));
    v128.store(
      userWeight + at,
      f32x4.mul(share, v128.bitselect(series, rate, f32x4.lt(sinr, all(0.015625)))),
    );
  }
}
