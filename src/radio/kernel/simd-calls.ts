/** Calls into the SIMD kernel, copying arrays by user index in and out. */
import type { Call } from '../../core/wasm.js';
import type { PilotSums } from '../gains.js';
import { GROUP_SIZE } from './gain-table.js';
import { ColumnSums } from './sums.js';
import type { PilotAllocation } from '../allocation.js';
import { nulls } from '../receiver.js';
import type { Kernel, KernelSetup, UserMath } from './kernel.js';

type UserArray = 'Cell' | 'Pilot' | 'Power' | 'Weight' | 'Own' | 'Value' | 'Terms';
type Region = `user${UserArray}` | 'siteColumn' | 'siteValue' | 'siteLoad' | 'pilotHolders' | 'sums';

export function callBytes({ maxUsers, sites, summedPilots, columns }: KernelSetup): Record<Region, number> {
  const wholes = 4 * (maxUsers + GROUP_SIZE);
  const reals = 2 * wholes;
  return {
    userCell: wholes,
    userPilot: wholes,
    userPower: reals,
    userWeight: reals,
    userOwn: reals,
    userValue: reals,
    userTerms: 4 * reals,
    siteColumn: 4 * sites,
    siteValue: 8 * columns.count,
    siteLoad: 4 * sites,
    pilotHolders: 4 * summedPilots,
    sums: 16 * summedPilots * columns.count,
  };
}

export function simdCalls(
  { maxUsers, sites, summedPilots, columns, centre }: KernelSetup,
  { place, computeGains, findPowers, findLevels, moveRow, rebuild, findUplinkSinr }: Record<string, Call>,
  buffer: ArrayBuffer,
  at: Record<Region, number>,
): UserMath & Pick<Kernel, 'place' | 'computeGains' | 'newSums'> {
  const wholes = (start: number): Int32Array => new Int32Array(buffer, start, maxUsers);
  const singles = (start: number): Float32Array => new Float32Array(buffer, start, maxUsers);
  const doubles = (start: number): Float64Array => new Float64Array(buffer, start, maxUsers);
  const [cells, heldPilots] = [at.userCell, at.userPilot].map(wholes);
  const [powers, weights, owns, values] = [at.userPower, at.userWeight, at.userOwn, at.userValue].map(
    doubles,
  );
  const [levelsDb, efficiencies] = [at.userOwn, at.userWeight].map(singles);
  const loads = new Int32Array(buffer, at.siteLoad, sites);
  const holders = new Int32Array(buffer, at.pilotHolders, summedPilots);
  new Int32Array(buffer, at.siteColumn).set(columns.columnOf);
  const setHolders = ({ cell, pilot }: PilotAllocation, weight: Float64Array): void => {
    cells.set(cell);
    heldPilots.set(pilot);
    weights.set(weight);
  };

  const sumsAt = (totalAt: number, pilots: number, count = pilots * columns.count): PilotSums =>
    Object.assign(
      new ColumnSums(
        columns,
        new Float64Array(buffer, totalAt, count),
        new Float64Array(buffer, totalAt + 8 * count, count),
      ),
      {
        move(userIndex, from, to, cell, power, weight) {
          cells[userIndex] = cell;
          powers[userIndex] = power;
          weights[userIndex] = weight;
          moveRow(totalAt, pilots, userIndex, from, to);
        },
        rebuild(allocation, weight, own) {
          setHolders(allocation, weight);
          powers.set(allocation.power);
          rebuild(totalAt, pilots, 0, 0, 0);
          own.set(owns);
        },
        findUplinkSinr(allocation, weight, own, receiver, sinr) {
          setHolders(allocation, weight);
          owns.set(own);
          loads.set(allocation.load);
          holders.set(allocation.onPilot);
          findUplinkSinr(
            totalAt,
            pilots,
            receiver?.antennas ?? Infinity,
            receiver && nulls(receiver) ? 1 : 0,
            0,
          );
          sinr.set(values);
        },
      } satisfies Partial<PilotSums>,
    );

  let pilotsTaken = 0;
  return {
    place: (first, end, timeS) => place(first, end, timeS, centre.xM, centre.yM),
    computeGains: (first, end) => computeGains(first, end, 0, 0, 0),
    findPowers({ atNoLoss, compensation, most }, cell, servingGain, power) {
      cells.set(cell);
      findPowers(0, 0, Math.log2(atNoLoss), compensation, most);
      servingGain.set(values);
      power.set(powers);
    },
    findLevels(sinr, pilot, dataShare, sinrDb, se) {
      values.set(sinr);
      heldPilots.set(pilot);
      findLevels(0, 0, dataShare, 0, 0);
      sinrDb.set(levelsDb);
      se.set(efficiencies);
    },
    newSums(pilots) {
      if (pilotsTaken + pilots > summedPilots) throw new RangeError('the kernel has no room for more sums');
      pilotsTaken += pilots;
      return sumsAt(at.sums + 16 * columns.count * (pilotsTaken - pilots), pilots);
    },
  };
}
