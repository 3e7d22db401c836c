import { RunError } from '../../core/errors.js';
import { startWasm, type Call } from '../../core/wasm.js';
import { LINE_PARTS, linesIn } from '../../geometry/lines.js';
import type { Propagation } from '../propagation/propagation.js';
import { GainTable, GROUP_SIZE, wholeGroups } from './gain-table.js';
import type { Kernel, KernelSetup } from './kernel.js';
import { callBytes, simdCalls } from './simd-calls.js';
import { modelBytes, modelGlobals, ROW_SLACK_BYTES, writeModel } from './simd-model.js';

/** The per-link work in WebAssembly SIMD, with gains in single precision and sums in double. */
export function simdKernel(setup: KernelSetup, propagation: Propagation): Kernel {
  const { centre, width } = setup;
  // The kernel goes over users, too, in groups of four.
  const maxUsers = wholeGroups(setup.maxUsers);
  const columns = setup.columns.count;
  const cells = setup.columns.cellOf.length;
  const sizes = { maxUsers: setup.maxUsers, cells, width, columns };
  const bytes = {
    ...modelBytes(propagation, setup),
    levels: GROUP_SIZE * (4 * width + ROW_SLACK_BYTES),
    channels: 2 * width + ROW_SLACK_BYTES,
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
  const wasm = startWasm(bytes, { ...sizes, ...modelGlobals(propagation, setup) });
  if (!wasm) {
    throw new RunError(
      'the SIMD kernel could not reserve its memory. Lift any limit on virtual memory (ulimit -v), ' +
        'run node with --disable-wasm-trap-handler, or use --set radio.kernel=plain',
    );
  }
  const { buffer, at, exports } = wasm;
  writeModel(propagation, setup, wasm);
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
