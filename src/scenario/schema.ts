/** Every scenario key, with its range, default and meaning. docs/scenarios.md is checked against this. */
import { z } from 'zod';
import { LIMITS } from '../core/limits.js';
import { SINR_MODEL_NAMES } from '../radio/sinr/models.js';
import { PARAMETER_SECTIONS, SCHEME_NAMES } from '../schemes/built-in.js';
import { KNOWLEDGE_LEVELS } from '../schemes/scheme.js';
import { movementKeys, siteKeys } from './input-keys.js';
import { shiftKeys } from './shift-keys.js';

const number = (least: number, most: number): z.ZodNumber => z.number().min(least).max(most);
const whole = (least: number, most: number): z.ZodNumber => z.number().int().min(least).max(most);
const orAuto = (value: z.ZodNumber): z.ZodDefault<z.ZodUnion<readonly [z.ZodNumber, z.ZodLiteral<'auto'>]>> =>
  z.union([value, z.literal('auto')]).default('auto');
const orPerModel = (value: z.ZodNumber): z.ZodDefault<z.ZodType<number | 'auto' | 'per-model'>> =>
  z.union([value, z.enum(['auto', 'per-model'])]).default('auto');

/** Marks a key, or all the keys of a section, as able to change while a run goes on. */
const LIVE = { live: true };

const DAY_MS = 86_400_000;

const sectorAntenna = z.strictObject({
  column_elements: whole(1, 64)
    .default(10)
    .describe("Elements in the vertical column behind each of a sector's M antennas"),
  tilt_deg: number(-30, 60).default(12).describe('How far below the horizon that column is steered'),
});

const network = z.strictObject({
  cells: whole(1, LIMITS.cells).default(19).describe('Cells in all; with sectors, 57 is 19 masts'),
  sectors: z
    .literal([1, 3])
    .default(1)
    .describe("Cells on each mast. With 3, a site list's azimuths give each of its masts its own"),
  sector_antenna: sectorAntenna.prefault({}),
  layout: z
    .enum(['hexagonal', 'random'])
    .default('hexagonal')
    .describe('`random` draws the sites by seed, over the area of the hexagons'),
  site_distance_m: number(1, 1e8).default(250).describe('Between neighbouring sites'),
  wrap_around: z.boolean().default(true).describe('No edge; needs i² + ij + j² cells'),
  cluster_sites: whole(1, 128).default(1).describe('Sites that serve each user together'),
  antennas: whole(1, 1_000_000).default(100).describe('M, per site').meta(LIVE),
  pilots: whole(1, 512).default(12).describe('Pilots that one cell can give out'),
  pilot_reuse: z.literal([1, 3, 7]).default(1).describe('Sets of pilots; τp is this times `pilots`'),
  pilot_shifts: z.literal([1, 3, 7]).default(1).describe('Groups of cells whose pilots are shifted in time'),
  pilot_plan: z
    .array(z.strictObject({ pilots: whole(1, 512), reuse: z.literal([1, 3, 7]).default(1) }))
    .min(1)
    .max(8)
    .nullable()
    .default(null)
    .describe('Mixed reuse: groups of `pilots` and `reuse`, in place of the two keys above'),
});

const pathLoss = z.strictObject({
  model: z
    .enum(['log-distance', 'uma', 'umi'])
    .default('log-distance')
    .describe('`uma` and `umi` are 3GPP TR 38.901'),
  loss_at_1m_db: orAuto(number(0, 150)).describe(
    'For `log-distance`; `auto` is 35.3 at 3.5 GHz, and 6 more for each doubling of the carrier',
  ),
  height_m: number(0, 10_000)
    .default(0)
    .describe('For `log-distance`: how far the sites stand above the users'),
  exponent: number(1, 8).default(3.76).describe('For `log-distance`'),
  line_of_sight: z
    .enum(['hard', 'soft'])
    .default('soft')
    .describe('For `uma` and `umi`: whether the gain steps or changes gradually as sight comes and goes'),
  sight_field: z
    .enum(['exponential', 'smooth'])
    .default('exponential')
    .describe("For `uma` and `umi`: how sight is correlated along a path. `exponential` is the standard's"),
  sight_decorrelation_m: number(1, 100_000)
    .default(50)
    .describe("The distance over which that correlation falls to 1/e; 50 is the standard's"),
  extrapolate: z
    .boolean()
    .default(false)
    .describe('Allows `uma` and `umi` at carriers and site distances that the standard does not cover'),
  min_distance_m: orAuto(number(0.1, 10_000)).describe(
    'Nearer users count as this far; `auto` is 35, or 10 for `umi`',
  ),
});

