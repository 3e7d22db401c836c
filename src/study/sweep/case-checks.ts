/** A case runs what its name says, and every setting that it makes for a scheme reaches that scheme. */
import { parse } from 'node:path';
import leven from 'leven';
import { alternatives, quoted } from '../../core/text.js';
import { SCHEME_NAMES } from '../../schemes/built-in.js';
import type { SchemeModule } from './scheme-module.js';
import { refuseAt, SCHEME_KEY, type Choice } from './study-file.js';

/** "GreedyLAP" and "greedy-lap" read the same. */
function letters(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

function spaced(text: string): string {
  return ` ${text} `.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, ' ');
}

/** How far a case's name is from a scheme's, or Infinity if no reader would take one for the other. */
function distanceTo(scheme: string, { label, overrides }: Choice): number {
  const [name, stem] = [String(label), parse(scheme).name];
  const distance = leven(letters(name), letters(stem));
  const mostSlips = name.length < 3 || letters(name)[0] !== letters(stem)[0] ? 0 : stem.length < 6 ? 1 : 2;
  if (distance <= mostSlips) return distance;
  // In "random waypoint" the word belongs to a value that the case sets.
  const isOfValue = overrides.some(({ value }) => spaced(JSON.stringify(value)).includes(spaced(stem)));
  return spaced(name).includes(spaced(stem)) && !isOfValue ? distance : Infinity;
}

function checkName(choice: Choice, scheme: string, modules: readonly SchemeModule[]): void {
  const name = String(choice.label);
  const at = { ...choice.place!, key: name };
  const isBuiltIn = (text: string): boolean => SCHEME_NAMES.some((known) => known === text);
  if (choice.overrides.some(({ key }) => key === SCHEME_KEY)) {
    if (isBuiltIn(name) && isBuiltIn(scheme) && name !== scheme)
      refuseAt(at, `this case runs ${scheme} under the name of another scheme. Rename it`);
    return;
  }
  const near = [...modules.map((module) => module.name), ...SCHEME_NAMES]
    .filter((known) => distanceTo(known, choice) < Infinity)
    .sort((a, b) => distanceTo(a, choice) - distanceTo(b, choice));
  if (near.length > 0 && letters(parse(near[0]).name) !== letters(parse(scheme).name))
    refuseAt(
      at,
      `this case names no scheme, so it would run ${scheme}. Did you mean ${near[0]}? ` +
        `Give the case exactly that name, or set ${SCHEME_KEY} in it`,
    );
}

/** Whether the key is a parameter of some other scheme than this one. */
export function isForeign(key: string, scheme: string, parameters: SchemeModule['parameters'] = {}): boolean {
  const [section, owner, name] = key.split('.');
  if (section !== 'assignment' || name === undefined) return false;
  if (owner === 'parameters') return !Object.hasOwn(parameters, name);
  return owner !== scheme && SCHEME_NAMES.some((known) => known === owner);
}

/** `scheme` is the one that the case runs. Only its own keys are checked, since a shared one may be for another case. */
export function checkCase(choice: Choice, scheme: string, modules: readonly SchemeModule[]): void {
  checkName(choice, scheme, modules);
  const { label, overrides, vary = [] } = choice;
  const { parameters = {} } = modules.find(({ name }) => name === scheme) ?? {};
  const own = [...overrides, ...vary.flatMap(({ choices }) => choices.flatMap((each) => each.overrides))];
  const foreign = own.find(({ key }) => isForeign(key, scheme, parameters));
  if (!foreign) return;
  const known = Object.keys(parameters);
  const hint = known.length > 0 ? `. It has ${alternatives(known, 'and')}` : '';
  refuseAt(foreign, `the case ${quoted(String(label))} runs ${scheme}, which has no such parameter${hint}`);
}
