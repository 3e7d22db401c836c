/**
 * A deterministic equivalent of the use-and-then-forget uplink bound, with zero forcing of the cell's own users k and j.
 * The first line is iterated. o[k,v] = Σ a[k]·a[v]·T for a user v on the pilot of k, and Z is noise and estimation error.
 *
 *     w[k] = 1/e[k]      T = 1/(1 + Σ_k w[k]·a[k]²)      e[k] = Σ a[k]²·T
 *     W = Z + Σ_v (a[v] − Σ_k w[k]·o[k,v]·a[k])²         J[k,j] = w[j]²·Σ a[k]²·a[j]²·T²
 */
import type { Impairments } from '../../model.js';
import { contaminatorsIn } from '../../site-links.js';
import { addScaled, addScaledMatrix, applied, dot, gram, inverseOf } from '../matrices.js';
import { scaledIdentity, times } from '../matrices.js';
import type { BeamEstimates } from './estimates.js';

/**
 * Twelve, or in a crowded cell as many as bring a flat spectrum within 1e-6 of its closed form: each leaves K/M of the
 * error. Going on to a fixed point would be worse, since users in too few beams have none.
 */
export function zeroForcingIterations(users: number, antennas: number): number {
  return Math.max(12, Math.ceil(Math.log(1e-6) / Math.log(users / antennas)));
}

/** For each served group. The site must have more antennas than users. */
export function zeroForcing({ links, estimated, errors }: BeamEstimates): Impairments[] {
  const groups = links.served;
  if (groups.length === 0) return [];
  const powers = groups.map(({ own }) => times(estimated[own], estimated[own]));
  const ones = errors.map(() => 1);
  // T is the share of each beam that nulling leaves, and e = Σ a²·T the share of each estimate.
  let left = ones;
  let kept = applied(powers, left);
  let weights = kept;
  for (let i = zeroForcingIterations(groups.length, ones.length); i > 0; i--) {
    weights = kept.map((e) => 1 / e); // w[k] = 1/e[k]
    const crowding = ones.slice();
    powers.forEach((power, k) => addScaled(crowding, power, weights[k]));
    left = crowding.map((value) => 1 / value); // T = 1/(1 + Σ_k w[k]·a[k]²)
    kept = applied(powers, left); // e[k] = Σ a[k]²·T
  }

  // W − 1. Nulling a user also removes the part of each sharer's estimate that lies along the user's own.
  const interference = errors.slice();
  const overlaps = new Float64Array(estimated.length);
  for (const group of links.groups) {
    const k = groups.indexOf(group);
    const own = estimated[group.end - 1];
    const filter = times(own, left);
    for (let link = group.first; link < group.end; link++) {
      const residue = estimated[link].slice();
      if (k >= 0) {
        overlaps[link] = dot(filter, estimated[link]); // o[k,v] = Σ a[k]·a[v]·T
        addScaled(residue, own, -weights[k] * overlaps[link]); // a[v] − w[k]·o[k,v]·a[k]
      }
      addScaled(interference, times(residue, residue), 1);
    }
  }

  // (I − J)·n = Σ a²·T²·W, with row k scaled by its weight, which makes the matrix symmetric.
  const shares = powers.map((power, k) => times(power, left).map((value) => value * weights[k]));
  const coupling = scaledIdentity(groups.length, 1);
  addScaledMatrix(coupling, gram(shares), -1);
  const inverse = inverseOf(coupling);
  const [noise, nonCoherent] = [ones, interference].map((power) =>
    applied(inverse, applied(shares, times(left, power))).map((n, k) => n / (weights[k] * kept[k] * kept[k])),
  );
  // 1/SINR[k] = (n[k] + Σ_v o[k,v]²) / e[k]²
  return groups.map((group, k) => ({
    noise: noise[k],
    nonCoherent: nonCoherent[k],
    contaminators: contaminatorsIn(links, group, (link) => overlaps[link] / kept[k]),
  }));
}
