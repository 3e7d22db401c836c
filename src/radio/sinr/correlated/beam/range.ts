/**
 * Where the beam model is within 3% of the exact one in cell SE, and within 10% in the 5th percentile. A link's power must be
 * spread over several beams, and their number goes with M × spread. These errors, in percent of cell SE and of that
 * percentile, are from test/fixtures/reference/beam_error.py with 12 pilots. The ones in brackets are refused.
 *
 *     M    spread   uplink MR     downlink MR   ZF              M-MMSE
 *     100  10°      +0.4, +1      +0.3, +3      +0.1, 0         +0.4, +1
 *     100  5°       +0.2, +7      +0.1, +8      0.0, −2         +0.4, 0
 *     100  2°       +0.5, +7      +0.4, +7      (+0.1, +44)     +0.2, +5
 *     32   15°      +0.8, +3      +0.9, +4      0.0, −3         +0.7, 0
 *     32   10°      +0.7, +1      +0.8, +4      (+0.2, +20)     +0.7, +5
 *     32   5°       +1.0, +2      +1.2, +2      (+0.9, +859)    (+0.4, +11)
 *     25   40°      (+3.5, +5)    (+4.5, +5)    −0.1, −1        +0.2, +1
 *     16   30°      +1.3, +4      +1.5, +3      +1.2, +4        +0.7, +6
 *     16   10°      +1.1, +3      +1.3, +7      (+6.0, +2394)   +0.5, +5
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
