import type { z } from 'zod';
import { keep, random, scalable } from './admission-only.js';
import { graphColouring } from './graph-colouring/graph-colouring.js';
import { greedyLapMutual } from './greedy-lap-mutual.js';
import { greedyLap } from './greedy-lap.js';
import { harmonic } from './harmonic.js';
import { joint } from './joint.js';
import { covarianceAware, locationAware } from './least-nmse.js';
import { local } from './local/local.js';
import { exhaustive, spa } from './max-min.js';
import { ngoGreedy } from './ngo-greedy.js';
import type { NamedScheme, SchemeDefinition } from './scheme.js';
import { softReuse } from './soft-reuse.js';
import { steady } from './steady/steady.js';

const LIST = [
  greedyLap,
  greedyLapMutual,
  spa,
  random,
  exhaustive,
  steady,
  keep,
  harmonic,
  graphColouring,
  joint,
  softReuse,
  covarianceAware,
  locationAware,
  scalable,
  ngoGreedy,
  local,
];

type BuiltIn = (typeof LIST)[number];
export type SchemeName = BuiltIn['name'];

export const SCHEMES: readonly SchemeDefinition[] = LIST;
export const SCHEME_NAMES = LIST.map(({ name }) => name);

/** The scenario's sections `assignment.NAME`, for the schemes that have parameters. */
export const PARAMETER_SECTIONS = Object.fromEntries(
  SCHEMES.flatMap(({ name, parameters }) =>
    parameters ? [[name, parameters.prefault({}).meta({ live: true })]] : [],
  ),
) as {
  [S in BuiltIn as S extends { parameters: object } ? S['name'] : never]: S extends { parameters: z.ZodType }
    ? z.ZodPrefault<S['parameters']>
    : never;
};

export function schemeDefinition(name: string): SchemeDefinition {
  return SCHEMES.find((scheme) => scheme.name === name)!;
}

/** A new instance. `sections` holds its parameters under its name, unless they are the defaults. */
export function builtInScheme(name: string, sections: Readonly<Record<string, unknown>> = {}): NamedScheme {
  const definition = schemeDefinition(name);
  return {
    name,
    needs: definition.needs,
    ...definition.create(sections[name] ?? definition.parameters?.parse({})),
  };
}
