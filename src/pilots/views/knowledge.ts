import type { Random } from '../../core/random.js';
import type { Point } from '../../geometry/hex.js';
import type { Clusters } from '../../radio/clusters.js';
import type { PilotPlan } from '../../radio/pilot-plan.js';
import type { ReceivedPilotPower } from '../../radio/received-power.js';
import type { Receiver } from '../../radio/receiver.js';
import type { Network } from '../../schemes/scheme.js';

/** By user index. */
export interface Whereabouts {
  offsetFrom(site: number, userIndex: number): Point;
  position(userIndex: number): Point;
  velocity(userIndex: number): { eastMps: number; northMps: number };
  /** β from the path loss and the antenna alone, and the power that the user would send if that were all. */
  pathGain(site: number, userIndex: number): number;
  unshadowedPower(userIndex: number): number;
}

export interface Channels {
  /** Null in uncorrelated fading. */
  readonly angularSpreadDeg: number | null;
  readonly kernel: 'simd' | 'plain';
  /** Missing without sectors. */
  readonly sectors?: NonNullable<Network['sectors']>;
  /** From the east, from −π to π. Null for a snapshot that has no angles. */
  readonly bearingRad: ((site: number, userIndex: number) => number) | null;
}

/** What all views are drawn from. */
export interface Knowledge {
  readonly receivedPower: ReceivedPilotPower;
  /** A live change replaces it. */
  receiver: Receiver;
  readonly plan: PilotPlan;
  /** By user index. */
  readonly userOf: Int32Array;
  readonly clusters: Clusters;
  readonly channels: Channels;
  /** Null for a snapshot. */
  readonly whereabouts: Whereabouts | null;
}

/** What a site keeps from one decision to the next. */
export interface Resources {
  readonly random: Pick<Random, 'uniform'>;
  readonly memory: Map<unknown, unknown>;
}

/** In place of a cell, for the resources of a scheme that decides for all of them. */
export const WHOLE_NETWORK = -1;
