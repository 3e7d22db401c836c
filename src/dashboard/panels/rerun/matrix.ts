/** Users against pilots, with each user's gain at the left and each pilot's powers below, as believed and as true. */
import type { ExplainedPilot, RerunExplanation } from '../../../core/explanation.js';
import { fixed } from '../../../core/text.js';
import { toDb } from '../../../core/units.js';
import type { Canvas } from '../../drawing/canvas.js';
import { clamp, rangeOf, type Range } from '../../drawing/range.js';
import { scrolled } from '../../drawing/table.js';
import { widthOf, type Span } from '../../drawing/text.js';
import { HEAT_LEVELS, pilotColour, type Theme } from '../../drawing/theme.js';
import { lastStep, listedPicks, picksMade, shownCost, titleOf, userName, type RerunView } from './words.js';

const SHADES = ' ░▒▓';
const [LEAST_ENTRY_WIDTH, MOST_ENTRY_WIDTH] = [5, 9];
const GAIN_WIDTH = 6;

type PilotRow = readonly [name: string, levelDb: (pilot: ExplainedPilot) => number, isTruth?: boolean];

const PILOT_ROWS: readonly PilotRow[] = [
  ['contam.', ({ contamination }) => toDb(contamination) / 2],
  [' true', ({ truth }) => toDb(truth.contamination) / 2, true],
  ['total', ({ total }) => toDb(total)],
  [' true', ({ truth }) => toDb(truth.total), true],
];

/** Whether a belief differs from the truth by enough to show. */
function differs(beliefDb: number, truthDb: number): boolean {
  return beliefDb !== truthDb && !(Math.abs(beliefDb - truthDb) < 0.05);
}

/** A row of true values follows its row of beliefs only where they differ. */
function pilotRowsOf({ pilots }: RerunExplanation): PilotRow[] {
  return PILOT_ROWS.filter(
    ([, truthDb, isTruth], i) =>
      !isTruth || pilots.some((pilot) => differs(PILOT_ROWS[i - 1][1](pilot), truthDb(pilot))),
  );
}

function showsTrueGains({ users }: RerunExplanation): boolean {
  return users.some(({ gain, trueGain }) => differs(toDb(gain), toDb(trueGain)));
}

/** The rows that the border, the pilots' numbers and their contamination take. */
export function matrixMarginRows(rerun: RerunExplanation): number {
  return 3 + pilotRowsOf(rerun).length;
}

function gainsWidth(rerun: RerunExplanation): number {
  return (showsTrueGains(rerun) ? 2 : 1) * GAIN_WIDTH;
}

/**
 * The columns to show, in rising order. Where not all fit, the one in focus comes first, then the pilots that users
 * move to, those that they leave, those that they keep, and the free ones.
 */
function shownColumns({ users, pilots, picks }: RerunExplanation, count: number, focusRow: number): number[] {
  const moves = picks.map(({ row, column }) => ({
    row,
    from: pilots.findIndex(({ pilot }) => pilot === users[row].fromPilot),
    to: column,
  }));
  const changed = moves.filter(({ from, to }) => from !== to);
  const usual = [
    ...changed.map(({ to }) => to),
    ...changed.map(({ from }) => from),
    ...moves.map(({ to }) => to),
    ...pilots.keys(),
  ];
  const shown = [...new Set(usual)].slice(0, count);
  const focus = moves.find(({ row }) => row === focusRow)?.to;
  if (focus !== undefined && count > 0 && !shown.includes(focus)) shown[count - 1] = focus;
  return shown.sort((a, b) => a - b);
}

function nameWidthOf(view: RerunView): number {
  return Math.max(4, ...view.rerun.users.map(({ user }) => widthOf([userName(view, user, 10)])));
}

/** The width of the matrix's box when nothing has to be cut. */
export function matrixWidth(view: RerunView): number {
  return Math.max(
    56,
    4 + nameWidthOf(view) + gainsWidth(view.rerun) + MOST_ENTRY_WIDTH * view.rerun.pilots.length,
  );
}

function shaded(text: string, share: number, width: number, theme: Theme): Span {
  const levelOf = (levels: number): number => clamp(Math.floor(share * levels), 0, levels - 1);
  if (theme.heat) return [`${text} `.padStart(width), `heat ${levelOf(HEAT_LEVELS)}`];
  return `${text} `.padStart(width, SHADES[levelOf(SHADES.length)]);
}

