/** What the paragraph of methods can say of a point, and when each sentence holds. */
import type { PointFindings } from '../../study/sweep/findings.js';
import { SCHEME_DESCRIPTIONS, schemeFactsOf } from '../../study/sweep/outline.js';
import { planText } from '../../study/sweep/settings.js';

export const WORDS: Readonly<Record<string, string>> = {
  zf: 'zero-forcing',
  mr: 'maximum-ratio',
  'm-mmse': 'multicell MMSE',
  'closed-form': 'the use-and-then-forget bound',
  asymptotic: 'its limit for infinitely many antennas',
  'monte-carlo': 'Monte Carlo draws of the channels',
  'log-se': 'the sum of ln SE',
  'log1p-se': 'a sum of ln(1 + SE)',
  se: 'the sum of SE',
  uma: 'UMa',
  umi: 'UMi street canyon',
  'gauss-markov': 'Gauss-Markov',
  'random-waypoint': 'random waypoint',
  manhattan: 'Manhattan grid',
};

/** Settings that the runs resolved, where the scenario may say `auto` or be overruled by a file. */
function factOf({ results }: PointFindings, key: string): number | null | undefined {
  return results.find((result) => result)?.measures[key];
}

/** What the point's scheme decides, and how it admits users unless the scenario overrides that. */
function schemeValuesOf(point: PointFindings): Record<string, unknown> {
  const { decides, admission, description } = schemeFactsOf(point);
  const rule = point.settings['assignment.admission'] ?? 'auto';
  return { decides, description, admission: rule === 'auto' || rule === 'own' ? admission : rule };
}

export function valuesOf(point: PointFindings): Record<string, unknown> {
  const { settings } = point;
  const logDistance = settings['radio.path_loss.model'] === 'log-distance';
  const orUsual = (key: string, usual: number): Record<string, unknown> =>
    typeof settings[key] === 'string' ? { [key]: logDistance ? usual : undefined } : {};
  return {
    ...settings,
    ...Object.fromEntries(
      ['cells', 'users', 'duration_s', 'warmup_s'].map((key) => [key, factOf(point, key)]),
    ),
    ...orUsual('radio.shadowing.sigma_db', 8),
    ...orUsual('radio.shadowing.decorrelation_m', 50),
    pilot_length: point.pilotLength,
    plan: planText(settings['network.pilot_plan']),
    groups: Array.isArray(settings['users.groups']) ? settings['users.groups'].length : undefined,
    ...schemeValuesOf(point),
    // What the first release, which lacked the key, did.
    'radio.channel.model': settings['radio.channel.model'] ?? 'uncorrelated',
  };
}

type Applies = (values: Record<string, unknown>) => boolean;

const is =
  (key: string, ...wanted: unknown[]): Applies =>
  (values) =>
    wanted.includes(values[key]);
const generated: Applies = (values) =>
  values['movement.file'] === null && values['users.stand_still'] === false;
const onOwnGrid: Applies = (values) => values['sites.file'] === null && values['movement.file'] === null;
const atRandom = is('network.layout', 'random');
const clustered: Applies = (values) => Number(values['network.cluster_sites']) > 1;
const shadowed: Applies = (values) => values['radio.shadowing.sigma_db'] !== 0;
const shifted: Applies = (values) => Number(values['network.pilot_shifts']) > 1;
const moving: Applies = (values) => generated(values) && values['users.mobility.model'] !== 'static';
const above0 =
  (key: string): Applies =>
  (values) =>
    Number(values[key]) > 0;
const threeGpp = is('radio.path_loss.model', 'uma', 'umi');
const sectored = is('network.sectors', 3);
const someIndoors = above0('users.indoor_share');
const LEVEL = 'assignment.knowledge.level';
const neverReassigns = is('decides', 'nothing');
const networkWide = is('decides', 'network');
const rerunBy =
  (policy: string): Applies =>
  (values) =>
    values['assignment.policy'] === policy && !neverReassigns(values);
const admittedBy = (rule: string): Applies => is('admission', rule);

