/**
 * Keys that can have no effect in a scenario. A file may hold them, so that one change switches a model. But whoever
 * sets one on the command line, varies it in a study or changes it live expects an effect, and is refused.
 */
import { InputError } from '../core/errors.js';
import { printable } from '../core/text.js';
import { SCHEME_NAMES } from '../schemes/built-in.js';
import type { Override } from './load.js';
import type { Mobility, Scenario } from './schema.js';
import { isSection } from './shape.js';

/** Keys or whole sections, with the reason for which they are idle, or false if they are not. */
type Rule = readonly [keys: readonly string[], reason: string | false];

const MOVING: readonly Mobility['model'][] = ['gauss-markov', 'random-waypoint', 'manhattan'];
const MODELS_THAT_READ: Record<Exclude<keyof Mobility, 'model'>, readonly Mobility['model'][]> = {
  speed_kmh: MOVING,
  speed_spread: MOVING,
  memory_s: ['gauss-markov'],
  heading_deg: ['gauss-markov'],
  heading_sigma_deg: ['gauss-markov'],
  pause_s: ['random-waypoint'],
  street_spacing_m: ['manhattan'],
  turn_probability: ['manhattan'],
};

function mobilityRules({ mobility, groups }: Scenario['users']): Rule[] {
  const own = groups.length > 0 ? groups.map((group) => group.mobility) : [{}];
  return Object.entries({ ...MODELS_THAT_READ, model: [...MOVING, 'static'] }).map(([key, models]) => {
    const heirs = own.filter((each) => !(key in each));
    const used = [...new Set(heirs.map((each) => each.model ?? mobility.model))];
    const reason =
      heirs.length === 0 ? 'each of users.groups has its own' : `the mobility model is ${used.join(' or ')}`;
    return [[`users.mobility.${key}`], !used.some((model) => models.includes(model)) && reason];
  });
}

function populationRules({ network, users, movement, sites }: Scenario): Rule[] {
  const [hasMovement, hasSites] = [movement.file !== null, sites.file !== null];
  return [
    [['users.per_cell', 'users.mobility', 'users.groups'], hasMovement && 'users move as their file says'],
    [['network.cells', 'network.site_distance_m'], hasSites && 'the sites are those of the site list'],
    [
      ['network.wrap_around'],
      network.wrap_around && (hasMovement || hasSites) && 'a movement file or a site list has an edge',
    ],
    [['users.mobility.speed_kmh', 'users.mobility.speed_spread'], users.stand_still && 'users stand still'],
    ...mobilityRules(users),
    [
      ['users.high_loss_share', 'users.indoor_speed_kmh'],
      users.indoor_share === 0 && 'nobody is indoors; set users.indoor_share',
    ],
    [
      ['users.indoor_speed_kmh'],
      (users.stand_still || users.mobility.model === 'static') && 'users stand still',
    ],
    [['users.groups', 'users.mobility.speed_spread'], users.indoor_share === 1 && 'everybody is indoors'],
    [['network.sector_antenna'], network.sectors === 1 && 'there are no sectors; set network.sectors to 3'],
    [
      ['network.sector_antenna.tilt_deg'],
      network.sector_antenna.column_elements === 1 && 'one element cannot be steered',
    ],
    [['assignment.keep_pilot'], users.confine && 'users are confined to their cells, and never hand over'],
    [
      ['handover'],
      users.confine &&
        network.cluster_sites === 1 &&
        'users are confined to their cells, and never hand over',
    ],
  ];
}

