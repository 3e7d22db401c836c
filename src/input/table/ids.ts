/** Which of a table's columns tells the movers apart. */
import { quoted } from '../../core/text.js';
import { counted } from '../limits.js';
import type { Movers } from '../movers.js';
import { median } from '../numbers.js';
import { optionName } from '../settings.js';
import { nameOf, type Column } from './columns.js';
import type { Row } from './rows.js';
import { MOVER_ID } from './spellings.js';
import { SAMPLE_ROWS, type PositionTable } from './table.js';

const COLUMNS_OPTION = optionName('movement', 'columns');

/** Points to a column that looks like an id: a few names or whole numbers, each on several rows. */
function noteUnknownId(table: PositionTable, sample: readonly Row[], known: Column[], notes: string[]): void {
  const { cells: headers, chosen } = table.structure.header;
  const used = [...table.position.columns, ...known].map(({ index }) => index);
  const likely = headers.find((_, index) => {
    const values = [...new Set(sample.map(({ cells }) => cells[index] ?? ''))];
    const repeats = values.length < sample.length && (values.length > 1 || sample.length === SAMPLE_ROWS);
    return repeats && !used.includes(index) && !values.some((value) => /^$|^-?\d+[.,]\d/.test(value));
  });
  if (likely === undefined || chosen.id !== undefined) return;
  notes.push(
    `found no id column, so all rows are one mover; if ${quoted(likely)} is the id, say so with ${COLUMNS_OPTION}`,
  );
}

/** The best id column that does not just number the rows, as a database's `id` does. */
export function idColumn(
  table: PositionTable,
  sample: readonly Row[],
  time: Column[],
  notes: string[],
): Column | undefined {
  const distinct = (...columns: Column[]): number =>
    new Set(sample.map(({ cells }) => columns.map(({ index }) => cells[index]).join('\n'))).size;
  const { header: names } = table.structure;
  const candidates = names.candidates('id').flat();
  const filled = candidates.filter(({ index }) => sample.some(({ cells }) => cells[index]));
  const oneInstant = distinct(...time) === 1;
  const fit = filled.filter((column) => oneInstant || distinct(column) < sample.length);
  // A column called name whose values never repeat names the points, not the movers.
  const id =
    fit[0] ?? [...filled, ...candidates].find(({ header }) => !/^name$/i.test(header) || names.chosen.id);
  if (!id) {
    noteUnknownId(table, sample, time, notes);
    return undefined;
  }
  const rival = [...filled.slice(0, 1), ...fit].find((other) => distinct(other, id) > distinct(id));
  if (rival) {
    notes.push(
      `${quoted(id.header)} tells the movers apart, not ${quoted(rival.header)}; ${COLUMNS_OPTION} changes that`,
    );
  }
  return id;
}

/** An id column is judged by this many of the first rows. */
const ROWS_JUDGED = 100_000;

/** Whether the rows, in time order, are one track that merely changes its label, as a drive test changes its cell. */
function isOneTrack(movers: Movers): boolean {
  const { t, x, y } = movers.asAdded;
  const owners = movers.owners(ROWS_JUDGED);
  const order = [...owners.keys()].sort((a, b) => t[a] - t[b]);
  const steps = (rows: number): { changes: boolean; time: number; length: number }[] =>
    order.slice(rows).map((to, k) => {
      const from = order[k];
      return {
        changes: owners[to] !== owners[from],
        time: t[to] - t[from],
        length: Math.hypot(x[to] - x[from], y[to] - y[from]),
      };
    });
  const all = steps(1);
  if (movers.areJustRows) {
    // A track gets further in two steps than in one; rows of different movers do not.
    const [one, two] = [all, steps(2)].map((some) => median(some.map(({ length }) => length)) ?? 0);
    return two > 1.2 * one && all.filter(({ time }) => time === 0).length < all.length / 4;
  }
  const within = all.filter(({ changes }) => !changes);
  const across = all.filter(({ changes }) => changes);
  if (within.length < across.length) return false;
  const [longTime, longWay] = (['time', 'length'] as const).map(
    (key) => 2 * Float64Array.from(within, (step) => step[key]).sort()[Math.floor(0.9 * within.length)],
  );
  return (
    across.filter(({ time, length }) => time <= longTime && length <= longWay).length > 0.75 * across.length
  );
}

