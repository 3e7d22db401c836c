export const SCHEME_NAMES = [
  'greedy-lap',
  'greedy-lap-mutual',
  'spa',
  'random',
  'exhaustive',
  'steady',
] as const;

export type SchemeName = (typeof SCHEME_NAMES)[number];
