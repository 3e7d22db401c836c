/** The beam model in WebAssembly SIMD, in single precision: the memory and the calls of ../simd. */
import { RunError } from '../../../../core/errors.js';
import { startWasm, type Call } from '../../../../core/wasm.js';
import type { Leakage } from '../downlink.js';
import type { SiteLinks } from '../../site-links.js';
import type { Newcomers } from './added-error.js';
import type { BeamKernel, Combiner } from './kernel.js';
import { OWN_LOAD_SHARE, SWEEPS } from './m-mmse.js';
import { rowAt, type BeamTable } from './table.js';
import { zeroForcingIterations } from './zero-forcing.js';

const LANES = 4;
/** The kernel squares each g. This is 150 dB over the noise. */
const MOST_RECEIVED = 1e15;

type Calls = Record<
  'addedErrors' | 'receive' | 'maximumRatio' | 'maximumRatioLeakage' | 'zeroForcing' | 'multicellMmse',
  Call
>;

interface Workspace {
  /** The most links at a site, and the most in a group or served by a site. */
  readonly links: number;
  readonly members: number;
  readonly calls: Calls;
  readonly reals: Record<
    'received' | 'ageing' | 'place' | 'downlinkPower' | 'result' | 'coherent' | 'distant',
    Float32Array
  >;
  readonly matrix: Float32Array;
  readonly end: Int32Array;
  readonly served: Int32Array;
}

function startWorkspace(table: BeamTable, links: number, members: number): Workspace {
  const rowBytes = 4 * LANES * Math.ceil(table.antennas / LANES);
  const matrixRowBytes = 4 * (members + LANES);
  const listBytes = 4 * links;
  const wasm = startWasm(
    {
      tableAt: rowBytes * (table.rows.length + LANES),
      receivedAt: listBytes,
      ageingAt: listBytes,
      placeAt: listBytes,
      downlinkPowerAt: listBytes,
      resultAt: listBytes,
      coherentAt: listBytes,
      endAt: listBytes,
      servedAt: listBytes,
      distantAt: listBytes,
      countAt: listBytes,
      estimatedAt: rowBytes * (links + LANES),
      groupRowsAt: rowBytes * (links + LANES),
      memberRowsAt: rowBytes * (members + LANES),
      heardAt: rowBytes,
      unknownAt: rowBytes,
      firstRowAt: rowBytes,
      secondRowAt: rowBytes,
      matrixAt: matrixRowBytes * (members + 2),
      vectorsAt: matrixRowBytes * 3,
    },
    { rowBytes, matrixRowBytes },
    'beams',
  );
  if (!wasm) {
    throw new RunError(
      'the SIMD kernel for beams could not reserve its memory. Lift any limit on virtual memory (ulimit -v), ' +
        'or use --set radio.kernel=plain',
    );
  }
  const { buffer, at, exports } = wasm;
  table.rows.forEach((row, i) => new Float32Array(buffer, at.tableAt + i * rowBytes).set(row));
  const reals = (address: number): Float32Array => new Float32Array(buffer, address, links);
  return {
    links,
    members,
    calls: exports as Calls,
    reals: {
      received: reals(at.receivedAt),
      ageing: reals(at.ageingAt),
      place: reals(at.placeAt),
      downlinkPower: reals(at.downlinkPowerAt),
      result: reals(at.resultAt),
      coherent: reals(at.coherentAt),
      distant: reals(at.distantAt),
    },
    matrix: new Float32Array(buffer, at.matrixAt, members * members),
    end: new Int32Array(buffer, at.endAt, links),
    served: new Int32Array(buffer, at.servedAt, links),
  };
}

/** Each leaves the SINR of every served link in `result`. */
const COMBINE: Record<Combiner, (calls: Calls, links: SiteLinks, antennas: number) => void> = {
  mr(calls, { groups, pilots, background }) {
    calls.maximumRatio(groups.length, pilots, background);
  },
  zf(calls, links, antennas) {
    calls.receive(links.groups.length, links.pilots, links.background);
    calls.zeroForcing(links.groups.length, zeroForcingIterations(links.served.length, antennas));
  },
  'm-mmse'(calls, { groups, pilots, background }) {
    calls.receive(groups.length, pilots, background);
    calls.multicellMmse(groups.length, SWEEPS, OWN_LOAD_SHARE);
  },
};

class SimdBeamKernel implements BeamKernel {
  private workspace: Workspace | null = null;

  constructor(private readonly table: BeamTable) {}

  private load(links: Newcomers, users: number): Workspace {
    const { groups, angleRad } = links;
    const members = groups.reduce((most, { first, end }) => Math.max(most, end - first), users);
    let space = this.workspace;
    if (!space || space.links < Math.max(angleRad.length, groups.length) || space.members < members) {
      const mostLinks = Math.max(2 * angleRad.length, 2 * groups.length, space?.links ?? 1);
      space = this.workspace = startWorkspace(
        this.table,
        mostLinks,
        Math.max(2 * members, space?.members ?? 1),
      );
    }
    const { received, place, distant } = space.reals;
    received.set(links.received);
    for (let link = 0; link < angleRad.length; link++) {
      this.checked(received[link], MOST_RECEIVED);
      place[link] = rowAt(angleRad[link]);
    }
    for (let t = 0; t < groups.length; t++) {
      space.end[t] = groups[t].end;
      space.served[t] = groups[t].own >= 0 ? 1 : 0;
      distant[t] = groups[t].distant;
    }
    return space;
  }

  private checked(value: number, most = Infinity): number {
    if (value >= 0 && value < most) return value;
    // What overflowed may still be in the workspace.
    this.workspace = null;
    throw new RunError('the received powers are beyond single precision. Use --set radio.kernel=plain');
  }

  uplinkSinr(links: SiteLinks, combiner: Combiner, sinr: Float64Array): void {
    const served = links.served;
    if (served.length === 0) return;
    const { calls, reals } = this.load(links, served.length);
    reals.ageing.set(links.ageing);
    COMBINE[combiner](calls, links, this.table.antennas);
    for (const { own } of served) sinr[links.user[own]] = this.checked(reals.result[own]);
  }

  leakage(links: SiteLinks, downlinkPower: ArrayLike<number>): Leakage {
    const served = links.served;
    const { calls, reals } = this.load(links, served.length);
    reals.ageing.set(links.ageing);
    for (const { own } of served) reals.downlinkPower[own] = downlinkPower[links.user[own]];
    calls.maximumRatioLeakage(links.groups.length, links.pilots);
    for (const { own } of served) this.checked(reals.result[own] + reals.coherent[own]);
    return { nonCoherent: reals.result, coherent: reals.coherent };
  }

  addedErrors(site: Newcomers): Float64Array {
    const { groups, pilots, received } = site;
    const newcomers = received.length - groups[groups.length - 1].end;
    const { calls, matrix } = this.load(site, Math.max(groups.length, newcomers));
    calls.addedErrors(groups.length, pilots, newcomers, this.table.antennas);
    return new Float64Array(matrix.subarray(0, groups.length * newcomers));
  }
}

const kernels = new WeakMap<BeamTable, BeamKernel>();

/** No result depends on an earlier call, so all runs with one table share a kernel. */
export function simdBeamKernel(table: BeamTable): BeamKernel {
  if (!kernels.has(table)) kernels.set(table, new SimdBeamKernel(table));
  return kernels.get(table)!;
}