/**
 * Whether a single mover could visit all rows in time order, on a path hardly longer than those of the separate movers.
 */
function couldBeOneTrack(movers: Movers): boolean {
  const { t, x, y } = movers.asAdded;
  const owners = movers.owners(ROWS_JUDGED);
  const order = [...owners.keys()].sort((a, b) => t[a] - t[b]);
  const latest = new Map<number, number>();
  let [joined, apart, turns] = [0, 0, 0];
  for (const [k, row] of order.entries()) {
    const [before, own] = [order[k - 1] ?? row, latest.get(owners[row]) ?? row];
    if (k > 0 && t[row] === t[before]) return false;
    joined += Math.hypot(x[row] - x[before], y[row] - y[before]);
    apart += Math.hypot(x[row] - x[own], y[row] - y[own]);
    if (own !== row && own !== before) turns++;
    latest.set(owners[row], row);
  }
  return turns > 0 && joined < 2 * apart;
}

/** Merges all movers into one if the id column turns out to be a row key or a serving cell. Returns whether it did. */
export function dropFalseId(table: PositionTable, movers: Movers, id: Column, notes: string[]): boolean {
  const namesMovers = MOVER_ID.test(nameOf(id.header));
  if (table.structure.header.chosen.id !== undefined || movers.size < 2) return false;
  if (namesMovers && !movers.areJustRows) return false;
  if (!isOneTrack(movers)) {
    if (couldBeOneTrack(movers))
      notes.push(
        `${quoted(id.header)} tells the movers apart, but they take turns along one track; if it is a serving cell, give id=none with ${COLUMNS_OPTION}`,
      );
    return false;
  }
  movers.mergeAll();
  notes.push(
    `${quoted(id.header)} changes along one unbroken track, so all rows are one mover; if it is the id, say so with ${COLUMNS_OPTION}`,
  );
  return true;
}

/** Refuses two misreadings that would otherwise run: many movers read as one, and one read as many. */
export function checkIds(table: PositionTable, movers: Movers, id: Column | undefined): void {
  if (table.structure.header.chosen.id !== undefined) return;
  const advice = `Name the id column with ${COLUMNS_OPTION}, or give id=none for a single mover.`;
  if (id && movers.size >= 10 && movers.areJustRows) {
    throw table.refuse(`no two rows have the same ${quoted(id.header)}, so nobody would move. ${advice}`);
  }
  if (id) return;
  const { t, x, y } = movers.asAdded;
  const order = [...t.keys()].sort((a, b) => t[a] - t[b]);
  const clashes = order.filter(
    (i, k) => t[i] === t[order[k - 1]] && (x[i] !== x[order[k - 1]] || y[i] !== y[order[k - 1]]),
  );
  if (clashes.length >= Math.max(2, t.length / 4)) {
    throw table.refuse(
      `found no id column, yet ${counted(clashes.length, 'row')} repeat a time at another place. ${advice}`,
    );
  }
}

/** Ids are compared exactly, so a slip in typing one makes a second mover. */
export function noteLookalikes(movers: Movers, notes: string[]): void {
  const seen = new Map<string, string>();
  for (const id of movers.ids()) {
    const loose = id
      .normalize('NFKC')
      .toLowerCase()
      .replace(/^#|\s|\.0*$/g, '');
    const other = seen.get(loose);
    if (other !== undefined) {
      notes.push(`the ids ${quoted(other)} and ${quoted(id)} look alike, but are two movers`);
      return;
    }
    seen.set(loose, id);
  }
}
