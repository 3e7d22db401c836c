/** Clusters follow their users by the true gains and the handover's hysteresis. They are blind to pilots, so all schemes see the same. */
import { merge, mergeMap, NEVER, type Observable } from 'rxjs';
import type { ClusterEvent } from '../core/records.js';
import { fromDb } from '../core/units.js';
import type { BlockScheduler } from '../scheduler/block-scheduler.js';
import type { CellEntry, RadioState } from './radio-state.js';

/** `hysteresisDb` gives the value in force. A site that fills an empty place, as on arrival, makes no event. */
export function clusterChanges(
  radio: RadioState,
  clock: BlockScheduler,
  updates$: Observable<unknown>,
  hysteresisDb: () => number,
): Observable<ClusterEvent> {
  const { clusters, links } = radio;
  if (clusters.size === 1) return NEVER;
  /** Lets the users from `first` up to but not including `end` follow their gains, after a handover if one is given. */
  const follow = (first: number, end: number, entry?: CellEntry): ClusterEvent[] => {
    const events: ClusterEvent[] = [];
    const hysteresis = fromDb(hysteresisDb());
    let userIndex = first;
    const note = (cell: number, fromCell: number): void => {
      if (fromCell >= 0)
        events.push({ type: 'cluster', block: clock.now(), user: radio.userOf[userIndex], cell, fromCell });
    };
    if (entry) note(entry.cell, entry.displaced);
    for (; userIndex < end; userIndex++)
      if (radio.cell[userIndex] >= 0) clusters.follow(links, userIndex, hysteresis, note);
    return events;
  };
  return merge(
    updates$.pipe(mergeMap(() => follow(0, radio.cell.length))),
    radio.entries$.pipe(mergeMap((entry) => follow(entry.userIndex, entry.userIndex + 1, entry))),
  );
}
