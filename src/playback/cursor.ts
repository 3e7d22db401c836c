import { BehaviorSubject, Subject } from 'rxjs';
import type { StartExplained } from '../core/explanation.js';
import type { Patch, RunEvent, RunSource } from '../core/records.js';
import { blockOfTick } from '../core/ticks.js';
import { Decay } from './decay.js';
import { Explainer } from './explainer.js';
import { LiveTicks } from './live-ticks.js';
import { windowAt } from './window.js';
import { Pace } from './pace.js';
import { startingPlayback, type Playback, type PlaybackFields } from './playback.js';
import { Unreadable, windowTicks, type TickSource } from './tick-source.js';
import { Search } from './search.js';

/** One call of `turn` simulates or searches for about this long, so that keys are answered at once. */
const TURN_MS = 25;

/** What a viewer should be told. */
export type Notice =
  | { readonly type: 'not-found'; readonly search: Search }
  | { readonly type: 'out-of-reach' }
  | { readonly type: 'unreadable'; readonly error: unknown };

/** Each function starts another run in the same world from its beginning. That run repeats this one's live changes. */
export interface OtherRuns {
  readonly withScheme: (scheme: string) => Promise<RunSource>;
  /** The same run without re-runs. */
  readonly twin: () => Promise<RunSource>;
  readonly explained: StartExplained;
}

/** A scheme to compare from the start, which the live run itself keeps in step until it is dropped. */
export interface SecondRun {
  readonly scheme: string;
  readonly ticks: LiveTicks;
  drop(): void;
}

export interface CursorOptions {
  readonly second?: SecondRun;
  readonly index?: number;
  readonly speed?: number;
}

/** One position in a live or recorded run. Its methods only say what is wanted; `turn` does the work. */
export class Cursor {
  readonly state$: BehaviorSubject<Playback>;
  readonly notices$ = new Subject<Notice>();
  /** Fires when there is new work for `turn`. */
  readonly asked$ = new Subject<void>();
  /** The live run's ticks. It is null for a recording. */
  readonly live: LiveTicks | null;
  private readonly pace: Pace;
  private readonly explainer: Explainer;
  private readonly decay: Decay;
  private explainedCell: number | null = null;
  /** The run that is compared with this one. It is started in the turn after `compare`. */
  private other: LiveTicks | null;
  /** How many ticks there were at the last change of a setting. */
  private changedAtCount = 0;
  private goal: number | null = null;
  private search: Search | null = null;

  private constructor(
    private readonly source: TickSource,
    state: Playback,
    private readonly otherRuns: OtherRuns,
    private readonly second?: SecondRun,
  ) {
    this.other = second?.ticks ?? null;
    this.live = source instanceof LiveTicks ? source : null;
    this.pace = new Pace(source.header);
    this.explainer = new Explainer(source, otherRuns.explained);
    this.decay = new Decay(source, otherRuns.twin);
    this.state$ = new BehaviorSubject(state.merge(this.extent()));
  }

  static async open(
    source: TickSource,
    otherRuns: OtherRuns,
    { index = 0, speed = 1, second }: CursorOptions = {},
  ): Promise<Cursor> {
    const start = Math.min(index, source.total - 1);
    if (source instanceof LiveTicks) while (source.count <= start) await source.extend();
    const window = await windowAt(source, start).catch((error: unknown) => {
      throw error instanceof Unreadable ? error.cause : error;
    });
    const state = startingPlayback(window, speed).set('otherScheme', second?.scheme ?? null);
    return new Cursor(source, state, otherRuns, second);
  }

  get state(): Playback {
    return this.state$.value;
  }

  /** Where the cursor is, or is on its way to. */
  get position(): number {
    return this.goal ?? this.state.window.index;
  }

  /** Whether a turn has work to do even if no time has passed. */
  get busy(): boolean {
    const { playing, speed, explained, decay } = this.state;
    if (explained?.status === 'working' || (decay && decay.progress < 1)) return true;
    return this.goal !== null || this.search !== null || this.otherLags || (playing && speed === Infinity);
  }

  /** Whether `set` can act: only the part of a live run that is yet to be simulated can change. */
  get changeable(): boolean {
    const { live } = this;
    return live !== null && live.count < live.total && this.state.window.index === live.count - 1;
  }

  private get otherLags(): boolean {
    return this.state.otherScheme !== null && this.state.other === null;
  }

  private extent(): Pick<Playback, 'earliest' | 'latest' | 'last'> {
    const { earliest, count, total } = this.source;
    return { earliest, latest: count - 1, last: total - 1 };
  }

  private update(change: Partial<PlaybackFields>): void {
    const next = this.state.merge(change);
    if (next !== this.state) this.state$.next(next);
  }

  private ask(change: Partial<PlaybackFields>): void {
    this.pace.reset();
    this.update(change);
    this.asked$.next();
  }

  /** Starts playing. At the end of the run, it starts again from the beginning. */
  play(): void {
    if (this.position === this.state.last) this.seek(this.source.earliest);
    this.ask({ playing: true });
  }

  /** Pauses, and gives up any seek or search. */
  pause(): void {
    this.goal = this.search = null;
    this.ask({ playing: false, activity: null });
  }

  setSpeed(speed: number): void {
    this.ask({ speed });
  }

  seek(index: number): void {
    const { earliest, total } = this.source;
    if (index < earliest && earliest > 0) this.notices$.next({ type: 'out-of-reach' });
    this.goal = Math.max(earliest, Math.min(total - 1, index));
    this.search = null;
    this.ask({});
  }

