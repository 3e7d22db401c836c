/** Finds where a recorded tick and a simulated one differ. Events must be equal, and floats nearly so. */
import { isDeepStrictEqual } from 'node:util';
import type { Frame, RunEvent, RunHeader, TickPart } from '../core/records.js';
import { quoted } from '../core/text.js';
import { secondsOf } from '../core/units.js';
import { storedEvent } from './events.js';
import { COLUMNS, shortest } from './frames.js';
import { storedHeader } from './header.js';

const LONGEST_SHOWN = 400;
/** Eight units in the last place of a float32. Sums in another order, or another Node's `Math.pow`, move a few. */
const FLOAT_TOLERANCE = 2 ** -20;

/** Near zero, the last place is that of the terms which gave the value: about 10 for an SINR in dB, and 1 otherwise. */
function sameFloat(recorded: number, simulated: number, column: string): boolean {
  const scale = Math.max(Math.abs(recorded), column === 'sinr_db' ? 10 : 1);
  return Math.abs(recorded - simulated) <= FLOAT_TOLERANCE * scale;
}

function contrast(recorded: unknown, simulated: unknown): string {
  const shown = (value: unknown): string => {
    const text = JSON.stringify(value) ?? 'none';
    return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
  };
  return `\n  recorded:  ${shown(recorded)}\n  simulated: ${shown(simulated)}`;
}

/** Leaves out the program's version, and the scenario, to which a later version adds its own keys. */
export function headerDifference(recorded: RunHeader, simulated: RunHeader): string | null {
  const [ours, theirs] = [recorded, simulated].map((header): Record<string, unknown> =>
    storedHeader(header, 1),
  );
  const key = Object.keys(ours).find(
    (name) =>
      name !== 'program_version' &&
      name !== 'scenario' &&
      JSON.stringify(ours[name]) !== JSON.stringify(theirs[name]),
  );
  return key === undefined ? null : `in the header's ${key}${contrast(ours[key], theirs[key])}`;
}

function when(header: RunHeader, block: number): string {
  return `at ${secondsOf(header, block)} s (block ${block})`;
}

function eventDifference(
  header: RunHeader,
  recorded: readonly RunEvent[],
  simulated: readonly RunEvent[],
): string | null {
  for (let i = 0; i < Math.max(recorded.length, simulated.length); i++) {
    const [ours, theirs] = [recorded.at(i), simulated.at(i)].map((event) => event && storedEvent(event));
    if (isDeepStrictEqual(ours, theirs)) continue;
    const block = Math.min(ours?.block ?? Infinity, theirs?.block ?? Infinity);
    return `${when(header, block)}, in an event${contrast(ours, theirs)}`;
  }
  return null;
}

function frameDifference(header: RunHeader, recorded: Frame, simulated: Frame): string | null {
  const place = when(header, recorded.block);
  if (recorded.user.length !== simulated.user.length)
    return `${place}, in the number of users${contrast(recorded.user.length, simulated.user.length)}`;
  // An older trace has no count.
  if (recorded.backhaulBits !== null && recorded.backhaulBits !== simulated.backhaulBits)
    return `${place}, in backhaul_bits${contrast(recorded.backhaulBits, simulated.backhaulBits)}`;
  if (!isDeepStrictEqual(recorded.cluster, simulated.cluster))
    return `${place}, in the clusters${contrast([...recorded.cluster], [...simulated.cluster])}`;
  for (const [stored, name] of COLUMNS) {
    const [ours, theirs] = [recorded[name], simulated[name]];
    const row = ours.findIndex(
      (value, i) =>
        value !== theirs[i] && (ours instanceof Int32Array || !sameFloat(value, theirs[i], stored)),
    );
    if (row < 0) continue;
    const values = [ours[row], theirs[row]].map((value) =>
      ours instanceof Int32Array ? value : shortest(value),
    );
    const id = quoted(header.userIds[recorded.user[row]]);
    return `${place}, in ${stored} of user ${id}${contrast(values[0], values[1])}`;
  }
  return null;
}

export function tickDifference(header: RunHeader, recorded: TickPart, simulated: TickPart): string | null {
  return (
    eventDifference(header, recorded.events, simulated.events) ??
    (recorded.frame && frameDifference(header, recorded.frame, simulated.frame!))
  );
}
