/** Without wrap-around, a cell at the edge of the network has fewer neighbours, and so less interference. */
import type { RunHeader } from '../core/records.js';

const DIRECTIONS = 24;

/** For each cell, whether its site lies inside the convex outline of all sites by more than half the mean spacing. */
export function interiorCells({ sites: { xM, yM }, wrapAround }: RunHeader): boolean[] {
  if (wrapAround) return xM.map(() => true);
  const sides = Array.from({ length: DIRECTIONS }, (_, side) => {
    const angleRad = (2 * Math.PI * side) / DIRECTIONS;
    const reachesM = xM.map((x, cell) => x * Math.cos(angleRad) + yM[cell] * Math.sin(angleRad));
    return {
      reachesM,
      outlineM: Math.max(...reachesM),
      widthM: Math.max(...reachesM) - Math.min(...reachesM),
    };
  });
  const widthsM = sides.map((side) => side.widthM);
  // The sectors of a mast stand in one place.
  const masts = new Set(xM.map((x, cell) => `${x} ${yM[cell]}`)).size;
  const spacingM = Math.sqrt((Math.min(...widthsM) * Math.max(...widthsM)) / masts);
  return xM.map((_, cell) =>
    sides.every(({ reachesM, outlineM }) => outlineM - reachesM[cell] > spacingM / 2),
  );
}
