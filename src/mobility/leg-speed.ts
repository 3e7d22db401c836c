import type { Random } from '../core/random.js';

export interface SpeedSettings {
  readonly speedMps: number;
  /** The standard deviation over the mean; at most 0.5. */
  readonly speedSpread: number;
}

/** The speed of a user met at a random moment: uniform, with the given mean and spread. */
export function momentSpeedMps({ speedMps, speedSpread }: SpeedSettings, random: Random): number {
  return speedMps * (1 + Math.sqrt(3) * speedSpread * random.between(-1, 1));
}

/** The speed of a new leg. Slow legs last longer, so a density ∝ speed keeps the time average at the mean. */
export function legSpeedMps({ speedMps, speedSpread }: SpeedSettings, random: Random): number {
  const low = 1 - Math.sqrt(3) * speedSpread;
  const high = 2 - low;
  return speedMps * Math.sqrt(random.between(low * low, high * high));
}
