import { defer, EMPTY, merge, Observable, repeat, switchMap, timer } from 'rxjs';
import type { Cursor } from './cursor.js';

const POLL_MS = 15;

export interface Driver {
  /** Gives the cursor its turns while subscribed, and fails if the run does. */
  readonly turns$: Observable<void>;
  /** Resolves once the current turn has ended, together with any write to a recorder. */
  settled(): Promise<void>;
}

/** Paces a cursor by the wall clock. A paused cursor costs nothing. */
export function drive(cursor: Cursor): Driver {
  let turn = Promise.resolve();
  let lastMs = performance.now();
  let wasPlaying = false;
  const nextTurn$ = defer(() =>
    merge(
      cursor.busy ? timer(0) : cursor.state.playing ? timer(POLL_MS) : EMPTY,
      cursor.asked$.pipe(switchMap(() => timer(0))),
    ),
  );
  const turns$ = defer(() => {
    const nowMs = performance.now();
    const elapsedMs = wasPlaying ? nowMs - lastMs : 0;
    [lastMs, wasPlaying] = [nowMs, cursor.state.playing];
    return (turn = cursor.turn(elapsedMs).then(() => void (wasPlaying &&= cursor.state.playing)));
  }).pipe(repeat({ delay: () => nextTurn$ }));
  return { turns$, settled: () => turn };
}
