/**
 * The use-and-then-forget bounds of maximum ratio: exact/maximum-ratio.ts, with sums over beams for traces. With
 * P[u] = Σ a[u]², v the other users on u's pilot, and each downlink term taken at the site of its own user:
 *
 *     uplink     P[u]² / (Σ a[u]²·(1 + Σ_w x[w]) + Σ_v (Σ a[u]·a[v])²)
 *     downlink   ρ[u]·P[u] / (p[u] + Σ_w ρ[w]/P[w]·Σ a[w]²·x[u] + Σ_v ρ[v]/P[v]·(Σ a[v]·a[u])²)
 */
import type { Leakage } from '../downlink.js';
import type { Impairments } from '../../model.js';
import { contaminatorsIn } from '../../site-links.js';
import { addScaled, applied, dot, square, times } from '../matrices.js';
import type { BeamEstimates } from './estimates.js';

/** For each served group. */
export function maximumRatio({ links, estimated, heard }: BeamEstimates): Impairments[] {
  return links.served.map((group) => {
    const own = estimated[group.own];
    const power = dot(own, own); // P = Σ a[u]²
    return {
      noise: 1 / power,
      nonCoherent: dot(times(own, own), heard) / (power * power), // Σ a[u]²·Σ_v x[v] / P²
      contaminators: contaminatorsIn(links, group, (link) => dot(own, estimated[link]) / power), // Σ a[u]·a[v] / P
    };
  });
}

/** `downlinkPower` is ρ, by user. */
export function maximumRatioLeakage(estimates: BeamEstimates, downlinkPower: ArrayLike<number>): Leakage {
  const { links, received, estimated, heard } = estimates;
  const sent = new Float64Array(heard.length);
  const coherent = new Float64Array(received.length);
  for (const { first, end, own: ownLink } of links.served) {
    const own = estimated[ownLink];
    const scale = downlinkPower[links.user[ownLink]] / dot(own, own); // ρ[v]/P[v]
    addScaled(sent, times(own, own), scale); // Σ_v ρ[v]/P[v]·a[v]², by beam
    // ρ[v]/P[v]·(Σ a[v]·a[u])²
    for (let link = first; link < end; link++) coherent[link] = scale * square(dot(own, estimated[link]));
  }
  return { nonCoherent: applied(received, sent), coherent };
}
