import type { Receiver } from '../receiver.js';
import { downlinkImpairments, downlinkSinr, equalDownlinkPowers } from './downlink.js';
import { measureSinr, type Impairments, type SinrModel, type SinrSetup } from './model.js';
import {
  fillSinr,
  uncontaminatedDownlink,
  uncontaminatedUplink,
  type ImpairmentsOf,
} from './uncontaminated.js';
import { uplinkImpairments, uplinkSinr } from './uplink.js';

/** The use-and-then-forget bound in the scenario's direction. Null for `receiver` gives its limit as M → ∞. */
export class ClosedFormModel implements SinrModel {
  private readonly values: Float64Array;

  constructor(
    private readonly setup: SinrSetup,
    private readonly receiver: Receiver | null,
  ) {
    this.values = new Float64Array(setup.userOf.length);
  }

  private downlinkPower(): Float64Array {
    return equalDownlinkPowers(this.setup.receivedPower.allocation, this.setup.sitePower);
  }

  private uncontaminated(): ImpairmentsOf {
    const { receivedPower, keys, receiver } = this.setup;
    return keys.direction === 'uplink'
      ? uncontaminatedUplink(receivedPower, receiver)
      : uncontaminatedDownlink(receivedPower, receiver, this.downlinkPower());
  }

  sinr(): Float64Array {
    const { receivedPower, keys } = this.setup;
    if (!keys.contamination) fillSinr(this.uncontaminated(), receivedPower.allocation.pilot, this.values);
    else if (keys.direction === 'uplink') uplinkSinr(receivedPower, this.receiver, this.values);
    else downlinkSinr(receivedPower, this.receiver, this.downlinkPower(), this.values);
    return this.values;
  }

  impairments(userIndex: number): Impairments {
    const { receivedPower, keys } = this.setup;
    if (!keys.contamination) return this.uncontaminated()(userIndex);
    return keys.direction === 'uplink'
      ? uplinkImpairments(receivedPower, this.receiver, userIndex)
      : downlinkImpairments(receivedPower, this.receiver, this.downlinkPower(), userIndex);
  }

  measure(_block: number, sinrDb: Float32Array, se: Float32Array): void {
    measureSinr(this.setup, this.sinr(), sinrDb, se);
  }
}
