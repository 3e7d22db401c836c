/** A delimited text file whose rows are positions. Movement and site lists both come through here. */
import { InputError } from '../../core/errors.js';
import { counted } from '../limits.js';
import { PlaceholderFilter } from '../placeholders.js';
import { optionName, type FileSettings, type Section } from '../settings.js';
import type { TextFile } from '../text-file.js';
import { isMissing } from './cells.js';
import type { Column, Role } from './columns.js';
import { DecimalReader } from './decimals.js';
import { PositionColumns } from './positions.js';
import { eachRow, type Row } from './rows.js';
import { findStructure, refusal, type Structure } from './structure.js';

/** A table's conventions, such as its decimal mark, are learned from this many rows before any row is used. */
export const SAMPLE_ROWS = 2000;
const SUMMARY = /^(?:grand total|totals?|sum|summe|gesamt|mean|average):?$/i;

const roughly = (cell: string): number => parseFloat(cell.replace(',', '.'));

interface RowVisitor {
  visit(row: Row, x: number, y: number): void;
}

export class PositionTable {
  readonly structure: Structure;
  readonly decimals: DecimalReader;
  readonly position: PositionColumns;

  constructor(
    private readonly text: TextFile,
    settings: FileSettings,
    section: Section,
  ) {
    this.structure = findStructure(text, settings, section);
    const { delimiter } = this.structure;
    this.decimals = new DecimalReader(settings.decimal ?? 'auto', delimiter, optionName(section, 'decimal'));
    this.position = new PositionColumns(this.structure, settings, section, this.decimals, text.notes);
  }

  refuse(cause: string): InputError {
    return refusal(this.structure, cause);
  }

  column(role: Role): Column | undefined {
    return this.structure.header.only(role, this.structure.place);
  }

  /**
   * Shows `prepare` the first rows, then gives every row that has a position to the visitor it makes.
   * `split` is for tables in which a row can hold several positions.
   */
  async read<V extends RowVisitor>(
    prepare: (sample: readonly Row[]) => V,
    split?: (row: Row) => Row[],
  ): Promise<V> {
    const {
      position,
      structure: { delimiter, linesAboveData },
    } = this;
    const sample: Row[] = [];
    const skipped = { count: 0, line: 0 };
    let visitor: V | undefined;
    const take = (into: V, row: Row): void => {
      const [x, y] = position.read(row);
      into.visit(row, x, y);
    };
    const begin = (): V => {
      for (const row of sample) for (const cell of position.cellsOf(row)) this.decimals.observe(cell);
      const made = prepare(sample);
      for (const row of sample) take(made, row);
      return made;
    };
    const placeholders = new PlaceholderFilter<Row>(position.degrees, (row) => {
      if (visitor) take(visitor, row);
      else if (sample.push(row) === SAMPLE_ROWS) visitor = begin();
    });
    const offer = (row: Row): void => {
      const [x, y] = position.cellsOf(row);
      // The decimal mark is not settled yet, but a rough value tells a placeholder.
      if (!isMissing(x) || !isMissing(y))
        placeholders.offer(row, roughly(x) * position.x.scale, roughly(y) * position.y.scale);
      else if (skipped.count++ === 0) skipped.line = row.place.line ?? 0;
    };

    const accept = (row: Row): void => {
      const { cells } = row;
      const [x, y] = [cells[position.x.index], cells[position.y.index]];
      // Files joined end to end repeat their header.
      if (x === position.x.header && y === position.y.header) return;
      // A comment, but not an id such as #7.
      if (
        cells[0].startsWith('#') &&
        (/^#\s/.test(cells[0]) || (delimiter === ' ' && cells[0] === '#') || !/\d/.test(x ?? ''))
      )
        return;
      this.checkWidth(row);
      if (split) split(row).forEach(offer);
      else offer(row);
    };

    // A row labelled Total is a spreadsheet's sum only if no ordinary row follows it.
    const totals: Row[] = [];
    await eachRow(this.text, delimiter, linesAboveData, (row) => {
      totals.push(row);
      if (totals.length > 5 || !SUMMARY.test(row.cells.find(Boolean) ?? '')) totals.splice(0).forEach(accept);
    });
    for (const { place } of totals)
      this.text.notes.push(`left out line ${place.line}, which sums up the others`);
    placeholders.finish(this.text.notes);
    if (sample.length === 0) throw this.refuse('no row below the header has a position');
    if (skipped.count > 0) {
      this.text.notes.push(
        `left out ${counted(skipped.count, 'row')} without a position, the first on line ${skipped.line}`,
      );
    }
    visitor ??= begin();
    this.text.notes.push(...this.decimals.notes());
    return visitor;
  }

  /**
   * Refuses a row whose fields would be shifted: one with a field too many, or with one too few where spaces separate
   * them.
   */
  private checkWidth({ cells, place }: Row): void {
    const { delimiter, header } = this.structure;
    const expected = header.cells.length;
    const short =
      cells.length < expected && (delimiter === ' ' || cells.slice(1).some((cell) => /\d/.test(cell)));
    if (!short && !cells.slice(expected).some(Boolean)) return;
    if (short && delimiter !== ' ' && cells.length > Math.max(this.position.x.index, this.position.y.index))
      return;
    const advice = delimiter === ',' && !short ? '; a value with a comma in it needs quotes' : '';
    throw new InputError(
      `the row has ${counted(cells.length, 'field')}, but the header has ${expected}${advice}`,
      place,
    );
  }
}
