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
