/** Path loss as lines in log10 of the distance: log-distance, and UMa and UMi street canyon of 3GPP TR 38.901. */
import type { Indoors } from '../../core/links.js';
import { userHeightM } from './building.js';

/** interceptDb + perDecadeDb·log10(d), with d the 3D distance in metres. */
export interface LossLine {
  readonly interceptDb: number;
  readonly perDecadeDb: number;
}

export interface LineOfSight {
  /** The lines up to the breakpoint, and beyond it. */
  readonly near: LossLine;
  readonly far: LossLine;
  readonly breakpointM: number;
  /** The terms of `lineOfSightProbability`. `tallness` is C′ of Table 7.4.2-1, and `depthM` the user's way indoors. */
  readonly decayM: number;
  readonly tallness: number;
  readonly depthM: number;
}

/** For one user. Every line includes the loss of its building. */
export interface PathLoss {
  /** The line without line of sight. That loss is never taken as less than the loss with it. */
  readonly nlos: LossLine;
  /** Null for a model that has no such state. */
  readonly lineOfSight: LineOfSight | null;
  /** Of the mast above the user, as it counts in the distance. */
  readonly heightM: number;
  /** A user nearer than this along the ground counts as being this far. */
  readonly minDistanceM: number;
}

/** Tables 7.4.1-1, 7.4.2-1 and 7.5-6. */
export const THREE_GPP = {
  uma: {
    mastHeightM: 25,
    minDistanceM: 35,
    los: { interceptDb: 28, nearDb: 22, breakpointDb: 9, decayM: 63, sigmaDb: 4, decorrelationM: 37 },
    nlos: {
      interceptDb: 13.54,
      perDecadeDb: 39.08,
      carrierDb: 20,
      perHeightDb: 0.6,
      sigmaDb: 6,
      decorrelationM: 50,
    },
    indoor: { sigmaDb: 7, decorrelationM: 7 },
  },
  umi: {
    mastHeightM: 10,
    minDistanceM: 10,
    los: { interceptDb: 32.4, nearDb: 21, breakpointDb: 9.5, decayM: 36, sigmaDb: 4, decorrelationM: 10 },
    nlos: {
      interceptDb: 22.4,
      perDecadeDb: 35.3,
      carrierDb: 21.3,
      perHeightDb: 0.3,
      sigmaDb: 7.82,
      decorrelationM: 13,
    },
    indoor: { sigmaDb: 7, decorrelationM: 7 },
  },
} as const;

/** The breakpoint takes heights above this. */
const ENVIRONMENT_HEIGHT_M = 1;
const ALWAYS_LOS_M = 18;
/** In UMa, a user above this sees over more of the roofs. */
const TALL_FROM_M = 13;

export function logDistanceLoss(
  lossAt1mDb: number,
  exponent: number,
  minDistanceM: number,
  indoors: Indoors | null = null,
): PathLoss {
  return {
    nlos: { interceptDb: lossAt1mDb + (indoors?.lossDb ?? 0), perDecadeDb: 10 * exponent },
    lineOfSight: null,
    heightM: 0,
    minDistanceM,
  };
}

export function threeGppLoss(
  model: keyof typeof THREE_GPP,
  carrierGhz: number,
  minDistanceM: number,
  indoors: Indoors | null = null,
): PathLoss {
  const { mastHeightM, los, nlos } = THREE_GPP[model];
  const { lossDb: buildingDb, depthM } = indoors ?? { lossDb: 0, depthM: 0 };
  const userM = userHeightM(indoors);
  const heightM = mastHeightM - userM;
  const breakpointM =
    (4 * (mastHeightM - ENVIRONMENT_HEIGHT_M) * (userM - ENVIRONMENT_HEIGHT_M) * carrierGhz * 1e9) / 3e8;
  const losDb = los.interceptDb + 20 * Math.log10(carrierGhz) + buildingDb;
  const breakDb = los.breakpointDb * Math.log10(breakpointM * breakpointM + heightM * heightM);
  const heightGainDb = nlos.perHeightDb * (userM - userHeightM(null));
  const tensAbove = model === 'uma' ? Math.max(0, userM - TALL_FROM_M) / 10 : 0;
  return {
    nlos: {
      interceptDb: nlos.interceptDb + nlos.carrierDb * Math.log10(carrierGhz) - heightGainDb + buildingDb,
      perDecadeDb: nlos.perDecadeDb,
    },
    lineOfSight: {
      near: { interceptDb: losDb, perDecadeDb: los.nearDb },
      far: { interceptDb: losDb - breakDb, perDecadeDb: 40 },
      breakpointM,
      decayM: los.decayM,
      tallness: tensAbove * Math.sqrt(tensAbove),
      depthM,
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

/** (18/r + (1 − 18/r)·exp(−r/decay))·(1 + C′·5/4·(r/100)³·exp(−r/150)), with r the distance outdoors. Within 18 m it is 1. */
export function lineOfSightProbability({ lineOfSight }: PathLoss, groundM: number): number {
  if (!lineOfSight) return 0;
  const r = Math.max(groundM - lineOfSight.depthM, ALWAYS_LOS_M);
  const share = ALWAYS_LOS_M / r;
  const overRoofs = lineOfSight.tallness && lineOfSight.tallness * 1.25e-6 * r * r * r * Math.exp(-r / 150);
  return Math.min(1, (share + (1 - share) * Math.exp(-r / lineOfSight.decayM)) * (1 + overRoofs));
}
