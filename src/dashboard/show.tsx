/** Runs the dashboard on this process's terminal. */
import { setTimeout as sleep } from 'node:timers/promises';
import { render, useInput } from 'ink';
import type { ReactElement } from 'react';
import {
  asyncScheduler,
  filter,
  firstValueFrom,
  from,
  fromEvent,
  ignoreElements,
  map,
  merge,
  NEVER,
  observeOn,
  tap,
  throttleTime,
  type Observable,
} from 'rxjs';
import { standardOutput } from '../core/output.js';
import { drive } from '../playback/drive.js';
import { makeTheme } from './drawing/theme.js';
import { keyNames, press } from './keys/press.js';
import { Screen } from './screen.js';
import { Session, type Ending, type SessionOptions } from './session.js';
import { Terminal } from './terminal.js';

/** The shortest pause between two draws, which leaves time for the run and the keys. */
const REST_MS = 20;
/** At the end, the run's current step gets this long to finish. A user's scheme may never answer. */
const LAST_TURN_MS = 500;

function Keys({ session }: { readonly session: Session }): null {
  useInput((input, key) => keyNames(input, key).forEach((name) => press(session, name)));
  return null;
}

function lacksUnicode({ LC_ALL, LC_CTYPE, LANG, TERM }: NodeJS.ProcessEnv): boolean {
  const locale = LC_ALL || LC_CTYPE || LANG;
  return TERM === 'linux' || (!!locale && !/utf-?8/i.test(locale));
}

/** Emits when the run is over. It ends a dashboard that has no keyboard, which nobody could quit. */
function endOfRun$({ cursor }: Session): Observable<Ending> {
  return cursor.state$.pipe(
    filter(
      ({ playing, activity, other, otherScheme }) =>
        !playing && activity === null && (otherScheme === null || other !== null),
    ),
    map((): Ending => 'quit'),
  );
}

export async function showDashboard({
  signal,
  ascii,
  ...options
}: SessionOptions & { readonly signal: AbortSignal }): Promise<Ending> {
  const { stdin, env } = process;
  const stdout = standardOutput();
  if (signal.aborted) return 'interrupted';
  const session = new Session({ ...options, ascii: ascii || lacksUnicode(env) });
  // Node would take CI=true, or an empty NO_COLOR, for a terminal without colours.
  const { CI: _ci, NO_COLOR: noColour, ...settings } = env;
  const colourBits = noColour ? 1 : stdout.getColorDepth(settings);
  const themes = [false, true].map((plain) => makeTheme(colourBits, plain));
  const terminal = new Terminal(stdin, stdout);
  const tree = (): ReactElement => (
    <>
      <Screen
        scene={session.scene}
        deferred={terminal.deferred}
        theme={themes[Number(session.view.ascii)]}
        width={terminal.columns}
        height={terminal.rows}
      />
      {stdin.isTTY && <Keys session={session} />}
    </>
  );
  const driver = drive(options.cursor);
  // In debug mode Ink hands over each frame whole, and erases nothing.
  const ink = render(null, {
    stdout: terminal as unknown as NodeJS.WriteStream,
    debug: true,
    exitOnCtrlC: false,
    patchConsole: false,
    isScreenReaderEnabled: false,
  });
  const draws$ = merge(session.changed$, fromEvent(terminal, 'resize')).pipe(
    throttleTime(REST_MS, asyncScheduler, { leading: true, trailing: true }),
    // Never from within a key handler, where React would put the draw off.
    observeOn(asyncScheduler),
    tap(() => ink.rerender(tree())),
  );
  const suspensions$ = session.suspended$.pipe(tap(() => terminal.suspendJob()));
  try {
    return await firstValueFrom(
      merge(
        merge(draws$, suspensions$, driver.turns$, from(ink.waitUntilExit())).pipe(ignoreElements()),
        session.ended$,
        fromEvent(signal, 'abort').pipe(map((): Ending => 'interrupted')),
        stdin.isTTY ? NEVER : endOfRun$(session),
      ),
    );
  } finally {
    terminal.restore();
    ink.unmount();
    // A failed turn has already ended the dashboard with its error.
    await Promise.race([driver.settled().catch(() => undefined), sleep(LAST_TURN_MS, null, { ref: false })]);
  }
}
