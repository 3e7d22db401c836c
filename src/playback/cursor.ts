import { BehaviorSubject, Subject } from 'rxjs';
import type { Control, RunEvent, RunSource } from '../core/records.js';
import { LiveReel } from './live-reel.js';
import { momentAt } from './moment.js';
import { Pace } from './pace.js';
import { startingPlayback, type Playback } from './playback.js';
import { Unreadable, windowTicks, type Reel } from './reel.js';
import { Search } from './search.js';

/** A turn simulates or searches for about this long, so that keys answer at once. */
const TURN_MS = 25;

/** What a viewer should be told. */
export type Mishap =
  | { readonly type: 'not-found'; readonly search: Search; readonly what: string }
  | { readonly type: 'out-of-reach' }
  | { readonly type: 'unreadable'; readonly error: unknown };

export interface CursorOptions {
  readonly index?: number;
  readonly speed?: number;
  /** Starts another run in the same world. */
  readonly startRival?: (scheme: string) => RunSource;
}

/** One position in a live or recorded run. Its methods only say what is wanted; `turn` does the work. */
export class Cursor {
  readonly state$: BehaviorSubject<Playback>;
  readonly mishaps$ = new Subject<Mishap>();
  /** Fires when there is new work for `turn`. */
  readonly asked$ = new Subject<void>();
  /** Null for a recording. */
  readonly live: LiveReel | null;
  private readonly pace: Pace;
  private rival: LiveReel | null = null;
  private goal: number | null = null;
  private quest: { readonly search: Search; readonly what: string } | null = null;

  private constructor(
    private readonly reel: Reel,
    state: Playback,
    private readonly startRival: CursorOptions['startRival'],
  ) {
    this.live = reel instanceof LiveReel ? reel : null;
    this.pace = new Pace(reel.header);
    this.state$ = new BehaviorSubject(state.merge(this.extent()));
  }

  static async open(reel: Reel, { index = 0, speed = 1, startRival }: CursorOptions = {}): Promise<Cursor> {
    const start = Math.min(index, reel.total - 1);
    if (reel instanceof LiveReel) while (reel.count <= start) await reel.grow();
    const moment = await momentAt(reel, start).catch((error: unknown) => {
      throw error instanceof Unreadable ? error.cause : error;
    });
    return new Cursor(reel, startingPlayback(moment, speed), startRival);
  }

  get state(): Playback {
    return this.state$.value;
  }

  /** Where the cursor is, or is on its way to. */
  get position(): number {
    return this.goal ?? this.state.moment.index;
  }

  /** Whether a turn has work to do even if no time has passed. */
  get busy(): boolean {
    const { playing, speed } = this.state;
    return this.goal !== null || this.quest !== null || this.rivalLags || (playing && speed === Infinity);
  }

  /** Whether `control` can act: only the part of a live run that is yet to be simulated can change. */
  get steerable(): boolean {
    const { live } = this;
    return live !== null && live.count < live.total && this.state.moment.index === live.count - 1;
  }

  private get rivalLags(): boolean {
    return this.rival !== null && this.state.rival === null;
  }

  private extent(): Pick<Playback, 'earliest' | 'latest' | 'last'> {
    const { earliest, count, total } = this.reel;
    return { earliest, latest: count - 1, last: total - 1 };
  }

  private update(change: Parameters<Playback['merge']>[0]): void {
    const next = this.state.merge(change);
    if (next !== this.state) this.state$.next(next);
  }

  private ask(change: Parameters<Playback['merge']>[0]): void {
    this.pace.reset();
    this.update(change);
    this.asked$.next();
  }

  /** At the end, it starts over. */
  play(): void {
    if (this.position === this.state.last) this.seek(this.reel.earliest);
    this.ask({ playing: true });
  }

  /** Also gives up a seek or a search. */
  pause(): void {
    this.goal = this.quest = null;
    this.ask({ playing: false, errand: null });
  }

  setSpeed(speed: number): void {
    this.ask({ speed });
  }

  seek(index: number): void {
    const { earliest, total } = this.reel;
    if (index < earliest && earliest > 0) this.mishaps$.next({ type: 'out-of-reach' });
    this.goal = Math.max(earliest, Math.min(total - 1, index));
    this.quest = null;
    this.ask({});
  }

  step(ticks: number): void {
    this.update({ playing: false });
    this.seek(this.position + ticks);
  }

