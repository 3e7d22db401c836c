import type { CostMatrix } from '../core/explanation.js';
import { inboundCost } from './greedy-lap.js';
import type { SchemeDefinition, Site } from './scheme.js';
import { greedyWithTies } from './solvers/greedy.js';

/** To GreedyLAP's cost, adds the harm that each user would do to the other cells' users on each pilot. */
export function mutualCost(site: Site): number[][] {
  const cost = inboundCost(site);
  for (const { hears, users } of site.neighbours()) {
    for (const { pilot, gain } of users) {
      for (let user = 0; user < hears.length; user++)
        cost[user][pilot] += (hears[user] / gain) * (hears[user] / gain);
    }
  }
  return cost;
}

export function mutualCostMatrix(site: Site, greedy: boolean): CostMatrix {
  const meaning = 'the contamination that the user suffers, plus what it causes';
  return { cost: mutualCost(site), meaning, ratios: true, greedy };
}

export const greedyLapMutual = {
  name: 'greedy-lap-mutual',
  description:
    'Each site repeatedly pairs the user and pilot with the least contamination suffered and caused.',
  needs: 'shared',
  create: () => ({
    assign: (site) => greedyWithTies(mutualCost(site), site.users),
    costs: (site) => mutualCostMatrix(site, true),
  }),
} as const satisfies SchemeDefinition;
