import type { RunHeader } from '../core/records.js';
import { secondsOfTick } from '../core/ticks.js';

/** After a longer stall, such as a suspended laptop, the run does not try to make up the time. */
const LONGEST_GAP_MS = 1000;
const SAMPLE_MS = 1000;

/** Turns wall time into ticks, and notices when the machine cannot keep up. */
export class Pace {
  /** The speed over the last second, if it fell short of the one asked for. */
  reachedSpeed: number | null = null;
  private readonly tickMs: number;
  private owedTicks = 0;
  private sample = { wallMs: 0, asked: 0, moved: 0 };

  constructor(header: RunHeader) {
    this.tickMs = 1000 * secondsOfTick(header, 1);
  }

  /** How many ticks are due. Those that are not played in this turn are dropped, so that a slow run builds up no backlog. */
  due(elapsedMs: number, speed: number): number {
    this.owedTicks += speed === Infinity ? 0 : (Math.min(elapsedMs, LONGEST_GAP_MS) * speed) / this.tickMs;
    const whole = Math.floor(this.owedTicks + 1e-9);
    this.owedTicks -= whole;
    return speed === Infinity ? Infinity : whole;
  }

  played(elapsedMs: number, asked: number, moved: number): void {
    const { sample } = this;
    sample.wallMs += elapsedMs;
    sample.asked += asked;
    sample.moved += moved;
    if (sample.wallMs < SAMPLE_MS) return;
    this.reachedSpeed =
      sample.moved < 0.85 * sample.asked ? (sample.moved * this.tickMs) / sample.wallMs : null;
    this.sample = { wallMs: 0, asked: 0, moved: 0 };
  }

  reset(): void {
    this.reachedSpeed = null;
    this.sample = { wallMs: 0, asked: 0, moved: 0 };
  }
}
