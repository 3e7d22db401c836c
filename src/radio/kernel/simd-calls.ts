/** The SIMD kernel's sums and logarithms. Arrays by user index are copied into its memory and out again. */
import type { Call, Wasm } from '../../core/wasm.js';
import type { PilotAllocation } from '../allocation.js';
import type { PilotSums } from '../gains.js';
import { nulls, type Receiver } from '../receiver.js';
import { GROUP_SIZE } from './gain-table.js';
import type { Kernel, KernelSetup, UserMath } from './kernel.js';
import { ColumnSums } from './sums.js';

type UserArray =
  'Cell' | 'Pilot' | 'Power' | 'Weight' | 'Own' | 'Value' | 'Terms' | 'Speed' | 'Stale' | 'Rate';
type Region =
  | `user${UserArray}`
  | 'cellColumn'
  | 'cellValue'
  | 'cellLoad'
  | 'pilotHolders'
  | 'sums'
  | 'delayPoints'
  | 'staleSquares'
  | 'cellStale';

/** The memory that these calls need. simd/memory.ts and simd/aged-uplink.ts say what each region holds. */
export function callBytes({ maxUsers, summedPilots, columns }: KernelSetup): Record<Region, number> {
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
    cellColumn: 4 * columns.count,
    cellValue: 8 * columns.count,
    cellLoad: 4 * columns.count,
    pilotHolders: 4 * summedPilots,
    sums: 16 * summedPilots * columns.count,
    userSpeed: reals,
    userStale: 4 * wholes,
    userRate: wholes,
    delayPoints: 8 * GROUP_SIZE,
    staleSquares: 16 * summedPilots * columns.count,
    cellStale: 16 * columns.count,
  };
}

/** Views of those regions, and the module's functions. */
class Memory {
  readonly call: Record<string, Call>;
  readonly cell: Int32Array;
  readonly pilot: Int32Array;
  readonly power: Float64Array;
  readonly weight: Float64Array;
  readonly own: Float64Array;
  readonly value: Float64Array;
  readonly speedMps: Float64Array;
  readonly delayPoints: Float32Array;
  readonly load: Int32Array;
  readonly holders: Int32Array;

  constructor({ maxUsers, columns, summedPilots }: KernelSetup, { buffer, at, exports }: Wasm<Region>) {
    this.call = exports as Record<string, Call>;
    this.cell = new Int32Array(buffer, at.userCell, maxUsers);
    this.pilot = new Int32Array(buffer, at.userPilot, maxUsers);
    this.power = new Float64Array(buffer, at.userPower, maxUsers);
    this.weight = new Float64Array(buffer, at.userWeight, maxUsers);
    this.own = new Float64Array(buffer, at.userOwn, maxUsers);
    this.value = new Float64Array(buffer, at.userValue, maxUsers);
    this.speedMps = new Float64Array(buffer, at.userSpeed, maxUsers);
    this.delayPoints = new Float32Array(buffer, at.delayPoints, 2 * GROUP_SIZE);
    this.load = new Int32Array(buffer, at.cellLoad, columns.count);
    this.holders = new Int32Array(buffer, at.pilotHolders, summedPilots);
    new Int32Array(buffer, at.cellColumn).set(columns.columnOf);
  }

  setHolders({ cell, pilot }: PilotAllocation, weight: Float64Array): void {
    this.cell.set(cell);
    this.pilot.set(pilot);
    this.weight.set(weight);
  }
}

class SimdSums extends ColumnSums implements PilotSums {
  /** The totals are at `address`, and the squares follow them. */
  constructor(
    { columns }: KernelSetup,
    private readonly memory: Memory,
    private readonly address: number,
    private readonly pilots: number,
  ) {
    const { buffer } = memory.own;
    const count = pilots * columns.count;
    super(
      columns,
      new Float64Array(buffer, address, count),
      new Float64Array(buffer, address + 8 * count, count),
    );
  }

  move(userIndex: number, from: number, to: number, cell: number, power: number, weight: number): void {
    const { memory } = this;
    memory.cell[userIndex] = cell;
    memory.power[userIndex] = power;
    memory.weight[userIndex] = weight;
    memory.call.moveRow(this.address, this.pilots, userIndex, from, to);
  }

  rebuild(allocation: PilotAllocation, weight: Float64Array, own: Float64Array): void {
    const { memory } = this;
    memory.setHolders(allocation, weight);
    memory.power.set(allocation.power);
    memory.call.rebuild(this.address, this.pilots);
    own.set(memory.own);
  }

  findUplinkSinr(
    allocation: PilotAllocation,
    weight: Float64Array,
    own: Float64Array,
    receiver: Receiver | null,
    sinr: Float64Array,
  ): void {
    const { memory } = this;
    memory.setHolders(allocation, weight);
    memory.own.set(own);
    memory.load.set(allocation.load);
    memory.holders.set(allocation.onPilot);
    memory.call.findUplinkSinr(
      this.address,
      this.pilots,
      receiver?.antennas ?? Infinity,
      receiver && nulls(receiver) ? 1 : 0,
    );
    sinr.set(memory.value);
  }

  findMeanUplinkSinr(
    ...[fresh, receiver, speedMps, delays, sinr]: Parameters<Required<PilotSums>['findMeanUplinkSinr']>
  ): boolean {
    const { memory } = this;
    this.findUplinkSinr(fresh.allocation, fresh.weight, fresh.own, receiver, sinr);
    if (!(memory.call.startMean as () => unknown)()) return false;
    memory.power.set(fresh.allocation.power);
    memory.speedMps.set(speedMps);
    for (let first = 0; first < delays.length; first += GROUP_SIZE) {
      for (let lane = 0; lane < GROUP_SIZE; lane++) {
        memory.delayPoints[lane] = delays[first + lane]?.radPerMps ?? 0;
        memory.delayPoints[GROUP_SIZE + lane] = delays[first + lane]?.share ?? 0;
      }
      memory.call.addDelays(this.pilots, nulls(receiver) ? 1 : 0, receiver.antennas);
    }
    memory.call.finishMean();
    sinr.set(memory.value);
    return true;
  }
}

function simdUserMath(memory: Memory): UserMath {
  const singles = ({ buffer, byteOffset, length }: Float64Array): Float32Array =>
    new Float32Array(buffer, byteOffset, length);
  const [levelsDb, efficiencies] = [memory.own, memory.weight].map(singles);
  return {
    findPowers({ atNoLoss, compensation, most }, cell, servingGain, power) {
      memory.cell.set(cell);
      memory.call.findPowers(0, 0, Math.log2(atNoLoss), compensation, most);
      servingGain.set(memory.value);
      power.set(memory.power);
    },
    findLevels(sinr, pilot, dataShare, sinrDb, se) {
      memory.value.set(sinr);
      memory.pilot.set(pilot);
      memory.call.findLevels(0, 0, dataShare);
      sinrDb.set(levelsDb);
      se.set(efficiencies);
    },
  };
}

export function simdCalls(setup: KernelSetup, wasm: Wasm<Region>): Pick<Kernel, 'userMath' | 'newSums'> {
  const memory = new Memory(setup, wasm);
  let pilotsTaken = 0;
  return {
    userMath: simdUserMath(memory),
    newSums(pilots) {
      if (pilotsTaken + pilots > setup.summedPilots)
        throw new RangeError('the kernel has no room for more sums');
      const address = wasm.at.sums + 16 * setup.columns.count * pilotsTaken;
      pilotsTaken += pilots;
      return new SimdSums(setup, memory, address, pilots);
    },
  };
}
