/** Every key. The help and the manual's table are made from this. */
import type { Session } from '../session.js';
import {
  askCell,
  askUser,
  back,
  nextOrder,
  nextPage,
  open,
  reverseOrder,
  openRerun,
  select,
  stepPicks,
  zoom,
} from './selection.js';
import { askTime, changeSpeed, findEvent, seekBy } from './time.js';
import { askOther, askScheme, askSetting, changePeriod, toggleFreeze } from './changes.js';

export interface Binding {
  /** One key, or a pair that act in opposite directions. */
  readonly keys: readonly string[];
  readonly does: string;
  /** `way` is −1 for the first of two keys, and 1 otherwise. */
  readonly act: (session: Session, way: 1 | -1) => void;
}

function bind(keys: string, does: string, act: Binding['act']): Binding {
  return { keys: keys.split(' '), does, act };
}

export const KEY_GROUPS: Readonly<Record<string, readonly Binding[]>> = {
  Time: [
    bind('Space', 'pause or play', ({ cursor }) =>
      cursor.state.playing || cursor.state.activity ? cursor.pause() : cursor.play(),
    ),
    bind(', .', 'one frame back, on', ({ cursor }, way) => cursor.step(way)),
    bind('Left Right', '5 s or a pick back, on', (session, way) =>
      session.view.page === 'why' ? stepPicks(session, way) : seekBy(session, 5 * way),
    ),
    bind('[ ]', '1 min back, on', (session, way) => seekBy(session, 60 * way)),
    bind('Home End', 'earliest, latest', (session, way) => {
      const { cursor, view } = session;
      if (view.page === 'why') stepPicks(session, way * Infinity);
      else cursor.seek(way < 0 ? cursor.state.earliest : cursor.state.latest);
    }),
    bind('t', 'go to a time', askTime),
    bind('H h', 'last, next handover', (session, way) => findEvent(session, 'handover', way)),
    bind('R r', 'last, next reassignment', (session, way) => findEvent(session, 'reassignment', way)),
    bind('- +', 'slower, faster', changeSpeed),
  ],
  Experiments: [
    bind(':', 'change a setting', askSetting),
    bind('s', 'switch the scheme', askScheme),
    bind('< >', 'shorter, longer period', changePeriod),
    bind('f', 'freeze re-runs, or resume', toggleFreeze),
    bind('c', 'compare with a scheme', askOther),
  ],
  Views: [
    bind('Up Down', 'select', select),
    bind('PgUp PgDn', 'select 10 rows away', (session, way) => select(session, 10 * way)),
    bind('Enter', 'open the selection', open),
    bind('w', 'why this assignment', openRerun),
    bind('Esc', 'go back', back),
    bind('Tab', 'next page', nextPage),
    bind('/', 'open a cell by number', askCell),
    bind('u', 'open a user by id', askUser),
    bind('o', 'sort by the next column', nextOrder),
    bind('O', 'reverse the order', reverseOrder),
    bind('Z z', 'zoom the map out, in', zoom),
    bind('p', 'map by SINR or by pilot', (session) => session.look({ byPilot: !session.view.byPilot })),
    bind('a', 'ASCII on or off', (session) => session.look({ ascii: !session.view.ascii })),
    bind('?', 'help', (session) => session.look({ dialog: { kind: 'help', top: 0 } })),
    bind('Ctrl-z', 'suspend; fg resumes', (session) => session.suspended$.next()),
    bind('q', 'quit', (session) => session.ended$.next('quit')),
  ],
};
