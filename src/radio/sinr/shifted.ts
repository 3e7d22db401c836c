/**
 * Time-shifted pilots with MR (docs/architectures.md). Groups of cells send their pilots in turn, while the sites of all
 * other groups send downlink. Each group has its own pilot numbers, as under reuse, so only its own users contaminate it.
 * In their place, its estimates take in D: the downlink that it hears from the other groups' sites.
 */
import { rateOf, sinrOfRate } from '../../core/units.js';
import type { ReceivedPilotPower } from '../received-power.js';
import { estimateQuality, pilotPower } from './estimate.js';
import {
  meanImpairments,
  measureSinr,
  totalOf,
  type Impairments,
  type SinrModel,
  type SinrSetup,
} from './model.js';
import type { PilotShifts } from '../pilot-plan.js';
import { noisePerAntennaAt } from './uplink.js';

/** With no signal, a part is 0/0. */
export function sinrOf(parts: Impairments): number {
  return 1 / totalOf(parts) || 0;
}

/** The use-and-then-forget bound, which is exact for MR. Call `refresh` whenever the gains, pilots or powers have changed. */
export class ShiftedBound {
  /** By site: P, the power that it sends, and D = s·Σ κ·P over the other groups' sites. */
  private readonly sent: Float64Array;
  private readonly heard: Float64Array;
  private downlinkPower: Float64Array = new Float64Array(0);
  /** By group, then by user index: what a user hears from that group's sites that are too distant to have a link. */
  private distant: Float64Array[] | null = null;

  constructor(
    private readonly receivedPower: ReceivedPilotPower,
    private readonly antennas: number,
    private readonly shifts: PilotShifts,
  ) {
    this.sent = new Float64Array(receivedPower.allocation.sites);
    this.heard = new Float64Array(receivedPower.allocation.sites);
  }

  /** `downlinkPower` is ρ by user index. */
  refresh(downlinkPower: Float64Array): this {
    const { sent, heard, shifts } = this;
    const { pilot, cell, sites } = this.receivedPower.allocation;
    const now = new Float64Array(sites);
    pilot.forEach((held, userIndex) => held >= 0 && (now[cell[userIndex]] += downlinkPower[userIndex]));
    // In a run, P changes only when a cell empties or fills, so D is updated and not summed again over all pairs.
    for (let from = 0; from < sites; from++) {
      const change = now[from] - sent[from];
      if (Math.abs(change) <= 1e-12 * sent[from]) continue;
      sent[from] = now[from];
      for (let to = 0; to < sites; to++) {
        if (shifts.group[to] !== shifts.group[from])
          heard[to] = Math.max(0, heard[to] + shifts.overlapShare * shifts.siteGain(to, from) * change);
      }
    }
    this.downlinkPower = downlinkPower;
    this.distant = null;
    return this;
  }

  /** (1 + D)/τp + Σ g on the pilot of a user at its own site, and the share of that which is D's. */
  private estimateOf(userIndex: number): { onPilot: number; fromSites: number } {
    const { receivedPower, heard } = this;
    const { cell, pilot, pilots } = receivedPower.allocation;
    const site = cell[userIndex];
    const pilotLength = pilots / this.shifts.groups;
    const received = receivedPower.own[userIndex] + receivedPower.foreign(site, pilot[userIndex]);
    const onPilot = pilotPower(pilotLength / (1 + heard[site]), received);
    return { onPilot, fromSites: heard[site] / pilotLength / onPilot };
  }

  /** With `listed` false, the contaminators come as one sum, which spares a search through all users. */
  uplink(victim: number, listed = false): Impairments {
    const { receivedPower, antennas } = this;
    const { table, allocation, own, weight } = receivedPower;
    const { cell, pilot, power } = allocation;
    const site = cell[victim];
    const { onPilot, fromSites } = this.estimateOf(victim);
    const signal = weight[victim] * own[victim] * own[victim];
    // 1/SINR = ((1 + Σ g)/M · onPilot + b) / (a²·g²), where the 1 is the noise.
    const spread = antennas * noisePerAntennaAt(receivedPower, site, { antennas, processing: 'mr' });
    const noise = onPilot / antennas / signal;
    const contaminators = listed
      ? [...pilot.keys()]
          .filter(
            (other) => other !== victim && pilot[other] === pilot[victim] && table.gainTo(other, site) > 0,
          )
          .map((other) => ({
            userIndex: other,
            power: (weight[other] * (power[other] * table.gainTo(other, site)) ** 2) / signal,
          }))
      : [{ userIndex: -1, power: receivedPower.contamination(site, pilot[victim]) / signal }];
    return split(noise, spread, fromSites, contaminators);
  }

