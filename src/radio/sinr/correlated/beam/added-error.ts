/** What one more user on a pilot does to the normalised mean squared error of an estimate: NMSE = 1 − Σ a²/Σ x. */
import { pilotPower } from '../../estimate.js';
import { addScaled } from '../matrices.js';
import type { PilotGroup } from '../../site-links.js';
import { beamPowers, type BeamTable } from './table.js';

/** The links of one site: those in its groups, of which there is at least one, and after them the newcomers. */
export interface Newcomers {
  /** τp */
  readonly pilots: number;
  readonly groups: readonly PilotGroup[];
  /** g, by link. */
  readonly received: ArrayLike<number>;
  readonly angleRad: ArrayLike<number>;
}

/**
 * By group × newcomers + newcomer, if that one alone joined the group: how much the NMSE of the group's served user would
 * rise, or where it has none, the newcomer's own NMSE.
 */
export function addedErrors(
  table: BeamTable,
  { pilots, groups, received, angleRad }: Newcomers,
): Float64Array {
  const powers = Array.from(received, (g, link) => beamPowers(table, angleRad[link], g));
  const newcomers = powers.slice(groups[groups.length - 1].end);
  const errors = groups.flatMap(({ first, end, own, distant }) => {
    const served = own >= 0;
    const before = new Float64Array(table.antennas).fill(pilotPower(pilots, distant));
    for (let link = first; link < end; link++) addScaled(before, powers[link], 1);
    return newcomers.map((added) => {
      const wanted = served ? powers[own] : added;
      // NMSE = 1 − Σ x²/(1/τp + Σ_v x[v]) / Σ x
      const errorWith = (total: (m: number) => number): number =>
        1 - wanted.reduce((sum, x, m) => sum + (x * x) / total(m), 0) / wanted.reduce((sum, x) => sum + x, 0);
      return errorWith((m) => before[m] + added[m]) - (served ? errorWith((m) => before[m]) : 0);
    });
  });
  return Float64Array.from(errors);
}