function radioRules({ network, radio }: Scenario): Rule[] {
  const { model, loss_at_1m_db } = radio.path_loss;
  const logDistance = model === 'log-distance';
  const uplink = radio.direction === 'uplink' && 'the uplink is measured';
  return [
    [
      ['network.pilots', 'network.pilot_reuse'],
      network.pilot_plan !== null && 'network.pilot_plan takes its place',
    ],
    [
      ['radio.path_loss.loss_at_1m_db', 'radio.path_loss.exponent', 'radio.path_loss.height_m'],
      !logDistance && `the path loss is ${model}`,
    ],
    [
      ['line_of_sight', 'sight_field', 'sight_decorrelation_m'].map((key) => `radio.path_loss.${key}`),
      logDistance && 'log-distance path loss has no line of sight',
    ],
    [
      ['radio.carrier_ghz'],
      logDistance &&
        loss_at_1m_db !== 'auto' &&
        !radio.channel_ageing &&
        'channels do not age, and radio.path_loss.loss_at_1m_db is set',
    ],
    [
      ['radio.shadowing.decorrelation_m', 'radio.shadowing.site_correlation'],
      radio.shadowing.sigma_db === 0 && 'there is no shadowing',
    ],
    [
      ['radio.channel.angular_spread_deg'],
      radio.channel.model === 'uncorrelated' &&
        'the channel is uncorrelated; set radio.channel.model to local-scattering',
    ],
    [
      ['radio.cluster_weights'],
      network.cluster_sites === 1 && 'each user has one site; set network.cluster_sites',
    ],
    [['radio.ageing_delay_ms'], !radio.channel_ageing && 'channels do not age'],
    [
      ['radio.monte_carlo_every_blocks', 'radio.monte_carlo_precoder_norm'],
      radio.sinr !== 'monte-carlo' && `radio.sinr is ${radio.sinr}`,
    ],
    [['radio.monte_carlo_precoder_norm'], uplink],
    [['radio.downlink_power_dbm'], network.pilot_shifts === 1 && uplink],
    [['radio.shifted'], network.pilot_shifts === 1 && 'pilots are not shifted; set network.pilot_shifts'],
  ];
}

function assignmentRules({ assignment }: Scenario, schemes: readonly string[]): Rule[] {
  const { policy, knowledge } = assignment;
  const level = `assignment.knowledge.level is ${knowledge.level}`;
  return [
    [['assignment.period_ms'], policy !== 'periodic' && `the policy is ${policy}, which has no period`],
    [['assignment.drop_db'], policy !== 'on-drop' && `the policy is ${policy}`],
    [['assignment.knowledge.error_ms'], knowledge.error_db === 0 && 'the known gains have no error'],
    [['assignment.knowledge.load_error_db'], knowledge.level === 'ideal' && level],
    [
      ['report_sites', 'report_ms', 'report_error_db', 'backhaul_ms'].map(
        (key) => `assignment.knowledge.${key}`,
      ),
      knowledge.level !== 'shared' && `${level}, and only shared has reports`,
    ],
    ...SCHEME_NAMES.map((name): Rule => [
      [`assignment.${name}`],
      !schemes.includes(name) &&
        `it is a parameter of ${name}, but the scheme in use is ${schemes.join(' or ')}`,
    ]),
  ];
}

/** Why a dotted key can have no effect when these schemes run, or null if it can have one. */
export function whyIdle(scenario: Scenario, key: string, schemes: readonly string[]): string | null {
  const rules = [
    ...populationRules(scenario),
    ...radioRules(scenario),
    ...assignmentRules(scenario, schemes),
  ];
  const rule = rules.find(
    ([keys, reason]) => reason && keys.some((each) => `${key}.`.startsWith(`${each}.`)),
  );
  return rule?.[1] || null;
}

/** The keys that a value sets: its own, or those within it if it is a section. */
function keysSetBy(key: string, value: unknown): string[] {
  return isSection(value)
    ? Object.entries(value).flatMap(([name, inner]) => keysSetBy(`${key}.${name}`, inner))
    : [key];
}

/** One of the scenarios that an override goes into, with the schemes that run in it. */
export interface Use {
  readonly scenario: Scenario;
  readonly schemes: readonly string[];
}

/** Throws an InputError if the override sets a key that has no effect in any of its uses. */
export function refuseIdle({ key, value, origin, line }: Override, uses: readonly Use[]): void {
  for (const each of keysSetBy(key, value)) {
    if (uses.some(({ scenario, schemes }) => whyIdle(scenario, each, schemes) === null)) continue;
    const reason = whyIdle(uses[0].scenario, each, uses[0].schemes);
    throw new InputError(`${printable(each)} can have no effect here: ${reason}`, { file: origin, line });
  }
}
