/** Writes the built-in source of gains into the SIMD kernel's memory, in the form of simd/model.ts. */
import { RADIANS_PER_DEGREE } from '../../core/units.js';
import type { Indoors } from '../../core/links.js';
import type { Wasm } from '../../core/wasm.js';
import { ELEMENT, LEAST_COLUMN_GAIN } from '../propagation/antenna.js';
import type { Octave } from '../propagation/field.js';
import type { LossLine } from '../propagation/path-loss.js';
import type { Propagation } from '../propagation/propagation.js';
import { GROUP_SIZE, groupOf } from './gain-table.js';
import type { KernelSetup } from './kernel.js';

const OCTAVE_BYTES = 64;
const LATTICE_WEIGHT_BYTES = 96;
const USER_MODEL_BYTES = 40;
/** Fields are worked out for six groups at a time, which may run past the end of a row. */
export const ROW_SLACK_BYTES = 96;
/** The kernel works with levels, which are log2 of gains. */
const LEVELS_PER_DB = Math.log2(10) / 10;

type Region =
  | 'table'
  | 'octaves'
  | 'latticeWeights'
  | 'userModels'
  | 'userModelNumber'
  | 'cellChannel'
  | 'cellLane'
  | 'boresight'
  | `mast${'X' | 'Y' | 'Level' | 'Vertical' | 'Bearing' | 'Mark'}`
  | `listed${'Masts' | 'Distances' | 'Levels'}`;

function octavesOf(
  { shadowing, inSightShadowing, sightField, indoorShadowing }: Propagation,
  { indoors }: KernelSetup,
): Octave[] {
  return [
    ...shadowing.field,
    ...inSightShadowing.field,
    ...sightField,
    ...(indoors.some(Boolean) ? indoorShadowing.field : []),
  ];
}

/** The direction of the wrap-around shift, which the kernel takes for its x axis. */
function axisOf({ torus }: KernelSetup): { shiftCos: number; shiftSin: number } {
  if (!torus) return { shiftCos: 1, shiftSin: 0 };
  return { shiftCos: torus.shift.xM / torus.periodM, shiftSin: torus.shift.yM / torus.periodM };
}

const levelAt1m = (line?: LossLine): number => -(line?.interceptDb ?? 0) * LEVELS_PER_DB;
/** For each doubling of the squared distance. */
const slopeOf = (line?: LossLine): number => -(line?.perDecadeDb ?? 0) / 20;

export function modelBytes(propagation: Propagation, setup: KernelSetup): Record<Region, number> {
  const { columns, width, indoors, maxUsers } = setup;
  const octaves = octavesOf(propagation, setup).length;
  const byColumn = 4 * (columns.count + GROUP_SIZE);
  // A group of four cells has its masts in at most two groups.
  const listed = 4 * 2 * width + ROW_SLACK_BYTES;
  return {
    table: propagation.normals.byteLength + ROW_SLACK_BYTES,
    octaves: OCTAVE_BYTES * octaves,
    latticeWeights: LATTICE_WEIGHT_BYTES * octaves,
    userModels: USER_MODEL_BYTES * (1 + indoors.filter(Boolean).length),
    userModelNumber: 4 * maxUsers,
    cellChannel: byColumn,
    cellLane: byColumn,
    boresight: byColumn,
    mastX: byColumn,
    mastY: byColumn,
    mastLevel: byColumn,
    mastVertical: byColumn,
    mastBearing: byColumn,
    mastMark: columns.count,
    listedMasts: listed,
    listedDistances: listed,
    listedLevels: listed,
  };
}

export function modelGlobals(propagation: Propagation, setup: KernelSetup): Record<string, number> {
  const { pathLoss, shadowing, inSightShadowing, sightField, antenna } = propagation;
  const sight = pathLoss.lineOfSight;
  const beamwidthRad = ELEMENT.beamwidthDeg * RADIANS_PER_DEGREE;
  return {
    period: setup.torus?.periodM ?? 0,
    ...axisOf(setup),
    octaveCount: octavesOf(propagation, setup).length,
    sightOctaves: sightField.length,
    commonChannel: propagation.commonChannel,
    indoorOctave: shadowing.field.length + inSightShadowing.field.length + sightField.length,
    minDistance2: pathLoss.minDistanceM * pathLoss.minDistanceM,
    nlosSlope: slopeOf(pathLoss.nlos),
    errorSigma: setup.errorDb * LEVELS_PER_DB,
    ...(sight && {
      hasSight: 1,
      nearSlope: slopeOf(sight.near),
      farSlope: slopeOf(sight.far),
      sightDecay: -Math.LOG2E / sight.decayM,
      sightSteepness: propagation.sightSteepness ?? 0,
      sightCommonSigma: inSightShadowing.commonDb * LEVELS_PER_DB,
      sightOwnSigma: inSightShadowing.ownDb * LEVELS_PER_DB,
    }),
    ...(antenna && {
      hasSectors: 1,
      elements: antenna.elements,
      sinTilt: Math.sin(antenna.tiltDeg * RADIANS_PER_DEGREE),
      leastColumnGain: LEAST_COLUMN_GAIN,
      elementLevel: ELEMENT.gainDbi * LEVELS_PER_DB,
      attenuation: (12 * LEVELS_PER_DB) / (beamwidthRad * beamwidthRad),
      mostAttenuation: ELEMENT.mostAttenuationDb * LEVELS_PER_DB,
    }),
  };
}

