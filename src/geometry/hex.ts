/** The triangular lattice. Point (q, r) lies at q·(1, 0) + r·(1/2, √3/2), in units of the site distance. */

export const SIN_60 = Math.sqrt(3) / 2;

export interface Axial {
  readonly q: number;
  readonly r: number;
}

export interface Point {
  xM: number;
  yM: number;
}

/** The lattice point nearest to (x, y). It is in the row just below or the row just above. */
export function nearestLatticePoint(x: number, y: number): Axial {
  const rows = y * (1 / SIN_60);
  const r = Math.floor(rows);
  const along = x - r / 2;
  const q = Math.floor(along + 0.5);
  const aboveUpperEdges = Math.abs(along - q) + 1.5 * (rows - r) > 1;
  return aboveUpperEdges ? { q: Math.floor(along), r: r + 1 } : { q, r };
}

export function squaredNorm({ q, r }: Axial): number {
  return q * q + q * r + r * r;
}

/** At least `count` points in whole rings: the centre, then each ring anticlockwise from the east. */
export function spiral(count: number): Axial[] {
  const sides = [
    [-1, 1],
    [-1, 0],
    [0, -1],
    [1, -1],
    [1, 0],
    [0, 1],
  ];
  const points = [{ q: 0, r: 0 }];
  for (let ring = 1; points.length < count; ring++) {
    let [q, r] = [ring, 0];
    for (const [stepQ, stepR] of sides) {
      for (let step = 0; step < ring; step++, q += stepQ, r += stepR) points.push({ q, r });
    }
  }
  return points;
}

/** The shift (i, j) by which i² + ij + j² cells repeat, or null for any other count. */
export function wrapShift(cells: number): Axial | null {
  for (let r = Math.floor(Math.sqrt(cells / 3)); r >= 0; r--) {
    const q = Math.round((Math.sqrt(4 * cells - 3 * r * r) - r) / 2);
    if (squaredNorm({ q, r }) === cells) return { q, r };
  }
  return null;
}

/** The cell counts up to `most` that wrap around and that this pilot reuse factor tiles. */
export function wrappingCounts(most: number, reuse: number): number[] {
  return Array.from({ length: most }, (_, i) => i + 1).filter((n) => n % reuse === 0 && wrapShift(n));
}
