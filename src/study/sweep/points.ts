/** From a study file and the command line to one checked scenario for every combination. */
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { product, sum } from 'simple-statistics';
import { bundledFile, SCENARIOS } from '../../core/package.js';
import { InputError, messageOf } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { quoted } from '../../core/text.js';
import type { Document } from '../../scenario/document.js';
import { refuseIdle, type Use } from '../../scenario/idle-keys.js';
import { looksLikeCode } from '../../core/names.js';
import { resolveScenario, scenarioDocument, type Override } from '../../scenario/load.js';
import type { Scenario } from '../../scenario/schema.js';
import { checkCase } from './case-checks.js';
import type { SchemeModule } from './scheme-module.js';
import {
  CASE_KEY,
  labelOf,
  refuseAt,
  SCHEME_KEY,
  singleKeys,
  type Choice,
  type Labels,
  type StudyFile,
  type VariedKey,
} from './study-file.js';

/** What the command line adds to a study file. */
export interface Amendments {
  readonly set?: readonly Override[];
  readonly replications?: number;
  readonly baseline?: Override;
  /** Built-in schemes by name, and modules. */
  readonly schemes?: readonly (string | SchemeModule)[];
}

export interface Point {
  /** One for each varied key. */
  readonly labels: Labels;
  readonly scenario: Scenario;
  /** Runs in place of the scenario's scheme. */
  readonly module?: SchemeModule;
  /** The scenario's file or bundled name, and what the study changes in it. */
  readonly source: string;
  readonly overrides: readonly Override[];
}

export function variesScheme({ key: varied, choices }: VariedKey): boolean {
  return (
    varied === CASE_KEY || choices.some(({ overrides }) => overrides.some(({ key }) => key === SCHEME_KEY))
  );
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
    const listed = compared.choices.flatMap(({ label, overrides }) => [
      label,
      ...overrides.filter(({ key }) => key === SCHEME_KEY).map(({ value }) => schemeName(value)),
    ]);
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
  const cases = study.vary.find(({ key }) => key === CASE_KEY)?.choices ?? [];
  const varied = [
    ...variedKeysOf(study),
    ...cases.flatMap(({ overrides }) => overrides.map(({ key }) => key)),
  ];
  for (const override of extra) {
    if (varied.includes(override.key)) refuseAt(override, 'the study varies this key, so it cannot be set');
  }
  const count = replications === undefined ? {} : { replications, place: { file: '--replications' } };
  return withSchemes({ ...study, ...count, set: [...study.set, ...extra] }, schemes);
}

/** The study's own, and then those that only a case varies. */
export function variedKeysOf({ vary }: StudyFile): string[] {
  const ofCases = vary.flatMap(({ choices }) => choices.flatMap((choice) => choice.vary ?? []));
  return [...new Set([...vary, ...ofCases].map(({ key }) => key))];
}

/** The lists to combine: one grid, or one for each case. A case's own value or list replaces the study's. */
function gridsOf(study: StudyFile): (readonly VariedKey[])[] {
  const [cases, ...shared] = study.vary;
  if (cases?.key !== CASE_KEY) return [study.vary];
  const keys = variedKeysOf(study);
  return cases.choices.map((choice) => {
    const fixed = choice.overrides.filter(({ key }) => keys.includes(key));
    const own = [
      ...(choice.vary ?? []),
      ...fixed.map((each) => ({
        key: each.key,
        choices: [{ label: labelOf(each.key, [each]), overrides: [] }],
      })),
    ];
    const rest = shared.filter(({ key }) => !own.some((list) => list.key === key));
    return [{ key: CASE_KEY, choices: [choice] }, ...rest, ...own];
  });
}

function refuseTooMany(study: StudyFile): void {
  const { replications, place } = study;
  const points = sum(gridsOf(study).map((grid) => product(grid.map(({ choices }) => choices.length))));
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
  if (typeof scheme?.value !== 'string') return undefined;
  const module = modules.find(({ name }) => name === schemeName(scheme.value));
  if (module || !looksLikeCode(scheme.value)) return module;
  return refuseAt(
    scheme,
    `${quoted(scheme.value)} names code, which is loaded only with --scheme on the command line`,
  );
}

/** Such as "network.antennas=32, assignment.scheme=spa". */
export function pointText(keys: readonly string[], labels: Labels): string {
  return keys.flatMap((key, i) => (labels[i] === null ? [] : `${key}=${labels[i]}`)).join(', ');
}

/** Tells which point an InputError belongs to. */
export function atPoint(error: unknown, study: StudyFile, labels: Labels): unknown {
  if (!(error instanceof InputError) || labels.length === 0) return error;
  return new InputError(
    `${error.message}\n  at the point ${pointText(variedKeysOf(study), labels).slice(0, 300)}`,
  );
}

/**
 * A key that the study varies, or that the command line sets, must have an effect at some point. It need not at all of
 * them, since a baseline may ignore what the other cases are tuned by.
 */
function refuseIdleKeys(study: StudyFile, points: readonly Point[]): void {
  const fixed = study.set.filter(({ origin }) => origin !== '--set');
  const uses = new Map<Override, Use[]>();
  for (const { scenario, module, overrides } of points) {
    const use = { scenario, schemes: [module?.name ?? scenario.assignment.scheme] };
    for (const override of overrides.filter((each) => !fixed.includes(each)))
      if (!uses.get(override)?.push(use)) uses.set(override, [use]);
  }
  for (const [override, all] of uses) refuseIdle(override, all);
}

/** The last varied key changes fastest. */
export function pointsOf(study: StudyFile, modules: readonly SchemeModule[]): Point[] {
  refuseTooMany(study);
  const keys = variedKeysOf(study);
  const combinations = gridsOf(study).flatMap((grid) =>
    grid.reduce<(Choice & { key: string })[][]>(
      (partial, { key, choices }) =>
        partial.flatMap((start) => choices.map((choice) => [...start, { ...choice, key }])),
      [[]],
    ),
  );
  const scenarios = new Map<Override, ReturnType<typeof scenarioNamed>>();
  const points = combinations.map((choices): Point => {
    const labels = keys.map((key) => choices.find((choice) => choice.key === key)?.label ?? null);
    const given = [...study.set, ...choices.flatMap((choice) => choice.overrides)];
    const named = given.findLast(({ key }) => key === 'scenario') ?? given[0];
    const { source, document } = scenarios.get(named) ?? scenarioNamed(named);
    scenarios.set(named, { source, document });
    const module = moduleFor(
      given.findLast(({ key }) => key === SCHEME_KEY),
      modules,
    );
    const overrides = given.filter(({ key }) => key !== 'scenario' && !(module && key === SCHEME_KEY));
    let scenario: Scenario;
    try {
      scenario = resolveScenario(document, overrides);
    } catch (error) {
      throw atPoint(error, study, labels);
    }
    const ownCase = choices.find(({ place }) => place);
    if (ownCase) checkCase(ownCase, module?.name ?? scenario.assignment.scheme, modules);
    return { labels, scenario, module, source, overrides };
  });
  refuseIdleKeys(study, points);
  return points;
}
