/** The keys of time-shifted pilots (docs/architectures.md), what they assume, and what they exclude. */
import { z } from 'zod';
import { blockSamplesOf } from './auto-values.js';
import type { Conflict } from './conflicts.js';
import type { Scenario } from './schema.js';

/** The keys under `radio.shifted`. */
export const shiftKeys = {
  overlap_share: z
    .number()
    .min(0)
    .max(1)
    .default(1)
    .describe(
      "With `pilot_shifts`: share of its downlink power that a site sends during other groups' pilots",
    ),
  site_path_loss: z
    .enum(['as-users', 'free-space'])
    .default('as-users')
    .describe("Between two sites; `as-users` is the users' law, out of sight and without shadowing"),
  site_isolation_db: z.number().min(-100).max(300).default(0).describe('Added to that loss'),
};

/** The sentence that goes with every result, since results hinge on it. Null for aligned pilots. */
export function shiftAssumption({ network, radio }: Scenario): string | null {
  if (network.pilot_shifts === 1) return null;
  const { overlap_share, site_path_loss, site_isolation_db: isolationDb } = radio.shifted;
  const law =
    site_path_loss === 'free-space'
      ? 'free-space loss'
      : "the users' path loss, which is optimistic for rooftops";
  const extra = isolationDb === 0 ? '' : `, ${isolationDb > 0 ? 'plus' : 'less'} ${Math.abs(isolationDb)} dB`;
  const percent = Number((100 * overlap_share).toPrecision(6));
  return `Sites hear each other through ${law}${extra}, and send at ${percent}% power during other groups' shifted pilots.`;
}

export function* shiftConflicts(scenario: Scenario): Generator<Conflict> {
  const { network, radio, sites } = scenario;
  const { pilot_shifts: groups, pilots } = network;
  if (groups === 1) return;
  const unbuilt = [
    [
      'radio.processing',
      radio.processing !== 'mr',
      `${radio.processing}, which has no honest closed form when other sites' data falls on the pilots. Set radio.processing to mr`,
    ],
    ['radio.sinr', radio.sinr !== 'closed-form', `radio.sinr ${radio.sinr}`],
    ['radio.channel.model', radio.channel.model !== 'uncorrelated', 'local scattering'],
    ['radio.contamination', !radio.contamination, 'the bound without contamination'],
    ['network.cluster_sites', network.cluster_sites > 1, 'clusters of several sites'],
    [
      'network.sectors',
      network.sectors > 1,
      'sectors, for which there is no model of the coupling on one mast',
    ],
    ['network.pilot_reuse', network.pilot_reuse > 1, 'pilot reuse as well'],
    ['network.pilot_plan', network.pilot_plan !== null, 'a pilot plan as well'],
    [
      'network.layout',
      network.layout === 'random',
      'a random layout, since the groups need the hexagonal grid',
    ],
    ['sites.file', sites.file !== null, 'a site list, since the groups need the hexagonal grid'],
  ] as const;
  for (const [key, isUsed, what] of unbuilt) {
    if (isUsed)
      yield { keys: ['network.pilot_shifts', key], cause: `time-shifted pilots are not built for ${what}` };
  }
  // The other groups' pilots must fit into the downlink's half of the data.
  const leastSamples = (2 * groups - 1) * pilots;
  if (leastSamples > blockSamplesOf(scenario)) {
    yield {
      keys: ['network.pilot_shifts', 'network.pilots', 'radio.block_samples', 'radio.block_ms'],
      cause: `${groups} shifts of ${pilots} pilots need a block of at least ${leastSamples} samples, since the other groups' pilots fall in the downlink's half of the data, but it has ${blockSamplesOf(scenario)}`,
    };
  }
}
