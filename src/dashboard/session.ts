import { BehaviorSubject, combineLatest, map, merge, NEVER, Subject, type Observable } from 'rxjs';
import { messageOf } from '../core/errors.js';
import type { Inspector, OwnSchemeGains } from '../core/inspection.js';
import { secondsOfTick } from '../core/ticks.js';
import type { Cursor, Notice } from '../playback/cursor.js';
import { Scene } from './scene.js';
import { makeView, type View } from './view.js';

export type Ending = 'quit' | 'interrupted';

export interface SessionOptions {
  readonly cursor: Cursor;
  readonly inspector: Inspector;
  readonly ownGains?: OwnSchemeGains;
  /** The names of the schemes that the run can be compared with. */
  readonly otherSchemes: readonly string[];
  /** The first warning among them is shown at the start. */
  readonly notes: readonly string[];
  readonly ascii?: boolean;
}

/** The state that keys change: the cursor in time, and what the viewer has chosen to look at. */
export class Session {
  readonly cursor: Cursor;
  readonly otherSchemes: readonly string[];
  /** Fires at once, and whenever the scene may have changed. */
  readonly changed$: Observable<void>;
  readonly ended$ = new Subject<Ending>();
  readonly suspended$ = new Subject<void>();
  private readonly inspector: Inspector;
  private readonly ownGains?: OwnSchemeGains;
  private readonly view$: BehaviorSubject<View>;

  constructor({ cursor, inspector, ownGains, otherSchemes, notes, ascii = false }: SessionOptions) {
    this.cursor = cursor;
    this.inspector = inspector;
    this.ownGains = ownGains;
    this.otherSchemes = otherSchemes;
    const message = notes.find((note) => note.startsWith('warning: ')) ?? null;
    this.view$ = new BehaviorSubject(
      makeView({ ascii, message, page: cursor.state.otherScheme === null ? 'overview' : 'compare' }),
    );
    this.changed$ = merge(combineLatest([cursor.state$, this.view$]), ownGains?.answered$ ?? NEVER).pipe(
      map(() => undefined),
    );
    cursor.notices$.subscribe((notice) => this.say(this.noticeText(notice)));
  }

  get view(): View {
    return this.view$.value;
  }

  get scene(): Scene {
    return new Scene(this.cursor.state, this.view, this.inspector, this.cursor.live !== null, this.ownGains);
  }

  look(change: Parameters<View['merge']>[0]): void {
    const view = this.view.merge(change);
    this.view$.next(view);
    this.cursor.explain(view.page === 'why' ? view.cell : null);
  }

  say(message: string): void {
    this.look({ message });
  }

  private noticeText(notice: Notice): string {
    const { window, earliest } = this.cursor.state;
    if (notice.type === 'unreadable') return messageOf(notice.error);
    if (notice.type === 'out-of-reach')
      return `This run rewinds only to ${secondsOfTick(window.header, earliest)} s. With --record, all of it is kept.`;
    const { direction, limit, what } = notice.search;
    return `No ${what} ${direction > 0 ? 'up' : 'back'} to ${secondsOfTick(window.header, limit)} s.`;
  }
}
