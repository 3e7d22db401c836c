/** The fonts ship with the package, so a figure has the same bytes on every system. */
import { createRequire } from 'node:module';
import type { ResvgRenderOptions } from '@resvg/resvg-js';
import { openSync, type Font } from 'fontkit';
import { sum } from 'simple-statistics';
import type { Style } from './style.js';

function fontPath({ fontFiles }: Style, bold = false): string {
  return createRequire(import.meta.url).resolve(bold ? fontFiles.bold : fontFiles.regular);
}

export function resvgFonts(style: Style): ResvgRenderOptions['font'] {
  const [family] = style.font.split(',');
  return {
    loadSystemFonts: false,
    fontFiles: [fontPath(style), fontPath(style, true)],
    defaultFontFamily: family,
    sansSerifFamily: family,
  };
}

const opened = new Map<string, Font>();

/** Parsing a font takes longer than drawing a figure, so each is opened once. */
export function fontOf(style: Style, bold = false): Font {
  const key = `${style.font} ${bold}`;
  if (!opened.has(key)) opened.set(key, openSync(fontPath(style, bold)) as Font);
  return opened.get(key)!;
}

export function textWidth(text: string, style: Style, fontSize = style.fontSize, bold = false): number {
  const font = fontOf(style, bold);
  const advances = font.glyphsForString(text).map(({ advanceWidth }) => advanceWidth);
  return Math.ceil((sum(advances) * fontSize) / font.unitsPerEm);
}

export function canDraw(text: string, style: Style): boolean {
  return fontOf(style)
    .glyphsForString(text)
    .every(({ id }) => id !== 0);
}

/** Lines that are no wider than `width`. A word is broken only if it is too wide for a line of its own. */
export function wrapped(text: string, style: Style, width: number): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), style) <= width;
  const pieces = text.split(/(?<= )/).flatMap((word) => (fits(word) ? word : Array.from(word)));
  const lines = [''];
  for (const piece of pieces) {
    if (fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trimEnd());
}
