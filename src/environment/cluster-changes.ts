/** Clusters follow their users by the true gains and the handover's hysteresis. They are blind to pilots, so all schemes see the same. */
import { map, merge, mergeAll, NEVER, type Observable } from 'rxjs';
import type { ClusterEvent } from '../core/records.js';
import { fromDb } from '../core/units.js';
import type { BlockScheduler } from '../scheduler/block-scheduler.js';
import type { RadioState } from './radio-state.js';

/** `hysteresisDb` gives the value in force. A site that fills an empty place, as on arrival, makes no event. */
export function clusterChanges(
  radio: RadioState,
  clock: BlockScheduler,
  updates$: Observable<unknown>,
  hysteresisDb: () => number,
): Observable<ClusterEvent> {
  const { clusters, links } = radio;
  if (clusters.size === 1) return NEVER;
  const follow = (
    userIndex: number,
    events: ClusterEvent[],
    entered?: { cell: number; displaced: number },
  ): void => {
    const note = (cell: number, fromCell: number): void => {
      if (fromCell >= 0)
        events.push({ type: 'cluster', block: clock.now(), user: radio.userOf[userIndex], cell, fromCell });
    };
    if (entered) note(entered.cell, entered.displaced);
    clusters.follow(links, userIndex, fromDb(hysteresisDb()), note);
  };
  const onUpdate = (): ClusterEvent[] => {
    const events: ClusterEvent[] = [];
    for (let userIndex = 0; userIndex < radio.cell.length; userIndex++)
      if (radio.cell[userIndex] >= 0) follow(userIndex, events);
    return events;
  };
  const onEntry = radio.entries$.pipe(
    map((entry) => {
      const events: ClusterEvent[] = [];
      follow(entry.userIndex, events, entry);
      return events;
    }),
  );
  return merge(updates$.pipe(map(onUpdate)), onEntry).pipe(mergeAll());
}
