import { fixed } from '../../core/text.js';
import type { Span } from '../drawing/text.js';
import type { Colour } from '../drawing/theme.js';

interface Level {
  readonly belowDb: number;
  readonly tone: Colour;
  /** The glyphs for a user and for a whole cell. The levels can be told apart without colours. */
  readonly dot: string;
  readonly shade: string;
}

export const SINR_LEVELS: readonly Level[] = [
  { belowDb: 0, tone: 'poor', dot: '▾', shade: '▓' },
  { belowDb: 10, tone: 'fair', dot: '∘', shade: '▒' },
  { belowDb: Infinity, tone: 'good', dot: '•', shade: '░' },
];

export function levelOf(sinrDb: number): Level {
  return SINR_LEVELS.find(({ belowDb }) => sinrDb < belowDb) ?? SINR_LEVELS[0];
}

export function sinrSpan(sinrDb: number): Span {
  return [fixed(sinrDb, 1), Number.isNaN(sinrDb) ? 'muted' : levelOf(sinrDb).tone];
}
