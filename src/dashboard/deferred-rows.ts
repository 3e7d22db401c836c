const FIRST_MARK = 0xe000;
const MARKS = /([\ue000-\uf8ff])( *)/g;

/**
 * Ink parses every row that it places, character by character. At 160×48 that more than doubles the cost of a frame,
 * which is too slow for 15 frames a second. So Ink lays out one mark for each row of a panel, and the rows replace
 * their marks afterwards.
 */
export class DeferredRows {
  private rows: { readonly text: string; readonly width: number }[] = [];

  /** `text` must fill `width` columns, and end in the plain style. */
  markFor(text: string, width: number): string {
    return String.fromCharCode(FIRST_MARK + this.rows.push({ text, width }) - 1);
  }

  /** Ink's frame with its rows in place. Their marks are then free again. */
  fill(frame: string): string {
    const { rows } = this;
    this.rows = [];
    const filled = frame.replace(MARKS, (_, mark: string, spaces: string) => {
      const { text, width } = rows[mark.charCodeAt(0) - FIRST_MARK];
      return text + spaces.slice(width - 1);
    });
    // As Ink would.
    return filled
      .split('\n')
      .map((line) => line.trimEnd())
      .join('\n');
  }
}
