import type { SchemeDefinition, Site } from './scheme.js';
import { pairInOrder } from './solvers/pairing.js';

/** cost[n][m] = b[m]/α[n], the reciprocal of the SINR in eq. 10. */
export function inboundCost({ users, pilots }: Site): number[][] {
  return users.map(({ gain }) => pilots.map(({ contamination }) => contamination / (gain * gain)));
}

/** The greedy solver on `inboundCost`. That is a product, so its least entry pairs the strongest with the cleanest. */
export const greedyLap = {
  name: 'greedy-lap',
  description:
    'Each site repeatedly pairs the user and pilot with the highest asymptotic SINR (Ngala et al. 2023).',
  needs: 'measured',
  create: () => ({
    assign: (site) => pairInOrder(site, 'strongest'),
    costs: (site) => ({
      cost: inboundCost(site),
      meaning: '(contam. / gain)², or 1/SINR with endless antennas',
      ratios: true,
      greedy: true,
    }),
  }),
} as const satisfies SchemeDefinition;