const shadowing = z.strictObject({
  sigma_db: orPerModel(number(0, 20)).describe('`auto` is `per-model`: 8, or the 3GPP values for each state'),
  decorrelation_m: orPerModel(number(1, 100_000)).describe('`auto` is `per-model`: 50, or the 3GPP values'),
  site_correlation: orAuto(number(0, 1)).describe(
    "Between a user's links to two sites; `auto` is 0.5, or 0 for `uma` and `umi`",
  ),
});

const channel = z.strictObject({
  model: z
    .enum(['uncorrelated', 'local-scattering'])
    .default('uncorrelated')
    .describe('Correlation between antennas'),
  angular_spread_deg: number(1, 90)
    .default(10)
    .describe("For `local-scattering`: σ of a ray's angle around its link's"),
  extrapolate: z
    .boolean()
    .default(false)
    .describe('Run `local-scattering` even where its fast model is known to be wrong'),
});

const uplinkPower = z.strictObject({
  max_dbm: number(-60, 100).default(23).describe('The most that a user sends'),
  p0_dbm: number(-200, 100).default(-80).describe('Power is p0 + compensation × loss'),
  compensation: number(0, 1).default(0.8).describe('Share of the loss that power makes up'),
});

const radio = z.strictObject({
  carrier_ghz: number(0.1, 300).default(3.5).describe('Sets the path loss and the Doppler'),
  bandwidth_mhz: number(0.001, 10_000).default(20).describe('Sets the noise power'),
  noise_figure_db: number(0, 60).default(7).describe('Sets the noise power'),
  block_ms: number(0.001, 10_000).default(1).describe('Coherence block; all durations round up to it'),
  block_samples: orAuto(whole(2, 1_000_000)).describe('τc; `auto` is 200 for each millisecond of the block'),
  fading_update_ms: orAuto(number(0.001, DAY_MS))
    .describe(
      'The step between updates of positions and gains; `auto` follows speed, shadowing and time-to-trigger',
    )
    .meta(LIVE),
  frame_ms: z
    .union([number(0.001, DAY_MS), z.literal('auto')])
    .nullable()
    .default('auto')
    .describe('Between frames; `null` is one at each step. `auto` is 100, or `null` if the step is set'),
  path_loss: pathLoss.prefault({}),
  shadowing: shadowing.prefault({}),
  channel: channel.prefault({}),
  uplink_power: uplinkPower.prefault({}),
  downlink_power_dbm: number(-60, 100).default(46).describe('Per site, shared equally'),
  shifted: z.strictObject(shiftKeys).prefault({}),
  direction: z.enum(['uplink', 'downlink']).default('uplink').describe('The link that is measured'),
  processing: z
    .enum(['zf', 'mr', 'm-mmse'])
    .default('zf')
    .describe('Zero forcing, maximum ratio or multicell MMSE')
    .meta(LIVE),
  cluster_weights: z
    .enum(['lsfd', 'equal'])
    .default('lsfd')
    .describe("How a cluster adds its sites' outputs: by large-scale fading decoding, or as they are"),
  sinr: z.enum(SINR_MODEL_NAMES).default('closed-form').describe('How SINR is found'),
  contamination: z.boolean().default(true).describe('`false` is the bound with each user alone on its pilot'),
  monte_carlo_every_blocks: orAuto(whole(1, 1_000_000)).describe(
    '`monte-carlo` draws every Nth block; `auto` is about 10 draws a frame',
  ),
  monte_carlo_precoder_norm: z
    .enum(['auto', 'per-processing', 'per-cell', 'per-user'])
    .default('auto')
    .describe(
      "`monte-carlo` downlink; `auto` is `per-processing`: the paper's `per-cell` for `mr`, and equal shares for `zf`",
    ),
  channel_ageing: z
    .boolean()
    .default(true)
    .describe("Estimates go stale with each user's speed; `false` is the textbook's block fading"),
  ageing_delay_ms: z
    .union([number(0, 10_000), z.enum(['auto', 'mean'])])
    .default('auto')
    .describe("`auto` is `mean`, the mean rate over the block's data; a number is one delay for all of it"),
  nearby_sites: z
    .union([whole(16, LIMITS.cells), z.enum(['auto', 'all'])])
    .default('auto')
    .describe('Links computed per user; `all` is exact, and `auto` is `all` up to 150 cells'),
  kernel: z
    .enum(['simd', 'plain'])
    .default('simd')
    .describe('`plain` is the slow double-precision definition'),
});