  /** First while all sites send, and then during the pilots of each other group in turn. */
  downlink(victim: number): Impairments[] {
    const { receivedPower, antennas, sent, downlinkPower } = this;
    const { table, allocation, weight } = receivedPower;
    const { cell, pilot, power, holder, pilots } = allocation;
    const { groups, group, overlapShare } = this.shifts;
    // Σ β·P over the sites of each group.
    const spreads = this.distantByGroup().map((distant) => distant[victim] ?? 0);
    const beams: { userIndex: number; power: number }[] = [];
    let signal = 0;
    const { cells, gains } = table.row(victim);
    for (let k = 0; k < cells.length; k++) {
      spreads[group[cells[k]]] += sent[cells[k]] * gains[k];
      const userIndex = holder[cells[k] * pilots + pilot[victim]];
      if (userIndex < 0) continue;
      const quality = estimateQuality(
        power[victim] * gains[k],
        weight[victim],
        this.estimateOf(userIndex).onPilot,
      );
      // M·ρ·β·q
      const beam = antennas * downlinkPower[userIndex] * gains[k] * quality;
      if (userIndex === victim) signal = beam;
      else if (beam > 0) beams.push({ userIndex, power: beam });
    }
    const contaminators = beams.map((beam) => ({ ...beam, power: beam.power / signal }));
    const { fromSites } = this.estimateOf(victim);
    // SINR = s·A / (1 + s·C + s·Σ β·P), over the sites that are not silent.
    const slot = (share: number, silentGroup: number): Impairments => {
      const spread = spreads.reduce((sum, each, k) => (k === silentGroup ? sum : sum + each), 0);
      return split(1 / (share * signal), 1 + share * spread, fromSites, contaminators);
    };
    const others = [...Array(groups).keys()].filter((k) => k !== group[cell[victim]]);
    return [slot(1, -1), ...others.map((k) => slot(overlapShare, k))];
  }

  /** By user index, for those who hold a pilot. The downlink's is that of the part of the block in which all sites send. */
  sinr(direction: 'uplink' | 'downlink'): Float64Array {
    return Float64Array.from(this.receivedPower.allocation.pilot, (held, userIndex) =>
      held < 0 ? 0 : sinrOf(direction === 'uplink' ? this.uplink(userIndex) : this.downlink(userIndex)[0]),
    );
  }

  private distantByGroup(): Float64Array[] {
    const { groups, group } = this.shifts;
    const { distant } = this.receivedPower.table;
    return (this.distant ??= Array.from({ length: groups }, (_, k) =>
      distant
        ? distant.heard(this.sent.map((power, site) => (group[site] === k ? power : 0))).slice()
        : new Float64Array(0),
    ));
  }
}

/** `noise` and `spread` times it are over the signal. The share `fromSites` of both is there only because of D. */
function split(
  noise: number,
  spread: number,
  fromSites: number,
  contaminators: Impairments['contaminators'],
): Impairments {
  return {
    noise: noise * (1 - fromSites),
    nonCoherent: noise * (spread - 1) * (1 - fromSites),
    otherSites: noise * spread * fromSites,
    contaminators,
  };
}

/**
 * A block's data is half uplink and half downlink, and the other groups' pilots fall in the downlink's half. So the uplink
 * has the data share that aligned pilots have, and the downlink's rate is a mean over its slots.
 */
export class ShiftedModel implements SinrModel {
  private readonly bound: ShiftedBound;
  /** Of the downlink's samples, in the order of `ShiftedBound.downlink`. */
  private readonly slotShares: number[];

  constructor(
    private readonly setup: SinrSetup,
    shifts: PilotShifts,
  ) {
    const { receivedPower, receiver, dataShare } = setup;
    this.bound = new ShiftedBound(receivedPower, receiver.antennas, shifts);
    // τp over (τc − τp)/2.
    const share = (2 * (1 - dataShare)) / dataShare;
    this.slotShares = [1 - (shifts.groups - 1) * share, ...Array<number>(shifts.groups - 1).fill(share)];
  }

  /** A site shares its power equally. */
  private refreshed(): ShiftedBound {
    const { receivedPower, sitePower } = this.setup;
    const { cell, load } = receivedPower.allocation;
    return this.bound.refresh(Float64Array.from(cell, (site) => sitePower / load[site]));
  }

  sinr(): Float64Array {
    const { slotShares, setup } = this;
    const bound = this.refreshed();
    if (setup.keys.direction === 'uplink') return bound.sinr('uplink');
    const meanRate = (userIndex: number): number =>
      bound.downlink(userIndex).reduce((sum, slot, i) => sum + slotShares[i] * rateOf(sinrOf(slot)), 0);
    return Float64Array.from(setup.receivedPower.allocation.pilot, (held, userIndex) =>
      held < 0 ? 0 : sinrOfRate(meanRate(userIndex)),
    );
  }

  impairments(userIndex: number): Impairments {
    const bound = this.refreshed();
    if (this.setup.keys.direction === 'uplink') return bound.uplink(userIndex, true);
    return meanImpairments(
      bound.downlink(userIndex).map((parts, i) => ({ parts, share: this.slotShares[i] })),
    );
  }

  measure(_block: number, sinrDb: Float32Array, se: Float32Array): void {
    measureSinr(this.setup, this.sinr(), sinrDb, se);
  }
}