/** Draws one entry. The latest pick's row and column are still legible; those of earlier picks are struck out. */
function entryDrawer(view: RerunView, width: number, theme: Theme): (row: number, column: number) => Span {
  const { rerun, step } = view;
  const made = picksMade(view);
  const stepping = rerun.matrix?.greedy === true && step < lastStep(rerun);
  const latest = stepping ? made.at(-1) : undefined;
  const struck = stepping ? made.slice(0, -1) : [];
  const costs = rerun.users.map((_, row) => rerun.pilots.map((__, column) => shownCost(rerun, row, column)));
  const [least, most]: Range = rangeOf(costs.map((values) => values.filter(Number.isFinite)));
  const wholeWidth = Math.max(fixed(least, 0).length, fixed(most, 0).length);
  const digits = clamp(width - 3 - wholeWidth, 0, rerun.matrix?.ratios ? 1 : 2);
  const centred = (glyph: string, fill: string): string =>
    glyph.padStart(width - 2, fill).padEnd(width, fill);
  return (row, column) => {
    const cost = costs[row][column];
    const text = !rerun.matrix
      ? '●'
      : Math.abs(cost) === Infinity
        ? `${cost < 0 ? '-' : ''}inf`
        : fixed(cost, digits);
    const pick = made.find((each) => each.row === row && each.column === column);
    if (pick)
      return [
        `[${text}]`.padStart(width).slice(-width),
        pick === latest ? 'inverse alert' : 'inverse strong',
      ];
    const inRow = struck.some((each) => each.row === row);
    const inColumn = struck.some((each) => each.column === column);
    if (inRow) return [centred(inColumn ? '┼' : '─', '─'), 'line'];
    if (inColumn) return [centred('│', ' '), 'line'];
    if (!rerun.matrix)
      return [
        centred(rerun.users[row].fromPilot === rerun.pilots[column].pilot ? 'held' : '·', ' '),
        'muted',
      ];
    if (latest?.row === row || latest?.column === column) return [`${text} `.padStart(width), 'muted'];
    return shaded(text, (cost - least) / (most - least) || 0, width, theme);
  };
}

export function matrixPanel(canvas: Canvas, view: RerunView): void {
  const { rerun, step } = view;
  const { users, pilots } = rerun;
  const nameWidth = nameWidthOf(view);
  const left = 2 + nameWidth + gainsWidth(rerun);
  const room = canvas.width - 2 - left;
  const width = clamp(Math.floor(room / pilots.length), LEAST_ENTRY_WIDTH, MOST_ENTRY_WIDTH);
  const rows = clamp(canvas.height - matrixMarginRows(rerun), 0, users.length);
  const columns = clamp(Math.floor(room / width), 0, pilots.length);
  const latest = rerun.matrix?.greedy ? rerun.picks[step - 1] : undefined;
  const byRow = rerun.picks.toSorted((a, b) => a.row - b.row);
  const listed = listedPicks(rerun, byRow, rows).map(({ row }) => row);
  const inSight = latest?.row ?? listed[Math.min(view.row, users.length - 1)];
  const first = scrolled(Math.max(0, listed.indexOf(inSight)), users.length, rows);
  const shownRows = listed.slice(first, first + rows);
  const whole = rows === users.length && columns === pilots.length;
  const inside = canvas.box(
    titleOf(view),
    ['margins in dB over the noise', 'users by pilots'],
    whole ? [] : [`${rows} of ${users.length} users, ${columns} of ${pilots.length} pilots`],
  );
  if (users.length === 0) return inside.remark('the cell had no users');

  const entry = entryDrawer(view, width, canvas.theme);
  inside.write(1, 0, ['user'], 'strong');
  const gainEnd = left - 1 - gainsWidth(rerun) + GAIN_WIDTH;
  inside.writeRight(gainEnd, 0, ['gain'], 'strong');
  if (gainEnd < left - 1) inside.writeRight(left - 1, 0, ['true'], 'muted');
  const pilotRows = pilotRowsOf(rerun);
  pilotRows.forEach(([name, , isTruth], y) =>
    inside.write(1, 1 + rows + y, [name], isTruth ? 'muted' : 'strong'),
  );
  shownColumns(rerun, columns, inSight).forEach((column, x) => {
    const { pilot } = pilots[column];
    const end = left + (x + 1) * width - 1;
    inside.writeRight(end, 0, [`p${pilot}`], pilotColour(pilot));
    pilotRows.forEach(([, levelDb, isTruth], y) => {
      const text = fixed(levelDb(pilots[column]), width > LEAST_ENTRY_WIDTH ? 1 : 0);
      inside.writeRight(end, 1 + rows + y, [text], isTruth ? 'muted' : 'teal');
    });
    for (let y = 0; y < rows; y++) inside.write(left + x * width, 1 + y, [entry(shownRows[y], column)]);
  });
  shownRows.forEach((row, y) => {
    const { user, gain, trueGain } = users[row];
    const marked = row === inSight && (latest !== undefined || !whole);
    inside.write(
      0,
      1 + y,
      [marked ? '▸' : ' ', userName(view, user, nameWidth)],
      marked ? 'accent' : 'plain',
    );
    inside.writeRight(gainEnd, 1 + y, [fixed(toDb(gain), 1)], 'teal');
    if (gainEnd < left - 1) inside.writeRight(left - 1, 1 + y, [fixed(toDb(trueGain), 1)], 'muted');
  });
}
