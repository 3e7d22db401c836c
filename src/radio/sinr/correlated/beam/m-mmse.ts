/**
 * A deterministic equivalent of the instantaneous uplink bound with multicell MMSE combining: it stands for
 * 2^E[log2(1 + SINR)] − 1. The estimates on one pilot come from one received vector, so they enter as a group.
 */
import type { Impairments } from '../../model.js';
import { contaminatorsIn } from '../../site-links.js';
import { addScaled, applied, dot, inverseOf, times, zeros, type Matrix } from '../matrices.js';
import type { PilotGroup } from '../../site-links.js';
import type { BeamEstimates } from './estimates.js';

export const SWEEPS = 4;
/**
 * A group counts this much of its own load against itself. None would aim at the mean SINR and all of it at the harmonic
 * mean, while SE needs the mean logarithm, which lies between them.
 */
export const OWN_LOAD_SHARE = 0.5;

/** E·A, where A has the group's estimates as rows and E = (I + A·T·Aᵀ)⁻¹. */
function suppressed(estimates: Matrix, inverseInterference: Float64Array): Matrix {
  const coupling = estimates.map((row) => applied(estimates, times(row, inverseInterference)));
  coupling.forEach((row, i) => row[i]++); // I + A·T·Aᵀ
  return inverseOf(coupling).map((weights) => {
    const row = new Float64Array(inverseInterference.length);
    weights.forEach((weight, j) => addScaled(row, estimates[j], weight));
    return row;
  });
}

/** The combiner weighs the beams by T times the served user's row of E·A. */
function impairmentsOf(
  { links, estimated }: BeamEstimates,
  group: PilotGroup,
  row: Float64Array,
  inverseInterference: Float64Array,
): Impairments {
  const combiner = times(row, inverseInterference);
  const signal = dot(combiner, estimated[group.own]);
  const noise = dot(combiner, combiner) / (signal * signal);
  return {
    noise,
    nonCoherent: dot(combiner, row) / (signal * signal) - noise,
    contaminators: contaminatorsIn(links, group, (link) => dot(combiner, estimated[link]) / signal),
  };
}

/** For each served group. */
export function multicellMmse(estimates: BeamEstimates): Impairments[] {
  const { links, estimated, errors } = estimates;
  // A group's load is the interference that it leaves in each beam, once the combiner has suppressed what it can.
  const loads = zeros(links.groups.length, errors.length);
  const total = errors.map((error) => 1 + error); // Z + Σ_s load[s]
  const found: Impairments[] = [];
  for (let sweep = 1; sweep <= SWEEPS; sweep++) {
    links.groups.forEach((group, t) => {
      const load = loads[t];
      // T = 1/(Z + Σ_s load[s] − load[t]/2)
      const inverseInterference = total.map((sum, m) => 1 / (sum - (1 - OWN_LOAD_SHARE) * load[m]));
      const rows = suppressed(estimated.slice(group.first, group.end), inverseInterference);
      addScaled(total, load, -1);
      load.fill(0);
      // load[t] = diag(Aᵀ·E·A)
      rows.forEach((row, i) => addScaled(load, times(row, estimated[group.first + i]), 1));
      addScaled(total, load, 1);
      if (sweep === SWEEPS && group.own >= 0)
        found.push(impairmentsOf(estimates, group, rows[rows.length - 1], inverseInterference));
    });
  }
  return found;
}
