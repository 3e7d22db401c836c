import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';
import { fixed, printable } from '../../core/text.js';
import type { Tone } from './theme.js';

export type Span = string | readonly [text: string, tone: Tone];
/** One line, in runs of one tone each. */
export type Line = readonly Span[];

const widths = new Map<string, number>();

/** The columns that one code point takes. */
export function glyphWidth(glyph: string): number {
  if (glyph < '\u0300') return 1;
  let width = widths.get(glyph);
  if (width === undefined) widths.set(glyph, (width = stringWidth(glyph)));
  return width;
}

export function textOf(span: Span): string {
  return typeof span === 'string' ? span : span[0];
}

export function widthOf(line: Line): number {
  let width = 0;
  for (const span of line) for (const glyph of textOf(span)) width += glyphWidth(glyph);
  return width;
}

/** The text, cut with an ellipsis if it is wider than this. */
export function shortened(text: string, width: number): string {
  if (widthOf([text]) <= width) return text;
  let [kept, used] = ['', 1];
  for (const glyph of text) {
    used += glyphWidth(glyph);
    if (used > width) break;
    kept += glyph;
  }
  return width > 0 ? `${kept}…` : '';
}

// Terminals disagree on the width of these characters, or join them to a neighbour.
const UNSTEADY = /[\p{C}\p{Emoji_Presentation}\p{Emoji_Modifier}\p{Regional_Indicator}\u1100-\u11ff]/gu;

/** A user's text, safe to show and of a width that terminals agree on. */
export function safe(text: string): string {
  return printable(text).normalize('NFC').replace(/\p{M}/gu, '').replace(UNSTEADY, '?');
}

/** A user's name for something. A long one loses its middle, since ids tend to differ at the end. */
export function label(text: string, width = 24): string {
  const name = safe(text.length > 200 ? text.slice(0, 100) + text.slice(-100) : text);
  if (widthOf([name]) <= width) return name;
  const tail = Array.from(name);
  tail.splice(0, Math.max(0, tail.length - width));
  while (tail.length > 0 && widthOf(tail) > width / 2) tail.shift();
  return shortened(name, width - widthOf(tail)) + tail.join('');
}

/** Breaks at spaces, or within a word that is wider than a line. */
export function wrapped(text: string, width: number): string[] {
  return wrapAnsi(text, Math.max(1, width), { hard: true }).split('\n');
}

/** As many of the parts as fit, in order, with `gap` between them. */
export function fitted(parts: readonly Line[], width: number, gap: Span = '  '): Line {
  let line: Line = parts[0] ?? [];
  for (const part of parts.slice(1)) {
    const longer = [...line, gap, ...part];
    if (widthOf(longer) > width) break;
    line = longer;
  }
  return line;
}

export function signed(value: number | null, digits: number): string {
  return fixed(value, digits).replace(/^(?=[\d.]*[1-9])/, '+');
}

/** A number without trailing zeros or rounding errors in its last digits. */
export function plainNumber(value: number): string {
  return String(Number(value.toPrecision(10)));
}
