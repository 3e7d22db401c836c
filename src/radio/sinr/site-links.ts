/** Gains are kept by user. This is the same network as each site hears it. All is linear, and powers are over the noise. */
import type { Gains } from '../gains.js';
import type { ReceivedPilotPower } from '../received-power.js';
import { receivedPowerOf, type Snapshot } from '../snapshot.js';
import { PilotSharers } from './estimate.js';
import type { Impairments } from './model.js';

export interface LinkedNetwork {
  readonly sites: number;
  /** τp */
  readonly pilots: number;
  /** False treats every user as alone on its pilot. */
  readonly contamination: boolean;
  /** By user index. One with pilot −1 sends nothing. */
  readonly cell: ArrayLike<number>;
  readonly pilot: ArrayLike<number>;
  readonly power: ArrayLike<number>;
  /** a², by user index. */
  readonly ageing: ArrayLike<number>;
  readonly gains: Pick<Gains, 'row' | 'gainTo'>;
  /** From the array's broadside. Null where fading is uncorrelated. */
  readonly angleRad: ((userIndex: number, site: number) => number) | null;
  /** By site: Σ g of the users who have no link to it. Null if there are none. */
  readonly distant: ArrayLike<number> | null;
}

/** Links that a site estimates from one received pilot: those from `first` up to but not including `end`. */
export interface PilotGroup {
  readonly first: number;
  readonly end: number;
  /** The link of the site's own user, or −1 if it has none on this pilot. */
  readonly own: number;
  /** Σ g of the distant users on the pilot. */
  readonly distant: number;
}

export interface SiteLinks {
  /** τp */
  readonly pilots: number;
  readonly groups: readonly PilotGroup[];
  /** Those of the groups that have a user of the site's own. */
  readonly served: readonly PilotGroup[];
  /** Σ g of the distant users in no group. */
  readonly background: number;
  /** By link: the user's index, g, a² and the angle. */
  readonly user: Int32Array;
  readonly received: Float64Array;
  readonly ageing: Float64Array;
  readonly angleRad: Float64Array;
}

/**
 * The order within a group. The beam model eliminates the other links before the site's own, and Monte Carlo hands out its
 * random numbers by cell.
 */
export type LinkOrder = 'own-last' | 'by-cell';

/** Stands for a g or an a² of 0, which no combiner can be scaled to. */
const FAINTEST = 1e-30;

export function linkedNetwork(
  { table, allocation, weight }: ReceivedPilotPower,
  angleRad: LinkedNetwork['angleRad'] = null,
  contamination = true,
): LinkedNetwork {
  const { sites, pilots, cell, pilot, power } = allocation;
  const distant = table.distant?.received(power, pilot) ?? null;
  return {
    sites,
    pilots,
    contamination,
    cell,
    pilot,
    power,
    ageing: weight,
    gains: table,
    angleRad,
    distant,
  };
}

/** `angleRad` is by site, then by user. */
export function linkedNetworkOf(snapshot: Snapshot, angleRad: readonly ArrayLike<number>[]): LinkedNetwork {
  return linkedNetwork(receivedPowerOf(snapshot), (user, site) => angleRad[site][user]);
}

/** The users who send, in sets that share a pilot. */
interface Senders {
  readonly inOrder: readonly number[];
  /** By user index: the number of its set. */
  readonly setOf: ArrayLike<number>;
  /** By set: its share of the distant users, who are spread over the pilots like all users. */
  readonly distantShares: readonly number[];
  readonly ownLast: boolean;
}

function sendersOf({ cell, pilot, pilots, contamination }: LinkedNetwork, order: LinkOrder): Senders {
  const all = Array.from(pilot, (_, userIndex) => userIndex);
  const sending = all.filter((userIndex) => pilot[userIndex] >= 0);
  const ownLast = order === 'own-last';
  if (!contamination) return { inOrder: sending, setOf: all, distantShares: all.map(() => 0), ownLast };
  if (!ownLast) sending.sort((a, b) => cell[a] - cell[b]);
  const sets: number[][] = Array.from({ length: pilots }, () => []);
  for (const userIndex of sending) sets[pilot[userIndex]].push(userIndex);
  const inOrder = ([] as number[]).concat(...sets);
  return { inOrder, setOf: pilot, distantShares: sets.map((set) => set.length / sending.length), ownLast };
}

