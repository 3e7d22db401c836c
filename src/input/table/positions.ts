/** Which of a table's columns hold the position, and in what unit. */
import { quoted } from '../../core/text.js';
import { refuseMercator, type Declared } from '../coordinates.js';
import { notANumber } from '../numbers.js';
import { METRES_PER, optionName, type FileSettings, type Section } from '../settings.js';
import { AngleColumns } from './angle-columns.js';
import { isMissing, isPoint, pairIn } from './cells.js';
import { spells, type Column, type Role } from './columns.js';
import type { DecimalReader } from './decimals.js';
import type { Row } from './rows.js';
import { DEGREES_PER_UNIT, HEMISPHERES, METRES_PER_UNIT } from './spellings.js';
import { positionRoles, refusal, type Structure } from './structure.js';

interface Axis extends Column {
  readonly declared: Declared;
  readonly scale: number;
}

/** These headers show that a table is in feet. The last is NGSIM's. */
const IMPERIAL = /(?:^|[^a-z])(?:mph|ft\/s|v_vel)(?:$|[^a-z])/i;

export class PositionColumns {
  readonly x: Axis;
  readonly y: Axis;
  readonly declared: Declared;
  readonly degrees: boolean;
  private readonly angles: readonly AngleColumns[] = [];
  /** Whether y comes first, in a cell that holds both coordinates. */
  private readonly yFirst: boolean;

  constructor(
    private readonly structure: Structure,
    private readonly settings: FileSettings,
    private readonly section: Section,
    private readonly decimals: DecimalReader,
    private readonly notes: string[],
  ) {
    const { header } = structure;
    const { coordinates = 'auto', length_unit = 'auto' } = settings;
    const option = optionName(section, 'columns');
    const [xRole, yRole] = positionRoles(header, settings);
    [this.x, this.y] = [this.axis(xRole), this.axis(yRole)];
    const order = Object.keys(header.chosen);
    this.yFirst = order.indexOf(yRole) < order.indexOf(xRole);
    const names = `${quoted(this.x.header)} and ${quoted(this.y.header)}`;
    if (this.paired && xRole !== 'point' && !header.cellsUnder(this.x).some((cell) => pairIn(cell)))
      throw refusal(structure, `${xRole} and ${yRole} are the same column`);
    const kinds = new Set([this.x.declared, this.y.declared]);
    // One header may leave out the unit that the other gives, unless that needs converting.
    if (kinds.size > 1 && (!kinds.has('unknown') || this.x.scale !== this.y.scale)) {
      throw refusal(structure, `${names} differ in their units`);
    }
    this.declared = this.x.declared === 'unknown' ? this.y.declared : this.x.declared;
    if (xRole === 'point' && this.declared === 'unknown') this.declared = this.pointUnit();
    this.degrees = (coordinates === 'auto' ? this.declared : coordinates) === 'degrees';

    if (this.degrees) {
      const [lon, lat] = [
        new AngleColumns(header, this.x, 'EW', option),
        new AngleColumns(header, this.y, 'NS', option),
      ];
      this.angles = [lon, lat];
      notes.push(...AngleColumns.notes(header, lon, lat));
    }
    if (xRole === 'lon' && !header.chosen.lon && header.has('x') && header.has('y'))
      notes.push(`positions come from ${names}, not x and y; ${option} changes that`);
    const imperial = header.cells.find((cell) => IMPERIAL.test(cell));
    if (imperial && !this.degrees && this.declared === 'unknown' && length_unit === 'auto') {
      const flag = optionName(section, 'length_unit');
      notes.push(
        `positions were read as metres, though ${quoted(imperial)} suggests feet; ${flag} changes that`,
      );
    }
  }

  /** Every column that is part of the position. */
  get columns(): Column[] {
    return [this.x, this.y, ...this.angles.flatMap(({ columns }) => columns)];
  }

  /** The headers that make up each coordinate. */
  get headers(): { x: string; y: string } {
    const [x, y] = [this.x, this.y].map((axis, i) =>
      (this.angles[i]?.columns ?? [axis]).map(({ header }) => header).join(' + '),
    );
    return { x, y };
  }

