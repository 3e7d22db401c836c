/** The sites that serve each user: its cell's own, called the master, and up to `size` − 1 others. */
import { LIMITS } from '../core/limits.js';
import type { Gains } from './gains.js';

export class Clusters {
  /** By user index × size + place. The master is at place 0, and −1 is an empty place. */
  readonly sites: Int32Array;
  /** By site + 1, so that an empty place has an entry too. All 0 outside `follow`. */
  private readonly isMember = new Uint8Array(LIMITS.cells + 1);

  constructor(
    maxUsers: number,
    readonly size: number,
  ) {
    this.sites = new Int32Array(maxUsers * size).fill(-1);
  }

  /** From a list for each user, which starts with its master. */
  static of(lists: readonly (readonly number[])[]): Clusters {
    const clusters = new Clusters(
      lists.length,
      lists.reduce((most, { length }) => Math.max(most, length), 1),
    );
    lists.forEach((list, userIndex) => clusters.sites.set(list, userIndex * clusters.size));
    return clusters;
  }

  sitesOf(userIndex: number): number[] {
    return [...this.sites.subarray(userIndex * this.size, (userIndex + 1) * this.size)].filter(
      (site) => site >= 0,
    );
  }

  clear(userIndex: number): void {
    this.sites.fill(-1, userIndex * this.size, (userIndex + 1) * this.size);
  }

  /** Where in `sites` the user's cluster has this site, or −1. */
  private find(userIndex: number, site: number): number {
    for (let at = userIndex * this.size, end = at + this.size; at < end; at++)
      if (this.sites[at] === site) return at;
    return -1;
  }

  private gainAt(gains: Gains, userIndex: number, at: number): number {
    return this.sites[at] < 0 ? 0 : gains.gainTo(userIndex, this.sites[at]);
  }

  /** Where in `sites` the weakest member is, from `firstPlace` on. An empty place is weaker than any. */
  private weakest(gains: Gains, userIndex: number, firstPlace: number): number {
    let weakest = -1;
    let least = Infinity;
    for (let at = userIndex * this.size + firstPlace; at < (userIndex + 1) * this.size; at++) {
      const gain = this.gainAt(gains, userIndex, at);
      if (gain >= least) continue;
      weakest = at;
      least = gain;
    }
    return weakest;
  }

  /** A master from outside the cluster takes the place of its weakest site, which is returned. Otherwise −1 is. */
  setMaster(gains: Gains, userIndex: number, master: number): number {
    const { sites } = this;
    const member = this.find(userIndex, master);
    const at = member >= 0 ? member : this.weakest(gains, userIndex, 0);
    const replaced = sites[at];
    sites[at] = sites[userIndex * this.size];
    sites[userIndex * this.size] = master;
    return member >= 0 ? -1 : replaced;
  }

  /**
   * While a site outside the cluster is over `hysteresis` times as strong as the weakest member, the strongest such site
   * takes its place. The master stays. `onChange` is told of each change, with −1 for an empty place.
   */
  follow(
    gains: Gains,
    userIndex: number,
    hysteresis: number,
    onChange: (joined: number, left: number) => void,
  ): void {
    const row = gains.row(userIndex);
    const { sites, size, isMember } = this;
    for (;;) {
      for (let at = userIndex * size; at < (userIndex + 1) * size; at++) isMember[sites[at] + 1] = 1;
      let joined = -1;
      let strongest = 0;
      let least = Infinity;
      let linked = 0;
      for (let k = 0; k < row.cells.length; k++) {
        const site = row.cells[k];
        const gain = row.gains[k];
        if (isMember[site + 1] === 1) {
          linked++;
          if (gain < least && site !== sites[userIndex * size]) least = gain;
        } else if (gain > strongest) {
          strongest = gain;
          joined = site;
        }
      }
      for (let at = userIndex * size; at < (userIndex + 1) * size; at++) isMember[sites[at] + 1] = 0;
      // An empty place, and a member that the row has dropped, count as having no gain.
      if (strongest <= (linked < size ? 0 : hysteresis * least)) return;
      const at = this.weakest(gains, userIndex, 1);
      onChange(joined, sites[at]);
      sites[at] = joined;
    }
  }
}
