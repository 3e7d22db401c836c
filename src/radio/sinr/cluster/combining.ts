/**
 * How each user's cluster combines what its sites receive (docs/architectures.md). Site l hears user v through the combiner
 * for v's pilot with the amplitude s[l,v] = √(G·g·q), over noise and non-coherent interference of power D[l].
 */
import type { Clusters } from '../../clusters.js';
import type { ReceivedPilotPower } from '../../received-power.js';
import { arrayGain, type Receiver } from '../../receiver.js';
import { pilotPower } from '../estimate.js';
import { nonCoherent } from '../uplink.js';

/** Large-scale fading decoding, which maximises the uplink SINR; or the plain sum of the sites' matched outputs. */
export type ClusterWeights = 'lsfd' | 'equal';

/** Told of (w[u]·s[v])², for a user u and another user v on its pilot. */
export type OnCoherent = (userIndex: number, other: number, power: number) => void;

/** Solves A·x = b in place of b, for a positive definite A whose lower triangle becomes its Cholesky factor. */
function solveInPlace(matrix: Float64Array, b: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const row = i * size;
    let forward = b[i];
    for (let j = 0; j <= i; j++) {
      let entry = matrix[row + j];
      for (let k = 0; k < j; k++) entry -= matrix[row + k] * matrix[j * size + k];
      // The diagonal holds its reciprocal. Rounding must not take a pivot to zero, and no exact one is below the noise of 1.
      if (j === i) matrix[row + i] = 1 / Math.sqrt(entry > 1 ? entry : 1);
      else forward -= (matrix[row + j] = entry * matrix[j * size + j]) * b[j];
    }
    b[i] = forward * matrix[row + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    b[i] *= matrix[i * size + i];
    for (let j = 0; j < i; j++) b[j] -= matrix[i * size + j] * b[i];
  }
}

/** For the users on one pilot: each pair of a user u and a user v that u's cluster hears, with v's g at each of its sites. */
class HeardPairs {
  /** By pair × cluster size + place. */
  received = new Float64Array(0);
  /** By pair: v, and u's pair before this one. */
  readonly sender: number[] = [];
  readonly previous: number[] = [];
  /** By user index: its latest pair, or −1. */
  readonly latest: Int32Array;
  /** The places in `Clusters.sites` that name each site, as linked lists. */
  private readonly firstPlace: Int32Array;
  private readonly nextPlace: Int32Array;
  private count = 0;

  constructor(
    private readonly receivedPower: ReceivedPilotPower,
    private readonly clusters: Clusters,
  ) {
    this.latest = new Int32Array(receivedPower.allocation.maxUsers);
    this.firstPlace = new Int32Array(receivedPower.allocation.sites).fill(-1);
    this.nextPlace = new Int32Array(clusters.sites.length);
  }

  /** It goes through each sharer's links once, so a large network costs no more for each user than a small one. */
  gather(sharers: readonly number[]): void {
    const { firstPlace, nextPlace, latest, sender } = this;
    const { sites, size } = this.clusters;
    const { table, allocation } = this.receivedPower;
    this.count = 0;
    for (const userIndex of sharers) {
      latest[userIndex] = -1;
      for (let at = userIndex * size; at < (userIndex + 1) * size && sites[at] >= 0; at++) {
        nextPlace[at] = firstPlace[sites[at]];
        firstPlace[sites[at]] = at;
      }
    }
    for (const other of sharers) {
      const { cells, gains } = table.row(other);
      for (let k = 0; k < cells.length; k++) {
        for (let at = firstPlace[cells[k]]; at >= 0; at = nextPlace[at]) {
          const userIndex = (at / size) | 0;
          if (latest[userIndex] < 0 || sender[latest[userIndex]] !== other) this.addPair(userIndex, other);
          this.received[(latest[userIndex] - userIndex) * size + at] = allocation.power[other] * gains[k];
        }
      }
    }
    for (const userIndex of sharers)
      for (let at = userIndex * size; at < (userIndex + 1) * size && sites[at] >= 0; at++)
        firstPlace[sites[at]] = -1;
  }

  private addPair(userIndex: number, other: number): void {
    const { size } = this.clusters;
    const pair = this.count++;
    if (this.received.length < this.count * size) {
      const larger = new Float64Array(2 * this.count * size);
      larger.set(this.received);
      this.received = larger;
    }
    for (let at = pair * size; at < this.count * size; at++) this.received[at] = 0;
    this.sender[pair] = other;
    this.previous[pair] = this.latest[userIndex];
    this.latest[userIndex] = pair;
  }
}

export class ClusterCombining {
  /** w, at unit norm, laid out like `Clusters.sites`. */
  readonly weights: Float64Array;
  /** By user index: (w·s[u])², and Σ w²·D. */
  readonly signal: Float64Array;
  readonly spread: Float64Array;
  /** D, by site. */
  private readonly siteSpread: Float64Array;
  private readonly pairs: HeardPairs;
  /** By place, for the user at hand: s/(a·g), and its weights before they are scaled. */
  private readonly scale: Float64Array;
  private readonly unscaled: Float64Array;
  private readonly covariance: Float64Array;

