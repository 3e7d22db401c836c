import { realpathSync, statSync } from 'node:fs';
import { fileProblem, InputError } from '../core/errors.js';
import { printable } from '../core/text.js';
import type { Controller, NamedScheme } from '../schemes/scheme.js';

const ROLES = ['assign', 'assignNetwork', 'admit', 'costs'] as const;

export function realFile(file: string): string {
  try {
    if (!statSync(file).isDirectory()) return realpathSync(file);
  } catch (error) {
    throw new InputError(fileProblem(error), { file });
  }
  throw new InputError(fileProblem({ code: 'EISDIR' }), { file });
}

export function warnOnStderr(text: string): void {
  process.stderr.write(`warning: ${printable(text)}\n`);
}

function isParameter(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

/**
 * A user's scheme, from a module's exports or an object like them. The function for one cell may also be the default
 * export, or the only function that has no other role.
 */
export function userScheme(
  name: string,
  exported: object,
  warn: (text: string) => void,
  file = name,
): NamedScheme {
  const all = exported as Record<string, unknown>;
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file });
  };
  const functionAt = (key: string): unknown =>
    typeof all[key] === 'function' ? all[key].bind(exported) : undefined;
  const [assign, assignNetwork, admit, costs] = ROLES.map(functionAt);
  const others = Object.keys(all).filter(
    (key) => functionAt(key) && !(ROLES as readonly string[]).includes(key),
  );
  const forOneCell =
    functionAt('default') ??
    assign ??
    (others.length === 1 && !assignNetwork ? functionAt(others[0]) : undefined);
  if (forOneCell && assignNetwork)
    refuse('has both assignNetwork and a function for one cell; a scheme decides in one way');
  if (!forOneCell && !assignNetwork && (!admit || others.length > 0))
    refuse(
      `exports ${others.length} functions; a scheme needs exactly one, or a default export, or assign, assignNetwork or admit`,
    );

  const parameters = typeof all.parameters === 'object' ? Object.entries(all.parameters ?? {}) : [];
  for (const [key, value] of parameters)
    if (!isParameter(value))
      warn(`${name}: parameters.${key} is left out, since it is not a number, a switch or text`);
  return {
    ...({ assign: forOneCell, assignNetwork, admit, costs } as Controller),
    parameters: Object.fromEntries(parameters.filter(([, value]) => isParameter(value))),
    admission: all.admission === 'random' ? 'random' : undefined,
    name,
    custom: true,
  };
}
