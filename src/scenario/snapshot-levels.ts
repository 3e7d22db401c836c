/** Refuses a snapshot whose levels are valid numbers of dB, but were plainly meant in another unit. */
import type { Refuse } from './shape.js';

interface Levels {
  readonly gain_db: readonly (readonly number[])[];
  readonly cell: readonly number[];
  readonly noise_dbm: number;
  readonly uplink_power_dbm: readonly number[];
  readonly downlink_power_dbm: readonly number[];
}

/** Noise above this is no receiver's own: either the gains or the powers are then relative to the noise. */
const MOST_THERMAL_DBM = -30;
/** Noise below that of one hertz at room temperature, −174 dBm, is a way to leave noise out. */
const LEAST_THERMAL_DBM = -180;
/** A real link loses more than this. Free space takes 38 dB in the first metre at 2 GHz. */
const MOST_REAL_GAIN_DB = -30;
/** 32 W from a handset and 10 kW to one user, both far above any real radio. */
const MOST_POWER_DBM = { uplink_power_dbm: 45, downlink_power_dbm: 70 } as const;

const TO_DECIBELS = 'Give 10 log10 of';

function checkGains({ gain_db, cell, noise_dbm }: Levels, refuse: Refuse): void {
  const gains = gain_db.flat().filter(Number.isFinite);
  if (!gains.some((gain) => gain > 0)) return;
  const absoluteNoise = noise_dbm < MOST_THERMAL_DBM;
  if (gains.every((gain) => gain >= 0)) {
    // Linear gains over the noise can pass 1, but levels in dB do not crowd between 0 and 1.
    const fractions = gains.filter((gain) => gain > 0 && gain < 1).length;
    if (fractions >= (gains.every((gain) => gain <= 1) ? 1 : Math.max(2, gains.length / 4)))
      refuse(
        ['gain_db'],
        `no value is negative and many are below 1, so these look like linear gains, not dB. ${TO_DECIBELS} each`,
      );
    const servedByWeakest = cell.every((site, user) =>
      gain_db.every((row, other) => other === site || row[user] > gain_db[site][user]),
    );
    if (absoluteNoise || (gain_db.length > 1 && servedByWeakest)) {
      const advice = 'Negate a path loss; for gains relative to the noise, set noise_dbm to 0';
      refuse(['gain_db'], `no value is negative, so these look like path losses, not gains in dB. ${advice}`);
    }
  }
  if (absoluteNoise && noise_dbm > LEAST_THERMAL_DBM)
    refuse(
      ['noise_dbm'],
      `is ${noise_dbm}, but some gains are above 0 dB, so they are already relative to the noise. Set noise_dbm to 0`,
    );
}

function checkPowers(levels: Levels, refuse: Refuse): void {
  const { gain_db, noise_dbm } = levels;
  // With real gains and a noise of 0 dB, it is the powers that are relative to the noise, and those are large.
  if (noise_dbm >= MOST_THERMAL_DBM && gain_db.flat().every((gain) => gain < MOST_REAL_GAIN_DB)) return;
  for (const key of ['uplink_power_dbm', 'downlink_power_dbm'] as const) {
    const power = levels[key].find((powerDbm) => powerDbm > MOST_POWER_DBM[key]);
    if (power !== undefined)
      refuse(
        [key],
        `${power} dBm is more than any radio sends, so this looks like mW. ${TO_DECIBELS} each power: 100 mW is 20 dBm`,
      );
  }
}

export function checkDecibels(levels: Levels, refuse: Refuse): void {
  const { noise_dbm } = levels;
  checkGains(levels, refuse);
  if (noise_dbm > 0 && noise_dbm < 1e-3)
    refuse(['noise_dbm'], `${noise_dbm} is a linear power, not dBm. ${TO_DECIBELS} the power in mW`);
  checkPowers(levels, refuse);
}
