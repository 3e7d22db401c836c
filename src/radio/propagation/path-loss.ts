/** Path loss as lines in log10 of the distance: log-distance, and UMa and UMi street canyon of 3GPP TR 38.901. */

/** interceptDb + perDecadeDb·log10(d), with d the 3D distance in metres. */
export interface LossLine {
  readonly interceptDb: number;
  readonly perDecadeDb: number;
}

export interface LineOfSight {
  /** Up to the breakpoint, and beyond it. */
  readonly near: LossLine;
  readonly far: LossLine;
  readonly breakpointM: number;
  /** P(LOS) = 18/r + (1 − 18/r)·exp(−r/decayM) beyond 18 m. */
  readonly decayM: number;
}

export interface PathLoss {
  /** The line without line of sight. That loss is never taken as less than the loss with it. */
  readonly nlos: LossLine;
  /** Null for a model that has no such state. */
  readonly lineOfSight: LineOfSight | null;
  /** Of the site above the user. */
  readonly heightM: number;
  /** A user nearer than this along the ground counts as being this far. */
  readonly minDistanceM: number;
}

/** Tables 7.4.1-1, 7.4.2-1 and 7.5-6, for users 1.5 m above the ground. */
export const THREE_GPP = {
  uma: {
    siteHeightM: 25,
    minDistanceM: 35,
    los: { interceptDb: 28, nearDb: 22, breakpointDb: 9, decayM: 63, sigmaDb: 4, decorrelationM: 37 },
    nlos: { interceptDb: 13.54, perDecadeDb: 39.08, carrierDb: 20, sigmaDb: 6, decorrelationM: 50 },
  },
  umi: {
    siteHeightM: 10,
    minDistanceM: 10,
    los: { interceptDb: 32.4, nearDb: 21, breakpointDb: 9.5, decayM: 36, sigmaDb: 4, decorrelationM: 10 },
    nlos: { interceptDb: 22.4, perDecadeDb: 35.3, carrierDb: 21.3, sigmaDb: 7.82, decorrelationM: 13 },
  },
} as const;

const USER_HEIGHT_M = 1.5;
const ALWAYS_LOS_M = 18;

export function logDistanceLoss(lossAt1mDb: number, exponent: number, minDistanceM: number): PathLoss {
  return {
    nlos: { interceptDb: lossAt1mDb, perDecadeDb: 10 * exponent },
    lineOfSight: null,
    heightM: 0,
    minDistanceM,
  };
}

export function threeGppLoss(
  model: keyof typeof THREE_GPP,
  carrierGhz: number,
  minDistanceM: number,
): PathLoss {
  const { siteHeightM, los, nlos } = THREE_GPP[model];
  const heightM = siteHeightM - USER_HEIGHT_M;
  const breakpointM = (4 * (siteHeightM - 1) * (USER_HEIGHT_M - 1) * carrierGhz * 1e9) / 3e8;
  const losDb = los.interceptDb + 20 * Math.log10(carrierGhz);
  const breakDb = los.breakpointDb * Math.log10(breakpointM * breakpointM + heightM * heightM);
  return {
    nlos: {
      interceptDb: nlos.interceptDb + nlos.carrierDb * Math.log10(carrierGhz),
      perDecadeDb: nlos.perDecadeDb,
    },
    lineOfSight: {
      near: { interceptDb: losDb, perDecadeDb: los.nearDb },
      far: { interceptDb: losDb - breakDb, perDecadeDb: 40 },
      breakpointM,
      decayM: los.decayM,
    },
    heightM,
    minDistanceM,
  };
}

/** `groundM` is the 2D distance r. */
export function pathLossDb(model: PathLoss, groundM: number, inSight: boolean): number {
  const r = Math.max(groundM, model.minDistanceM);
  const decades = Math.log10(r * r + model.heightM * model.heightM) / 2;
  const nlosDb = model.nlos.interceptDb + model.nlos.perDecadeDb * decades;
  if (!model.lineOfSight) return nlosDb;
  const line = r <= model.lineOfSight.breakpointM ? model.lineOfSight.near : model.lineOfSight.far;
  const inSightDb = line.interceptDb + line.perDecadeDb * decades;
  return inSight ? inSightDb : Math.max(inSightDb, nlosDb);
}

export function lineOfSightProbability({ lineOfSight }: PathLoss, groundM: number): number {
  if (!lineOfSight) return 0;
  const share = Math.min(1, ALWAYS_LOS_M / groundM);
  return share + (1 - share) * Math.exp(-groundM / lineOfSight.decayM);
}
