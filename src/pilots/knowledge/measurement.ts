/** What a site can measure by itself: its own users' gains, and the total power on each pilot. */
import { hashOf, Random } from '../../core/random.js';
import { fromDb } from '../../core/units.js';
import type { ReceivedPilotPower } from '../../radio/received-power.js';
import type { PilotPowers } from '../../radio/sinr/uplink.js';

/** b = Σ g² is estimated as this share of (Σ g)², which is exact for two equal contaminators. */
const SQUARES_SHARE = 0.5;

/** N(0, 1) by Box and Muller's method. It depends only on its arguments, so asking again gives the same error. */
export function normalAt(key: number, first: number, second: number): number {
  const uniform = (salt: number): number => (hashOf(key ^ salt, first, second) + 0.5) / 2 ** 32;
  return Math.sqrt(-2 * Math.log(uniform(0))) * Math.cos(2 * Math.PI * uniform(0x5bd1e995));
}

/** The other cells' power on a pilot is what is left of the measured total when the own user's is taken out. */
export class MeasuredPowers implements PilotPowers {
  readonly allocation: PilotPowers['allocation'];
  readonly own: PilotPowers['own'];
  readonly weight: PilotPowers['weight'];
  private readonly errorKey: number;

  /** `errorDb` is σ of the error on each total, which is drawn anew for each block that `now` gives. */
  constructor(
    private readonly actual: ReceivedPilotPower,
    private readonly errorDb: number,
    seed: number,
    private readonly now: () => number,
  ) {
    ({ allocation: this.allocation, own: this.own, weight: this.weight } = actual);
    this.errorKey = new Random(seed, 'load errors').uint32();
  }

  /** The total less the own user's gain. An error can make it negative. */
  excess(cell: number, pilot: number): number {
    const foreign = this.actual.foreign(cell, pilot);
    if (this.errorDb === 0) return foreign;
    const { holder, pilots } = this.allocation;
    const at = cell * pilots + pilot;
    const own = holder[at] < 0 ? 0 : this.own[holder[at]];
    return (own + foreign) * fromDb(this.errorDb * normalAt(this.errorKey, at, this.now())) - own;
  }

  foreign(cell: number, pilot: number): number {
    return Math.max(0, this.excess(cell, pilot));
  }

  contamination(cell: number, pilot: number): number {
    const foreign = this.foreign(cell, pilot);
    return SQUARES_SHARE * foreign * foreign;
  }
}
