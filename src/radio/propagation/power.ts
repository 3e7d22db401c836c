import { fromDb } from '../../core/units.js';

const THERMAL_DBM_PER_HZ = -174;
export const LIGHT_MPS = 299_792_458;

export function noisePowerDbm(bandwidthMhz: number, noiseFigureDb: number): number {
  return THERMAL_DBM_PER_HZ + 10 * Math.log10(bandwidthMhz * 1e6) + noiseFigureDb;
}

/** Fractional power control: min(max, p0 + compensation × loss). Powers are linear, over the noise power. */
export class PowerControl {
  readonly most: number;
  readonly atNoLoss: number;

  constructor(
    maxDbm: number,
    p0Dbm: number,
    readonly compensation: number,
    noiseDbm: number,
  ) {
    this.most = fromDb(maxDbm - noiseDbm);
    this.atNoLoss = fromDb(p0Dbm - noiseDbm);
  }

  powerFor(servingGain: number): number {
    return Math.min(this.most, this.atNoLoss * Math.exp(-this.compensation * Math.log(servingGain)));
  }
}
