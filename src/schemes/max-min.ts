/** Two ways to the assignment that maximises a cell's least α/b, which is eq. 10 of the paper. */
import { inboundCost } from './greedy-lap.js';
import { heldPilots, type SchemeDefinition, type Site } from './scheme.js';
import { pairInOrder, usersInOrder } from './solvers/pairing.js';

export const spa = {
  name: 'spa',
  description: 'Each site gives its weakest user the least contaminated pilot, and so on (Zhu et al. 2015).',
  needs: 'measured',
  create: () => ({ assign: (site) => pairInOrder(site, 'weakest') }),
} as const satisfies SchemeDefinition;

/** Tries all permutations, but leaves a branch as soon as it cannot beat the best so far. */
function searchAll(site: Site): number[] {
  const cost = inboundCost(site);
  const order = usersInOrder(site, 'weakest');
  let best = heldPilots(site);
  let bestWorst = Math.max(...best.map((pilot, user) => cost[user][pilot]));
  const trial = [...best];
  const extend = (turn: number, taken: number, worst: number): void => {
    if (turn === order.length) {
      [best, bestWorst] = [[...trial], worst];
      return;
    }
    const user = order[turn];
    for (let pilot = 0; pilot < site.pilots.length && worst < bestWorst; pilot++) {
      if (taken & (1 << pilot) || cost[user][pilot] >= bestWorst) continue;
      trial[user] = pilot;
      extend(turn + 1, taken | (1 << pilot), Math.max(worst, cost[user][pilot]));
    }
  };
  extend(0, 0, 0);
  return best;
}

export const exhaustive = {
  name: 'exhaustive',
  description: 'Each site searches all assignments for the one that maximises its least asymptotic SINR.',
  needs: 'measured',
  mostPilots: 10,
  create: () => ({ assign: searchAll }),
} as const satisfies SchemeDefinition;