  step(ticks: number): void {
    this.update({ playing: false });
    this.seek(this.position + ticks);
  }

  /** Pauses at the nearest tick with such an event. `what` names it if there is none. */
  find(direction: 1 | -1, what: string, wanted: (event: RunEvent) => boolean): void {
    this.search = new Search(this.source, this.state.window.index, direction, what, wanted);
    this.goal = null;
    this.ask({ playing: false });
  }

  /** Changes settings of the live run. It throws an InputError if the run refuses them. */
  set(patch: Patch): void {
    if (!this.changeable) return;
    const changed = this.live!.run.set(patch);
    if (Object.keys(changed).length === 0) return;
    this.changedAtCount = this.source.count;
    this.update({ pending: { ...this.state.pending, ...changed } });
  }

  /** Runs another scheme beside this one, from the start of the run; null stops it. */
  compare(scheme: string | null): void {
    this.second?.drop();
    this.other = null;
    this.ask({ otherScheme: scheme, other: null, otherProgress: 0 });
  }

  /** Keeps `explained` at this cell's last re-run; null stops it. */
  explain(cell: number | null): void {
    if (cell === this.explainedCell) return;
    this.explainedCell = cell;
    this.ask({ explained: cell === null ? null : { status: 'working', progress: 0 } });
  }

  /** Does a short stretch of work, `elapsedMs` of wall time after the last. Await each turn before the next. */
  async turn(elapsedMs: number): Promise<void> {
    const deadlineMs = performance.now() + TURN_MS;
    try {
      if (this.search) await this.goOnSearching(deadlineMs);
      if (this.search) return;
      if (this.goal === null && this.state.playing && !this.otherLags)
        await this.advance(elapsedMs, deadlineMs);
      else await this.goToGoal(deadlineMs);
      await this.analyse(performance.now() + TURN_MS);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      // The rest of a damaged recording is still worth seeing.
      this.pause();
      const reason = 'the trace is damaged there';
      this.update({ decay: null, explained: this.state.explained && { status: 'unavailable', reason } });
      this.notices$.next({ type: 'unreadable', error: error.cause });
    }
  }

  private async goOnSearching(deadlineMs: number): Promise<void> {
    for (let search = this.search; search; search = this.search) {
      const found = await search.step();
      if (search !== this.search) return;
      if (found === 'more') {
        if (performance.now() > deadlineMs) return this.update({ activity: 'searching', ...this.extent() });
        continue;
      }
      this.search = null;
      if (found === 'none') this.notices$.next({ type: 'not-found', search });
      else this.goal = found;
    }
  }

  private async advance(elapsedMs: number, deadlineMs: number): Promise<void> {
    const { window, speed, last } = this.state;
    const due = this.pace.due(elapsedMs, speed);
    // At full speed, ticks that already exist are played a window at a time.
    const target = Math.min(last, window.index + (due === Infinity ? windowTicks(window.header) : due));
    await this.simulateTo(target, deadlineMs);
    const index = Math.min(target, this.source.count - 1, (this.other?.count ?? Infinity) - 1);
    this.pace.played(elapsedMs, due, Math.max(0, index - window.index));
    await this.show(Math.max(index, window.index));
  }

  private async goToGoal(deadlineMs: number): Promise<void> {
    const { goal } = this;
    const target = Math.max(this.source.earliest, this.position);
    if (this.other && target < this.other.earliest) this.compare(this.state.otherScheme);
    await this.startOther();
    await this.simulateTo(target, deadlineMs);
    const index = Math.min(target, this.source.count - 1);
    await this.show(index, () => {
      if (this.goal === goal && index === target) this.goal = null;
    });
  }

  private async startOther(): Promise<void> {
    const { otherScheme } = this.state;
    if (otherScheme === null || this.other) return;
    const run = await this.otherRuns.withScheme(otherScheme);
    if (otherScheme === this.state.otherScheme) this.other = new LiveTicks(run);
  }

  private async analyse(deadlineMs: number): Promise<void> {
    const { explainedCell: cell } = this;
    const { header, index } = this.state.window;
    this.update({ decay: await this.decay.curveAt(index, deadlineMs) });
    if (cell === null || this.goal !== null) return;
    const explained = await this.explainer.lastRerun(cell, blockOfTick(header, index), deadlineMs);
    if (cell === this.explainedCell) this.update({ explained });
  }

  /**
   * Simulates up to the target, always in the run that is further behind. It never stops with the compared run just one
   * tick short.
   */
  private async simulateTo(target: number, deadlineMs: number): Promise<void> {
    const { live, other } = this;
    do {
      if (other && other.count <= target && other.count < this.source.count) await other.extend();
      else if (live && live.count <= target) await live.extend();
      else return;
    } while (performance.now() < deadlineMs || other?.count === this.source.count - 1);
  }

  private async show(index: number, arrived?: () => void): Promise<void> {
    const { source } = this;
    const window = await windowAt(source, index, this.state.window);
    const { other: otherTicks } = this;
    const inStep = otherTicks && otherTicks.count > index && otherTicks.earliest <= index;
    const other = inStep ? await windowAt(otherTicks, index, this.state.other) : null;
    arrived?.();
    const { playing, pending } = this.state;
    this.update({
      window,
      other,
      otherProgress: otherTicks && !other ? Math.min(1, otherTicks.count / (index + 1)) : 0,
      playing: playing && (index < source.total - 1 || this.goal !== null),
      reachedSpeed: this.pace.reachedSpeed,
      activity: this.goal === null ? null : 'seeking',
      pending: source.count > this.changedAtCount ? null : pending,
      ...this.extent(),
    });
  }
}
