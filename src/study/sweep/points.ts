/** From a study file and the command line to one checked scenario for every combination. */
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { bundledFile, SCENARIOS } from '../../core/bundled.js';
import { InputError, messageOf } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { quoted } from '../../core/text.js';
import type { Document } from '../../scenario/document.js';
import { looksLikeCode, resolveScenario, scenarioDocument, type Override } from '../../scenario/load.js';
import type { Scenario } from '../../scenario/schema.js';
import type { SchemeModule } from './scheme-module.js';
import { refuseAt, singleKeys, type Label, type StudyFile, type VariedKey } from './study-file.js';

const SCHEME_KEY = 'assignment.scheme';

/** What the command line adds to a study file. */
export interface Amendments {
  readonly set?: readonly Override[];
  readonly replications?: number;
  /** Built-in schemes by name, and modules. */
  readonly schemes?: readonly (string | SchemeModule)[];
}

export interface Point {
  /** One for each varied key. */
  readonly labels: readonly Label[];
  readonly scenario: Scenario;
  /** Runs in place of the scenario's scheme. */
  readonly module?: SchemeModule;
  /** The scenario's file or bundled name, and what the study changes in it. */
  readonly source: string;
  readonly overrides: readonly Override[];
}

export function variesScheme({ choices }: VariedKey): boolean {
  return choices.some(({ overrides }) => overrides.some(({ key }) => key === SCHEME_KEY));
}

function schemeName(value: unknown): string {
  return basename(String(value).replaceAll('\\', '/'));
}

/** Schemes from the command line join those that the study compares; if it compares none, they replace its own. */
function withSchemes(study: StudyFile, schemes: readonly (string | SchemeModule)[]): StudyFile {
  const choices = schemes.map((scheme) => {
    const value = typeof scheme === 'string' ? scheme : scheme.name;
    const overrides = singleKeys({ key: SCHEME_KEY, value, origin: '--scheme' });
    return { label: String(overrides[0].value), overrides };
  });
  const twice = choices.find(({ label }, i) => choices.findIndex((other) => other.label === label) < i);
  if (twice) throw new InputError(`two schemes are named ${quoted(twice.label)}`, { file: '--scheme' });
  const compared = study.vary.find(variesScheme);
  if (compared) {
    const listed = compared.choices
      .flatMap(({ overrides }) => overrides.filter(({ key }) => key === SCHEME_KEY))
      .map(({ value }) => schemeName(value));
    const all = [...compared.choices, ...choices.filter(({ label }) => !listed.includes(label))];
    return {
      ...study,
      vary: study.vary.map((each) => (each === compared ? { ...each, choices: all } : each)),
    };
  }
  if (choices.length > 1) return { ...study, vary: [{ key: SCHEME_KEY, choices }, ...study.vary] };
  return { ...study, set: [...study.set, ...choices.flatMap(({ overrides }) => overrides)] };
}

export function amended(study: StudyFile, { set = [], replications, schemes = [] }: Amendments): StudyFile {
  const extra = set.flatMap(singleKeys);
  for (const override of extra) {
    if (study.vary.some(({ key }) => key === override.key))
      refuseAt(override, 'the study varies this key, so it cannot be set');
  }
  const count = replications === undefined ? {} : { replications, place: { file: '--replications' } };
  return withSchemes({ ...study, ...count, set: [...study.set, ...extra] }, schemes);
}

function refuseTooMany({ vary, replications, place }: StudyFile): void {
  const points = vary.reduce((product, { choices }) => product * choices.length, 1);
  const refuse = (count: number, what: string, limit: number): never => {
    throw new InputError(`the study has ${count} ${what}, more than the limit of ${limit}`, place);
  };
  if (points * replications > LIMITS.studyRuns) refuse(points * replications, 'runs', LIMITS.studyRuns);
  if (points > LIMITS.studyPoints) refuse(points, 'points', LIMITS.studyPoints);
}

/** A file beside the study, or else a bundled scenario. The working folder plays no part. */
function scenarioNamed(named: Override): { source: string; document: Document } {
  const name = String(named.value);
  const file = resolve(named.folder ?? '.', name);
  let bundled: string | undefined;
  try {
    if (statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? true)
      bundled = bundledFile(SCENARIOS, name);
  } catch (error) {
    refuseAt(named, messageOf(error));
  }
  return { source: bundled ? name.toLowerCase() : file, document: scenarioDocument(bundled ?? file) };
}

function moduleFor(scheme: Override | undefined, modules: readonly SchemeModule[]): SchemeModule | undefined {
  if (typeof scheme?.value !== 'string' || !looksLikeCode(scheme.value)) return undefined;
  return (
    modules.find(({ name }) => name === schemeName(scheme.value)) ??
    refuseAt(
      scheme,
      `${quoted(scheme.value)} names code, which is loaded only with --scheme on the command line`,
    )
  );
}

/** Such as "network.antennas=32, assignment.scheme=spa". */
export function pointText(varied: readonly { readonly key: string }[], labels: readonly Label[]): string {
  return varied.map(({ key }, i) => `${key}=${labels[i]}`).join(', ');
}

/** Tells which point an InputError belongs to. */
export function atPoint(error: unknown, study: StudyFile, labels: readonly Label[]): unknown {
  if (!(error instanceof InputError) || labels.length === 0) return error;
  return new InputError(`${error.message}\n  at the point ${pointText(study.vary, labels).slice(0, 300)}`);
}

/** The last varied key changes fastest. */
export function pointsOf(study: StudyFile, modules: readonly SchemeModule[]): Point[] {
  refuseTooMany(study);
  const combinations = study.vary.reduce<VariedKey['choices'][]>(
    (partial, { choices }) => partial.flatMap((start) => choices.map((choice) => [...start, choice])),
    [[]],
  );
  const scenarios = new Map<Override, ReturnType<typeof scenarioNamed>>();
  return combinations.map((choices): Point => {
    const labels = choices.map(({ label }) => label);
    const given = [...study.set, ...choices.flatMap((choice) => choice.overrides)];
    const named = given.findLast(({ key }) => key === 'scenario') ?? given[0];
    const { source, document } = scenarios.get(named) ?? scenarioNamed(named);
    scenarios.set(named, { source, document });
    const module = moduleFor(
      given.findLast(({ key }) => key === SCHEME_KEY),
      modules,
    );
    const overrides = given.filter(({ key }) => key !== 'scenario' && !(module && key === SCHEME_KEY));
    try {
      return { labels, scenario: resolveScenario(document, overrides), module, source, overrides };
    } catch (error) {
      throw atPoint(error, study, labels);
    }
  });
}
