import { NO_PILOT, type AdmitEvent, type RunEvent } from '../core/records.js';

export type ChurnCause = 'reassignment' | 'handover' | 'admission';

/**
 * Why an admission counts as a pilot change. It is null for a handover that lands on the same pilot, which changes
 * nothing.
 */
export function admissionCause({ pilot, fromPilot }: AdmitEvent): ChurnCause | null {
  return pilot === fromPilot ? null : fromPilot === NO_PILOT ? 'admission' : 'handover';
}

/** Calls back once for each pilot change in an event. */
export function eachPilotChange(
  event: RunEvent,
  visit: (cause: ChurnCause, user: number, cell: number) => void,
): void {
  if (event.type === 'rerun')
    for (const change of event.changes) visit('reassignment', change.user, event.cell);
  else if (event.type === 'admit') {
    const cause = admissionCause(event);
    if (cause) visit(cause, event.user, event.cell);
  }
}
