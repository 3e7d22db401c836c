/**
 * The instantaneous uplink bound of Theorem 4.1, E log2(1 + SINR), with full covariance matrices. It depends on the
 * channels only through their estimates, so only those are drawn.
 */
import type { Random } from '../../../../core/random.js';
import { addScaled, addScaledMatrix, applied, dot, gram, scaledIdentity, type Matrix } from '../matrices.js';
import type { SiteLinks } from '../../site-links.js';
import { cholesky, complexZeros, conjugate, energyOf, lowerGram, putInner } from './complex.js';
import { substitute, transposed, type Complex } from './complex.js';
import type { Scattering } from './covariance.js';
import { estimateGroup } from './estimates.js';

export const COMBINERS = ['mr', 'zf', 'm-mmse'] as const;
export type Combiner = (typeof COMBINERS)[number];

/** One coherence block at one site. */
interface Block {
  /** ĥ, by link. */
  readonly estimates: readonly Complex[];
  /** The links of the users whom the site serves. */
  readonly own: readonly number[];
  /** Z: the covariance of the noise and of every estimation error, (3.11). */
  readonly unknown: Matrix;
}

/** (4.3) */
function sinrWith(combiner: Complex, own: number, { estimates, unknown }: Block): number {
  const through = complexZeros(estimates.length);
  estimates.forEach((estimate, link) => putInner(through, link, estimate, combiner));
  const signal = through.re[own] * through.re[own] + through.im[own] * through.im[own];
  through.re[own] = through.im[own] = 0;
  const { re, im } = combiner;
  return signal / (energyOf(through) + dot(re, applied(unknown, re)) + dot(im, applied(unknown, im)));
}

/** (4.10), up to scale: what is left of an estimate when the site's other users are projected out of it. */
function zeroForcers({ estimates, own }: Block): Complex[] {
  const vectors = own.map((link) => estimates[link]);
  const factor = cholesky(lowerGram(vectors));
  // With the estimates as the rows of H and H·Hᴴ = L·Lᴴ, the combiners are the rows of L⁻ᴴ·L⁻¹·H.
  const orthonormal = transposed(vectors).map((column) => substitute(factor, conjugate(column)));
  return own.map((_, k) => {
    const unit = complexZeros(own.length);
    unit.re[k] = 1;
    const weights = substitute(factor, unit);
    const combiner = complexZeros(orthonormal.length);
    orthonormal.forEach((column, m) => putInner(combiner, m, weights, column));
    return combiner;
  });
}

/** (4.7) gives s/(1 − s), with s = ĥᴴ·(Σ ĥĥᴴ + Z)⁻¹·ĥ. */
function mmseSinrs({ estimates, own, unknown }: Block): number[] {
  const total = lowerGram(transposed(estimates));
  total.forEach((row, m) => addScaled(row.re, unknown[m], 1));
  const factor = cholesky(total);
  return own.map((link) => {
    const share = energyOf(substitute(factor, conjugate(estimates[link])));
    return share / (1 - share);
  });
}

const SINRS: Record<Combiner, (block: Block) => number[]> = {
  mr: (block) => block.own.map((link) => sinrWith(block.estimates[link], link, block)),
  zf: (block) => zeroForcers(block).map((combiner, k) => sinrWith(combiner, block.own[k], block)),
  'm-mmse': mmseSinrs,
};

/** Calls `take` with log2(1 + SINR) for each block, each combiner and each user whom the site serves. */
export function drawRates(
  scattering: Scattering,
  links: SiteLinks,
  plan: { readonly draws: number; readonly combiners: readonly Combiner[]; readonly random: Random },
  take: (combiner: Combiner, user: number, rate: number) => void,
): void {
  const own = links.served.map((group) => group.own);
  if (own.length === 0) return;
  const unknown = scaledIdentity(scattering.antennas, 1 + links.background);
  const factors = links.groups.map((group) => {
    const { received, factor } = estimateGroup(scattering, links, group);
    const ofGroup = Array.from({ length: group.end - group.first }, (_, i) => factor(group.first + i));
    addScaledMatrix(unknown, received, 1);
    for (const each of ofGroup) addScaledMatrix(unknown, gram(each), -1);
    return ofGroup;
  });
  const gaussian = (): Float64Array =>
    new Float64Array(scattering.antennas).map(() => Math.SQRT1_2 * plan.random.normal());
  for (let draw = 0; draw < plan.draws; draw++) {
    const estimates = factors.flatMap((ofGroup) => {
      const [re, im] = [gaussian(), gaussian()];
      return ofGroup.map((factor) => ({ re: applied(factor, re), im: applied(factor, im) }));
    });
    for (const combiner of plan.combiners) {
      SINRS[combiner]({ estimates, own, unknown }).forEach((sinr, k) =>
        take(combiner, links.user[own[k]], Math.log2(1 + sinr)),
      );
    }
  }
}
