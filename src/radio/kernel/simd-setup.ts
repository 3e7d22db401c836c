import { RunError } from '../../core/errors.js';
import { startWasm, type Call } from '../../core/wasm.js';
import { LINE_PARTS, linesIn } from '../../geometry/lines.js';
import type { Octave } from '../propagation/field.js';
import type { LossLine } from '../propagation/path-loss.js';
import type { Propagation } from '../propagation/propagation.js';
import { GainTable, GROUP_SIZE, wholeGroups } from './gain-table.js';
import type { Kernel, KernelSetup } from './kernel.js';
import { callBytes, simdCalls } from './simd-calls.js';

const OCTAVE_BYTES = 64;
const LATTICE_WEIGHT_BYTES = 96;
const ROW_SLACK_BYTES = 96;
/** The kernel works with levels, which are log2 of gains. */
const LEVELS_PER_DB = Math.log2(10) / 10;

function writeOctave(buffer: ArrayBuffer, at: number, octave: Octave): void {
  const { uPerX, uPerY, u0, vPerX, vPerY, v0 } = octave;
  new Float64Array(buffer, at).set([uPerX, uPerY, u0, vPerX, vPerY, v0]);
  new Int32Array(buffer, at + 48).set([octave.period, octave.salt]);
  new Float32Array(buffer, at + 56).set([octave.amplitude]);
}

function lineGlobals(name: string, { interceptDb, perDecadeDb }: LossLine): Record<string, number> {
  return { [`${name}At1`]: -interceptDb * LEVELS_PER_DB, [`${name}Slope`]: -perDecadeDb / 20 };
}

function modelGlobals(propagation: Propagation, errorDb: number): Record<string, number> {
  const { pathLoss, shadowing, inSightShadowing } = propagation;
  const sight = pathLoss.lineOfSight;
  return {
    minDistance2: pathLoss.minDistanceM * pathLoss.minDistanceM,
    height2: pathLoss.heightM * pathLoss.heightM,
    ...lineGlobals('nlos', pathLoss.nlos),
    commonSigma: shadowing.commonDb * LEVELS_PER_DB,
    ownSigma: shadowing.ownDb * LEVELS_PER_DB,
    errorSigma: errorDb * LEVELS_PER_DB,
    ...(sight && {
      hasSight: 1,
      ...lineGlobals('near', sight.near),
      ...lineGlobals('far', sight.far),
      breakpoint2: sight.breakpointM * sight.breakpointM,
      sightDecay: -Math.LOG2E / sight.decayM,
      sightSteepness: propagation.sightSteepness ?? 0,
      sightCommonSigma: inSightShadowing.commonDb * LEVELS_PER_DB,
      sightOwnSigma: inSightShadowing.ownDb * LEVELS_PER_DB,
    }),
  };
}

/** The per-link work in WebAssembly SIMD, with gains in single precision and sums in double. */
export function simdKernel(setup: KernelSetup, propagation: Propagation): Kernel {
  const { centre, torus, width, mastXM, mastYM, normals: table } = setup;
  // The kernel goes over users, too, in groups of four.
  const maxUsers = wholeGroups(setup.maxUsers);
  const { shadowing, inSightShadowing, sightField } = propagation;
  const columns = setup.columns.count;
  const cells = setup.columns.cellOf.length;
  const octaves = [...shadowing.field, ...inSightShadowing.field, ...sightField];
  const shiftCos = torus ? torus.shift.xM / torus.periodM : 1;
  const shiftSin = torus ? torus.shift.yM / torus.periodM : 0;
  const sizes = { maxUsers: setup.maxUsers, cells, width, columns };
  const wrap = { period: torus?.periodM ?? 0, shiftCos, shiftSin };
  const bytes = {
    table: table.byteLength + ROW_SLACK_BYTES,
    octaves: OCTAVE_BYTES * octaves.length,
    latticeWeights: LATTICE_WEIGHT_BYTES * octaves.length,
    levels: GROUP_SIZE * (4 * width + ROW_SLACK_BYTES),
    channels: width + ROW_SLACK_BYTES,
    mastX: 4 * columns,
    mastY: 4 * columns,
    cellMask: 4 * columns,
    // An odd user out is read as one of a pair.
    lines: 8 * LINE_PARTS * maxUsers + 16,
    userX: 8 * maxUsers,
    userY: 8 * maxUsers,
    errorIndex: 4 * maxUsers,
    strongest: 4 * maxUsers,
    commonShadow: 4 * maxUsers,
    groupColumn: maxUsers * width,
    gain: 4 * maxUsers * width,
    ...callBytes(setup),
  };
  const wasm = startWasm(bytes, { ...sizes, ...wrap, ...modelGlobals(propagation, setup.errorDb) });
  if (!wasm) {
    throw new RunError(
      'the SIMD kernel could not reserve its memory. Lift any limit on virtual memory (ulimit -v), ' +
        'run node with --disable-wasm-trap-handler, or use --set radio.kernel=plain',
    );
  }
  const { buffer, at, exports } = wasm;
  new Float32Array(buffer, at.table).set(table);
  octaves.forEach((octave, i) => writeOctave(buffer, at.octaves + i * OCTAVE_BYTES, octave));
  new Float32Array(buffer, at.mastX).set(mastXM.map((x, column) => x * shiftCos + mastYM[column] * shiftSin));
  new Float32Array(buffer, at.mastY).set(mastXM.map((x, column) => mastYM[column] * shiftCos - x * shiftSin));
  new Int32Array(buffer, at.cellMask, cells).fill(-1);

  const { place, computeGains } = exports as Record<string, Call>;
  const gain = new Float32Array(buffer, at.gain, maxUsers * width);
  const groupColumn = new Int32Array(buffer, at.groupColumn, gain.length / GROUP_SIZE);
  return {
    positions: {
      lines: linesIn(new Float64Array(buffer, at.lines, LINE_PARTS * setup.maxUsers)),
      xM: new Float64Array(buffer, at.userX, maxUsers),
      yM: new Float64Array(buffer, at.userY, maxUsers),
      place: (first, end, timeS) => place(first, end, timeS, centre.xM, centre.yM),
    },
    rows: {
      table: new GainTable(setup.columns, width, gain, groupColumn),
      errorIndex: new Int32Array(buffer, at.errorIndex, maxUsers),
      strongest: new Float32Array(buffer, at.strongest, maxUsers),
      commonShadow: new Float32Array(buffer, at.commonShadow, maxUsers),
      compute: computeGains,
    },
    ...simdCalls(setup, wasm),
  };
}
