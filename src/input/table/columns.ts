/** What a table's headers mean. */
import { InputError, type Place } from '../../core/errors.js';
import { alternatives, quoted } from '../../core/text.js';
import { isDate } from '../dates.js';
import { optionName, type Section } from '../settings.js';
import { hasTimeOfDay, isMissing, isPoint, isValue } from './cells.js';
import { DEGREES_PER_UNIT, HEMISPHERES, ID_NAMES, METRES_PER_UNIT, NAMES, TIME_UNITS } from './spellings.js';

export type Role = 'id' | keyof typeof NAMES;

export interface Column {
  readonly index: number;
  readonly header: string;
  /**
   * The unit in a header such as `Time (ms)` or `x_km`. It is empty if there is none, and may be one that we do not
   * know.
   */
  readonly unit: string;
  /** True if the column was recognised by its cells and not by its header. */
  readonly byContent?: boolean;
}

/** How the first cells of a column show its role, where no header does. */
const CONTENT: Partial<Record<Role, (cells: readonly string[]) => boolean>> = {
  time: (cells) => cells.some(hasTimeOfDay),
  date: (cells) => cells.every((cell) => isDate(cell, { timeless: true })),
  point: (cells) => cells.some(isPoint),
};

function unitsOf(role: Role): readonly ReadonlyMap<string, unknown>[] {
  if (role === 'time') return [TIME_UNITS];
  return ['x', 'y', 'lon', 'lat', 'point'].includes(role) ? [METRES_PER_UNIT, DEGREES_PER_UNIT] : [];
}

