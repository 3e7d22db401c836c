import { NO_PILOT, type RunEvent } from '../core/records.js';

export type ChurnCause = 'reassignment' | 'handover' | 'admission';

/** Calls back once for each pilot change in an event. A handover that lands on the same pilot is none. */
export function eachPilotChange(
  event: RunEvent,
  visit: (cause: ChurnCause, user: number, cell: number) => void,
): void {
  if (event.type === 'rerun')
    for (const change of event.changes) visit('reassignment', change.user, event.cell);
  else if (event.type === 'admit' && event.pilot !== event.fromPilot) {
    visit(event.fromPilot === NO_PILOT ? 'admission' : 'handover', event.user, event.cell);
  }
}
