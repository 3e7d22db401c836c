/** Who is in which cell, on which pilot, at what power. −1 means none. Powers are over the noise power. */
export class PilotAllocation {
  readonly maxUsers: number;
  /** By user index. */
  readonly cell: Int32Array;
  readonly pilot: Int32Array;
  readonly power: Float64Array;
  /** The user, by site × pilots + pilot. */
  readonly holder: Int32Array;
  /** K: pilots held, by site. */
  readonly load: Int32Array;
  /** Holders in the whole network, by pilot. */
  readonly onPilot: Int32Array;

  /** `users` has the cells and powers, which it shares. `pilots` is τp, the count in the whole network. */
  constructor(
    users: Pick<PilotAllocation, 'cell' | 'power'>,
    readonly sites: number,
    readonly pilots: number,
  ) {
    this.cell = users.cell;
    this.power = users.power;
    this.maxUsers = users.cell.length;
    this.pilot = new Int32Array(this.maxUsers).fill(-1);
    this.holder = new Int32Array(sites * pilots).fill(-1);
    this.load = new Int32Array(sites);
    this.onPilot = new Int32Array(pilots);
  }

  /** From another allocation of the same users. */
  copy(from: PilotAllocation): void {
    for (const part of ['pilot', 'holder', 'load', 'onPilot'] as const) this[part].set(from[part]);
  }

  /** Gives a user a pilot, or with −1 none. Whoever of its cell holds that one must be moved on in the same go. */
  assign(userIndex: number, pilot: number): void {
    const { holder, onPilot, load } = this;
    const site = this.cell[userIndex];
    const cellAt = site * this.pilots;
    const old = this.pilot[userIndex];
    this.pilot[userIndex] = pilot;
    if (old < 0) load[site]++;
    else {
      if (holder[cellAt + old] === userIndex) holder[cellAt + old] = -1;
      onPilot[old]--;
    }
    if (pilot < 0) load[site]--;
    else {
      holder[cellAt + pilot] = userIndex;
      onPilot[pilot]++;
    }
  }
}
