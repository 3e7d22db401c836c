/** What a table's headers mean. */
import { InputError } from '../../core/errors.js';
import { alternatives, quoted } from '../../core/text.js';
import { optionName, type Section, type TimeUnit } from '../settings.js';

export type Role = 'id' | 'time' | 'date' | 'x' | 'y' | 'lon' | 'lat';

export interface Column {
  readonly index: number;
  readonly header: string;
  /** From a header such as `Time (ms)` or `x_km`; empty if it has none. It may be one we do not know. */
  readonly unit: string;
}

function spellings<T>(entries: readonly (readonly [T, string])[]): ReadonlyMap<string, T> {
  return new Map(entries.flatMap(([value, words]) => words.split(' ').map((word) => [word, value] as const)));
}

export const TIME_UNITS = spellings<TimeUnit>([
  ['s', 's sec secs second seconds'],
  ['ms', 'ms msec millis millisecond milliseconds'],
  ['us', 'us usec micros microseconds'],
  ['ns', 'ns nanos nanoseconds'],
  ['min', 'min mins minute minutes'],
  ['h', 'h hr hrs hour hours'],
  ['d', 'd day days'],
]);

export const METRES_PER_UNIT = spellings([
  [1, 'm meter meters metre metres'],
  [1000, 'km kilometers kilometres'],
  [0.01, 'cm'],
  [0.001, 'mm'],
  [0.3048, 'ft feet'],
  [1609.344, 'mi miles'],
]);

export const DEGREES_PER_UNIT = spellings([
  [1, 'deg degree degrees dd decimaldegrees wgs84 degn dege'],
  [1e-7, 'e7'],
]);

const PLACE =
  '(?:gps|geo|location|position|pos|coord|coords|coordinate|decimal|site|bs|cell|tower|utm|point|center|centre|vehicle|user|node)';
const MOVER =
  '(?:user|ue|vehicle|veh|node|mover|person|pedestrian|ped|agent|device|taxi|car|bus|animal|individual|track|trip)';

/** Each role's spellings, best first, in lower case and without punctuation. */
const NAMES: Readonly<Record<Exclude<Role, 'id'> | Section, readonly RegExp[]>> = {
  time: [
    /^timestamp$/,
    /^datetime$/,
    /^time$/,
    /^t$/,
    /^(?:gps|utc|unix|epoch|sim|simulation|elapsed|timestep|base|logging)?(?:timestamp|datetime|time|ts)(?:utc|gmt|iso|unix|epoch)?$/,
    /^(?:epoch|unix|utc|elapsed|recordedat|secondselapsed|seconds|zeit|uhrzeit|temps|heure|tiempo|hora|tempo)$/,
  ],
  date: [/^(?:utc)?(?:date|datum|fecha)(?:utc)?$/, /^day$/],
  x: [/^x$/, new RegExp(`^${PLACE}?(?:x|easting|east)${PLACE}?$`)],
  y: [/^y$/, new RegExp(`^${PLACE}?(?:y|northing|north)${PLACE}?$`)],
  lon: [/^(?:lon|lng|long|longitude)$/, new RegExp(`^${PLACE}?(?:lon|lng|long|longitude?|langengrad)$`)],
  lat: [/^(?:lat|latitude)$/, new RegExp(`^${PLACE}?(?:lat|latitude?|breitengrad)$`)],
  // The ids of each kind of file.
  movement: [
    /^id$/,
    /^individuallocalidentifier$/,
    new RegExp(`^(?:${MOVER}(?:id|no|nr|number|name)|id${MOVER})$`),
    /^(?:taglocalidentifier|tagid|uid|mmsi|icao24|imei|identifier)$/,
    new RegExp(`^${MOVER}$`),
    /^name$/,
    /^(?!event|row|record|point|sample|frame|cell|site|lane|edge|road|link|route|stop|sensor|study|gr|val|inval|centro).+id$/,
  ],
  sites: [
    /^(?:site|bs|station|tower)id$/,
    /^id$/,
    /^(?:site|sitename|name|station|label)$/,
    /^(?:cell|cellid)$/,
  ],
};

function unitsOf(role: Role): readonly ReadonlyMap<string, unknown>[] {
  if (role === 'id' || role === 'date') return [];
  return role === 'time' ? [TIME_UNITS] : [METRES_PER_UNIT, DEGREES_PER_UNIT];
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

function splitHeader(header: string, role: Role): { name: string; unit: string } {
  if (!/[\p{L}°]/u.test(header)) return { name: '', unit: '' };
  const isUnit = (word: string): boolean => unitsOf(role).some((units) => units.has(word));
  const [label, ...bracketed] = header.slice(0, 200).split(/[([]/);
  const words = wordsOf(label);
  const inner = wordsOf(bracketed.join(' '));
  // "ms since 1970" names its unit; "degrees west" does not mean degrees.
  let unit = (role === 'time' ? inner.find(isUnit) : undefined) ?? inner.join('');
  if (unit === '' && words.length > 1 && isUnit(words[words.length - 1])) {
    unit = words.pop() ?? '';
    if (words.at(-1) === 'in') words.pop();
  }
  return { name: words.join(''), unit };
}

export function spells(header: string, role: Exclude<Role, 'id'>): boolean {
  const { name } = splitHeader(header, role);
  return NAMES[role].some((pattern) => pattern.test(name));
}

/** The user's own choice of columns: a header or a number from 1, by role. */
export type Chosen = Partial<Record<Role, string>>;

export function parseChosen(text: string | null | undefined, section: Section): Chosen {
  const roles: Role[] =
    section === 'sites' ? ['id', 'x', 'y', 'lon', 'lat'] : ['id', 'time', 'date', 'x', 'y', 'lon', 'lat'];
  const place = { file: optionName(section, 'columns') };
  const chosen: Chosen = {};
  for (const pair of text?.split(/,(?=\s*\w+\s*=)/) ?? []) {
    const [left, ...right] = pair.split('=');
    const role = roles.find((one) => (one === 'id' ? /^\s*id\s*$/i.test(left) : spells(left, one)));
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
  if ((chosen.x ?? chosen.y) && (chosen.lon ?? chosen.lat)) {
    throw new InputError('give x and y, or lon and lat, not both', place);
  }
  return chosen;
}

/** One row, seen as a header. */
export class Header {
  private readonly found = new Map<Role, Column[][]>();

  constructor(
    readonly cells: readonly string[],
    readonly chosen: Chosen,
    private readonly section: Section,
    /** The row under the names, if that holds their units. */
    private readonly units: readonly string[] = [],
  ) {}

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
    return NAMES[role === 'id' ? this.section : role]
      .map((pattern) => columns.filter((column) => pattern.test(column.name) && !taken.has(column)))
      .filter((group) => group.length > 0);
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
