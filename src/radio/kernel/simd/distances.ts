// AssemblyScript: from a user to the nearest image of four masts at a time. `masts` lists the first channel of each four.
import { abs, all, atan2, entry, mulAdd } from './lanes';
import { userX, userY } from './memory';
import { mastX, mastY, period, shiftCos, shiftSin } from './model';

/** For a group of four users: their x, their y, and the lengths of the wrap. */
const TURNED = memory.data(48, 16);

/** Turns the four users from `group` on as the masts are turned. Call it before the others. */
export function turnGroup(group: usize): void {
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
export function findDistances(userIndex: usize, masts: usize, links: usize, out: usize): void {
  const x = entry(TURNED, userIndex & 3);
  const y = entry(TURNED + 16, userIndex & 3);
  const whole = entry(TURNED + 32, 0);
  const along = entry(TURNED + 32, 1);
  const across = entry(TURNED + 32, 2);
  const xs = mastX;
  const ys = mastY;
  for (const end = out + (links << 2); out < end; out += 16, masts += 4) {
    const channel = load<usize>(masts) << 2;
    const dx = abs(f32x4.sub(x, v128.load(xs + channel)));
    const dy = abs(f32x4.sub(y, v128.load(ys + channel)));
    const levelX = f32x4.pmin(dx, f32x4.sub(whole, dx));
    const slantX = f32x4.sub(dx, along);
    const slantY = f32x4.sub(dy, across);
    const level = mulAdd(levelX, levelX, f32x4.mul(dy, dy));
    v128.store(out, f32x4.pmin(level, mulAdd(slantX, slantX, f32x4.mul(slantY, slantY))));
  }
}

/** The user's bearing from the same images of four masts, in the turned frame. `channel` is in bytes. */
export function bearingFrom(channel: usize, userIndex: usize): v128 {
  const east = f32x4.sub(entry(TURNED, userIndex & 3), v128.load(mastX + channel));
  const north = f32x4.sub(entry(TURNED + 16, userIndex & 3), v128.load(mastY + channel));
  const dx = abs(east);
  const dy = abs(north);
  const shifted = f32x4.sub(dx, entry(TURNED + 32, 0));
  const levelX = v128.bitselect(dx, shifted, f32x4.le(dx, abs(shifted)));
  const slantX = f32x4.sub(dx, entry(TURNED + 32, 1));
  const slantY = f32x4.sub(dy, entry(TURNED + 32, 2));
  const isLevel = f32x4.le(
    mulAdd(levelX, levelX, f32x4.mul(dy, dy)),
    mulAdd(slantX, slantX, f32x4.mul(slantY, slantY)),
  );
  // An exclusive or with a sign bit undoes the mirroring.
  const x = v128.xor(v128.bitselect(levelX, slantX, isLevel), v128.xor(east, dx));
  const y = v128.xor(v128.bitselect(dy, slantY, isLevel), v128.xor(north, dy));
  return inline.always(atan2(y, x));
}
