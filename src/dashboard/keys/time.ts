/** What the keys for time do. */
import { quoted } from '../../core/text.js';
import { secondsOfTick, tickAt } from '../../core/ticks.js';
import { SPEEDS } from '../../playback/playback.js';
import type { Session } from '../session.js';
import { ask } from './dialogs.js';

export function seekBy({ cursor }: Session, seconds: number): void {
  cursor.seek(cursor.position + Math.sign(seconds) * tickAt(cursor.state.window.header, Math.abs(seconds)));
}

/** The nearest of `steps` above or below a value; the value itself if there is none. */
export function stepped(steps: readonly number[], value: number, direction: number): number {
  return (
    (direction > 0 ? steps.find((step) => step > value) : steps.findLast((step) => step < value)) ?? value
  );
}

export function changeSpeed({ cursor }: Session, direction: number): void {
  cursor.setSpeed(stepped(SPEEDS, cursor.state.speed, direction));
}

export function askTime(session: Session): void {
  ask(session, 'Go to time (seconds, or m:s)', (text) => {
    const { window, last } = session.cursor.state;
    const endS = secondsOfTick(window.header, last);
    const clock = text.replace(/\s*s$/, '').replace(',', '.');
    const timeS = clock.split(':').reduce((total, part) => 60 * total + Number(part), 0);
    if (/^(\d+:){0,2}(\d+\.?\d*|\.\d+)$/.test(clock) && timeS <= endS)
      session.cursor.seek(tickAt(window.header, timeS));
    else session.say(`${quoted(text)} is not a time from 0 to ${endS} s.`);
  });
}

/** Seeks the next or last such event of the selected cell or, on a user's page, of that user. */
export function findEvent(session: Session, kind: 'handover' | 'reassignment', direction: 1 | -1): void {
  const { subject, concerns } = session.scene;
  session.look({ picks: 0 });
  const type = kind === 'handover' ? kind : 'rerun';
  session.cursor.find(direction, `${kind} of ${subject}`, (event) => event.type === type && concerns(event));
}