/** Each {key} becomes the values that it takes at the points that the sentence applies to. */
export const SENTENCES: readonly (readonly [text: string, applies?: Applies])[] = [
  ['The network has {cells} cells and {users} users.'],
  [
    'Sites lie on a hexagonal grid, {network.site_distance_m} m apart, with wrap-around.',
    (v) => onOwnGrid(v) && !atRandom(v) && v['network.wrap_around'] === true,
  ],
  [
    'Sites lie on a hexagonal grid, {network.site_distance_m} m apart, without wrap-around.',
    (v) => onOwnGrid(v) && !atRandom(v) && v['network.wrap_around'] === false,
  ],
  [
    'Sites lie on a hexagonal grid centred on the movement, {network.site_distance_m} m apart or as much further as covers it, without wrap-around.',
    (v) => v['sites.file'] === null && typeof v['movement.file'] === 'string',
  ],
  [
    'Sites are drawn uniformly for each seed, as densely as on a hexagonal grid {network.site_distance_m} m apart, with wrap-around.',
    (v) => atRandom(v) && v['network.wrap_around'] === true,
  ],
  [
    'Sites are drawn uniformly for each seed, as densely as on a hexagonal grid {network.site_distance_m} m apart, without wrap-around.',
    (v) => atRandom(v) && v['network.wrap_around'] === false,
  ],
  ['Sites are those of {sites.file}.'],
  [
    'Each site has three sectors, which face 30°, 150° and 270° from the east.',
    (v) => sectored(v) && v['sites.file'] === null,
  ],
  [
    'Its sectors face the azimuths that the list gives; a site without any has three.',
    (v) => sectored(v) && v['sites.file'] !== null,
  ],
  [
    "Each sector is a cell. Each of its antennas is a vertical column of {network.sector_antenna.column_elements} elements of 3GPP TR 38.901 Table 7.3-1, steered {network.sector_antenna.tilt_deg}° below the horizon, and a site's sectors share their path loss and shadowing.",
    sectored,
  ],
  [
    'Sites are omnidirectional, without the sectors and antenna gain of a 3GPP study.',
    (v) => threeGpp(v) && !sectored(v),
  ],
  [
    'Each site has M = {network.antennas} antennas, and pilots take τp = {pilot_length} of the τc = {radio.block_samples} samples of a {radio.block_ms} ms coherence block.',
  ],
  [
    'A cell has {network.pilots} pilots, with a reuse factor of {network.pilot_reuse}.',
    is('plan', undefined),
  ],
  ["A cell's pilots are {plan}."],
  [
    "Pilots are time-shifted in {network.pilot_shifts} groups of cells. During one group's pilots, the other sites send downlink at a share of {radio.shifted.overlap_share} of their {radio.downlink_power_dbm} dBm, over Rayleigh channels between sites that are not cancelled. Data is half uplink and half downlink.",
    shifted,
  ],
  [
    "Between sites, the loss is assumed to be the users' path loss without shadowing, which is optimistic for rooftops, plus {radio.shifted.site_isolation_db} dB.",
    (v) => shifted(v) && v['radio.shifted.site_path_loss'] === 'as-users',
  ],
  [
    'Between sites, the loss is assumed to be that of free space, plus {radio.shifted.site_isolation_db} dB.',
    (v) => shifted(v) && v['radio.shifted.site_path_loss'] === 'free-space',
  ],
  ['Users move as recorded in {movement.file}.', is('users.stand_still', false)],
  [
    'Users move by the {users.mobility.model} model at a mean speed of {users.mobility.speed_kmh} km/h.',
    (v) => moving(v) && v.groups === 0,
  ],
  [
    'Users form {groups} groups, with these shares and mobility settings: {users.groups}.',
    (v) => generated(v) && v.groups !== 0,
  ],
  [
    'Users do not move.',
    (v) => v['users.stand_still'] === true || (generated(v) && !moving(v) && v.groups === 0),
  ],
  [
    'A share of {users.indoor_share} of the users is indoors, with the floors, depth and penetration loss of 3GPP TR 38.901 §7.4.3; a share of {users.high_loss_share} of them is in high-loss buildings.',
    someIndoors,
  ],
  [
    'Indoor users instead walk within 10 m of their place at {users.indoor_speed_kmh} km/h, with a fixed building loss.',
    (v) => someIndoors(v) && moving(v) && v['users.mobility.speed_kmh'] !== 0,
  ],
  [
    'All users are outdoors, where a 3GPP study has 80% of them in buildings.',
    (v) => threeGpp(v) && !someIndoors(v),
  ],
  [
    'Path loss is {radio.path_loss.loss_at_1m_db} dB at 1 m, with an exponent of {radio.path_loss.exponent}.',
    is('radio.path_loss.model', 'log-distance'),
  ],
  [
    'Path loss, shadowing and the probability of line of sight follow 3GPP TR 38.901 {radio.path_loss.model} at {radio.carrier_ghz} GHz.',
    threeGpp,
  ],
  ['The transition between line of sight and its absence is {radio.path_loss.line_of_sight}.', threeGpp],
  [
    'Line of sight follows a random field whose correlation is {radio.path_loss.sight_field} over {radio.path_loss.sight_decorrelation_m} m.',
    threeGpp,
  ],
  [
    "The standard's clusters, delay spread, Rician factor, polarisation, blockage and loss in cars are not modelled.",
    threeGpp,
  ],
  [
    'Sites stand {radio.path_loss.height_m} m above the users.',
    (v) => v['radio.path_loss.model'] === 'log-distance' && above0('radio.path_loss.height_m')(v),
  ],
  ['Shadowing is log-normal with σ = {radio.shadowing.sigma_db} dB.'],
  ['Shadowing decorrelates over {radio.shadowing.decorrelation_m} m.', shadowed],
  ["The correlation of a user's shadowing between sites is {radio.shadowing.site_correlation}.", shadowed],
  ['Large-scale gains are updated at least every {radio.fading_update_ms} ms.'],
  ['Measures are sampled every {radio.frame_ms} ms.'],
  ['Small-scale fading is uncorrelated Rayleigh.', is('radio.channel.model', 'uncorrelated')],
  [
    'Small-scale fading is correlated Rayleigh, by the local scattering model with an angular spread of {radio.channel.angular_spread_deg}° at a half-wavelength linear array; covariances are known, and are taken to be diagonal in the DFT beams.',
    is('radio.channel.model', 'local-scattering'),
  ],
  [
    "Channels age by Jakes's model at each user's speed and {radio.carrier_ghz} GHz, and a user's rate is its mean over the block's data.",
    (v) => v['radio.channel_ageing'] === true && is('radio.ageing_delay_ms', 'auto', 'mean')(v),
  ],
  [
    "Channels age by Jakes's model at each user's speed and {radio.carrier_ghz} GHz, with one delay of {radio.ageing_delay_ms} ms from pilot to data.",
    (v) => v['radio.channel_ageing'] === true && typeof v['radio.ageing_delay_ms'] === 'number',
  ],
  ['Channels are constant within a block.', is('radio.channel_ageing', false)],
  [
    'Users send at most {radio.uplink_power.max_dbm} dBm, under fractional power control with P0 = {radio.uplink_power.p0_dbm} dBm and a compensation factor of {radio.uplink_power.compensation}.',
  ],
  ['Each site sends {radio.downlink_power_dbm} dBm.', is('radio.direction', 'downlink')],
  ['The bandwidth is {radio.bandwidth_mhz} MHz, and the noise figure {radio.noise_figure_db} dB.'],
  [
    'The {radio.direction} SINR with {radio.processing} processing comes from {radio.sinr}.',
    is('radio.processing', 'zf', 'mr'),
  ],
  [
    'The uplink SINR with multicell MMSE combining is a deterministic approximation of the instantaneous-SINR bound, which is higher than use-and-then-forget.',
    is('radio.processing', 'm-mmse'),
  ],
  [
    'Each user is served by its {network.cluster_sites} strongest sites, of which one is replaced when another site is {handover.hysteresis_db} dB stronger. Each site processes its own antennas; centralised MMSE and max-min power control are not modelled.',
    clustered,
  ],
  [
    "The sites' outputs are weighted by large-scale fading decoding.",
    (v) => clustered(v) && v['radio.cluster_weights'] === 'lsfd',
  ],
  [
    "The sites' outputs are added with equal weights.",
    (v) => clustered(v) && v['radio.cluster_weights'] === 'equal',
  ],
  ['Spectral efficiency (SE) is (1 − τp/τc) log2(1 + SINR).'],
  [
    'Each user is treated as alone on its pilot, at the same τp and with the same data interference.',
    is('radio.contamination', false),
  ],
  [
    'Handover needs a neighbour that is {handover.hysteresis_db} dB stronger for {handover.time_to_trigger_ms} ms.',
    is('users.confine', false),
  ],
  [
    'The gains that handover compares pass through a layer-3 filter with k = {handover.filter_coefficient}.',
    (v) => v['users.confine'] === false && above0('handover.filter_coefficient')(v),
  ],
  ['Users stay in their cells.', is('users.confine', true)],
  [
    'Assignment is re-run every {assignment.period_ms} ms, with {assignment.timing} timing.',
    (v) => rerunBy('periodic')(v) && v.decides === 'cell',
  ],
  ['Assignment is re-run every {assignment.period_ms} ms.', (v) => rerunBy('periodic')(v) && !v.decides],
  [
    'All cells are assigned together, every {assignment.period_ms} ms.',
    (v) => rerunBy('periodic')(v) && networkWide(v),
  ],
  ['Assignment is re-run at each handover.', rerunBy('on-handover')],
  ["Assignment is re-run when a cell's least SINR falls by {assignment.drop_db} dB.", rerunBy('on-drop')],
  ['Assignment is never re-run.', rerunBy('never')],
  ["A new assignment is applied only if it raises the cell's SE by {assignment.min_gain_percent}%."],
  ['A user keeps its pilot for as long as it stays in a cell.', neverReassigns],
  [
    'A user who is handed over keeps its pilot if that is free in its new cell, unless its scheme always chooses anew.',
    is('assignment.keep_pilot', true),
  ],
  ['An entering user takes the free pilot that its scheme chooses.', admittedBy('own')],
  ['An entering user takes the least contaminated free pilot.', admittedBy('cleanest')],
  ['An entering user takes a random free pilot.', admittedBy('random')],
  ...SCHEME_DESCRIPTIONS.map((text) => [text, is('description', text)] as const),
  ['Sites know the gains that they use at no cost in signalling.', is(LEVEL, 'ideal')],
  [
    'A site measures its own users’ gains and the total power on each pilot, from which it estimates the contamination.',
    is(LEVEL, 'measured', 'shared'),
  ],
  [
    'Each total has an error of σ = {assignment.knowledge.load_error_db} dB.',
    (v) => v[LEVEL] !== 'ideal' && above0('assignment.knowledge.load_error_db')(v),
  ],
  [
    'Users report their {assignment.knowledge.report_sites} strongest other sites every {assignment.knowledge.report_ms} ms, in steps of 1 dB, and the reports reach all sites {assignment.knowledge.backhaul_ms} ms later.',
    is(LEVEL, 'shared'),
  ],
  [
    'Each reported gain has an error of σ = {assignment.knowledge.report_error_db} dB.',
    (v) => v[LEVEL] === 'shared' && above0('assignment.knowledge.report_error_db')(v),
  ],
  ['A decision takes effect after {assignment.switch_delay_ms} ms.', above0('assignment.switch_delay_ms')],
  [
    'A handover interrupts its user’s data for {handover.interruption_ms} ms.',
    above0('handover.interruption_ms'),
  ],
  [
    'Schemes see gains that are {assignment.knowledge.delay_ms} ms old.',
    above0('assignment.knowledge.delay_ms'),
  ],
  [
    'Schemes see gains with an error of σ = {assignment.knowledge.error_db} dB.',
    above0('assignment.knowledge.error_db'),
  ],
  [
    'A pilot change costs its user {assignment.switch_outage_ms} ms of data.',
    above0('assignment.switch_outage_ms'),
  ],
  ['Each run lasts {duration_s} s, of which the first {warmup_s} s are left out.'],
];

export const HOLDUP_SENTENCES: typeof SENTENCES = [
  [
    'The half-life is the mean distance travelled, after every cell re-runs for a last time, until the advantage in cell SE over a network that never re-runs has halved.',
  ],
  [
    'In both networks an entering user draws a random free pilot.',
    is('assignment.holdup_admission', 'random', undefined),
  ],
  ['In that time the usual admission rule is kept.', is('assignment.holdup_admission', 'own')],
];
