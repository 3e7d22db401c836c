import { InputError } from '../core/errors.js';
import type { LiveKey, Patch, SettingValue } from '../core/records.js';
import { FROZEN_KEY, SCHEME_KEY } from '../core/settings.js';
import { printable } from '../core/text.js';
import { automaticStepMs } from '../environment/step.js';
import { typicalSpeedMps } from '../environment/typical-speed.js';
import type { World } from '../environment/world.js';
import { checkParameters, withParameters } from '../pilots/parameters.js';
import { schemeNamed, schemeNames } from '../pilots/scheme-choice.js';
import { documentOf } from '../scenario/document.js';
import { whyIdle } from '../scenario/idle-keys.js';
import { refusal, resolveScenario, SCENARIO_SHAPE, valueAt } from '../scenario/load.js';
import type { Scenario } from '../scenario/schema.js';
import { keysOf, shapeAt, words } from '../scenario/shape.js';
import type { NamedScheme } from '../schemes/scheme.js';

const OWN_PARAMETERS = 'assignment.parameters';
const STEP_KEY = 'radio.fading_update_ms';
const SWITCH = ['true', 'false'];

type Offer = Pick<LiveKey, 'description' | 'choices'>;

function scenarioOffers(): [string, Offer][] {
  const all = keysOf(SCENARIO_SHAPE);
  const marked = (key: string): boolean =>
    all.some(([outer, { live }]) => live && `${key}.`.startsWith(`${outer}.`));
  return all
    .filter(([key, shape]) => !shape.properties && marked(key))
    .map(([key, shape]) => [
      key,
      {
        description: (shape.description ?? '').replaceAll('`', ''),
        choices: shape.type === 'boolean' ? SWITCH : words(shape).map(String),
      },
    ]);
}

function ownOffers({ name, parameters = {} }: NamedScheme): [string, Offer][] {
  return Object.entries(parameters).map(([parameter, usual]) => [
    `${OWN_PARAMETERS}.${parameter}`,
    { description: `Of ${name}; its default is ${usual}`, choices: typeof usual === 'boolean' ? SWITCH : [] },
  ]);
}

/** Why a key that has an effect from the start of a run could not change during this one, if so. */
function whyFixed({ scenario, population }: World, key: string): string | null {
  if (key === STEP_KEY && scenario.radio.frame_ms === null)
    return 'there is a frame at each step, and frames stay evenly spaced';
  if (key === 'users.mobility.speed_kmh' && !population.stays.some((stay) => stay.hasUsualSpeed))
    return 'it speeds users along their paths, and here each stands still or moves as their file says';
  return null;
}

/** Checked as a whole, like any scenario. It leaves out what is no scenario's: a freeze, and a user's scheme's name. */
export function scenarioWith<S extends Scenario>(scenario: S, patch: Patch, origin?: string): S {
  const { [SCHEME_KEY]: _scheme, [FROZEN_KEY]: _frozen, ...rest } = patch;
  const overrides = Object.entries(rest).map(([key, value]) => ({ key, value, origin }));
  return {
    ...resolveScenario(documentOf(scenario, origin), overrides),
    duration_s: scenario.duration_s,
  } as S;
}

export interface SettingsChange {
  readonly settings: LiveSettings;
  /** The keys that have another value, with their new ones. */
  readonly changed: Patch;
}

/** A run's settings at one time. */
export class LiveSettings {
  /** `world` is the run's own, as at its start. */
  constructor(
    private readonly world: World,
    private readonly custom: NamedScheme | undefined,
    readonly schemeName: string,
    readonly scenario = world.scenario,
    readonly frozen = false,
  ) {}

  private valueOf(key: string): SettingValue {
    const { custom, scenario } = this;
    if (key === SCHEME_KEY) return this.schemeName;
    if (custom && key.startsWith(`${OWN_PARAMETERS}.`))
      return withParameters(custom, scenario.assignment.parameters).parameters![
        key.slice(OWN_PARAMETERS.length + 1)
      ];
    return key === FROZEN_KEY ? this.frozen : (valueAt(scenario, key.split('.')) as SettingValue);
  }

  private offers(): Map<string, Offer> {
    return new Map([...scenarioOffers(), ...(this.custom ? ownOffers(this.custom) : [])]);
  }

  /** Why a live key could do nothing now, if so. */
  private idleBecause(key: string): string | null {
    const { custom, schemeName } = this;
    if (custom && custom.name !== schemeName && key.startsWith(`${OWN_PARAMETERS}.`))
      return printable(`it is a parameter of ${custom.name}, but the scheme in use is ${schemeName}`);
    return whyIdle(this.scenario, key, [printable(schemeName)]) ?? whyFixed(this.world, key);
  }

  keys(): LiveKey[] {
    return [...this.offers()]
      .filter(([key]) => this.idleBecause(key) === null)
      .map(([key, { description, choices }]) => ({
        key,
        description,
        value: this.valueOf(key),
        choices: key === SCHEME_KEY ? schemeNames(this.scenario, this.custom) : choices,
      }));
  }

  /**
   * The settings after a patch, and what it changed. Throws an InputError that says why it cannot be made. A step that
   * chooses itself anew is one of the changes, so that a recording holds the step and does not depend on the rule.
   */
  after(patch: Patch): SettingsChange {
    const change = this.patched(patch);
    const { scenario } = change.settings;
    const stepMsIn = (each: Scenario): number =>
      automaticStepMs(each, typicalSpeedMps(each, this.world.imported.movement));
    const follows =
      this.world.hasAutomaticStep &&
      scenario.radio.frame_ms !== null &&
      !(STEP_KEY in patch) &&
      stepMsIn(scenario) !== stepMsIn(this.scenario);
    if (!follows && scenario.radio.fading_update_ms !== 'auto') return change;
    return this.patched({ ...patch, [STEP_KEY]: stepMsIn(scenario) });
  }

  private patched(patch: Patch): SettingsChange {
    const { [SCHEME_KEY]: scheme = this.schemeName, [FROZEN_KEY]: frozen = this.frozen, ...rest } = patch;
    const live = this.offers();
    for (const key of Object.keys(rest).filter((each) => !live.has(each))) {
      shapeAt(
        SCENARIO_SHAPE,
        key.split('.'),
        refusal(() => ({})),
      );
      if (key.startsWith(`${OWN_PARAMETERS}.`))
        checkParameters({ [key.slice(OWN_PARAMETERS.length + 1)]: '' }, this.custom ? [this.custom] : []);
      throw new InputError(`${printable(key)} cannot change during a run. Start another with --set`);
    }
    if (typeof frozen !== 'boolean') throw new InputError(`${FROZEN_KEY} is changed by the key f`);
    const scenario = scenarioWith(this.scenario, rest);
    const typed = scheme === this.custom?.name ? scheme : String(scheme).toLowerCase();
    const { name } = schemeNamed(scenario, typed, this.custom);
    const settings = new LiveSettings(this.world, this.custom, name, scenario, frozen);
    const keys = Object.keys(patch).filter((key) => settings.valueOf(key) !== this.valueOf(key));
    for (const key of keys) {
      const reason = settings.idleBecause(key);
      if (reason !== null) throw new InputError(`${key} cannot change here: ${reason}`);
    }
    return { settings, changed: Object.fromEntries(keys.map((key) => [key, settings.valueOf(key)])) };
  }
}
