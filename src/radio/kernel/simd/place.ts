// AssemblyScript: localPoint for where the lines have got to, on two users at a time.
import { lines, maxUsers, userX, userY } from './memory';
import { period, shiftCos, shiftSin } from './model';

/** Numbers that `place` works out first, and then plain ones. */
const TERMS = memory.data<f64>([0, 0, 0, 0, 0, 0, 0.8660254037844386, 1.1547005383792515, 0.5, 1, 1.5]);

enum Term {
  centreX,
  centreY,
  /** The wrap-around shift, and the same over its squared length. */
  shiftX,
  shiftY,
  perX,
  perY,
  sin60,
  perSin60,
  half,
  one,
  oneAndHalf,
}

function set(index: Term, value: f64): void {
  store<f64>(TERMS + (index << 3), value);
}

function both(index: Term): v128 {
  return v128.load64_splat(TERMS + (index << 3));
}

function times(value: v128, index: Term): v128 {
  return f64x2.mul(value, both(index));
}

/** An odd user out must leave its neighbour alone. */
function storePair(at: usize, pair: v128, whole: bool): void {
  if (whole) v128.store(at, pair);
  else v128.store64_lane(at, pair, 0);
}

/** See nearestLatticePoint in geometry/hex.ts. Without wrap-around the shift is 0, and so is all that it takes off. */
export function place(first: usize, end: usize, timeS: f64, centreX: f64, centreY: f64): void {
  set(Term.centreX, centreX);
  set(Term.centreY, centreY);
  set(Term.shiftX, period * shiftCos);
  set(Term.shiftY, period * shiftSin);
  set(Term.perX, period > 0 ? shiftCos / period : 0);
  set(Term.perY, period > 0 ? shiftSin / period : 0);
  const now = f64x2.splat(timeS);
  const part = maxUsers << 3;
  for (let at = first << 3; at < end << 3; at += 16) {
    const line = lines + at;
    const sinceS = f64x2.sub(now, v128.load(line));
    const east = f64x2.add(v128.load(line + part), f64x2.mul(v128.load(line + 3 * part), sinceS));
    const north = f64x2.add(v128.load(line + 2 * part), f64x2.mul(v128.load(line + 4 * part), sinceS));
    const x = f64x2.sub(east, both(Term.centreX));
    const y = f64x2.sub(north, both(Term.centreY));

    const rows = times(f64x2.sub(times(y, Term.perX), times(x, Term.perY)), Term.perSin60);
    const below = f64x2.floor(rows);
    const offset = f64x2.sub(f64x2.add(times(x, Term.perX), times(y, Term.perY)), times(below, Term.half));
    const aside = f64x2.abs(f64x2.sub(offset, f64x2.nearest(offset)));
    const up = f64x2.gt(f64x2.add(aside, times(f64x2.sub(rows, below), Term.oneAndHalf)), both(Term.one));
    const r = f64x2.add(below, v128.and(up, both(Term.one)));
    const q = f64x2.floor(f64x2.add(offset, v128.andnot(both(Term.half), up)));

    const along = f64x2.add(q, times(r, Term.half));
    const across = times(r, Term.sin60);
    const whole = at + 8 < end << 3;
    storePair(
      userX + at,
      f64x2.sub(x, f64x2.sub(times(along, Term.shiftX), times(across, Term.shiftY))),
      whole,
    );
    storePair(
      userY + at,
      f64x2.sub(y, f64x2.add(times(along, Term.shiftY), times(across, Term.shiftX))),
      whole,
    );
  }
}
