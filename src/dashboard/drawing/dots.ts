import type { Canvas } from './canvas.js';
import type { Tone } from './theme.js';

/** The bit of each dot in a braille pattern, by row and column. */
const BITS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];
const [UPPER, LOWER] = [0x1b, 0xe4];

function asciiStroke(bits: number): string {
  if ((bits & 0x09) !== 0 && (bits & 0xc0) !== 0) return '|';
  if ((bits & UPPER) === 0) return (bits & 0x24) === 0 ? '_' : '.';
  return (bits & LOWER) === 0 ? "'" : '-';
}

/** Finer drawing: two by four dots to a character cell, which makes them about square. */
export class Dots {
  readonly width: number;
  readonly height: number;
  private readonly bits: Uint8Array;

  constructor(private readonly canvas: Canvas) {
    this.width = 2 * canvas.width;
    this.height = 4 * canvas.height;
    this.bits = new Uint8Array(canvas.width * canvas.height);
  }

  /** A character cell takes the tone of its last dot. */
  set(x: number, y: number, tone: Tone): void {
    if (!(x >= 0 && x < this.width && y >= 0 && y < this.height)) return;
    const { canvas } = this;
    const bits = (this.bits[(y >> 2) * canvas.width + (x >> 1)] |= BITS[y & 3][x & 1]);
    canvas.put(
      x >> 1,
      y >> 2,
      canvas.theme.ascii ? asciiStroke(bits) : String.fromCharCode(0x2800 + bits),
      tone,
    );
  }

  line(fromX: number, fromY: number, toX: number, toY: number, tone: Tone): void {
    const steps = Math.max(1, Math.abs(toX - fromX), Math.abs(toY - fromY));
    for (let step = 0; step <= steps; step++) {
      const share = step / steps;
      this.set(Math.round(fromX + share * (toX - fromX)), Math.round(fromY + share * (toY - fromY)), tone);
    }
  }
}
