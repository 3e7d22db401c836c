import { fromDb, rateOf, sinrToDb, toDb } from '../../core/units.js';
import { LINE_PARTS, linesIn, xAt, yAt } from '../../geometry/lines.js';
import { squaredDistanceM2 } from '../../geometry/torus.js';
import { FieldPoint, normalTable } from '../propagation/field.js';
import { GainTable, GROUP_SIZE } from './gain-table.js';
import { PlainSums } from './sums.js';
import { LEAST_GAIN_DB, localPoint, type Kernel, type KernelSetup } from './kernel.js';
import { lineOfSightProbability, pathLossDb } from '../propagation/path-loss.js';
import { softSightShare } from '../propagation/soft-sight.js';
import { normalCdf } from '../propagation/special.js';

/** The definition of the per-link work, in double precision. */
export function plainKernel(setup: KernelSetup): Kernel {
  const { propagation, maxUsers, width, sites, siteXM, siteYM, errorDb } = setup;
  const { torus, pathLoss, shadowing, inSightShadowing, sightField, sightSteepness } = propagation;
  const columns = siteXM.length;
  // A column is also its site's channel in the fields; the channel after the last is common to all sites.
  const table = normalTable(propagation.seed, columns + GROUP_SIZE);
  const lines = linesIn(new Float64Array(LINE_PARTS * maxUsers));
  const xM = new Float64Array(maxUsers);
  const yM = new Float64Array(maxUsers);
  const errorIndex = new Int32Array(maxUsers);
  const gain = new Float64Array(maxUsers * width);
  const strongest = new Float64Array(maxUsers);
  const commonShadow = new Float64Array(maxUsers);
  const rows = new GainTable(setup.columns, width, gain);

  function computeRow(userIndex: number): void {
    const [eastM, northM] = [xM[userIndex], yM[userIndex]];
    const shadow = new FieldPoint(shadowing.field, table, eastM, northM);
    const inSightShadow = new FieldPoint(inSightShadowing.field, table, eastM, northM);
    const sight = new FieldPoint(sightField, table, eastM, northM);
    const inSightCommon = inSightShadow.value(columns);
    commonShadow[userIndex] = shadow.value(columns);
    const stateDb = (column: number, groundM: number, inSight: boolean): number => {
      const shadowDb = inSight
        ? inSightShadowing.commonDb * inSightCommon + inSightShadowing.ownDb * inSightShadow.value(column)
        : shadowing.commonDb * commonShadow[userIndex] + shadowing.ownDb * shadow.value(column);
      return shadowDb - pathLossDb(pathLoss, groundM, inSight);
    };
    const linkDb = (column: number, groundM: number): number => {
      if (!pathLoss.lineOfSight) return stateDb(column, groundM, false);
      const probability = lineOfSightProbability(pathLoss, groundM);
      if (sightSteepness === null)
        return stateDb(column, groundM, normalCdf(sight.value(column)) <= probability);
      const share = softSightShare(sightSteepness, probability, sight.value(column));
      return toDb(
        share * fromDb(stateDb(column, groundM, true)) +
          (1 - share) * fromDb(stateDb(column, groundM, false)),
      );
    };
    strongest[userIndex] = 0;
    for (let link = userIndex * width; link < (userIndex + 1) * width; link++) {
      const column = rows.columnAt(link);
      const groundM = Math.sqrt(squaredDistanceM2(torus, eastM - siteXM[column], northM - siteYM[column]));
      const gainDb = linkDb(column, groundM) + errorDb * table[errorIndex[userIndex] + column];
      gain[link] = column < sites ? fromDb(Math.min(Math.max(gainDb, LEAST_GAIN_DB), -LEAST_GAIN_DB)) : 0;
      strongest[userIndex] = Math.max(strongest[userIndex], gain[link]);
    }
  }

  return {
    xM,
    yM,
    errorIndex,
    table: rows,
    strongest,
    commonShadow,
    lines,
    place(first, end, timeS) {
      for (let i = first; i < end; i++)
        ({ xM: xM[i], yM: yM[i] } = localPoint(
          setup.centre,
          torus,
          xAt(lines, i, timeS),
          yAt(lines, i, timeS),
        ));
    },
    computeGains(first, end) {
      for (let userIndex = first; userIndex < end; userIndex++) computeRow(userIndex);
    },
    findPowers(control, cell, servingGain, power) {
      cell.forEach((site, userIndex) => {
        if (site >= 0)
          power[userIndex] = control.powerFor((servingGain[userIndex] = rows.gainTo(userIndex, site)));
      });
    },
    findLevels(sinr, pilot, dataShare, sinrDb, se) {
      const held = sinr.map((each, userIndex) => (pilot[userIndex] < 0 ? 0 : each));
      sinrDb.set(held.map(sinrToDb));
      se.set(held.map((each) => dataShare * rateOf(each)));
    },
    newSums: (pilots) => new PlainSums(rows, pilots),
  };
}
