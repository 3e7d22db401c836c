/** MMSE estimation at one site, with full covariance matrices. */
import { addScaledMatrix, applied, scaledIdentity, whitener, type Matrix } from '../matrices.js';
import type { PilotGroup, SiteLinks } from '../../site-links.js';
import { firstColumn, realCovariance, type Scattering } from './covariance.js';

export interface GroupEstimates {
  /** Σ R, with powers folded in. The received pilot has the covariance I + τp·Σ R, (3.10). */
  readonly received: Matrix;
  /** A, for each link of the group. Its estimate (3.9) is A·w, and they all share one w ~ CN(0, I). */
  readonly factor: (link: number) => Matrix;
}

export function covarianceOf(scattering: Scattering, links: SiteLinks, link: number): Matrix {
  return realCovariance(firstColumn(scattering, links.angleRad[link]), links.received[link]);
}

export function estimateGroup(scattering: Scattering, links: SiteLinks, group: PilotGroup): GroupEstimates {
  const { first, end, distant } = group;
  const covariances = Array.from({ length: end - first }, (_, i) =>
    covarianceOf(scattering, links, first + i),
  );
  const received = scaledIdentity(scattering.antennas, distant);
  for (const covariance of covariances) addScaledMatrix(received, covariance, 1);
  const withNoise = scaledIdentity(scattering.antennas, 1 / links.pilots);
  addScaledMatrix(withNoise, received, 1);
  const whiten = whitener(withNoise);
  return {
    received,
    factor(link) {
      const factor = covariances[link - first].map((row) => applied(whiten, row, { lower: true }));
      if (links.ageing[link] === 1) return factor;
      return factor.map((row) => row.map((value) => value * Math.sqrt(links.ageing[link])));
    },
  };
}
