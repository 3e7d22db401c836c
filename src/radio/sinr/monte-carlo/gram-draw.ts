/**
 * Draws one coherence block at one site, at a cost that does not depend on M. test/radio/sinr/literal-draw.ts draws the paper's
 * equations as they stand, and tests hold this to the same joint distribution.
 *
 * The cell's K scaled estimates are the columns of an M × K matrix Z with independent CN(0, 1) entries. Write
 * Z = QR. Every combiner lies in the span of Q, and Gaussian vectors look the same in any orthonormal basis, so all
 * vectors can be drawn in the basis Q, where they have min(M, K) entries and Z is R.
 */
import type { Random } from '../../../core/random.js';
import { nulls, type Receiver } from '../../receiver.js';
import { estimateQuality, pilotPower } from '../estimate.js';
import { sharersIn, type PilotGroup, type SiteLinks } from '../site-links.js';
import { fillGaussian, gaussianEnergy } from './variates.js';

/**
 * All that one block's SINRs need from one site. v is a beam's combiner, and its conjugate the precoder: under MR
 * the channel estimate, scaled to a variance of 1 on each antenna, and under ZF a column of the pseudo-inverse of
 * those. f = h/√β is a link's small-scale fading while data is sent. There is a beam for each served group.
 */
export interface Responses {
  /** ‖v‖², by beam. */
  readonly energy: Float64Array;
  /** vᴴf: the real part at 2·(link × beams + beam), then the imaginary part. */
  readonly response: Float64Array;
}

/** The site must serve a user. The result holds until the next call. */
export type SiteDraw = (links: SiteLinks, random: Random) => Responses;

/** Every vector is `served` complex numbers, real and imaginary parts in turn, of which the first `rank` count. */
class GramDraw {
  private served = 0;
  private rank = 0;
  /** The columns of R, and the combiners, by beam. */
  private estimates = new Float64Array(0);
  private combiners = new Float64Array(0);
  private energy = new Float64Array(0);
  private shift = new Float64Array(0);
  /** By link. */
  private fading = new Float64Array(0);
  private response = new Float64Array(0);
  private rootQuality = new Float64Array(0);

  constructor(private readonly receiver: Receiver) {}

  draw(links: SiteLinks, random: Random): Responses {
    const { served } = links;
    const linkCount = links.user.length;
    // `combine` takes links in pairs, so an odd one needs a dummy beside it.
    this.resize(served.length, linkCount + 1);
    this.drawEstimates(random);
    if (nulls(this.receiver)) this.invertEstimates();
    else this.combiners.set(this.estimates);
    fillGaussian(random, this.fading, 2 * linkCount * served.length);
    // Links on a pilot that the cell does not use have nothing to do with its estimates.
    served.forEach((group, beam) => this.condition(links, group, beam));
    for (let beam = 0; beam < served.length; beam++) this.combine(beam, linkCount);
    return { energy: this.energy, response: this.response };
  }

  private resize(served: number, linkCount: number): void {
    this.served = served;
    this.rank = Math.min(served, this.receiver.antennas);
    if (this.energy.length < served) {
      this.estimates = new Float64Array(2 * served * served);
      this.combiners = new Float64Array(2 * served * served);
      this.energy = new Float64Array(served);
      this.shift = new Float64Array(2 * served);
    }
    if (this.rootQuality.length < linkCount) this.rootQuality = new Float64Array(linkCount);
    if (this.fading.length < 2 * linkCount * served) {
      this.fading = new Float64Array(2 * linkCount * served);
      this.response = new Float64Array(2 * linkCount * served);
    }
  }

  /** Bartlett: R is CN(0, 1) above the diagonal and 0 below, and |R[k,k]|² is the energy of M − k such entries. */
  private drawEstimates(random: Random): void {
    const { served, rank, estimates } = this;
    fillGaussian(random, estimates, 2 * served * served);
    for (let beam = 0; beam < rank; beam++) {
      const diagonal = 2 * (beam * served + beam);
      estimates[diagonal] = Math.sqrt(gaussianEnergy(random, this.receiver.antennas - beam));
      for (let at = diagonal + 1; at < 2 * (beam + 1) * served; at++) estimates[at] = 0;
    }
  }