  /** Pauses at the nearest tick with such an event. `what` names it if there is none. */
  find(direction: 1 | -1, what: string, wanted: (event: RunEvent) => boolean): void {
    this.quest = { search: new Search(this.reel, this.state.moment.index, direction, wanted), what };
    this.goal = null;
    this.ask({ playing: false });
  }

  control(change: Partial<Control>): void {
    if (!this.steerable) return;
    const pending = { ...(this.state.pending ?? this.state.moment.control), ...change };
    this.live?.source.control(pending);
    this.update({ pending });
  }

  /** Runs another scheme beside this one, from the start of the run; null stops it. */
  compare(scheme: string | null): void {
    this.rival = scheme !== null && this.startRival ? new LiveReel(this.startRival(scheme)) : null;
    this.ask({ rivalScheme: this.rival && scheme, rival: null, rivalProgress: 0 });
  }

  /** Does a short stretch of work, `elapsedMs` of wall time after the last. Await each turn before the next. */
  async turn(elapsedMs: number): Promise<void> {
    const deadlineMs = performance.now() + TURN_MS;
    try {
      if (this.quest) await this.search(deadlineMs);
      if (this.quest) return;
      if (this.goal === null && this.state.playing && !this.rivalLags)
        await this.advance(elapsedMs, deadlineMs);
      else await this.travel(deadlineMs);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      // The rest of a damaged recording is still worth seeing.
      this.pause();
      this.mishaps$.next({ type: 'unreadable', error: error.cause });
    }
  }

  private async search(deadlineMs: number): Promise<void> {
    for (let quest = this.quest; quest; quest = this.quest) {
      const found = await quest.search.step();
      if (quest !== this.quest) return;
      if (found === 'more') {
        if (performance.now() > deadlineMs) return this.update({ errand: 'searching', ...this.extent() });
        continue;
      }
      this.quest = null;
      if (found === 'none') this.mishaps$.next({ type: 'not-found', ...quest });
      else this.goal = found;
    }
  }

  private async advance(elapsedMs: number, deadlineMs: number): Promise<void> {
    const { moment, speed, last } = this.state;
    const due = this.pace.due(elapsedMs, speed);
    // Flat out, what is already there goes by a window at a time.
    const target = Math.min(last, moment.index + (due === Infinity ? windowTicks(moment.header) : due));
    await this.simulateTo(target, deadlineMs);
    const index = Math.min(target, this.reel.count - 1, (this.rival?.count ?? Infinity) - 1);
    this.pace.played(elapsedMs, due, Math.max(0, index - moment.index));
    await this.show(Math.max(index, moment.index));
  }

  private async travel(deadlineMs: number): Promise<void> {
    const { goal } = this;
    const target = Math.max(this.reel.earliest, this.position);
    if (this.rival && target < this.rival.earliest) this.compare(this.state.rivalScheme);
    await this.simulateTo(target, deadlineMs);
    const index = Math.min(target, this.reel.count - 1);
    await this.show(index, () => {
      if (this.goal === goal && index === target) this.goal = null;
    });
  }

  /** Grows whichever run is further behind, and never stops with the rival just one tick short. */
  private async simulateTo(target: number, deadlineMs: number): Promise<void> {
    const { live, rival } = this;
    do {
      if (rival && rival.count <= target && rival.count < this.reel.count) await rival.grow();
      else if (live && live.count <= target) await live.grow();
      else return;
    } while (performance.now() < deadlineMs || rival?.count === this.reel.count - 1);
  }

  private async show(index: number, arrived?: () => void): Promise<void> {
    const { reel } = this;
    const moment = await momentAt(reel, index, this.state.moment);
    const { rival: rivalReel } = this;
    const inStep = rivalReel && rivalReel.count > index && rivalReel.earliest <= index;
    const rival = inStep ? await momentAt(rivalReel, index, this.state.rival) : null;
    arrived?.();
    const { playing, pending } = this.state;
    const applied = reel.controls.at(-1);
    const settled = applied?.scheme === pending?.scheme && applied?.periodMs === pending?.periodMs;
    this.update({
      moment,
      rival,
      rivalProgress: rivalReel && !rival ? Math.min(1, rivalReel.count / (index + 1)) : 0,
      playing: playing && (index < reel.total - 1 || this.goal !== null),
      reachedSpeed: this.pace.reachedSpeed,
      errand: this.goal === null ? null : 'seeking',
      pending: settled || reel.count === reel.total ? null : pending,
      ...this.extent(),
    });
  }
}
