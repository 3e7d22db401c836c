/**
 * Where the beam model is within 3% of the exact one in cell SE, and within 10% in the 5th percentile. A link's power must be
 * spread over several beams, and their number goes with M × spread. docs/correlation.md has the measurements.
 */
import type { Combiner } from './kernel.js';

/** Zero forcing fails first: when a cell's users crowd into a few beams the exact bound collapses, and the fast one does not. */
function leastAntennaDegrees(combiner: Combiner, spreadDeg: number, usersPerCell: number): number {
  if (combiner === 'zf') return 40 * Math.max(usersPerCell, 8);
  return combiner === 'm-mmse' && spreadDeg < 7 ? 200 : 160;
}

const SPARE_ANTENNAS = 4;
/** With an odd M, no beam points along the array's axis, where a link's power is most concentrated. */
const LEAST_ODD_ANTENNAS = 101;

/** Why the beam model would be wrong here, or null if it holds. `usersPerCell` is the most that a cell can serve. */
export function outsideRange(
  combiner: Combiner,
  antennas: number,
  spreadDeg: number,
  usersPerCell: number,
): string | null {
  const start = `with ${combiner}, the fast model of local scattering is only accurate if`;
  const least = leastAntennaDegrees(combiner, spreadDeg, usersPerCell);
  if (antennas * spreadDeg < least)
    return `${start} antennas × spread is at least ${least}°, but it is ${antennas} × ${spreadDeg}°`;
  if (combiner === 'zf' && antennas < usersPerCell + SPARE_ANTENNAS)
    return `${start} ${usersPerCell} users in a cell have at least ${usersPerCell + SPARE_ANTENNAS} antennas, not ${antennas}`;
  if (combiner === 'mr' && antennas % 2 === 1 && antennas < LEAST_ODD_ANTENNAS)
    return `${start} the number of antennas is even or above 100, but it is ${antennas}`;
  return null;
}