const mobilityKeys = {
  model: z.enum(['static', 'gauss-markov', 'random-waypoint', 'manhattan']),
  speed_kmh: number(0, 2000),
  speed_spread: number(0, 0.5),
  memory_s: number(0.01, 1e6),
  heading_deg: number(-360, 360).nullable(),
  heading_sigma_deg: number(0, 180),
  pause_s: number(0, 86_400),
  street_spacing_m: number(1, 100_000),
  turn_probability: number(0, 1),
};

const mobility = z.strictObject({
  model: mobilityKeys.model.default('gauss-markov').describe('How users move'),
  speed_kmh: mobilityKeys.speed_kmh.default(30).describe('Mean speed while moving').meta(LIVE),
  speed_spread: mobilityKeys.speed_spread
    .default(0.2)
    .describe('Standard deviation of the speed over its mean'),
  memory_s: mobilityKeys.memory_s.default(20).describe('Gauss-Markov: how long speed and heading persist'),
  heading_deg: mobilityKeys.heading_deg
    .default(null)
    .describe('Gauss-Markov: mean heading, anticlockwise from east; `null` draws one per user'),
  heading_sigma_deg: mobilityKeys.heading_sigma_deg
    .default(30)
    .describe('Gauss-Markov: spread of the heading'),
  pause_s: mobilityKeys.pause_s.default(0).describe('Random waypoint: wait at each waypoint'),
  street_spacing_m: mobilityKeys.street_spacing_m
    .default(100)
    .describe('Manhattan: between parallel streets'),
  turn_probability: mobilityKeys.turn_probability.default(0.5).describe('Manhattan: at each crossing'),
});

const group = z.strictObject({
  share: z.number().positive().max(1e9).default(1),
  mobility: z.strictObject(mobilityKeys).partial().default({}),
});

const users = z.strictObject({
  per_cell: number(0.01, 10_000).default(8).describe('Users in all, over the number of cells'),
  mobility: mobility.prefault({}),
  groups: z
    .array(group)
    .max(100)
    .default([])
    .describe('Each has a `share` of the users, and `mobility` keys of its own'),
  indoor_share: number(0, 1)
    .default(0)
    .describe('Share of the users who are in buildings; the mobility above is for the others'),
  high_loss_share: number(0, 1)
    .default(0.5)
    .describe('Share of those whose building is of the high-loss kind'),
  indoor_speed_kmh: number(0, 10)
    .default(3)
    .describe('At which they walk about; they keep still if `mobility` does'),
  confine: z.boolean().default(false).describe('Users stay in their cell and never hand over'),
  stand_still: z.boolean().default(false).describe('Every user stays where it first appears'),
});

const handover = z.strictObject({
  hysteresis_db: number(0, 200).default(3).describe('How much stronger a neighbour must be').meta(LIVE),
  time_to_trigger_ms: number(0, DAY_MS).default(160).describe('And for how long').meta(LIVE),
  filter_coefficient: whole(0, 19)
    .default(0)
    .describe('k of the layer-3 filter on the gains that handover compares; 0 is no filter'),
  interruption_ms: number(0, 60_000)
    .default(0)
    .describe('Data lost per handover, whether or not the pilot changes; shows in net SE'),
});

