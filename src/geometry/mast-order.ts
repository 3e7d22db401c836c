import type { Layout } from './layout.js';

/** The cells of one mast. */
type Mast = number[];

/**
 * The masts in an order in which each `runLength` cells lie close together. The set is cut in two across its longer
 * side, again and again, and a cut falls between two runs wherever the masts' sizes allow it.
 */
export function cellsByMast({ mastOf, xM, yM }: Layout, runLength: number): Mast[] {
  const spanM = (masts: Mast[], axis: Float64Array): number =>
    Math.max(...masts.map(([cell]) => axis[cell])) - Math.min(...masts.map(([cell]) => axis[cell]));
  const order = (masts: Mast[]): Mast[] => {
    const cells = masts.reduce((sum, mast) => sum + mast.length, 0);
    if (cells <= runLength || masts.length === 1) return masts;
    const [axis, other] = spanM(masts, xM) >= spanM(masts, yM) ? [xM, yM] : [yM, xM];
    const sorted = masts.toSorted(([a], [b]) => axis[a] - axis[b] || other[a] - other[b]);
    const half = runLength * Math.ceil(cells / (2 * runLength));
    let [cut, leastCost, before] = [1, Infinity, 0];
    for (let at = 1; at < sorted.length; at++) {
      before += sorted[at - 1].length;
      const cost = Math.abs(before - half) + (before % runLength === 0 ? 0 : cells);
      if (cost < leastCost) [cut, leastCost] = [at, cost];
    }
    return [...order(sorted.slice(0, cut)), ...order(sorted.slice(cut))];
  };
  const masts: Mast[] = [];
  mastOf.forEach((mast, cell) => (masts[mast] ??= []).push(cell));
  return order(masts);
}
