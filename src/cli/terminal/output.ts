import { standardOutput } from '../../core/output.js';
import { printable, printableJson } from '../../core/text.js';

export function printJson(value: unknown): void {
  standardOutput().write(`${printableJson(value)}\n`);
}

export function printLines(lines: readonly string[]): void {
  standardOutput().write(`${lines.join('\n')}\n`);
}

/** Prints to standard error. Each line starts with "note: ", unless it already starts with "warning: ". */
export function printNotes(notes: readonly string[]): void {
  for (const note of notes)
    process.stderr.write(`${note.startsWith('warning: ') ? '' : 'note: '}${printable(note)}\n`);
}

/**
 * Pads the rows into columns. `align` has an l or an r for each column, and its last letter holds for any further ones.
 */
export function tableLines(rows: readonly (readonly string[])[], align: string): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((text, column) => (widths[column] = Math.max(widths[column] ?? 0, text.length)));
  const padded = (text: string, column: number): string =>
    (align[column] ?? align.at(-1)) === 'l' ? text.padEnd(widths[column]) : text.padStart(widths[column]);
  return rows.map((row) => printable(row.map(padded).join('  ').trimEnd()));
}
