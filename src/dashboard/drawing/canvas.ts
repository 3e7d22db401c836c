import { printable } from '../../core/text.js';
import { fitted, glyphWidth, shortened, textOf, widthOf, type Line } from './text.js';
import { asciiFor, makeTheme, type Theme, type Tone } from './theme.js';

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Fills the second column of a wide glyph. */
const COVERED = '';

/** A grid of character cells. Whatever falls outside it is left out. */
export class Canvas {
  private constructor(
    readonly width: number,
    readonly height: number,
    readonly theme: Theme,
    private readonly glyphs: string[],
    private readonly tones: Tone[],
    private readonly origin: number,
    private readonly stride: number,
  ) {}

  static blank(width: number, height: number, theme: Theme): Canvas {
    const glyphs = Array<string>(width * height).fill(' ');
    return new Canvas(width, height, theme, glyphs, Array<Tone>(glyphs.length).fill('plain'), 0, width);
  }

  /** A part of this canvas, with coordinates of its own. By default it reaches to the far edges. */
  part(x: number, y: number, width = Infinity, height = Infinity): Canvas {
    const { theme, glyphs, tones, stride } = this;
    const within = (size: number, room: number): number => Math.max(0, Math.min(size, room));
    const [left, top] = [Math.max(0, x), Math.max(0, y)];
    const origin = this.origin + top * stride + left;
    return new Canvas(
      within(width, this.width - left),
      within(height, this.height - top),
      theme,
      glyphs,
      tones,
      origin,
      stride,
    );
  }

  /** Sets one cell to a glyph that is one column wide. */
  put(x: number, y: number, glyph: string, tone: Tone = 'plain'): void {
    if (!(x >= 0 && x < this.width && y >= 0 && y < this.height)) return;
    const { glyphs } = this;
    const at = this.origin + y * this.stride + x;
    // Half of a wide glyph cannot be shown.
    if (glyphs[at] === COVERED && glyph !== COVERED) glyphs[at - 1] = ' ';
    if (glyphs[at + 1] === COVERED) glyphs[at + 1] = ' ';
    glyphs[at] = glyph;
    this.tones[at] = tone;
  }

  /** Returns the column after the text. A line that is too long ends in an ellipsis. */
  write(x: number, y: number, line: Line, baseTone: Tone = 'plain'): number {
    let column = x;
    for (const span of line) {
      const tone = typeof span === 'string' ? baseTone : span[1];
      for (const glyph of shortened(printable(textOf(span)), this.width - column)) {
        const width = glyphWidth(glyph);
        if (width > 0 && column >= 0) this.put(column, y, glyph, tone);
        if (width > 1 && column >= 0) this.put(column + 1, y, COVERED, tone);
        column += width;
      }
    }
    return column;
  }

  /** Writes so that the line ends just before column `end`. */
  writeRight(end: number, y: number, line: Line, baseTone?: Tone): void {
    this.write(Math.max(0, end - widthOf(line)), y, line, baseTone);
  }

  /** A remark in the middle, where there is nothing else to show. */
  remark(text: string): void {
    this.write(Math.max(0, (this.width - widthOf([text])) >> 1), (this.height - 1) >> 1, [text], 'muted');
  }

  /** Draws a border with a title and such details as fit, and returns the inside. */
  box(title: string, details: readonly string[] = [], footer: Line = []): Canvas {
    const [right, bottom] = [this.width - 1, this.height - 1];
    for (let x = 1; x < right; x++) for (const y of [0, bottom]) this.put(x, y, '─', 'line');
    for (let y = 0; y <= bottom; y++) {
      this.put(0, y, y === 0 ? '╭' : y === bottom ? '╰' : '│', 'line');
      this.put(right, y, y === 0 ? '╮' : y === bottom ? '╯' : '│', 'line');
    }
    const edge = this.part(1, 0, this.width - 2);
    const parts = [[[title, 'strong']] as Line, ...details.map((detail) => [detail])];
    edge.write(0, 0, [' ', ...fitted(parts, edge.width - 2, ' · '), ' '], 'muted');
    const footerWidth = widthOf(footer);
    if (footerWidth > 0 && footerWidth + 2 <= edge.width)
      edge.writeRight(edge.width, bottom, [' ', ...footer, ' '], 'muted');
    return this.part(1, 1, this.width - 2, this.height - 2);
  }

  /** One row, with the escape codes of its tones. */
  row(y: number): string {
    const { glyphs, tones, theme } = this;
    const start = this.origin + y * this.stride;
    let text = '';
    let tone: Tone = 'plain';
    for (let at = start; at < start + this.width; at++) {
      if (tones[at] !== tone) {
        text += theme.codes[tone][1] + theme.codes[tones[at]][0];
        tone = tones[at];
      }
      if (!theme.ascii) text += glyphs[at];
      else text += glyphs[at] === COVERED ? '?' : asciiFor(glyphs[at]);
    }
    return text + theme.codes[tone][1];
  }
}

/** What `draw` puts on a canvas of this size, as lines without colours, for a command to print. */
export function drawnLines(width: number, height: number, draw: (canvas: Canvas) => void): string[] {
  const canvas = Canvas.blank(width, height, makeTheme(0, false));
  draw(canvas);
  return Array.from({ length: height }, (_, y) => canvas.row(y).trimEnd());
}
