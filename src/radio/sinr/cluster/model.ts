/** The use-and-then-forget bounds for users who are each served by a cluster of sites (docs/architectures.md). */
import type { Clusters } from '../../clusters.js';
import { equalDownlinkPowers } from '../downlink.js';
import { errorPower, pilotPower } from '../estimate.js';
import { measureSinr, type Impairments, type SinrModel, type SinrSetup } from '../model.js';
import { nullsPilot } from '../uplink.js';
import { ClusterCombining } from './combining.js';

/** Fills a linear SINR for every user who holds a pilot: (w·s[u])² / (Σ w²·D + Σ (w·s[v])²). */
export function clusterUplinkSinr(combining: ClusterCombining, sinr: Float64Array): void {
  const { signal, spread } = combining;
  const { pilot } = combining.receivedPower.allocation;
  sinr.fill(0);
  combining.update((userIndex, _other, power) => (sinr[userIndex] += power));
  for (let i = 0; i < pilot.length; i++) if (pilot[i] >= 0) sinr[i] = signal[i] / (spread[i] + sinr[i]);
}

/** After `update`, by user index: Σ z·g times what each site sends, which is Σ ρ·w² over the clusters that it is in. */
function downlinkSpread(combining: ClusterCombining, downlinkPower: Float64Array): Float64Array {
  const { receivedPower, clusters, receiver, weights } = combining;
  const { table, weight: ageing } = receivedPower;
  const { pilot, power, pilots, sites } = receivedPower.allocation;
  const sent = new Float64Array(sites);
  clusters.sites.forEach((site, at) => {
    const userIndex = Math.floor(at / clusters.size);
    if (site >= 0 && pilot[userIndex] >= 0)
      sent[site] += downlinkPower[userIndex] * weights[at] * weights[at];
  });
  const distant = table.distant?.heard(sent);
  return power.map((own, userIndex) => {
    if (pilot[userIndex] < 0) return 0;
    const { cells, gains } = table.row(userIndex);
    let heard = distant ? own * distant[userIndex] : 0;
    for (let k = 0; k < cells.length; k++) {
      let leaked = own * gains[k];
      if (nullsPilot(receivedPower, receiver, cells[k], pilot[userIndex])) {
        const others = combining.pilotPowerAt(cells[k], pilot[userIndex]) - pilotPower(pilots, leaked);
        leaked = errorPower(leaked, ageing[userIndex], Math.max(0, others), pilots);
      }
      heard += sent[cells[k]] * leaked;
    }
    return heard;
  });
}

/** The same for the downlink, which precodes with the uplink's weights. `downlinkPower` is ρ, a whole cluster's for its user. */
export function clusterDownlinkSinr(
  combining: ClusterCombining,
  downlinkPower: Float64Array,
  sinr: Float64Array,
): void {
  const { pilot, power } = combining.receivedPower.allocation;
  sinr.fill(0);
  combining.update((userIndex, other, leaked) => (sinr[other] += downlinkPower[userIndex] * leaked));
  const spread = downlinkSpread(combining, downlinkPower);
  for (let i = 0; i < pilot.length; i++)
    if (pilot[i] >= 0) sinr[i] = (downlinkPower[i] * combining.signal[i]) / (power[i] + spread[i] + sinr[i]);
}

export class ClusterModel implements SinrModel {
  private readonly combining: ClusterCombining;
  private readonly values: Float64Array;

  constructor(
    private readonly setup: SinrSetup,
    clusters: Clusters,
  ) {
    this.combining = new ClusterCombining(
      setup.receivedPower,
      clusters,
      setup.receiver,
      setup.keys.cluster_weights,
    );
    this.values = new Float64Array(setup.userOf.length);
  }

  /** Each user's cluster spends what its master alone would have. */
  private downlinkPower(): Float64Array {
    return equalDownlinkPowers(this.setup.receivedPower.allocation, this.setup.sitePower);
  }

  sinr(): Float64Array {
    if (this.setup.keys.direction === 'uplink') clusterUplinkSinr(this.combining, this.values);
    else clusterDownlinkSinr(this.combining, this.downlinkPower(), this.values);
    return this.values;
  }

  impairments(victim: number): Impairments {
    const { combining } = this;
    const downlinkPower = this.setup.keys.direction === 'downlink' ? this.downlinkPower() : null;
    const coherent: { userIndex: number; power: number }[] = [];
    combining.update((userIndex, other, power) => {
      if (downlinkPower && other === victim)
        coherent.push({ userIndex, power: downlinkPower[userIndex] * power });
      if (!downlinkPower && userIndex === victim) coherent.push({ userIndex: other, power });
    });
    const signal = combining.signal[victim] * (downlinkPower ? downlinkPower[victim] : 1);
    const [noise, spread] = downlinkPower
      ? [this.setup.receivedPower.allocation.power[victim], downlinkSpread(combining, downlinkPower)[victim]]
      : [1, Math.max(0, combining.spread[victim] - 1)];
    return {
      noise: noise / signal,
      nonCoherent: spread / signal,
      contaminators: coherent.map(({ userIndex, power }) => ({ userIndex, power: power / signal })),
    };
  }

  measure(_block: number, sinrDb: Float32Array, se: Float32Array): void {
    measureSinr(this.setup, this.sinr(), sinrDb, se);
  }
}
