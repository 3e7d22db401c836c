/** The messages between pilotdrift and a scheme in another program, one line of JSON each. See docs/python.md. */
import { quoted } from '../../core/text.js';
import type { Network, Site } from '../../schemes/scheme.js';
import { ProgramError } from '../thrown.js';

export const PROTOCOL = 1;

/** Begins each message of the other program, so that whatever else it prints can be told apart. */
export const MARKER = '@pilotdrift ';

export interface Message {
  readonly type: string;
  readonly [field: string]: unknown;
}

/** Carries messages to the other program and back. */
export interface Channel {
  send(message: Message): void;
  /** Rejects if no more will come. */
  receive(): Promise<Message>;
}

export function parseMessage(text: string): Message {
  try {
    const message = JSON.parse(text) as Partial<Message> | null;
    if (typeof message?.type === 'string') return message as Message;
  } catch {
    // The same complaint serves.
  }
  throw new ProgramError(`sent ${quoted(text)}, which is not one line of JSON with a "type"`);
}

/** Lists of objects travel as columns, which MATLAB and NumPy take as vectors. */
export function columnsOf<Row>(rows: readonly Row[], fields: readonly (keyof Row & string)[]): object {
  const columns: Record<string, unknown[]> = {};
  for (const field of fields) columns[field] = rows.map((row) => row[field]);
  return columns;
}

export function siteData({ cell, users, pilots, totals, noisePerAntenna }: Site): object {
  return {
    cell,
    users: columnsOf(users, ['id', 'pilot', 'gain']),
    pilots: columnsOf(pilots, ['received', 'contamination']),
    totals,
    noisePerAntenna,
  };
}

/** What seldom changes, and so is not repeated with each question. */
const SETTINGS = ['parameters', 'pilotLength', 'antennas', 'processing', 'angularSpreadDeg'] as const;

export function settingsOf(network: Network): Message {
  return {
    type: 'settings',
    ...Object.fromEntries(SETTINGS.map((name) => [name, network[name]])),
    knowledge: network.knowledge,
    sectors: network.sectors && columnsOf(network.sectors, ['mast', 'boresightDeg']),
    pilotIds: network.pilotIds,
    pilotReuse: network.pilotReuse,
  };
}

export function sameSettings(one: Network, other: Network): boolean {
  return one.knowledge.level === other.knowledge.level && SETTINGS.every((name) => one[name] === other[name]);
}
