// AssemblyScript: the quick twin of ../beam/m-mmse.ts. With I + A·T·Aᵀ = L·D·Lᵀ and Y = L⁻¹·A, a group's load is Σ Y²/D,
// and the SINR of its last link is that link's D, less 1.
import { estimateOf } from './estimates';
import {
  ageingAt,
  countAt,
  endAt,
  estimatedAt,
  firstOf,
  firstRowAt,
  groupRowsAt,
  matrixRow,
  matrixRowBytes,
} from './memory';
import { memberRowsAt, real, resultAt, rowBytes, rowOf, secondRowAt, servedAt, setReal } from './memory';
import { unknownAt, vectorsAt, whole } from './memory';
import { addSquares, addWeighted, dots, eliminate, fill, mulAdd, multiply, sumOf } from './rows';

/**
 * A link with a smaller Σ a²/Z counts as noise, which changes no SINR by more than about that share. A group costs the
 * square of its size, so this is what keeps a site's cost from growing with the network.
 */
const NEGLIGIBLE: f32 = 2e-4;

/** Turns each x into a, moves each group's other links to its front, and counts them. */
function dropNegligible(groups: i32): void {
  const end = rowBytes;
  const inverseInterference = firstRowAt;
  for (let m: usize = 0; m < end; m += 16)
    v128.store(inverseInterference + m, f32x4.div(f32x4.splat(1), v128.load(unknownAt + m)));
  for (let group = 0; group < groups; group++) {
    const first = firstOf(group);
    const own = whole(servedAt, group) ? whole(endAt, group) - 1 : -1;
    const scales = rowOf(groupRowsAt, group);
    let count = 0;
    for (let link = first; link < whole(endAt, group); link++) {
      const row = rowOf(estimatedAt, link);
      const front = rowOf(estimatedAt, first + count);
      const amplitude = f32x4.splat(sqrt(real(ageingAt, link)));
      let strength = f32x4.splat(0);
      for (let m: usize = 0; m < end; m += 16) {
        const a = estimateOf(amplitude, v128.load(scales + m), v128.load(row + m));
        v128.store(front + m, a);
        strength = mulAdd(f32x4.mul(a, a), v128.load(inverseInterference + m), strength);
      }
      if (link === own || sumOf(strength) >= NEGLIGIBLE) count++;
      else addSquares(unknownAt, front, 1);
    }
    store<i32>(countAt + 4 * <usize>group, count);
  }
}

function updateLoad(group: i32, ownShare: f32): void {
  const count = whole(countAt, group);
  const rows = rowOf(estimatedAt, firstOf(group));
  const total = unknownAt;
  const inverseInterference = firstRowAt;
  const load = rowOf(groupRowsAt, group);
  const members = memberRowsAt;
  const pivots = vectorsAt;
  const end = rowBytes;
  // The first link has nothing to eliminate, so it shares the loops that start the update.
  let power = f32x4.splat(0);
  for (let m: usize = 0; m < end; m += 16) {
    const old = v128.load(load + m);
    const rest = f32x4.sub(v128.load(total + m), old);
    const clear = f32x4.div(f32x4.splat(1), mulAdd(f32x4.splat(ownShare), old, rest));
    const a = v128.load(rows + m);
    v128.store(total + m, rest);
    v128.store(inverseInterference + m, clear);
    power = mulAdd(f32x4.mul(a, clear), a, power);
  }
  let excess = sumOf(power);
  setReal(pivots, 0, 1 / (1 + excess));
  const pivot = f32x4.splat(real(pivots, 0));
  for (let m: usize = 0; m < end; m += 16) {
    const a = v128.load(rows + m);
    v128.store(members + m, a);
    v128.store(load + m, f32x4.mul(f32x4.mul(pivot, a), a));
  }
  for (let i = 1; i < count; i++) {
    const a = rowOf(rows, i);
    const y = rowOf(members, i);
    const weights = matrixRow(i);
    multiply(secondRowAt, a, inverseInterference);
    dots(weights, secondRowAt, rows, i + 1);
    excess = max<f32>(0, real(weights, i) - eliminate(i, pivots, pivots + matrixRowBytes));
    setReal(pivots, i, 1 / (1 + excess));
    v128.store(weights + 4 * <usize>i, f32x4.splat(0));
    addWeighted(y, a, weights, members, i);
    addSquares(load, y, real(pivots, i));
  }
  setReal(resultAt, whole(endAt, group) - 1, excess);
  for (let m: usize = 0; m < end; m += 16)
    v128.store(total + m, f32x4.add(v128.load(total + m), v128.load(load + m)));
}

export function multicellMmse(groups: i32, sweeps: i32, ownShare: f32): void {
  dropNegligible(groups);
  for (let group = 0; group < groups; group++) fill(rowOf(groupRowsAt, group), 0);
  for (let sweep = 0; sweep < sweeps; sweep++)
    for (let group = 0; group < groups; group++) if (whole(countAt, group) > 0) updateLoad(group, ownShare);
}
