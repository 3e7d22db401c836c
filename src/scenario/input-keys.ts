import { z } from 'zod';

/** The keys under `movement`. */
export const movementKeys = {
  file: z.string().min(1).nullable().default(null).describe('Movement file; its movers become the users'),
};

/** The keys under `sites`. */
export const siteKeys = {
  file: z.string().min(1).nullable().default(null).describe('Site list; it replaces the hexagonal grid'),
};
