import { rateOf, sinrOfRate } from '../../core/units.js';
import type { Clusters } from '../clusters.js';
import type { Links } from '../kernel/links.js';
import type { PilotShifts } from '../pilot-plan.js';
import type { ReceivedPilotPower } from '../received-power.js';
import type { Receiver } from '../receiver.js';

/** What stands between a user and an unbounded SINR. Each part is over the user's signal, so all add up to 1/SINR. */
export interface Impairments {
  readonly noise: number;
  /** The interference that more antennas would overcome. */
  readonly nonCoherent: number;
  /** With time-shifted pilots: what other sites' downlink adds to those two, by spoiling the user's estimate. */
  readonly otherSites?: number;
  /** The coherent interference of each other user on its pilot. */
  readonly contaminators: readonly { readonly userIndex: number; readonly power: number }[];
}

/** From gains and pilots to what each user gets. Arrays are by user index. */
export interface SinrModel {
  /** Linear, from the large-scale gains as they are now, for users who hold a pilot. It holds until the next call. */
  sinr(): Float64Array;
  /** The parts of `sinr`, for a user who holds a pilot. */
  impairments(userIndex: number): Impairments;
  /** Fills the frame of this block: SINR in dB, and SE. A user without a pilot has no signal. */
  measure(block: number, sinrDb: Float32Array, se: Float32Array): void;
  /** A model that looks at the blocks between frames has `sample` called once in so many. */
  readonly sampleBlocks?: number;
  sample?(block: number): void;
}

/** 1/SINR */
export function totalOf({ noise, nonCoherent, otherSites = 0, contaminators }: Impairments): number {
  return contaminators.reduce((sum, { power }) => sum + power, noise + nonCoherent + otherSites);
}

/**
 * For data that is sent in several parts, whose shares add up to 1. Each cause gets its mean share of all that stands
 * against the user, and the total is that of the steady SINR which would give the same mean rate.
 */
export function meanImpairments(all: readonly { parts: Impairments; share: number }[]): Impairments {
  if (all.length === 1) return all[0].parts;
  const sinr = sinrOfRate(
    all.reduce((sum, { parts, share }) => sum + share * rateOf(1 / totalOf(parts) || 0), 0),
  );
  // With no signal, or no impairment at all, there is nothing to share out.
  const counted = all.filter(({ parts }) => totalOf(parts) > 0 && totalOf(parts) < Infinity);
  const countedShare = counted.reduce((sum, { share }) => sum + share, 0);
  const contaminators = new Map<number, number>();
  let [noise, nonCoherent, otherSites] = [0, 0, 0];
  for (const { parts, share } of counted) {
    const scale = share / countedShare / totalOf(parts) / sinr;
    noise += scale * parts.noise;
    nonCoherent += scale * parts.nonCoherent;
    otherSites += scale * (parts.otherSites ?? 0);
    for (const { userIndex, power } of parts.contaminators)
      contaminators.set(userIndex, (contaminators.get(userIndex) ?? 0) + scale * power);
  }
  return {
    noise,
    nonCoherent,
    ...(otherSites > 0 && { otherSites }),
    contaminators: Array.from(contaminators, ([userIndex, power]) => ({ userIndex, power })),
  };
}

export interface SinrSetup {
  /** Those of the scenario's `radio` keys that models read. */
  readonly keys: {
    readonly sinr: 'closed-form' | 'asymptotic' | 'monte-carlo';
    readonly direction: 'uplink' | 'downlink';
    readonly processing: 'mr' | 'zf' | 'm-mmse';
    readonly channel: {
      readonly model: 'uncorrelated' | 'local-scattering';
      readonly angular_spread_deg: number;
    };
    /** False treats each user as alone on its pilot. */
    readonly contamination: boolean;
    readonly cluster_weights: 'lsfd' | 'equal';
    readonly kernel: 'simd' | 'plain';
    readonly monte_carlo_every_blocks: number | 'auto';
    readonly monte_carlo_precoder_norm: 'per-cell' | 'per-user' | 'per-processing' | 'auto';
  };
  readonly seed: number;
  readonly frameBlocks: number;
  readonly links: Links;
  /** By user index: a number below `users`, the count of all who ever appear. */
  readonly userOf: Int32Array;
  readonly users: number;
  /** With the a² of the one delay at which the model is asked, or 1 without ageing. */
  readonly receivedPower: ReceivedPilotPower;
  /** Null in a cellular network. */
  readonly clusters: Clusters | null;
  /** Null if all cells send their pilots at once. */
  readonly shifts: PilotShifts | null;
  readonly pilotsPerCell: number;
  readonly receiver: Receiver;
  /** A site's downlink power over the noise. */
  readonly sitePower: number;
  /** 1 − τp/τc */
  readonly dataShare: number;
}

/** `SinrModel.measure`, for a model whose frames show its `sinr`. */
export function measureSinr(
  setup: SinrSetup,
  sinr: Float64Array,
  sinrDb: Float32Array,
  se: Float32Array,
): void {
  setup.links.userMath.findLevels(sinr, setup.receivedPower.allocation.pilot, setup.dataShare, sinrDb, se);
}
