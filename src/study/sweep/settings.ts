/** A scenario as plain data by dotted key, which stays readable whichever keys a release knows. */
import { isSection } from '../../scenario/shape.js';

export type DottedSettings = Readonly<Record<string, unknown>>;

/** Lists stay whole. */
export function settingsOf(section: object, prefix = ''): DottedSettings {
  return Object.fromEntries(
    Object.entries(section).flatMap(([name, value]: [string, unknown]) =>
      isSection(value) ? Object.entries(settingsOf(value, `${prefix}${name}.`)) : [[prefix + name, value]],
    ),
  );
}

/** Those that `others` lacks or has another value for. */
export function differing(settings: DottedSettings, others: DottedSettings): DottedSettings {
  const same = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
  return Object.fromEntries(Object.entries(settings).filter(([key, value]) => !same(value, others[key])));
}

/** Whether `key` is `section` or lies in it. */
export function isWithin(key: string, section: string): boolean {
  return key === section || key.startsWith(`${section}.`);
}

/** Such as "8 at reuse 1 plus 4 at reuse 3". Undefined for what is no list of groups. */
export function planText(groups: unknown): string | undefined {
  if (!Array.isArray(groups) || !groups.every(isSection)) return undefined;
  return groups.map(({ pilots, reuse = 1 }) => `${String(pilots)} at reuse ${String(reuse)}`).join(' plus ');
}