const knowledge = z.strictObject({
  level: z
    .enum(KNOWLEDGE_LEVELS)
    .default('ideal')
    .describe("What a site knows: its own measurements, also the other sites' reports, or every gain")
    .meta(LIVE),
  load_error_db: number(0, 30)
    .default(0)
    .describe("Unless `ideal`: σ of the error on each pilot's measured total"),
  report_sites: whole(1, 64).default(8).describe("For `shared`: the other sites in a user's report"),
  report_ms: number(0.001, DAY_MS).default(240).describe('For `shared`: between reports'),
  report_error_db: number(0, 30).default(0).describe('For `shared`: σ of the error on each reported gain'),
  backhaul_ms: number(0, 60_000).default(20).describe('For `shared`: from one site to the others'),
  delay_ms: number(0, DAY_MS).default(0).describe('Sites see the gains of this long ago'),
  error_ms: number(0, DAY_MS).default(100).describe('How long an error lasts; 0 draws it anew at each step'),
  error_db: number(0, 30).default(0).describe('σ of the error on each gain that they see'),
});

const assignment = z.strictObject({
  scheme: z.enum(SCHEME_NAMES).default('greedy-lap').describe('How a site gives out its pilots').meta(LIVE),
  parameters: z
    .record(z.string(), z.union([z.number(), z.boolean(), z.string().max(1000)]))
    .default({})
    .describe('Those of a scheme of your own, by name'),
  admission: z
    .enum(['auto', 'own', 'cleanest', 'random'])
    .default('auto')
    .describe("Which free pilot an entering user gets; `auto` is `own`, the scheme's rule"),
  keep_pilot: z
    .boolean()
    .default(false)
    .describe('A user who is handed over keeps its pilot, if that is free in its new cell'),
  holdup_admission: z
    .enum(['random', 'own'])
    .default('own')
    .describe('The same during a hold-up or freeze, and in its twin; `own` keeps the rule above'),
  policy: z
    .enum(['periodic', 'on-handover', 'on-drop', 'never'])
    .default('periodic')
    .describe('When a site re-runs'),
  period_ms: number(0.001, 30 * DAY_MS)
    .default(500)
    .describe('For `periodic`')
    .meta(LIVE),
  timing: z
    .enum(['staggered', 'simultaneous'])
    .default('staggered')
    .describe('Own clocks, or all from the same old state'),
  drop_db: number(0, 200).default(3).describe("For `on-drop`: fall of the cell's least SINR"),
  min_gain_percent: number(0, 1e6)
    .nullable()
    .default(null)
    .describe("Apply a result only if it raises the cell's SE this much"),
  switch_delay_ms: number(0, 60_000).default(0).describe("From a re-run's decision to its effect"),
  switch_outage_ms: number(0, 60_000).default(0).describe('Data lost per pilot change; shows in net SE'),
  knowledge: knowledge.prefault({}),
  ...PARAMETER_SECTIONS,
});

export const scenarioSchema = z.strictObject({
  name: z.string().min(1).max(200).default('city').describe("A label; a file's own name if it gives none"),
  seed: whole(0, 4_294_967_295).default(1).describe('Fixes every random choice'),
  duration_s: orAuto(z.number().positive().max(LIMITS.durationS)).describe(
    "`auto` is 120 or twice the warm-up, or a movement file's length",
  ),
  warmup_s: orAuto(number(0, LIMITS.durationS)).describe(
    'Left out of all measures, and at most half of the run; `auto` is 40 m of travel, or 5',
  ),
  network: network.prefault({}),
  radio: radio.prefault({}),
  users: users.prefault({}),
  handover: handover.prefault({}),
  assignment: assignment.prefault({}),
  movement: z.strictObject(movementKeys).prefault({}),
  sites: z.strictObject(siteKeys).prefault({}),
});

/** Every key, with a checked value. */
export type Scenario = z.output<typeof scenarioSchema>;
/** Any of the keys, as in a scenario file. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
export type Mobility = Scenario['users']['mobility'];
