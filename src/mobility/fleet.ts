import type { Layout } from '../network/layout.js';
import type { Mover } from './path.js';

/** Where the movers of all seats are, folded into the layout. Between turns and wraps, a step is plain arithmetic. */
export class Fleet {
  /** By seat. */
  readonly xM: Float64Array;
  readonly yM: Float64Array;
  private readonly movers: Mover[] = [];
  /** Five numbers a seat: its line's start time, x and y, and velocity. */
  private readonly lines: Float64Array;
  private readonly holdsUntilS: Float64Array;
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
    this.lines = new Float64Array(5 * seats);
    this.holdsUntilS = new Float64Array(seats).fill(Infinity);
    this.due = new Int32Array(seats + 1);
  }

  seat(seat: number, mover: Mover): void {
    this.movers[seat] = mover;
    this.holdsUntilS[seat] = -Infinity;
  }

  unseat(seat: number): void {
    this.holdsUntilS[seat] = Infinity;
    this.lines.fill(0, 5 * seat + 3, 5 * seat + 5);
  }

  /** The seats from `first` up to but not including `end`. Time must not go back. */
  move(first: number, end: number, timeS: number): void {
    const { lines, xM, yM, holdsUntilS, due } = this;
    // A loop without calls or branches is several times quicker.
    let count = 0;
    for (let seat = first; seat < end; seat++) {
      due[count] = seat;
      count += +(timeS >= holdsUntilS[seat]);
    }
    for (let i = 0; i < count; i++) this.findLine(due[i], timeS);
    for (let seat = first, at = 5 * first; seat < end; seat++, at += 5) {
      const sinceS = timeS - lines[at];
      xM[seat] = lines[at + 1] + lines[at + 3] * sinceS;
      yM[seat] = lines[at + 2] + lines[at + 4] * sinceS;
    }
  }

  private findLine(seat: number, timeS: number): void {
    const { lines, point } = this;
    const mover = this.movers[seat];
    mover.locate(timeS, point);
    const { leg, speedMps } = mover;
    const { xM, yM } = point;
    const clearM = this.layout.fold(point);
    const started = timeS >= leg.startS;
    const at = 5 * seat;
    lines[at] = leg.startS;
    lines[at + 1] = leg.xM + (point.xM - xM);
    lines[at + 2] = leg.yM + (point.yM - yM);
    lines[at + 3] = started ? leg.eastMps : 0;
    lines[at + 4] = started ? leg.northMps : 0;
    this.holdsUntilS[seat] = started
      ? Math.min(leg.endS, speedMps > 0 ? timeS + clearM / speedMps : Infinity)
      : leg.startS;
    this.speedMps[seat] = speedMps;
  }
}
