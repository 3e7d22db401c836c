import { mean, sum } from 'simple-statistics';
import { InputError, RunError } from '../core/errors.js';
import { halfLifeOf, interpolated } from '../core/half-life.js';
import type { ControlEvent, Frame, RunSource } from '../core/records.js';
import { FROZEN_KEY } from '../core/settings.js';
import { blockOfTick } from '../core/ticks.js';
import { secondsOf } from '../core/units.js';
import type { TickSource } from './tick-source.js';

/** A curve ends after so many frames. */
const MOST_POINTS = 3000;

export interface DecayPoint {
  readonly timeS: number;
  /** The mean distance that the users have travelled since the freeze. */
  readonly travelledM: number;
  /** Cell SE of the frozen run and of its twin, and the first less the second. */
  readonly heldSe: number;
  readonly twinSe: number;
  readonly advantageSe: number;
  readonly speedMps: number;
}

/** The curve of one freeze. `holdup` averages many such curves. */
export interface DecayCurve {
  /** From the freeze up to the position, or to the end of the freeze. */
  readonly points: readonly DecayPoint[];
  /** The share of the way that the twin has been simulated. It is below 1 while the twin catches up. */
  readonly progress: number;
  /** Why the twin cannot be simulated, if it cannot. */
  readonly failure?: string;
}

/** Where the advantage first fell to half of its first value, between two frames. Null if it has not, or had none. */
export function halvingOf(points: readonly DecayPoint[]): { travelledM: number; afterS: number } | null {
  const column = (name: keyof DecayPoint): number[] => points.map((point) => point[name]);
  const at = halfLifeOf(column('advantageSe'));
  if (at === null) return null;
  return {
    travelledM: interpolated(column('travelledM'), at),
    afterS: interpolated(column('timeS'), at) - points[0].timeS,
  };
}

/** Follows a frozen run against its twin, which has the same users and admission rule, but never re-runs. */
export class Decay {
  private twin: RunSource | undefined;
  /** The twin's cell SE in each tick. */
  private readonly twinSe: number[] = [];
  private freeze: ControlEvent | undefined;
  private points: DecayPoint[] = [];
  private shown: DecayCurve | undefined;
  private failed: DecayCurve | undefined;

  constructor(
    private readonly source: TickSource,
    private readonly startTwin: () => Promise<RunSource>,
  ) {}

  /**
   * The curve of the last freeze at or before a tick, or null if there is none. Ask again while its progress is below
   * 1.
   */
  async curveAt(index: number, deadlineMs: number): Promise<DecayCurve | null> {
    const { header, controls } = this.source;
    const block = blockOfTick(header, index);
    const freeze = controls.findLast((event) => event.block <= block && event.set?.[FROZEN_KEY] === true);
    if (!freeze) return null;
    try {
      return this.failed ?? (await this.curveAfter(freeze, index, deadlineMs));
    } catch (error) {
      if (!(error instanceof RunError || error instanceof InputError)) throw error;
      return (this.failed = { points: [], progress: 1, failure: error.message });
    }
  }

  private async curveAfter(freeze: ControlEvent, index: number, deadlineMs: number): Promise<DecayCurve> {
    const { source, twinSe } = this;
    const { header, controls } = source;
    if (freeze !== this.freeze) [this.freeze, this.points] = [freeze, []];
    const { points } = this;
    const tickOf = (event: ControlEvent): number => Math.ceil(event.block / header.frameBlocks);
    const release = controls.slice(controls.indexOf(freeze)).find(({ set }) => set?.[FROZEN_KEY] === false);
    const first = tickOf(freeze);
    const end = Math.min(index + 1, first + MOST_POINTS, release ? tickOf(release) : Infinity);
    this.twin ??= await this.startTwin();
    for (let next; (next = first + points.length) < end && next >= source.earliest;) {
      if (twinSe.length <= next) twinSe.push(this.cellSe((await this.twin.advance())!.frame));
      if (twinSe.length > next)
        points.push(this.point((await source.read(next, next + 1))[0].frame, twinSe[next]));
      if (performance.now() > deadlineMs && first + points.length < end)
        return { points: [...points], progress: Math.min(twinSe.length, first + points.length) / end };
    }
    const length = Math.min(points.length, end - first);
    // The same curve is the same object, so that nothing is drawn again.
    if (this.shown?.points.length !== length || this.shown.points[0] !== points[0])
      this.shown = { points: points.slice(0, length), progress: 1 };
    return this.shown;
  }

  private cellSe({ se }: Frame): number {
    return sum(Array.from(se)) / this.source.header.sites.ids.length;
  }

  private point(frame: Frame, twinSe: number): DecayPoint {
    const timeS = secondsOf(this.source.header, frame.block);
    const speedMps = frame.speedMps.length > 0 ? mean(Array.from(frame.speedMps)) : 0;
    const before = this.points.at(-1);
    const travelledM = before
      ? before.travelledM + ((timeS - before.timeS) * (before.speedMps + speedMps)) / 2
      : 0;
    const heldSe = this.cellSe(frame);
    return { timeS, travelledM, heldSe, twinSe, advantageSe: heldSe - twinSe, speedMps };
  }
}
