import {
  nearestLatticePoint,
  SIN_60,
  spiral,
  squaredNorm,
  wrapShift,
  type Axial,
  type Point,
} from './hex.js';
import { boundedArea, type Area, type Layout } from './layout.js';
import { Torus } from './torus.js';

export interface HexSettings {
  readonly cells: number;
  readonly siteDistanceM: number;
  readonly wrapAround: boolean;
  /** If given, the layout is moved so that the mean of its sites lies here. Otherwise cell 0 is at the origin. */
  readonly centreOn?: Point;
}

function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

/** A number that two lattice points share exactly when they are images of one another. */
function imageClass({ q, r }: Axial, shift: Axial, cells: number): number {
  return (
    modulo(q * (shift.q + shift.r) + r * shift.r, cells) * cells + modulo(r * shift.q - q * shift.r, cells)
  );
}

/**
 * Chooses a lattice point for each cell of a wrapped layout: of all its images, the nearest to the centre. They come in
 * spiral order.
 */
function wrappedPoints(cells: number, shift: Axial): Axial[] {
  const candidates = spiral(2 * cells + 7);
  const chosen = new Map<number, Axial>();
  for (const point of candidates.toSorted((a, b) => squaredNorm(a) - squaredNorm(b))) {
    const key = imageClass(point, shift, cells);
    if (!chosen.has(key)) chosen.set(key, point);
  }
  const kept = new Set(chosen.values());
  return candidates.filter((point) => kept.has(point));
}

/**
 * Returns a function that gives the cell at a lattice point, or −1. With wrap-around it also knows the images next to
 * the cells.
 */
function cellFinder(points: readonly Axial[], shift: Axial | null): (point: Axial) => number {
  const reach = 2 + Math.max(...points.map(({ q, r }) => Math.max(Math.abs(q), Math.abs(r))));
  const side = 2 * reach + 1;
  const keyOf = (point: Axial): number =>
    shift ? imageClass(point, shift, points.length) : point.q * side + point.r;
  const cellByKey = new Map(points.map((point, cell) => [keyOf(point), cell]));
  const table = new Int32Array(side * side).map(
    (_, i) => cellByKey.get(keyOf({ q: Math.floor(i / side) - reach, r: (i % side) - reach })) ?? -1,
  );
  return ({ q, r }) =>
    Math.abs(q) > reach || Math.abs(r) > reach ? -1 : table[(q + reach) * side + r + reach];
}

function reuseSetOf({ q, r }: Axial, reuse: number, shift: Axial | null): number {
  // Reuse 7 has two mirror-image patterns, and a wrapped layout repeats only one of them.
  const stride = reuse === 3 ? 2 : shift && (shift.q + 3 * shift.r) % 7 !== 0 ? 5 : 3;
  return modulo(q + stride * r, reuse);
}

/**
 * Hexagonal cells, numbered in a spiral from the centre. With wrap-around, their count must be one that `wrapShift`
 * accepts.
 */
export function hexLayout({ cells, siteDistanceM, wrapAround, centreOn }: HexSettings): Layout {
  const shift = wrapAround ? wrapShift(cells) : null;
  const points = shift ? wrappedPoints(cells, shift) : spiral(cells).slice(0, cells);
  const offsetOf = ({ q, r }: Axial): Point => ({
    xM: (q + r / 2) * siteDistanceM,
    yM: r * SIN_60 * siteDistanceM,
  });
  const offsets = points.map(offsetOf);
  const centre = { xM: 0, yM: 0 };
  if (centreOn) {
    centre.xM = centreOn.xM - offsets.reduce((sum, { xM }) => sum + xM, 0) / cells;
    centre.yM = centreOn.yM - offsets.reduce((sum, { yM }) => sum + yM, 0) / cells;
  }
  const xM = Float64Array.from(offsets, (offset) => centre.xM + offset.xM);
  const yM = Float64Array.from(offsets, (offset) => centre.yM + offset.yM);

  const hexagonAt = (atXM: number, atYM: number): Axial =>
    nearestLatticePoint((atXM - centre.xM) / siteDistanceM, (atYM - centre.yM) / siteDistanceM);
  const cellAt = cellFinder(points, shift);
  const cornerM = siteDistanceM / Math.sqrt(3);
  const radiusM = Math.sqrt(Math.max(...points.map(squaredNorm))) * siteDistanceM + cornerM;
  const cellArea = (cell: number): Area =>
    boundedArea({ xM: xM[cell], yM: yM[cell] }, cornerM, (atXM, atYM) => {
      const { q, r } = hexagonAt(atXM, atYM);
      return q === points[cell].q && r === points[cell].r;
    });
  const torus = shift && new Torus(offsetOf(shift));

  return {
    cells,
    ids: points.map((_, cell) => String(cell)),
    mastOf: Int32Array.from(points.keys()),
    xM,
    yM,
    centre,
    siteDistanceM,
    reuseSet: (cell, reuse) => reuseSetOf(points[cell], reuse, shift),
    area: {
      torus,
      diameterM: torus ? torus.periodM / Math.sqrt(3) : 2 * radiusM,
      contains: (atXM, atYM) => torus !== null || cellAt(hexagonAt(atXM, atYM)) >= 0,
      sample: (random) => cellArea(random.below(cells)).sample(random),
    },
    cellArea,
    fold(point) {
      if (!torus) return;
      torus.reduce(point);
      const at = hexagonAt(point.xM, point.yM);
      const home = points[cellAt(at)];
      point.xM += (home.q - at.q + (home.r - at.r) / 2) * siteDistanceM;
      point.yM += (home.r - at.r) * SIN_60 * siteDistanceM;
    },
  };
}
