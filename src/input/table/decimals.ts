/** Numbers as spreadsheets write them, in any locale. */
import { InputError, type Place } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { notANumber, plainNumber } from '../numbers.js';
import type { DecimalMark } from '../settings.js';

/** A number such as 1,234, whose mark groups thousands in some countries and is decimal in others. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^[+-]?[1-9]\d{0,2}(?:(?:,\d\d)*(?:,\d{3})+|(?:[\s'’]\d{3})+)(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[\s'’]\d{3})+)(?:,\d*)?$/,
};

function valueUnder(mark: DecimalMark, text: string): number {
  if (!/[^\d-]/.test(text)) return plainNumber(text);
  const digits =
    text.length < 40 && GROUPED[mark].test(text)
      ? text.replace(mark === 'point' ? /[,\s'’]/g : /[.\s'’]/g, '')
      : text;
  if (mark === 'point') return plainNumber(digits);
  return digits.includes('.') ? NaN : plainNumber(digits.replace(',', '.'));
}

/** Reads one table's numbers. Those that fit only one decimal mark show how to read those that fit both. */
export class DecimalReader {
  private readonly shown = new Set<DecimalMark>();
  private relied: { text: string; place: Place } | undefined;
  private assumed: DecimalMark | undefined;

  constructor(
    private readonly given: DecimalMark | 'auto',
    private readonly delimiter: string,
    private readonly option: string,
  ) {}

  /** The value, or NaN if it is ambiguous or no number. */
  observe(cell: string): number {
    const text = cell.replace('−', '-');
    if (this.given !== 'auto') return valueUnder(this.given, text);
    if (AMBIGUOUS.test(text)) return NaN;
    const point = valueUnder('point', text);
    if (!/[.,]/.test(text)) return point;
    const mark = Number.isNaN(point) ? 'comma' : 'point';
    const value = mark === 'point' ? point : valueUnder(mark, text);
    if (!Number.isNaN(value)) this.shown.add(mark);
    return value;
  }

  read(cell: string, what: string, place: Place): number {
    let value = this.observe(cell);
    const text = cell.replace('−', '-');
    if (Number.isNaN(value) && AMBIGUOUS.test(text)) {
      this.relied ??= { text, place };
      this.assumed ??= [...this.shown][0] ?? this.customFor(text);
      if (this.assumed) value = valueUnder(this.assumed, text);
    }
    if (this.relied && (!this.assumed || this.shown.has(this.assumed === 'point' ? 'comma' : 'point'))) {
      const readings = (['point', 'comma'] as const).map((mark) => valueUnder(mark, this.relied?.text ?? ''));
      const cause = `${quoted(this.relied.text)} could be ${readings.join(' or ')}`;
      throw new InputError(`${cause}. Set ${this.option} to point or comma.`, this.relied.place);
    }
    if (Number.isNaN(value)) throw notANumber(cell, what, place);
    return value;
  }

  /** Spreadsheets write tabs in every locale, so between tabs a decimal point is only a guess, and the user is told. */
  notes(): string[] {
    if (!this.relied || this.shown.size > 0 || this.delimiter !== '\t') return [];
    return [
      `the point in ${quoted(this.relied.text)} was read as a decimal mark; ${this.option} changes that`,
    ];
  }

  /**
   * The usual decimal mark: a comma in a table with semicolons, and a point otherwise. Undefined if the text has the
   * other mark.
   */
  private customFor(text: string): DecimalMark | undefined {
    const mark = text.includes(',') ? 'comma' : 'point';
    return (mark === 'comma') === (this.delimiter === ';') ? mark : undefined;
  }
}
