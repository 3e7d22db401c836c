/** Parsers for the values of flags, and the layout of their help. */
import { Help, InvalidArgumentError } from 'commander';

/** Accepts a finite number for which `fits` holds. `expected` completes the message for any other value. */
export function numberArgument(
  expected: string,
  fits: (value: number) => boolean = () => true,
): (typed: string) => number {
  return (typed) => {
    // Number() reads blank text as 0.
    const value = typed.trim() === '' ? NaN : Number(typed);
    if (Number.isFinite(value) && fits(value)) return value;
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export const positiveSeconds = numberArgument('seconds, more than 0', (value) => value > 0);

export const secondsFromZero = numberArgument('seconds, from 0 up', (value) => value >= 0);

/** Lets an option be given many times. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** A titled list for `addHelpText`, laid out as Commander lays out its own. */
export function helpSection(title: string, rows: readonly (readonly [term: string, text: string])[]): string {
  const help = new Help();
  help.prepareContext({ helpWidth: process.stdout.columns });
  const width = Math.max(...rows.map(([term]) => term.length));
  return ['', title, ...rows.map(([term, text]) => help.formatItem(term, width, text, help)), ''].join('\n');
}
