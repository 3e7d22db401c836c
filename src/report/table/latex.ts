/** Floats that need only booktabs. They are plain ASCII, so that any engine and input encoding takes them. */
import { sum } from 'simple-statistics';
import { printable } from '../../core/text.js';
import { intervalText } from '../../study/sweep/findings.js';
import type { Column, Estimate, Table } from './table.js';

const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega';

const MATH: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    GREEK.split(' ').map((name, i) => [String.fromCodePoint(0x3b1 + i), name === '-' ? 'o' : `\\${name}`]),
  ),
  Γ: '\\Gamma',
  Δ: '\\Delta',
  Θ: '\\Theta',
  Λ: '\\Lambda',
  Π: '\\Pi',
  Σ: '\\Sigma',
  Φ: '\\Phi',
  Ψ: '\\Psi',
  Ω: '\\Omega',
  µ: '\\mu',
  '±': '\\pm',
  '−': '-',
  '×': '\\times',
  '·': '\\cdot',
  '→': '\\to',
  '∞': '\\infty',
  '≤': '\\le',
  '≥': '\\ge',
  '°': '^\\circ',
  '²': '^2',
  '<': '<',
  '>': '>',
  '|': '|',
};

const TEXT: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '"': "''",
  '`': '{`}',
  // At the start of a row, \\ would take these for its own arguments.
  '[': '{[}',
  '*': '{*}',
  '–': '--',
  '—': '---',
  '…': '\\dots{}',
  '†': '\\dag{}',
  '‘': '{`}',
  '’': "'",
  '“': '``',
  '”': "''",
  '\u00a0': '~',
  ß: '\\ss{}',
  ø: '\\o{}',
  Ø: '\\O{}',
  æ: '\\ae{}',
  Æ: '\\AE{}',
  œ: '\\oe{}',
  ł: '\\l{}',
  Ł: '\\L{}',
};

const ACCENTS: Readonly<Record<string, string>> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0304': '=',
  '\u0306': 'u',
  '\u0307': '.',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030b': 'H',
  '\u030c': 'v',
  '\u0327': 'c',
};

function escaped(character: string): string {
  if (character in MATH) return `$${MATH[character]}$`;
  if (character in TEXT) return TEXT[character];
  if ('&%$#_{}'.includes(character)) return `\\${character}`;
  if (character <= '~') return character;
  const [, letter, accent] = /^([a-z])(.)$/i.exec(character.normalize('NFD')) ?? [];
  if (accent in ACCENTS) return `\\${ACCENTS[accent]}{${letter}}`;
  return `{[}U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}]`;
}

/** Users' text as LaTeX prints it. A character that pdfLaTeX has no glyph for shows as its code point. */
export function latexText(text: string): string {
  // TeX would join two hyphens into a dash.
  const parts = printable(text)
    .normalize('NFC')
    .split(/(?<=-)(?=-)/);
  return parts.map((part) => part.replace(/./gu, escaped)).join('{}');
}

function cell({ interval, signed, bold, partial }: Estimate): string {
  if (!interval) return '--';
  const number = `$${intervalText(interval, signed).replace('±', '\\pm')}$`;
  return `${bold ? `{\\boldmath${number}}` : number}${partial ? ` ($n=${interval.count}$)` : ''}`;
}

/** IEEEtran's column and page, in points, and what Times takes of them at the size of a table. */
const ROOM = { column: 252, page: 516, letter: 4, digit: 4.4, boldDigit: 5.1, gap: 8, leastGap: 5 };
const ROWS_IN_A_FLOAT = 45;
const LEAST_WRAPPED = 50;
const LEAST_TITLE_LETTERS = 10;

function cellWidth({ interval, signed, bold, partial }: Estimate): number {
  const { length } = intervalText(interval, signed) + (partial ? ' (n=10)' : '');
  return length * (bold ? ROOM.boldDigit : ROOM.digit);
}

