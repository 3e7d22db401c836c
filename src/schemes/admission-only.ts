/** The schemes that never re-run: a user keeps the pilot that it got on entering its cell. */
import type { SchemeDefinition } from './scheme.js';

export const random = {
  name: 'random',
  description: 'Pilots are drawn at random.',
  needs: 'measured',
  create: () => ({ admission: 'random' }),
} as const satisfies SchemeDefinition;

/** What another scheme adds to this one is the worth of re-running. */
export const keep = {
  name: 'keep',
  description: 'Pilots are chosen only on admission.',
  needs: 'measured',
  create: () => ({}),
} as const satisfies SchemeDefinition;

/** Our reading of Björnson and Sanguinetti (2020), "Scalable cell-free massive MIMO systems". */
export const scalable = {
  name: 'scalable',
  description:
    'A user who gets a new master site takes the free pilot on which that site receives the least power, in our reading of Björnson and Sanguinetti (2020).',
  needs: 'measured',
  create: () => ({
    admit: ({ totals }, _user, free) =>
      free.reduce((best, pilot) => (totals[pilot] < totals[best] ? pilot : best)),
    alwaysAdmits: true,
  }),
} as const satisfies SchemeDefinition;
