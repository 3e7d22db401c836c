/** What a program may ask for while it decides. What it does not ask for costs nothing. */
import { alternatives } from '../../core/text.js';
import type { Network, Site } from '../../schemes/scheme.js';
import { columnsOf, siteData, type Message } from './protocol.js';

/** The site that a question is about, if it is about one, and its network. */
export interface Subject {
  readonly site?: Site;
  readonly network: Network;
}

type Answerer = (subject: Subject, ask: Message) => unknown;

const MOST_DRAWS = 1_000_000;

/** MATLAB writes a list of one number as that number. */
export function asList(value: unknown): unknown {
  return typeof value === 'number' ? [value] : value;
}

function siteOf({ site, network }: Subject, { cell }: Message): Site {
  const found = site && site.cell === cell ? site : typeof cell === 'number' && network.sites[cell];
  if (found) return found;
  throw new RangeError(
    `a cell is a whole number from 0 to ${network.pilotIds.length - 1}, not ${String(cell)}`,
  );
}

function forEachUser(value: (network: Network, user: number, ask: Message) => unknown): Answerer {
  return ({ network }, ask) => {
    const users = asList(ask.users);
    if (!Array.isArray(users)) throw new TypeError('"users" must be a list of ids');
    return users.map((user: number) => value(network, user, ask));
  };
}

function forEachLink(value: (network: Network, user: number, cell: number) => number): Answerer {
  return forEachUser((network, user) => network.pilotIds.map((_, cell) => value(network, user, cell)));
}

const ANSWERERS: Readonly<Record<string, Answerer>> = {
  sites: ({ network }) => network.sites.map(siteData),
  neighbours: (subject, ask) =>
    siteOf(subject, ask)
      .neighbours()
      .map((neighbour) => ({
        ...neighbour,
        users: columnsOf(neighbour.users, ['id', 'pilot', 'gain', 'received', 'contamination']),
      })),
  random(subject, ask) {
    const { cell = null, count = 1 } = ask;
    if (typeof count !== 'number' || !(count >= 0 && count <= MOST_DRAWS))
      throw new RangeError(`"count" must be from 0 to ${MOST_DRAWS}`);
    const source = cell === null ? subject.network : siteOf(subject, ask);
    return Array.from({ length: count }, () => source.random());
  },
  // A program keeps its memories itself, and asks whether this site may use one that is not its own.
  memory: (subject, ask) => Boolean((ask.cell === null ? subject.network : siteOf(subject, ask)).memory),
  gain: forEachUser((network, user, { cell }) => network.gain(user, cell as number)),
  gains: forEachUser((network, user) => Array.from(network.gains(user))),
  cluster: forEachUser((network, user) => network.cluster(user)),
  beams: forEachUser((network, user, { cell }) => Array.from(network.beams(user, cell as number))),
  unshadowedGain: forEachLink((network, user, cell) => network.unshadowedGain(user, cell)),
  distanceM: forEachLink((network, user, cell) => network.distanceM(user, cell)),
  bearingDeg: forEachLink((network, user, cell) => network.bearingDeg(user, cell)),
  power: forEachUser((network, user) => network.power(user)),
  position: forEachUser((network, user) => {
    const { xM, yM } = network.position(user);
    return [xM, yM];
  }),
  velocity: forEachUser((network, user) => {
    const { eastMps, northMps } = network.velocity(user);
    return [eastMps, northMps];
  }),
};

/** A mistaken ask is refused, not thrown, so that the program can show where it was made. */
export function replyTo(ask: Message, subject: Subject): Message {
  try {
    if (typeof ask.for !== 'string' || !Object.hasOwn(ANSWERERS, ask.for))
      throw new RangeError(`"for" must be ${alternatives(Object.keys(ANSWERERS))}`);
    return { type: 'reply', value: ANSWERERS[ask.for](subject, ask) };
  } catch (error) {
    return { type: 'refusal', message: (error as Error).message };
  }
}
