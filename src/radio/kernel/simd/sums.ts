// AssemblyScript: PilotSums. They are f64, since a squared gain underflows in f32. `total` is their address.
import {
  columns,
  groupsOf,
  maxUsers,
  rowOf,
  userOwn,
  userPilot,
  userPower,
  userWeight,
  width,
} from './memory';
import { highDoubles } from './lanes';
import { gainAt, servingColumnOf } from './users';

const LANES = memory.data<i32>([0, 1, 2, 3], 16);

/** The squares follow the totals. */
export function sumBytes(pilots: usize): usize {
  return (pilots * columns) << 3;
}

function addGroup(at: usize, low: v128, high: v128): void {
  v128.store(at, f64x2.add(v128.load(at), low));
  v128.store(at, f64x2.add(v128.load(at, 16), high), 16);
}

function takeGroup(at: usize, low: v128, high: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), low));
  v128.store(at, f64x2.sub(v128.load(at, 16), high), 16);
}

/**
 * Adds a user's row to the totals at `to`, and unless `from` is 0 takes it out of those there. Callers inline it, so that
 * their constant arguments cost nothing.
 */
function moveLinks(
  pilots: usize,
  from: usize,
  to: usize,
  userIndex: usize,
  servingColumn: usize,
  powers: v128,
  weights: v128,
  weighted: bool,
): void {
  const squares = sumBytes(pilots);
  const serving = i32x4.sub(i32x4.splat(<i32>servingColumn), v128.load(LANES));
  let groups = groupsOf(userIndex);
  let row = rowOf(userIndex);
  const end = row + (width << 2);
  do {
    const value = v128.andnot(v128.load(row), i32x4.eq(v128.load32_splat(groups), serving));
    const low = f64x2.mul(f64x2.promote_low_f32x4(value), powers);
    const high = f64x2.mul(highDoubles(value), powers);
    const lowSquares = f64x2.mul(weighted ? f64x2.mul(weights, low) : low, low);
    const highSquares = f64x2.mul(weighted ? f64x2.mul(weights, high) : high, high);
    const at = load<usize>(groups) << 3;
    if (from !== 0) {
      takeGroup(from + at, low, high);
      takeGroup(from + squares + at, lowSquares, highSquares);
    }
    addGroup(to + at, low, high);
    addGroup(to + squares + at, lowSquares, highSquares);
    groups += 4;
  } while ((row += 16) < end);
}

function totalsOn(total: usize, pilot: i32): usize {
  return total + ((<usize>pilot * columns) << 3);
}

/** PilotSums's `move`. */
export function moveRow(total: usize, pilots: usize, userIndex: usize, from: i32, to: i32): void {
  const fromAt: usize = from < 0 ? 0 : totalsOn(total, from);
  const column = servingColumnOf(userIndex);
  const powers = v128.load64_splat(userPower + (userIndex << 3));
  const weights = v128.load64_splat(userWeight + (userIndex << 3));
  inline.always(moveLinks(pilots, fromAt, totalsOn(total, to), userIndex, column, powers, weights, true));
}

export function rebuild(total: usize, pilots: usize): void {
  memory.fill(total, 0, sumBytes(pilots) << 1);
  for (let userIndex: usize = 0; userIndex < maxUsers; userIndex++) {
    const pilot = load<i32>(userPilot + (userIndex << 2));
    if (pilot < 0) continue;
    const to = totalsOn(total, pilot);
    const column = servingColumnOf(userIndex);
    const power = userPower + (userIndex << 3);
    const weight = userWeight + (userIndex << 3);
    const powers = v128.load64_splat(power);
    store<f64>(userOwn + (userIndex << 3), load<f64>(power) * <f64>gainAt(userIndex, column));
    if (load<f64>(weight) === 1)
      inline.always(moveLinks(pilots, 0, to, userIndex, column, powers, powers, false));
    else inline.always(moveLinks(pilots, 0, to, userIndex, column, powers, v128.load64_splat(weight), true));
  }
}