  /** The pseudo-inverse is V = R⁻ᴴ, which is lower triangular: solves RᴴV = I by forward substitution. */
  private invertEstimates(): void {
    const { served, estimates, combiners } = this;
    for (let beam = 0; beam < served; beam++) {
      const v = 2 * beam * served;
      for (let row = beam; row < served; row++) {
        const r = 2 * row * served;
        let re = row === beam ? 1 : 0;
        let im = 0;
        for (let i = 2 * beam; i < 2 * row; i += 2) {
          re -= estimates[r + i] * combiners[v + i] + estimates[r + i + 1] * combiners[v + i + 1];
          im -= estimates[r + i] * combiners[v + i + 1] - estimates[r + i + 1] * combiners[v + i];
        }
        combiners[v + 2 * row] = re / estimates[r + 2 * row];
        combiners[v + 2 * row + 1] = im / estimates[r + 2 * row];
      }
    }
  }

  /**
   * Turns independent vectors w into the fading of a pilot's links, given its estimate z. With s = √q by link,
   * that fading has the mean s·z and the covariance I − ssᵀ, whose square root is I − ssᵀ/(1 + √(1 − sᵀs)).
   */
  private condition(links: SiteLinks, group: PilotGroup, beam: number): void {
    const { received, ageing } = links;
    const { served, estimates, fading, shift, rootQuality } = this;
    const size = 2 * this.rank;
    const { first, end } = group;
    const onPilot = sharersIn(links, group).pilotPower;
    // (1 − sᵀs)·onPilot, summed from its parts so that nothing cancels.
    let unexplained = pilotPower(links.pilots, group.distant);
    for (let i = 0; i < size; i++) shift[i] = 0;
    for (let link = first; link < end; link++) {
      unexplained += (1 - ageing[link]) * received[link];
      const s = (rootQuality[link] = Math.sqrt(estimateQuality(received[link], ageing[link], onPilot)));
      for (let i = 0, at = 2 * link * served; i < size; i++, at++) shift[i] += s * fading[at];
    }
    const factor = 1 / (1 + Math.sqrt(unexplained / onPilot));
    for (let i = 0; i < size; i++) shift[i] = estimates[2 * beam * served + i] - factor * shift[i];
    for (let link = first; link < end; link++) {
      const s = rootQuality[link];
      for (let i = 0, at = 2 * link * served; i < size; i++, at++) fading[at] += s * shift[i];
    }
  }

  /** ‖v‖², and vᴴf for every link, over the entries of the triangular v that are not 0. */
  private combine(beam: number, linkCount: number): void {
    const { served, combiners, fading, response } = this;
    const nulling = nulls(this.receiver);
    const from = nulling ? 2 * beam : 0;
    const end = 2 * (nulling ? served : Math.min(beam + 1, this.rank));
    const v = 2 * beam * served;
    let energy = 0;
    for (let i = from; i < end; i++) energy += combiners[v + i] * combiners[v + i];
    this.energy[beam] = energy;
    // Two links at a time share the loads of v.
    for (let one = 0; one < 2 * linkCount * served; one += 4 * served) {
      const two = one + 2 * served;
      let oneRe = 0;
      let oneIm = 0;
      let twoRe = 0;
      let twoIm = 0;
      for (let i = from; i < end; i += 2) {
        const re = combiners[v + i];
        const im = combiners[v + i + 1];
        oneRe += re * fading[one + i] + im * fading[one + i + 1];
        oneIm += re * fading[one + i + 1] - im * fading[one + i];
        twoRe += re * fading[two + i] + im * fading[two + i + 1];
        twoIm += re * fading[two + i + 1] - im * fading[two + i];
      }
      response[one + 2 * beam] = oneRe;
      response[one + 2 * beam + 1] = oneIm;
      response[two + 2 * beam] = twoRe;
      response[two + 2 * beam + 1] = twoIm;
    }
  }
}

export function gramDraw(receiver: Receiver): SiteDraw {
  const state = new GramDraw(receiver);
  return (links, random) => state.draw(links, random);
}
