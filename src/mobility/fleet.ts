import type { Layout } from '../network/layout.js';
import type { Mover } from './path.js';

/** A seat's line is six numbers: until when it holds; a time, with the x and y then; and the velocity. */
const LINE = 6;

/** Where the movers of all seats are, folded into the layout. Between turns and wraps, a step is plain arithmetic. */
export class Fleet {
  /** By seat. */
  readonly xM: Float64Array;
  readonly yM: Float64Array;
  private readonly movers: Mover[] = [];
  private readonly lines: Float64Array;
  private readonly due: Int32Array;
  private readonly point = { xM: NaN, yM: NaN };

  /** It keeps `speedMps`, which has an entry for each seat, up to date. */
  constructor(
    private readonly speedMps: Float64Array,
    private readonly layout: Layout,
  ) {
    const seats = speedMps.length;
    this.xM = new Float64Array(seats);
    this.yM = new Float64Array(seats);
    this.lines = new Float64Array(LINE * seats);
    for (let seat = 0; seat < seats; seat++) this.unseat(seat);
    this.due = new Int32Array(seats + 1);
  }

  seat(seat: number, mover: Mover): void {
    this.movers[seat] = mover;
    this.lines[LINE * seat] = -Infinity;
  }

  unseat(seat: number): void {
    this.lines[LINE * seat] = Infinity;
    this.lines[LINE * seat + 4] = this.lines[LINE * seat + 5] = 0;
  }

  /** The seats from `first` up to but not including `end`. Time must not go back. */
  move(first: number, end: number, timeS: number): void {
    const { lines, xM, yM, due } = this;
    // A loop without calls or branches is several times quicker.
    let count = 0;
    for (let seat = first, at = LINE * first; seat < end; seat++, at += LINE) {
      const sinceS = timeS - lines[at + 1];
      xM[seat] = lines[at + 2] + lines[at + 4] * sinceS;
      yM[seat] = lines[at + 3] + lines[at + 5] * sinceS;
      due[count] = seat;
      count += +(timeS >= lines[at]);
    }
    for (let i = 0; i < count; i++) this.findLine(due[i], timeS);
  }

  private findLine(seat: number, timeS: number): void {
    const { lines, point } = this;
    const mover = this.movers[seat];
    mover.locate(timeS, point);
    const { leg, speedMps } = mover;
    const clearM = this.layout.fold(point);
    const started = timeS >= leg.startS;
    const at = LINE * seat;
    lines[at] = !started
      ? leg.startS
      : speedMps > 0
        ? Math.min(leg.endS, timeS + clearM / speedMps)
        : leg.endS;
    lines[at + 1] = timeS;
    lines[at + 2] = this.xM[seat] = point.xM;
    lines[at + 3] = this.yM[seat] = point.yM;
    lines[at + 4] = started ? leg.eastMps : 0;
    lines[at + 5] = started ? leg.northMps : 0;
    this.speedMps[seat] = speedMps;
  }
}
