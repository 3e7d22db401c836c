/** How things look on this terminal. Text keeps the terminal's own colour; the rest are mid-tones that read on any background. */

type Attribute = 'bold' | 'dim' | 'inverse';
/** A 256-colour index, the nearest of the eight basic colours, and an attribute that works without either. */
type Look = readonly [index: number | null, basic: number | null, attribute?: Attribute];

const LOOKS = {
  plain: [null, null],
  strong: [null, null, 'bold'],
  muted: [244, null, 'dim'],
  line: [242, null, 'dim'],
  accent: [32, 6, 'bold'],
  poor: [197, 1],
  fair: [172, 3],
  good: [35, 2],
  best: [33, 4],
  churn: [134, 5],
  teal: [30, 6],
  alert: [166, 3, 'bold'],
} as const satisfies Record<string, Look>;

/** These colours are far apart in hue, and the first few most of all. */
const PILOT_COLOURS = [33, 172, 35, 170, 197, 37, 142, 99, 131, 67, 70, 205];
/** Backgrounds from the least value to the most, each with a colour for its text. */
const HEAT_COLOURS = [
  [229, 16],
  [186, 16],
  [114, 16],
  [73, 16],
  [31, 231],
  [24, 231],
  [17, 252],
];
export const HEAT_LEVELS = HEAT_COLOURS.length;

export type Colour = keyof typeof LOOKS | `pilot ${number}`;
export type Tone = Colour | `inverse ${Colour}` | `heat ${number}`;

export function pilotColour(pilot: number): Colour {
  return `pilot ${pilot % PILOT_COLOURS.length}`;
}

export interface Theme {
  readonly ascii: boolean;
  /** Whether the `heat` tones show. They need 256 colours. */
  readonly heat: boolean;
  /** The escape codes that go before and after a run of text. */
  readonly codes: Readonly<Record<Tone, readonly [string, string]>>;
}

const ATTRIBUTES = { bold: [1, 22], dim: [2, 22], inverse: [7, 27] } as const;

function codesOf([index, basic, attribute]: Look, colourBits: number): [string, string] {
  const pairs: (readonly [number | string, number])[] = [];
  if (colourBits >= 8 && index !== null) pairs.push([`38;5;${index}`, 39]);
  else if (colourBits >= 4 && basic !== null) pairs.push([30 + basic, 39]);
  // Grey is already dim.
  if (colourBits > 0 && attribute && !(attribute === 'dim' && pairs.length > 0))
    pairs.push(ATTRIBUTES[attribute]);
  return [pairs.map(([on]) => `\x1b[${on}m`).join(''), pairs.map(([, off]) => `\x1b[${off}m`).join('')];
}

/** `colourBits` is 0 for plain text, 1 for bold and the like alone, 4 for the basic colours, and 8 or more for 256. */
export function makeTheme(colourBits: number, ascii: boolean): Theme {
  const heat = colourBits >= 8;
  const looks = Object.entries<Look>(LOOKS) as [Colour, Look][];
  PILOT_COLOURS.forEach((index, pilot) => looks.push([pilotColour(pilot), [index, 1 + (pilot % 6)]]));
  const codes = {} as Record<Tone, [string, string]>;
  for (const [name, look] of looks) {
    codes[name] = codesOf(look, colourBits);
    codes[`inverse ${name}`] = codesOf([look[0], look[1], 'inverse'], colourBits);
  }
  HEAT_COLOURS.forEach(([background, text], level) => {
    codes[`heat ${level}`] = heat
      ? [`\x1b[48;5;${background}m\x1b[38;5;${text}m`, '\x1b[39m\x1b[49m']
      : ['', ''];
  });
  return { ascii, heat, codes };
}

const ASCII_PAIRS =
  '╭+ ╮+ ╰+ ╯+ └+ ┬+ ┤+ ┼+ ▼V σs °d ²2 ─- ━= │| ┃# ┊: ┄. ·. …~ ×x ▸> ►> ‖| ■# ●O •o ∘. ▾v ◆O ←< →> ↑^ ↓v ' +
  '▁_ ▂. ▃, ▄- ▅= ▆+ ▇* █# ░. ▒: ▓% ▌| ▏| ▎| ▍| ▋# ▊# ▉#';
const ASCII = new Map(ASCII_PAIRS.split(' ').map((pair) => [pair[0], pair[1]]));

/** An ASCII character that replaces a glyph. A letter loses its accent. */
export function asciiFor(glyph: string): string {
  if (glyph < '\x7f') return glyph;
  const letter = glyph.normalize('NFD')[0];
  return ASCII.get(glyph) ?? (letter < '\x7f' ? letter : '?');
}
