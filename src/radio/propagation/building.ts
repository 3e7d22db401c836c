/** Users in buildings, after 3GPP TR 38.901 §7.4.3.1, on the floors of TR 36.873 Table 6-1. */
import type { Building, Indoors } from '../../core/links.js';
import type { Random } from '../../core/random.js';
import { fromDb, toDb } from '../../core/units.js';

/** Table 7.4.3-1, as in the version that 3GPP calibrated: a material loses atZeroDb + perGhzDb × the carrier. */
const GLASS = { atZeroDb: 2, perGhzDb: 0.2 };
const COATED_GLASS = { atZeroDb: 23, perGhzDb: 0.3 };
const CONCRETE = { atZeroDb: 5, perGhzDb: 4 };

/** Table 7.4.3-2. The rest of the wall is concrete. */
const BUILDINGS = {
  'low-loss': { window: GLASS, windowShare: 0.3, sigmaDb: 4.4 },
  'high-loss': { window: COATED_GLASS, windowShare: 0.7, sigmaDb: 6.5 },
};
const OBLIQUE_INCIDENCE_DB = 5;
const INSIDE_DB_PER_M = 0.5;
const DEEPEST_M = 25;

const FLOORS = { least: 4, most: 8, heightM: 3 };
/** Above the ground, or above the floor. */
const USER_HEIGHT_M = 1.5;

export function userHeightM(indoors: Indoors | null): number {
  return USER_HEIGHT_M + FLOORS.heightM * (indoors?.floor ?? 0);
}

/** Through the wall and `depthM` of the inside. `deviation` is the user's own N(0, 1) value. */
export function buildingLossDb(
  building: Building,
  carrierGhz: number,
  depthM: number,
  deviation: number,
): number {
  const { window, windowShare, sigmaDb } = BUILDINGS[building];
  const passed = ({ atZeroDb, perGhzDb }: typeof GLASS): number => fromDb(-atZeroDb - perGhzDb * carrierGhz);
  const wallDb =
    OBLIQUE_INCIDENCE_DB - toDb(windowShare * passed(window) + (1 - windowShare) * passed(CONCRETE));
  return wallDb + INSIDE_DB_PER_M * depthM + sigmaDb * deviation;
}

/** The carrier changes the loss, and none of the draws. */
export function drawIndoors(random: Random, carrierGhz: number, highLossShare: number): Indoors {
  const floors = FLOORS.least + random.below(FLOORS.most - FLOORS.least + 1);
  const floor = random.below(floors);
  const depthM = Math.min(random.between(0, DEEPEST_M), random.between(0, DEEPEST_M));
  const building = random.uniform() < highLossShare ? 'high-loss' : 'low-loss';
  return { building, floor, depthM, lossDb: buildingLossDb(building, carrierGhz, depthM, random.normal()) };
}