type LinkLists = Pick<SiteLinks, 'user' | 'received' | 'ageing' | 'angleRad'>;

function emptyLists(links: number): LinkLists {
  const [received, ageing, angleRad] = [0, 1, 2].map(() => new Float64Array(links));
  return { user: new Int32Array(links), received, ageing, angleRad };
}

function moveToEnd(list: Int32Array | Float64Array, from: number, end: number): void {
  const moved = list[from];
  for (let link = from; link < end - 1; link++) list[link] = list[link + 1];
  list[end - 1] = moved;
}

/** Completes one site's lists, which come with the users in the senders' order, and with β in place of g. */
function grouped(network: LinkedNetwork, senders: Senders, site: number, lists: LinkLists): SiteLinks {
  const { user, received, ageing, angleRad } = lists;
  const { setOf } = senders;
  const distant = network.distant?.[site] ?? 0;
  const groups: PilotGroup[] = [];
  let background = distant;
  for (let first = 0, end = 0; first < user.length; first = end) {
    const set = setOf[user[first]];
    let own = -1;
    for (; end < user.length && setOf[user[end]] === set; end++)
      if (network.cell[user[end]] === site) own = end;
    if (own >= 0 && senders.ownLast) {
      moveToEnd(user, own, end);
      moveToEnd(received, own, end);
      own = end - 1;
    }
    groups.push({ first, end, own, distant: distant * senders.distantShares[set] });
    background -= distant * senders.distantShares[set];
  }
  for (let link = 0; link < user.length; link++) {
    received[link] = Math.max(FAINTEST, network.power[user[link]] * received[link]);
    ageing[link] = Math.max(FAINTEST, network.ageing[user[link]]);
    if (network.angleRad) angleRad[link] = network.angleRad(user[link], site);
  }
  const served = groups.filter(({ own }) => own >= 0);
  return {
    pilots: network.pilots,
    groups,
    served,
    background: Math.max(0, background),
    user,
    received,
    ageing,
    angleRad,
  };
}

export function linksBySite(network: LinkedNetwork, order: LinkOrder = 'own-last'): SiteLinks[] {
  const senders = sendersOf(network, order);
  // A counting sort by site, which keeps the order of the senders.
  const starts = new Int32Array(network.sites + 1);
  for (const userIndex of senders.inOrder)
    for (const site of network.gains.row(userIndex).cells) starts[site + 1]++;
  for (let site = 0; site < network.sites; site++) starts[site + 1] += starts[site];
  const { user, received, ageing, angleRad } = emptyLists(starts[network.sites]);
  const next = starts.slice();
  for (const userIndex of senders.inOrder) {
    const { cells, gains } = network.gains.row(userIndex);
    for (let k = 0; k < cells.length; k++) {
      const link = next[cells[k]]++;
      user[link] = userIndex;
      received[link] = gains[k];
    }
  }
  return Array.from({ length: network.sites }, (_, site) => {
    const [first, end] = [starts[site], starts[site + 1]];
    return grouped(network, senders, site, {
      user: user.subarray(first, end),
      received: received.subarray(first, end),
      ageing: ageing.subarray(first, end),
      angleRad: angleRad.subarray(first, end),
    });
  });
}

/** The links of one site alone. */
export function linksAt(network: LinkedNetwork, site: number): SiteLinks {
  const senders = sendersOf(network, 'own-last');
  const heard = senders.inOrder.filter((userIndex) => network.gains.gainTo(userIndex, site) > 0);
  const lists = emptyLists(heard.length);
  lists.user.set(heard);
  lists.received.set(heard.map((userIndex) => network.gains.gainTo(userIndex, site)));
  return grouped(network, senders, site, lists);
}

export function sharersIn(
  { pilots, received, ageing }: SiteLinks,
  { first, end, distant }: PilotGroup,
): PilotSharers {
  const sharers = new PilotSharers(pilots, distant);
  for (let link = first; link < end; link++) sharers.add(received[link], ageing[link]);
  return sharers;
}

/** The contaminators of a group's own user, who is its last. `amplitude` is that of a link's signal over the user's own. */
export function contaminatorsIn(
  links: SiteLinks,
  { first, own }: PilotGroup,
  amplitude: (link: number) => number,
): Impairments['contaminators'] {
  return Array.from(links.user.subarray(first, own), (userIndex, i) => {
    const ratio = amplitude(first + i);
    return { userIndex, power: ratio * ratio };
  });
}
