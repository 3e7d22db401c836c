/** The kernel in plain TypeScript and double precision. It takes any source of gains, and tests hold the SIMD one to it. */
import { fromDb, rateOf, sinrToDb } from '../../core/units.js';
import { LINE_PARTS, linesIn, xAt, yAt } from '../../geometry/lines.js';
import type { GainSource } from '../propagation/source.js';
import { GainTable } from './gain-table.js';
import { LEAST_GAIN_DB, localPoint } from './kernel.js';
import type { Kernel, KernelSetup, Positions, RowWriter, UserMath } from './kernel.js';
import { PlainSums } from './sums.js';

function plainPositions({ maxUsers, centre, torus }: KernelSetup): Positions {
  const lines = linesIn(new Float64Array(LINE_PARTS * maxUsers));
  const xM = new Float64Array(maxUsers);
  const yM = new Float64Array(maxUsers);
  const place = (first: number, end: number, timeS: number): void => {
    for (let userIndex = first; userIndex < end; userIndex++) {
      const point = localPoint(centre, torus, xAt(lines, userIndex, timeS), yAt(lines, userIndex, timeS));
      xM[userIndex] = point.xM;
      yM[userIndex] = point.yM;
    }
  };
  return { lines, xM, yM, place };
}

function plainRows(setup: KernelSetup, source: GainSource, { xM, yM }: Positions): RowWriter {
  const { maxUsers, columns, width, torus, mastXM, mastYM, errorDb, normals } = setup;
  const table = new GainTable(columns, width, new Float64Array(maxUsers * width));
  const errorIndex = new Int32Array(maxUsers);
  const strongest = new Float64Array(maxUsers);
  const commonShadow = new Float64Array(maxUsers);

  function computeRow(userIndex: number): void {
    const user = source.at({ xM: xM[userIndex], yM: yM[userIndex] }, setup.indoors[userIndex] ?? null);
    const { cells, gains } = table.row(userIndex);
    cells.forEach((cell, k) => {
      const column = columns.columnOf[cell];
      const offset = localPoint(
        { xM: mastXM[column], yM: mastYM[column] },
        torus,
        xM[userIndex],
        yM[userIndex],
      );
      const gainDb = user.gainDb(cell, offset) + errorDb * normals[errorIndex[userIndex] + column];
      gains[k] = fromDb(Math.min(Math.max(gainDb, LEAST_GAIN_DB), -LEAST_GAIN_DB));
    });
    table.gain.fill(0, userIndex * width + cells.length, (userIndex + 1) * width);
    strongest[userIndex] = Math.max(...gains);
    commonShadow[userIndex] = user.commonShadow ?? 0;
  }

  const compute = (first: number, end: number): void => {
    for (let userIndex = first; userIndex < end; userIndex++) computeRow(userIndex);
  };
  return { table, errorIndex, strongest, commonShadow, compute };
}

function plainUserMath(table: GainTable): UserMath {
  return {
    findPowers(control, cells, servingGain, power) {
      cells.forEach((cell, userIndex) => {
        if (cell < 0) return;
        servingGain[userIndex] = table.gainTo(userIndex, cell);
        power[userIndex] = control.powerFor(servingGain[userIndex]);
      });
    },
    findLevels(sinr, pilot, dataShare, sinrDb, se) {
      const held = sinr.map((each, userIndex) => (pilot[userIndex] < 0 ? 0 : each));
      sinrDb.set(held.map(sinrToDb));
      se.set(held.map((each) => dataShare * rateOf(each)));
    },
  };
}

export function plainKernel(setup: KernelSetup, source: GainSource): Kernel {
  const positions = plainPositions(setup);
  const rows = plainRows(setup, source, positions);
  const newSums = (pilots: number): PlainSums => new PlainSums(rows.table, pilots);
  return { positions, rows, userMath: plainUserMath(rows.table), newSums };
}