  constructor(
    readonly receivedPower: ReceivedPilotPower,
    readonly clusters: Clusters,
    readonly receiver: Receiver,
    private readonly kind: ClusterWeights,
  ) {
    const { maxUsers, sites } = receivedPower.allocation;
    this.weights = new Float64Array(clusters.sites.length);
    this.signal = new Float64Array(maxUsers);
    this.spread = new Float64Array(maxUsers);
    this.siteSpread = new Float64Array(sites);
    this.pairs = new HeardPairs(receivedPower, clusters);
    this.scale = new Float64Array(clusters.size);
    this.unscaled = new Float64Array(clusters.size);
    this.covariance = new Float64Array(clusters.size * clusters.size);
  }

  /** 1/τp + Σ g of everyone on the pilot. */
  pilotPowerAt(site: number, pilot: number): number {
    const { allocation, own } = this.receivedPower;
    const holder = allocation.holder[site * allocation.pilots + pilot];
    return pilotPower(
      allocation.pilots,
      this.receivedPower.foreign(site, pilot) + (holder < 0 ? 0 : own[holder]),
    );
  }

  /** Fills the weights, the signal and the spread of every user who holds a pilot. */
  update(onCoherent: OnCoherent): void {
    const { receivedPower, receiver, siteSpread } = this;
    const { pilot, pilots, sites } = receivedPower.allocation;
    for (let site = 0; site < sites; site++) siteSpread[site] = nonCoherent(receivedPower, site, receiver);
    const byPilot: number[][] = [];
    for (let each = 0; each < pilots; each++) byPilot.push([]);
    for (let userIndex = 0; userIndex < pilot.length; userIndex++)
      if (pilot[userIndex] >= 0) byPilot[pilot[userIndex]].push(userIndex);
    for (const sharers of byPilot) {
      this.pairs.gather(sharers);
      for (const userIndex of sharers) {
        const places = this.findAmplitudes(userIndex);
        if (this.kind === 'lsfd') this.findLsfdWeights(userIndex, places);
        this.combine(userIndex, places, onCoherent);
      }
    }
  }

  /** Turns the g of the user's pairs into s/a, and starts its weights as its own. Returns the size of its cluster. */
  private findAmplitudes(userIndex: number): number {
    const { scale, unscaled, receiver } = this;
    const { sites, size } = this.clusters;
    const { pilot, load } = this.receivedPower.allocation;
    const { received, sender, previous, latest } = this.pairs;
    let places = 0;
    for (; places < size && sites[userIndex * size + places] >= 0; places++) {
      const site = sites[userIndex * size + places];
      // s = √(G·g·q) = a·g·√(G/(1/τp + Σ g))
      scale[places] = Math.sqrt(arrayGain(receiver, load[site]) / this.pilotPowerAt(site, pilot[userIndex]));
    }
    for (let pair = latest[userIndex]; pair >= 0; pair = previous[pair]) {
      for (let i = 0; i < places; i++) received[pair * size + i] *= scale[i];
      if (sender[pair] === userIndex)
        for (let i = 0; i < places; i++) unscaled[i] = received[pair * size + i];
    }
    return places;
  }

  /** w = (diag D + Σ s[v]·s[v]ᵀ)⁻¹·s[u] */
  private findLsfdWeights(userIndex: number, places: number): void {
    const { covariance } = this;
    const { sites, size } = this.clusters;
    const { received, sender, previous, latest } = this.pairs;
    for (let i = 0; i < places; i++) {
      for (let j = 0; j < i; j++) covariance[i * places + j] = 0;
      covariance[i * places + i] = this.siteSpread[sites[userIndex * size + i]];
    }
    for (let pair = latest[userIndex]; pair >= 0; pair = previous[pair]) {
      if (sender[pair] === userIndex) continue;
      const ageing = this.receivedPower.weight[sender[pair]];
      for (let i = 0, at = pair * size; i < places; i++) {
        const aged = ageing * received[at + i];
        for (let j = 0; j <= i; j++) covariance[i * places + j] += aged * received[at + j];
      }
    }
    solveInPlace(covariance, this.unscaled, places);
  }

  private combine(userIndex: number, places: number, onCoherent: OnCoherent): void {
    const { unscaled, weights } = this;
    const { sites, size } = this.clusters;
    const { received, sender, previous, latest } = this.pairs;
    const first = userIndex * size;
    let squares = 0;
    let spread = 0;
    for (let i = 0; i < places; i++) squares += unscaled[i] * unscaled[i];
    const perNorm = 1 / Math.sqrt(squares);
    for (let i = 0; i < places; i++) {
      const weight = (weights[first + i] = unscaled[i] * perNorm);
      spread += weight * weight * this.siteSpread[sites[first + i]];
    }
    this.spread[userIndex] = spread;
    for (let pair = latest[userIndex]; pair >= 0; pair = previous[pair]) {
      let amplitude = 0;
      for (let i = 0; i < places; i++) amplitude += weights[first + i] * received[pair * size + i];
      const power = this.receivedPower.weight[sender[pair]] * amplitude * amplitude;
      if (sender[pair] === userIndex) this.signal[userIndex] = power;
      else onCoherent(userIndex, sender[pair], power);
    }
  }
}
