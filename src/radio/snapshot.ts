import { fixedGains } from './kernel/sums.js';
import { PilotAllocation } from './allocation.js';
import { ReceivedPilotPower } from './received-power.js';

/** A network that stands still, with its gains given. All is linear, and powers are over the noise power. */
export interface Snapshot {
  readonly pilots: number;
  /** β[site][user] */
  readonly gain: readonly ArrayLike<number>[];
  readonly cell: ArrayLike<number>;
  /** −1 for a user who sends nothing. No two users of a cell may share one. */
  readonly pilot: ArrayLike<number>;
  readonly uplinkPower: ArrayLike<number>;
  /** a² of each user. */
  readonly ageing?: Float64Array;
}

/** A user's index is its number. */
export function receivedPowerOf(snapshot: Snapshot): ReceivedPilotPower {
  const { pilots, cell, pilot } = snapshot;
  const users = { cell: Int32Array.from(cell), power: Float64Array.from(snapshot.uplinkPower) };
  const allocation = new PilotAllocation(users, snapshot.gain.length, pilots);
  for (let user = 0; user < cell.length; user++) {
    if (pilot[user] >= 0) allocation.assign(user, pilot[user]);
  }
  const receivedPower = new ReceivedPilotPower(
    fixedGains(snapshot.gain, cell.length),
    allocation,
    snapshot.ageing,
  );
  receivedPower.rebuild();
  return receivedPower;
}