  private get paired(): boolean {
    return this.x.index === this.y.index;
  }

  /** The text of x and of y. */
  cellsOf({ cells, place }: Row): string[] {
    const x = cells[this.x.index] ?? '';
    if (!this.paired || isMissing(x)) return [x, cells[this.y.index] ?? ''];
    const pair = pairIn(x);
    if (!pair) throw notANumber(x, this.x.header, place, 'a point such as POINT(9.61 45.33)');
    return this.yFirst ? pair.reverse() : pair;
  }

  read(row: Row): [x: number, y: number] {
    const [x, y] = this.cellsOf(row);
    if (this.degrees)
      return [this.angles[0].read(row, x) * this.x.scale, this.angles[1].read(row, y) * this.y.scale];
    return [this.length(x, this.x, row), this.length(y, this.y, row)];
  }

  private length(cell: string, { header, scale }: Axis, { place }: Row): number {
    const value = this.paired ? Number(cell) : this.decimals.read(cell, header, place);
    return value * scale;
  }

  /** Well-known text gives no unit, and although its order is x y, some sources put the latitude first. */
  private pointUnit(): Declared {
    const cells = this.structure.header.cellsUnder(this.x);
    refuseMercator(/^srid=\d+/i.exec(cells[0] ?? '')?.[0], this.structure.place);
    const pairs = cells.flatMap((cell) => (pairIn(cell) ? [pairIn(cell)!] : []));
    const fine = pairs.flat().some((text) => /\.\d{3}/.test(text));
    const global = fine && pairs.flat().every((text) => Math.abs(Number(text)) <= 360);
    const { coordinates = 'auto' } = this.settings;
    if (coordinates === 'metres' || (coordinates === 'auto' && !global)) return 'unknown';
    if (!cells.every(isPoint) || pairs.every(([x]) => Math.abs(Number(x)) <= 90)) {
      const [column, option] = [this.x.index + 1, optionName(this.section, 'columns')];
      this.notes.push(
        `${quoted(this.x.header)} was read as longitude, then latitude; for the other order give ${option} lat=${column},lon=${column}`,
      );
    }
    return 'degrees';
  }

  private axis(role: Role): Axis {
    const { structure, section } = this;
    const { coordinates = 'auto', length_unit = 'auto' } = this.settings;
    const column = structure.header.only(role, structure.place);
    if (!column) throw refusal(structure, `found no ${role} column`);
    const { header, unit } = column;
    const [own, other] =
      role === 'y' || role === 'lat' ? (['lat', 'lon'] as const) : (['lon', 'lat'] as const);
    if (role !== own && spells(header, other)) {
      throw refusal(structure, `${quoted(header)} cannot be ${role}: x is the longitude and y the latitude`);
    }
    const metres = METRES_PER_UNIT.get(unit);
    const isAngle = role === own || spells(header, own);
    const degrees = DEGREES_PER_UNIT.get(unit) ?? (isAngle && HEMISPHERES.has(unit) ? 1 : undefined);
    const lengthOption = optionName(section, 'length_unit');
    if (length_unit !== 'auto' && (coordinates === 'metres' || metres || !(degrees ?? isAngle))) {
      if (metres && metres !== METRES_PER[length_unit])
        this.notes.push(`${quoted(header)} was read in ${length_unit}, as ${lengthOption} asks`);
      return { ...column, declared: 'metres', scale: METRES_PER[length_unit] };
    }
    if (metres) return { ...column, declared: 'metres', scale: coordinates === 'degrees' ? 1 : metres };
    if (degrees) return { ...column, declared: 'degrees', scale: degrees };
    if (unit !== '' && coordinates === 'auto' && role !== 'point') {
      const advice = `Give it with ${lengthOption} or ${optionName(section, 'coordinates')}.`;
      throw refusal(structure, `the unit of ${quoted(header)} is not known. ${advice}`);
    }
    return { ...column, declared: isAngle ? 'degrees' : 'unknown', scale: 1 };
  }
}