function titleLines({ title, unit }: Column, letters: number): string[] {
  const lines: string[] = [];
  for (const word of title.split(' ')) {
    if (lines.length > 0 && `${lines.at(-1)} ${word}`.length <= letters)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return unit ? [...lines, `(${unit})`] : lines;
}

/** The width at which columns of text must wrap, so that together they take no more than `room`. */
function wrappingWidth(widths: readonly number[], room: number): number {
  let limit = Math.ceil(Math.max(...widths));
  while (limit > LEAST_WRAPPED && sum(widths.map((width) => Math.min(width, limit))) > room) limit--;
  return limit;
}

/** TeX breaks lines only at spaces and hyphens, which a file's name or a key may lack. */
function wrappedCell(text: string, width: number): string {
  const pieces = text.split(/(?<=[_./=])(?=\D)|(?<=[^\s-]{12})(?=[^\s-]{4})/u).map(latexText);
  return `\\parbox[t]{${width}pt}{\\raggedright\\hangindent=0.6em\\strut ${pieces.join('\\allowbreak{}')}\\strut}`;
}

/** As wide as one column if it fits, and else as the page. A long table goes on in further floats. */
export function latexTable({ name, caption, note, keys, values, rows, oneColumn }: Table): string {
  const longest = (texts: readonly string[]): number =>
    texts.reduce((most, text) => Math.max(most, text.length), 0);
  const bodyWidths = [
    ...keys.map((_, i) => ROOM.letter * longest(rows.map((row) => row.keys[i]))),
    ...values.map((_, i) => rows.reduce((most, row) => Math.max(most, cellWidth(row.values[i])), 0)),
  ];
  const titles = [...keys, ...values].map((column, i) =>
    titleLines(column, Math.max(LEAST_TITLE_LETTERS, Math.min(bodyWidths[i], LEAST_WRAPPED) / ROOM.letter)),
  );
  const widths = bodyWidths.map((width, i) => Math.max(width, ROOM.letter * longest(titles[i])));
  const gapInColumn = Math.floor((ROOM.column - sum(widths)) / (widths.length - 1));
  const [float, room, gap] =
    gapInColumn >= ROOM.leastGap || oneColumn
      ? ['table', ROOM.column, Math.max(ROOM.leastGap, Math.min(ROOM.gap, gapInColumn))]
      : ['table*', ROOM.page, ROOM.gap];
  // A table that is too wide wraps its widest columns of text, and then takes smaller type.
  const textWidths = widths.slice(0, keys.length);
  const textRoom = room - gap * (widths.length - 1) - sum(widths.slice(keys.length));
  const limit = wrappingWidth(textWidths, textRoom);
  const size =
    sum(textWidths.map((width) => Math.min(width, limit))) > textRoom ? 'scriptsize' : 'footnotesize';
  const columns = widths.map((_, i) => (i < keys.length ? 'l' : 'r'));
  const keyCell = (text: string, i: number): string =>
    widths[i] > limit ? wrappedCell(text, limit) : latexText(text);
  const header = titles.map(
    (lines, i) =>
      `\\begin{tabular}[b]{@{}${i < keys.length ? 'l' : 'r'}@{}}${lines.map(latexText).join('\\\\')}\\end{tabular}`,
  );
  const floats: string[] = [];
  for (let first = 0; first < rows.length; first += ROWS_IN_A_FLOAT) {
    const body = rows
      .slice(first, first + ROWS_IN_A_FLOAT)
      .map((row) => `${[...row.keys.map(keyCell), ...row.values.map(cell)].join(' & ')} \\\\`);
    floats.push(`\\begin{${float}}[tbp]
\\caption{${latexText(caption)}${first > 0 ? ' (continued)' : ''}}${first > 0 ? '' : `\n\\label{tab:${name}}`}
\\centering\\${size}\\setlength{\\tabcolsep}{${gap / 2}pt}
\\sbox0{\\begin{tabular}{@{}${columns.join('')}@{}}
\\toprule
${header.join('\n& ')} \\\\
\\midrule
${body.join('\n')}
\\bottomrule
\\end{tabular}}\\edef\\tablewidth{\\the\\wd0}\\usebox0\\par\\smallskip
\\parbox{${oneColumn ? '\\columnwidth' : '\\tablewidth'}}{\\raggedright ${latexText(note)}}
\\end{${float}}
`);
  }
  return `% Needs \\usepackage{booktabs}\n${floats.join('\n')}`;
}