function writeOctave(buffer: ArrayBuffer, at: number, octave: Octave): void {
  const { uPerX, uPerY, u0, vPerX, vPerY, v0 } = octave;
  new Float64Array(buffer, at).set([uPerX, uPerY, u0, vPerX, vPerY, v0]);
  new Int32Array(buffer, at + 48).set([octave.period, octave.salt]);
  new Float32Array(buffer, at + 56).set([octave.amplitude]);
}

/** The fields of simd/user-model.ts's UserModel, in its order. */
function userModel(propagation: Propagation, indoors: Indoors | null): number[] {
  const { pathLoss, shadowing, belowAntennaM } = propagation.forUser(indoors);
  const { near, far, breakpointM = 0, depthM = 0, tallness = 0 } = pathLoss.lineOfSight ?? {};
  return [
    ...[pathLoss.nlos, near, far].map(levelAt1m),
    breakpointM * breakpointM,
    pathLoss.heightM * pathLoss.heightM,
    depthM,
    tallness,
    belowAntennaM,
    shadowing.commonDb * LEVELS_PER_DB,
    shadowing.ownDb * LEVELS_PER_DB,
  ];
}

function writeUsers(propagation: Propagation, setup: KernelSetup, { buffer, at }: Wasm<Region>): void {
  const write = (number: number, indoors: Indoors | null): void =>
    new Float32Array(buffer, at.userModels + number * USER_MODEL_BYTES).set(userModel(propagation, indoors));
  write(0, null);
  const numbers = new Int32Array(buffer, at.userModelNumber, setup.maxUsers);
  let count = 0;
  setup.indoors.forEach((indoors, userIndex) => {
    if (indoors) write((numbers[userIndex] = ++count), indoors);
  });
}

function writeCells(
  { channelOf, boresightDeg }: Propagation,
  setup: KernelSetup,
  { buffer, at }: Wasm<Region>,
): void {
  const { columns, mastXM, mastYM } = setup;
  const { shiftCos, shiftSin } = axisOf(setup);
  const [mastX, mastY, boresight] = [at.mastX, at.mastY, at.boresight].map(
    (start) => new Float32Array(buffer, start, columns.count),
  );
  const [cellChannel, cellLane] = [at.cellChannel, at.cellLane].map(
    (start) => new Int32Array(buffer, start, columns.count),
  );
  columns.cellOf.forEach((cell, column) => {
    const channel = (cellChannel[column] = channelOf[cell]);
    mastX[channel] = mastXM[column] * shiftCos + mastYM[column] * shiftSin;
    mastY[channel] = mastYM[column] * shiftCos - mastXM[column] * shiftSin;
    if (!boresightDeg) return;
    // These are the numbers of the four bytes of a lane, from 4·lane up.
    cellLane[column] = 0x03020100 + 0x04040404 * (channel - cellChannel[GROUP_SIZE * groupOf(column)]);
    const turnedRad = boresightDeg[cell] * RADIANS_PER_DEGREE - Math.atan2(shiftSin, shiftCos);
    boresight[column] = Math.atan2(Math.sin(turnedRad), Math.cos(turnedRad));
  });
  cellChannel.fill(cellChannel[columns.cellOf.length - 1], columns.cellOf.length);
}

export function writeModel(propagation: Propagation, setup: KernelSetup, wasm: Wasm<Region>): void {
  const { buffer, at } = wasm;
  new Float32Array(buffer, at.table).set(propagation.normals);
  octavesOf(propagation, setup).forEach((octave, i) =>
    writeOctave(buffer, at.octaves + i * OCTAVE_BYTES, octave),
  );
  writeUsers(propagation, setup, wasm);
  writeCells(propagation, setup, wasm);
}
