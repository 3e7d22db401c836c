import leven from 'leven';

// Control characters, line separators, and the marks that reorder text.
// oxlint-disable-next-line no-control-regex
const UNPRINTABLE = /[\u0000-\u001f\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** One line of a user's text, made safe for a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '?');
}

/** The same value as JSON.stringify gives, with escapes for all that is unsafe for a terminal. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(UNPRINTABLE, (found) =>
    found === '\n' ? found : `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A user's text as a message cites it: quoted, printable and short. */
export function quoted(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 57)}...` : text)}"`;
}

/**
 * These characters look like a space or like nothing. They come with text copied from a web page or a word processor.
 */
const ODD_SPACE = /(?! )[\p{Zs}\p{Cf}]/u;

/** A sentence that names the first such character, or nothing. */
export function oddSpaceHint(text: string, subject = 'It'): string {
  const [found] = ODD_SPACE.exec(text) ?? [];
  if (found === undefined) return '';
  const code = found.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  if (/\p{Cf}/u.test(found)) return `. ${subject} holds an invisible character (U+${code}); delete that`;
  const kind = /[\u00a0\u2007\u202f]/.test(found) ? 'a no-break space' : 'an unusual space';
  return `. ${subject} holds ${kind} (U+${code}); delete that, or type a plain space`;
}

/** "a, b or c", or "a, b and c". */
export function alternatives(items: readonly (string | number)[], last = 'or'): string {
  const type = last === 'or' ? 'disjunction' : 'conjunction';
  return new Intl.ListFormat('en-GB', { type }).format(items.map(String));
}

/** The known word that `typed` most likely stands for, if any is close. */
export function closest(typed: string, known: readonly string[]): string | undefined {
  const word = typed.toLowerCase().slice(0, 80);
  let best: string | undefined;
  let least = Math.max(2, word.length / 3) + 0.5;
  for (const candidate of known) {
    // A key without its unit, or with another, is the commonest slip.
    const sameStem = candidate.replace(/_[a-z]+$/, '') === word.replace(/_[a-z]+$/, '');
    const distance = Math.min(
      leven(word, candidate),
      sameStem || candidate.startsWith(`${word}_`) ? 2 : Infinity,
    );
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** " Did you mean x?", or nothing. */
export function suggestion(typed: string, known: readonly string[]): string {
  const match = closest(typed, known);
  return match === undefined ? '' : ` Did you mean ${match}?`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A number with this many decimals. A missing value is a dash, and a zero has no sign. */
export function fixed(value: number | null, digits: number): string {
  return value !== null && Number.isFinite(value) ? value.toFixed(digits).replace(/^-(?=[0.]*$)/, '') : '-';
}
