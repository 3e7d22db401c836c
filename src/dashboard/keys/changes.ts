/** What the keys that change a run do. */
import { InputError } from '../../core/errors.js';
import type { Patch } from '../../core/records.js';
import { FROZEN_KEY, PERIOD_KEY, SCHEME_KEY } from '../../core/settings.js';
import type { Session } from '../session.js';
import { ask, offer } from './dialogs.js';
import { completionsOf, patchFrom } from './setting-text.js';
import { stepped } from './time.js';

const PERIODS_MS = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 60_000];
const NO_OTHER = '(none)';

/** Whether the run can be changed now. If not, it tells the viewer why. */
function changeable(session: Session): boolean {
  const { cursor } = session;
  if (cursor.changeable) return true;
  if (!cursor.live) session.say('A recording cannot change. Press c to run another scheme beside it.');
  else if (cursor.live.count === cursor.live.total)
    session.say('The run is over. Press c to run another scheme beside it.');
  else session.say('The past cannot change. Press End to return to the present.');
  return false;
}

/** Applies a change, and returns whether the run took it. If not, it tells the viewer why. */
function set(session: Session, patch: Patch): boolean {
  try {
    if (!changeable(session)) return false;
    session.cursor.set(patch);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    session.say(error.message);
    return false;
  }
}

export function askSetting(session: Session): void {
  const { cursor } = session;
  if (!changeable(session)) return;
  const keys = cursor.live!.run.liveKeys();
  const accept = (text: string): void => {
    if (!changeable(session)) return;
    cursor.set(patchFrom(keys, text));
  };
  ask(session, 'Set', accept, (text) => completionsOf(keys, text));
}

export function askScheme(session: Session): void {
  if (!changeable(session)) return;
  const { choices, value } = session.cursor.live!.run.liveKeys().find(({ key }) => key === SCHEME_KEY)!;
  offer(session, 'Switch to', choices, String(value), (scheme) => set(session, { [SCHEME_KEY]: scheme }));
}

export function changePeriod(session: Session, direction: number): void {
  const { header, nextSettings } = session.scene;
  const periodsMs = PERIODS_MS.filter((each) => each >= header.blockMs);
  if (header.policy !== 'periodic') session.say(`The policy is ${header.policy}, which has no period.`);
  else set(session, { [PERIOD_KEY]: stepped(periodsMs, Number(nextSettings.get(PERIOD_KEY)), direction) });
}

export function toggleFreeze(session: Session): void {
  const frozen = session.scene.nextSettings.get(FROZEN_KEY) === true;
  if (set(session, { [FROZEN_KEY]: !frozen }) && !frozen)
    session.look({ page: 'decay', cell: session.scene.cell });
}

export function askOther(session: Session): void {
  const { cursor, otherSchemes } = session;
  const { otherScheme } = cursor.state;
  const usual = session.scene.scheme === 'steady' ? 'greedy-lap' : 'steady';
  const choices = otherScheme === null ? otherSchemes : [...otherSchemes, NO_OTHER];
  offer(session, 'Compare with', choices, otherScheme ?? usual, (scheme) => {
    if (scheme !== otherScheme) cursor.compare(scheme === NO_OTHER ? null : scheme);
    session.look({ page: scheme === NO_OTHER ? 'overview' : 'compare' });
  });
}
