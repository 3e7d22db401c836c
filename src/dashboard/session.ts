import { BehaviorSubject, combineLatest, map, Subject, type Observable } from 'rxjs';
import { messageOf } from '../core/errors.js';
import type { Inspector } from '../core/inspection.js';
import { secondsOfTick } from '../core/ticks.js';
import type { Cursor, Mishap } from '../playback/cursor.js';
import { Scene } from './scene.js';
import { makeView, type View } from './view.js';

export type Ending = 'quit' | 'interrupted';

export interface SessionOptions {
  readonly cursor: Cursor;
  readonly inspector: Inspector;
  /** What can run beside the run. */
  readonly rivalSchemes: readonly string[];
  /** The first warning among them is shown at the start. */
  readonly notes: readonly string[];
  readonly ascii?: boolean;
}

/** All that keys act on: the cursor, and the view of it. */
export class Session {
  readonly cursor: Cursor;
  readonly rivalSchemes: readonly string[];
  /** Fires at once, and whenever the scene may have changed. */
  readonly changed$: Observable<void>;
  readonly ended$ = new Subject<Ending>();
  private readonly inspector: Inspector;
  private readonly view$: BehaviorSubject<View>;
  private latest: Scene | undefined;

  constructor({ cursor, inspector, rivalSchemes, notes, ascii = false }: SessionOptions) {
    this.cursor = cursor;
    this.inspector = inspector;
    this.rivalSchemes = rivalSchemes;
    const message = notes.find((note) => note.startsWith('warning: ')) ?? null;
    this.view$ = new BehaviorSubject(
      makeView({ ascii, message, page: cursor.state.rivalScheme === null ? 'overview' : 'compare' }),
    );
    this.changed$ = combineLatest([cursor.state$, this.view$]).pipe(map(() => undefined));
    cursor.mishaps$.subscribe((mishap) => this.say(this.mishapText(mishap)));
  }

  get view(): View {
    return this.view$.value;
  }

  get scene(): Scene {
    const { cursor, view, latest } = this;
    if (latest?.playback === cursor.state && latest.view === view) return latest;
    return (this.latest = new Scene(cursor.state, view, this.inspector, cursor.live !== null));
  }

  look(change: Parameters<View['merge']>[0]): void {
    this.view$.next(this.view.merge(change));
  }

  say(message: string): void {
    this.look({ message });
  }

  private mishapText(mishap: Mishap): string {
    const { moment, earliest } = this.cursor.state;
    if (mishap.type === 'unreadable') return messageOf(mishap.error);
    if (mishap.type === 'out-of-reach')
      return `This run rewinds only to ${secondsOfTick(moment.header, earliest)} s. With --record, all of it is kept.`;
    const { direction, limit } = mishap.search;
    return `No ${mishap.what} ${direction > 0 ? 'up' : 'back'} to ${secondsOfTick(moment.header, limit)} s.`;
  }
}
