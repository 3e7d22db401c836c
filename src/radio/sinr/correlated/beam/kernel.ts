/** The work of the beam model at one site. This is its definition, and kernel-simd.ts does the same faster. */
import type { Leakage } from '../downlink.js';
import { totalOf, type Impairments } from '../../model.js';
import type { SiteLinks } from '../../site-links.js';
import { addedErrors, type Newcomers } from './added-error.js';
import { estimateBeams } from './estimates.js';
import { simdBeamKernel } from './kernel-simd.js';
import { multicellMmse } from './m-mmse.js';
import { maximumRatio, maximumRatioLeakage } from './maximum-ratio.js';
import type { BeamTable } from './table.js';
import { zeroForcing } from './zero-forcing.js';

const COMBINERS = { mr: maximumRatio, zf: zeroForcing, 'm-mmse': multicellMmse };
export type Combiner = keyof typeof COMBINERS;

export interface BeamKernel {
  /** Fills a linear SINR for each user whom the site serves. */
  uplinkSinr(links: SiteLinks, combiner: Combiner, sinr: Float64Array): void;
  /** With maximum ratio; `downlinkPower` is ρ, by user. It holds until the next call. */
  leakage(links: SiteLinks, downlinkPower: ArrayLike<number>): Leakage;
  /** See added-error.ts. */
  addedErrors(site: Newcomers): Float64Array;
}

/** For each user whom the site serves. */
export function uplinkImpairments(
  table: BeamTable,
  links: SiteLinks,
  combiner: Combiner,
): Map<number, Impairments> {
  const found = COMBINERS[combiner](estimateBeams(table, links));
  return new Map(links.served.map(({ own }, k) => [links.user[own], found[k]]));
}

export function plainBeamKernel(table: BeamTable): BeamKernel {
  return {
    uplinkSinr(links, combiner, sinr) {
      for (const [user, impairments] of uplinkImpairments(table, links, combiner))
        sinr[user] = 1 / totalOf(impairments);
    },
    addedErrors: (site) => addedErrors(table, site),
    leakage: (links, downlinkPower) => maximumRatioLeakage(estimateBeams(table, links), downlinkPower),
  };
}

/** By the value of `radio.kernel`. */
export function beamKernel(table: BeamTable, kind: 'simd' | 'plain'): BeamKernel {
  return kind === 'simd' ? simdBeamKernel(table) : plainBeamKernel(table);
}