function wordsOf(text: string): string[] {
  const spelt = text.normalize('NFKD').replace(/\p{M}/gu, '').replaceAll('°', ' deg ').replaceAll('μ', 'u');
  return (
    spelt
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** A header in lower case and without punctuation. */
export function nameOf(text: string): string {
  return wordsOf(text.slice(0, 200)).join('');
}

function splitHeader(header: string, role: Role): { name: string; unit: string } {
  if (!/[\p{L}°]/u.test(header)) return { name: '', unit: '' };
  const isUnit = (word: string): boolean => unitsOf(role).some((units) => units.has(word));
  const [label, ...bracketed] = header.slice(0, 200).split(/[([]/);
  const words = wordsOf(label);
  const inner = wordsOf(bracketed.join(' '));
  // "ms since 1970" names its unit; "degrees west" does not mean degrees.
  let unit = (role === 'time' ? inner.find(isUnit) : undefined) ?? inner.join('');
  const last = words[words.length - 1];
  // LAT_S is more often seconds than south.
  const isSide = (role === 'lon' || role === 'lat') && last !== 's' && HEMISPHERES.has(last);
  if (unit === '' && words.length > 1 && (isUnit(last) || isSide)) {
    unit = words.pop() ?? '';
    if (words.at(-1) === 'in') words.pop();
  }
  // A header may be nothing but a unit. A single letter is more likely a name.
  if (unit === '' && words.length === 1 && words[0].length > 1 && isUnit(words[0])) unit = words[0];
  return { name: words.join(''), unit };
}

export function spells(header: string, role: Exclude<Role, 'id'>): boolean {
  const { name } = splitHeader(header, role);
  return NAMES[role].some((pattern: RegExp) => pattern.test(name));
}

/** The user's own choice of columns: a header or a number from 1, by role. */
export type Chosen = Partial<Record<Role, string>>;

export function parseChosen(text: string | null | undefined, section: Section): Chosen {
  const all = ['id', ...Object.keys(NAMES)] as Role[];
  const roles = all.filter(
    (role) => !(section === 'movement' ? ['azimuth'] : ['time', 'date', 'frame']).includes(role),
  );
  const place = { file: optionName(section, 'columns') };
  const chosen: Chosen = {};
  for (const pair of text?.split(/,(?=\s*\w+\s*=)/) ?? []) {
    const [left, ...right] = pair.split('=');
    const role =
      roles.find((one) => nameOf(one) === nameOf(left)) ??
      roles.find((one) => one !== 'id' && spells(left, one));
    const column = right.join('=').trim();
    if (!role || column === '') {
      throw new InputError(
        `expected ROLE=COLUMN with the role ${alternatives(roles)}, found ${quoted(pair)}`,
        place,
      );
    }
    if (chosen[role]) throw new InputError(`${role} is given twice`, place);
    chosen[role] = column;
  }
  if ([chosen.x ?? chosen.y, chosen.lon ?? chosen.lat, chosen.point].filter(Boolean).length > 1) {
    throw new InputError('give x and y, or lon and lat, or point, but only one of these', place);
  }
  return chosen;
}

/** One row, taken as the header: it says which column could play each role. */
export class Header {
  private readonly found = new Map<Role, Column[][]>();

  constructor(
    readonly cells: readonly string[],
    readonly chosen: Chosen,
    private readonly section: Section,
    /** The first rows of values under it. */
    private readonly below: () => readonly (readonly string[])[] = () => [],
    /** The row under the names, if that holds their units. */
    private readonly units: readonly string[] = [],
    /** The roles for which one known word in a longer header is enough. */
    private readonly loose: readonly Role[] = [],
  ) {}

  withUnits(units: readonly string[]): Header {
    return new Header(this.cells, this.chosen, this.section, this.below, units, this.loose);
  }

  loosened(roles: readonly Role[]): Header {
    return new Header(this.cells, this.chosen, this.section, this.below, this.units, roles);
  }

  /** Where merged cells leave the header empty, the row of units names the column. */
  columnAt(index: number): Column {
    return { index, header: this.cells[index] || (this.units[index] ?? ''), unit: '' };
  }

  /** The first cells of a column that hold anything. */
  cellsUnder({ index }: Column, rows = Infinity): string[] {
    return this.below()
      .slice(0, rows)
      .map((cells) => cells[index])
      .filter((cell) => !isMissing(cell));
  }

  /** The columns whose first cells pass a test. */
  columnsWhere(test: (cells: readonly string[]) => boolean): Column[] {
    return this.cells
      .map((_, index) => this.columnAt(index))
      .filter((column) => {
        const cells = this.cellsUnder(column, 10);
        return cells.length > 0 && test(cells);
      });
  }

  best(role: Role, fits: (column: Column) => boolean = () => true): Column | undefined {
    return this.candidates(role).flat().find(fits);
  }

  /** The best column for a role. Two of equal merit are refused. */
  only(role: Role, place: Place): Column | undefined {
    const [best, rival] = this.candidates(role)[0] ?? [];
    if (!rival) return best;
    const names = [best, rival].map(({ header, index }) => `${quoted(header)} (column ${index + 1})`);
    const advice = `Choose with ${optionName(this.section, 'columns')}: ${role}=${best.index + 1}`;
    throw new InputError(`${names.join(' and ')} could both be ${role}. ${advice}`, place);
  }

  /** The columns that could play `role`, in groups of equal merit, best first. */
  candidates(role: Role): Column[][] {
    const groups = this.found.get(role) ?? this.search(role);
    this.found.set(role, groups);
    return groups;
  }

  private search(role: Role): Column[][] {
    const columns = this.cells.map((header, index) => {
      const { name, unit } = splitHeader(header, role);
      const below = this.units[index];
      return { index, header, name, unit: unit || (below ? splitHeader(`(${below})`, role).unit : '') };
    });
    const wanted = this.chosen[role];
    if (wanted !== undefined) return [this.named(wanted, columns)].filter((group) => group.length > 0);
    const taken = new Set(Object.values(this.chosen).flatMap((name) => this.named(name, columns)));
    if (role === 'lon' || role === 'lat') {
      // Beside LatD, LatM is minutes and not metres.
      const minutes = this.best(`${role}_min`);
      const others = columns.filter(({ index }) => index !== minutes?.index);
      if (minutes && others.some(({ header }) => spells(header, role))) taken.add(columns[minutes.index]);
    }
    const free = columns.filter((column) => !taken.has(column));
    const patterns: readonly RegExp[] = role === 'id' ? ID_NAMES[this.section] : NAMES[role];
    const named = patterns
      .map((pattern) => free.filter(({ name }) => pattern.test(name)))
      .filter((group) => group.length > 0);
    if (named.length === 0 && this.loose.includes(role)) {
      const worded = free.filter(
        (column) =>
          wordsOf(column.header.split(/[([]/)[0]).some((word) =>
            patterns.some((pattern) => pattern.test(word)),
          ) && this.cellsUnder(column, 10).some((cell) => isValue(cell)),
      );
      if (worded.length > 0) return [worded];
    }
    const test = CONTENT[role];
    if (named.length > 0 || !test) return named;
    // A row that passes the test itself is data, not a header.
    const shown = this.columnsWhere(test).filter(
      ({ index, header }) => !taken.has(columns[index]) && !test([header]),
    );
    return shown.length > 0 ? [shown.map(({ index }) => ({ ...columns[index], byContent: true }))] : [];
  }

  has(role: Role): boolean {
    return this.candidates(role).length > 0;
  }

  private named(wanted: string, columns: readonly Column[]): Column[] {
    const exact = columns.filter(({ header }) => header === wanted);
    if (/^\d+$/.test(wanted)) return columns.filter(({ index }) => index === Number(wanted) - 1);
    const loose = wordsOf(wanted).join('');
    return exact.length > 0
      ? exact
      : columns.filter(({ header }) => loose !== '' && wordsOf(header).join('') === loose);
  }
}
