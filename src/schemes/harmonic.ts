import { mutualCost, mutualCostMatrix } from './greedy-lap-mutual.js';
import { heldPilots, type SchemeDefinition, type Site } from './scheme.js';
import { solveExact } from './solvers/exact.js';

/** A move that saves less than this share of the least cost is a tie, and the user stays. */
const TIE_SHARE = 1e-12;

function assign(site: Site): number[] {
  const cost = mutualCost(site);
  const held = heldPilots(site);
  const best = solveExact(cost);
  if (best.every((pilot, user) => pilot === held[user])) return held;
  // Costs span many orders of magnitude, so only the optimum gives the scale of a tie.
  const least = best.reduce((sum, pilot, user) => sum + cost[user][pilot], 0);
  const scale =
    least || cost.flat().reduce((small, value) => (value > 0 && value < small ? value : small), 1);
  held.forEach((pilot, user) => (cost[user][pilot] -= TIE_SHARE * scale));
  return solveExact(cost);
}

/** Minimises the network's Σ 1/SINR as M → ∞ over one cell's pilots. No re-run raises that sum, so the cells settle. */
export const harmonic = {
  name: 'harmonic',
  description: 'Each site takes the assignment that minimises the network’s sum of asymptotic 1/SINR.',
  needs: 'shared',
  create: () => ({ assign, costs: (site) => mutualCostMatrix(site, false) }),
} as const satisfies SchemeDefinition;
