import type { ReceivedPilotPower } from '../../received-power.js';

/** A user of the site's own cell, which has a combiner or a precoder to itself. */
export interface ServedUser {
  readonly pilot: number;
  /** Its place among the linked users. */
  readonly member: number;
}

/** The pilot holders that one site has a link to, in order of pilot. Powers are over the noise power. */
export interface LinkedUsers {
  readonly members: number;
  /** By member: its index, g = p·β at this site, and a². */
  readonly userIndex: Int32Array;
  readonly gain: Float64Array;
  readonly ageing: Float64Array;
  /** τp */
  readonly pilots: number;
  /** The members on pilot m are those from firstOn[m] up to firstOn[m + 1]. */
  readonly firstOn: Int32Array;
  /** By pilot, after correlation: the noise 1/τp with the users too distant to have a link; and that plus Σ g. */
  readonly pilotNoise: Float64Array;
  readonly pilotPower: Float64Array;
  /** The noise on uplink data, with those distant users. */
  readonly dataNoise: number;
  readonly served: readonly ServedUser[];
}

/**
 * The same users with each of the cell's own alone on its pilot. The site estimates nobody else, so all the others can
 * share one further pilot. The noise on each pilot stays that of τp samples.
 */
export function withoutContamination(linked: LinkedUsers): LinkedUsers {
  const { members, served, pilots } = linked;
  const own = served.map(({ member }) => member);
  const order = [...own];
  for (let member = 0, next = 0; member < members; member++) {
    if (member === own[next]) next++;
    else order.push(member);
  }
  const gain = Float64Array.from(order, (member) => linked.gain[member]);
  const firstOn = Int32Array.from({ length: pilots + 2 }, (_, pilot) => Math.min(pilot, own.length));
  firstOn[pilots + 1] = members;
  const pilotNoise = new Float64Array(pilots + 1).fill(1 / pilots);
  return {
    ...linked,
    userIndex: Int32Array.from(order, (member) => linked.userIndex[member]),
    gain,
    ageing: Float64Array.from(order, (member) => linked.ageing[member]),
    pilots: pilots + 1,
    firstOn,
    pilotNoise,
    pilotPower: pilotNoise.map((noise, pilot) =>
      gain.subarray(firstOn[pilot], firstOn[pilot + 1]).reduce((sum, g) => sum + g, noise),
    ),
    served: own.map((_, member) => ({ pilot: member, member })),
  };
}

/** Turns the gain table, which lists sites by user, into a list of users for each site. */
export class LinkedUsersBySite {
  /** By link, the user and its β. The links of site s are those from firstLink[s] up to firstLink[s + 1]. */
  private readonly senders: Int32Array;
  private readonly linkGain: Float64Array;
  private readonly firstLink: Int32Array;
  private readonly buffers: Omit<LinkedUsers, 'members' | 'pilots' | 'dataNoise' | 'served'>;
  private distant: Float64Array | undefined;
  private holders = 0;

  constructor(private readonly receivedPower: ReceivedPilotPower) {
    const { table, allocation } = receivedPower;
    const { maxUsers, sites, pilots } = allocation;
    const most = Math.min(maxUsers, sites * pilots);
    this.senders = new Int32Array(most * table.longestRow);
    this.linkGain = new Float64Array(this.senders.length);
    this.firstLink = new Int32Array(sites + 1);
    this.buffers = {
      userIndex: new Int32Array(most),
      gain: new Float64Array(most),
      ageing: new Float64Array(most),
      firstOn: new Int32Array(pilots + 1),
      pilotNoise: new Float64Array(pilots),
      pilotPower: new Float64Array(pilots),
    };
  }

  /** Call after any change to the network, before `at`. */
  refresh(): void {
    const { senders, linkGain, firstLink } = this;
    const { table, allocation } = this.receivedPower;
    const { holder, pilots, sites } = allocation;
    const userIndices: number[] = [];
    for (let pilot = 0; pilot < pilots; pilot++) {
      for (let site = 0; site < sites; site++) {
        if (holder[site * pilots + pilot] >= 0) userIndices.push(holder[site * pilots + pilot]);
      }
    }
    // A counting sort by site, which keeps the order of pilots.
    firstLink.fill(0);
    for (const userIndex of userIndices) for (const site of table.row(userIndex).cells) firstLink[site + 1]++;
    for (let site = 1; site < firstLink.length; site++) firstLink[site] += firstLink[site - 1];
    const next = firstLink.slice();
    for (const userIndex of userIndices) {
      const { cells, gains } = table.row(userIndex);
      for (let k = 0; k < cells.length; k++) {
        const link = next[cells[k]]++;
        senders[link] = userIndex;
        linkGain[link] = gains[k];
      }
    }
    this.holders = userIndices.length;
    this.distant = table.distant?.received(allocation.power, allocation.pilot);
  }

  /** Holds until the next call. */
  at(site: number): LinkedUsers {
    const { receivedPower, senders, linkGain } = this;
    const { allocation } = receivedPower;
    const { userIndex, gain, ageing, firstOn, pilotNoise, pilotPower } = this.buffers;
    const { pilots } = allocation;
    const first = this.firstLink[site];
    const members = this.firstLink[site + 1] - first;
    const distant = this.distant?.[site] ?? 0;
    const served: ServedUser[] = [];
    for (let pilot = 0, member = 0; pilot < pilots; pilot++) {
      // As in the closed forms, distant users are spread over the pilots like all users.
      let power = (pilotNoise[pilot] = 1 / pilots + (distant * allocation.onPilot[pilot]) / this.holders);
      for (; member < members; member++) {
        const sender = senders[first + member];
        if (allocation.pilot[sender] !== pilot) break;
        userIndex[member] = sender;
        power += gain[member] = allocation.power[sender] * linkGain[first + member];
        ageing[member] = receivedPower.weight[sender];
        if (allocation.cell[sender] === site) served.push({ pilot, member });
      }
      pilotPower[pilot] = power;
      firstOn[pilot + 1] = member;
    }
    const dataNoise = 1 + distant;
    return { members, userIndex, gain, ageing, pilots, firstOn, pilotNoise, pilotPower, dataNoise, served };
  }
}
