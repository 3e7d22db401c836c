/** MMSE estimation at one site, beam by beam. */
import { estimateQuality, PilotSharers } from '../../estimate.js';
import type { Matrix } from '../matrices.js';
import type { SiteLinks } from '../../site-links.js';
import { beamPowers, type BeamTable } from './table.js';

export interface BeamEstimates {
  readonly links: SiteLinks;
  /** x: the received power, by link and beam. */
  readonly received: Matrix;
  /** a: the standard deviation of the estimate of the channel that the data meets, by link and beam. */
  readonly estimated: Matrix;
  /** Σ x, by beam. */
  readonly heard: Float64Array;
  /** Σ (x − a²), by beam: Z without the noise. */
  readonly errors: Float64Array;
}

/** Distant users come from all sides, and count the same in every beam. */
export function estimateBeams(table: BeamTable, links: SiteLinks): BeamEstimates {
  const { pilots, ageing } = links;
  const received = Array.from(links.received, (g, link) => beamPowers(table, links.angleRad[link], g));
  const estimated = received.map((powers) => new Float64Array(powers.length));
  const heard = new Float64Array(table.antennas).fill(links.background);
  const errors = heard.slice();
  for (const { first, end, distant } of links.groups) {
    for (let m = 0; m < table.antennas; m++) {
      const sharers = new PilotSharers(pilots, distant);
      for (let link = first; link < end; link++) sharers.add(received[link][m], ageing[link]);
      for (let link = first; link < end; link++) {
        const x = received[link][m];
        estimated[link][m] = Math.sqrt(x * estimateQuality(x, ageing[link], sharers.pilotPower)); // a = √(x·q)
      }
      heard[m] += sharers.received;
      errors[m] += sharers.errorPower;
    }
  }
  return { links, received, estimated, heard, errors };
}
