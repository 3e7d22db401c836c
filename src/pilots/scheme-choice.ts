import { InputError } from '../core/errors.js';
import { alternatives, quoted } from '../core/text.js';
import { pilotGroupsOf } from '../scenario/pilot-groups.js';
import type { Scenario } from '../scenario/schema.js';
import { builtInScheme, SCHEMES } from '../schemes/built-in.js';
import { gives, type KnowledgeLevel, type NamedScheme, type SchemeDefinition } from '../schemes/scheme.js';
import { lackOfKnowledge } from './knowledge/access.js';
import { withParameters } from './parameters.js';

function levelNeeded({ needs, readsAngles }: SchemeDefinition, { radio }: Scenario): KnowledgeLevel {
  return readsAngles && radio.channel.model === 'local-scattering' ? 'ideal' : needs;
}

/** The schemes that a scenario can run, with a user's own if one is given. */
export function schemeNames(scenario: Scenario, custom?: NamedScheme): string[] {
  const pilots = pilotGroupsOf(scenario.network).perCell;
  const possible = SCHEMES.filter(
    (scheme) =>
      pilots <= (scheme.mostPilots ?? Infinity) &&
      gives(scenario.assignment.knowledge.level, levelNeeded(scheme, scenario)),
  );
  return [...(custom ? [custom] : []), ...possible].map(({ name }) => name);
}

/** Throws unless the scenario's level of knowledge gives what a scheme needs. */
export function requireLevel({ assignment }: Scenario, name: string, needed: KnowledgeLevel): void {
  const { level } = assignment.knowledge;
  if (!gives(level, needed))
    throw new InputError(lackOfKnowledge(`the scheme ${quoted(name)}`, needed, level));
}

/** A new instance, with the scenario's parameters. */
export function schemeNamed(scenario: Scenario, name: string, custom?: NamedScheme): NamedScheme {
  const { assignment } = scenario;
  const definition = name === custom?.name ? undefined : SCHEMES.find((scheme) => scheme.name === name);
  if (definition) requireLevel(scenario, name, levelNeeded(definition, scenario));
  const names = schemeNames(scenario, custom);
  if (!names.includes(name))
    throw new InputError(`this run has no scheme ${quoted(name)}, only ${alternatives(names)}`);
  const scheme =
    name === custom?.name ? withParameters(custom, assignment.parameters) : builtInScheme(name, assignment);
  if (scheme.assignNetwork) requireLevel(scenario, name, 'shared');
  if (scheme.assignNetwork && assignment.min_gain_percent !== null) {
    throw new InputError(
      `assignment.min_gain_percent lets each site judge its own result, but ${quoted(name)} decides for the whole network. Set it to null`,
    );
  }
  return scheme;
}
