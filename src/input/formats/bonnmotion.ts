/** BonnMotion's own format: a line per mover, holding its waypoints as `t x y`, or `t x y z` after `#3D`. */
import { InputError, type Place } from '../../core/errors.js';
import { grouped } from '../limits.js';
import { Movers, SECONDS, type FileMover, type Reading } from '../movers.js';
import { plainNumber, requireNumber } from '../numbers.js';
import { optionName, type MovementSettings } from '../settings.js';
import { eachLine, type TextFile } from '../text-file.js';

const ADVICE =
  'A 3D BonnMotion file needs #3D as its first line, and a table without a header needs ' +
  `${optionName('movement', 'columns')}.`;

export function looksLikeBonnMotion(head: string): boolean {
  const lines = head.split('\n').map((line) => line.trim());
  const first = lines.findIndex((line) => line !== '' && !line.startsWith('#'));
  const words = lines[first]?.split(/\s+/, 3) ?? [];
  // NumPy writes a table's header as a comment, with a name for each number of a row.
  const names = lines[first - 1]?.replace(/^#\s*/, '').split(/\s+/) ?? [];
  const sameWidth = (line: string): boolean => line === '' || line.split(/\s+/).length === names.length;
  if (
    names.length > 2 &&
    lines.slice(first, first + 20).every(sameWidth) &&
    /\b(?:x|lat)/i.test(names.join(' '))
  )
    return false;
  return words.length === 3 && !words.map(plainNumber).some(Number.isNaN);
}

/** What is remembered of a mover's line. */
interface Line {
  readonly mover: FileMover;
  readonly numbers: number;
  readonly startS: number;
  readonly endS: number;
  readonly firstX: number;
  readonly firstY: number;
  readonly longestStepS: number;
  readonly longestPauseS: number;
  readonly place: Place;
  /** The time between waypoints, if it is always the same. */
  readonly stepS: number | undefined;
}

const COLUMNS_OPTION = optionName('movement', 'columns');
/** A table wider than this is unlikely. */
const TABLE_COLUMNS = 30;

const distinct = (lines: readonly Line[], key: keyof Line): number =>
  new Set(lines.map((line) => line[key])).size;

const most = (lines: readonly Line[], key: 'endS' | 'longestStepS' | 'longestPauseS'): number =>
  lines.reduce((largest, line) => Math.max(largest, line[key]), -Infinity);

/** The lines that have as many numbers as the last, if only a few lines above them differ, as a table's preamble does. */
function equalLines(lines: readonly Line[]): readonly Line[] {
  const start = 1 + lines.findLastIndex(({ numbers }) => numbers !== lines.at(-1)!.numbers);
  return 3 * start <= lines.length - start ? lines.slice(start) : [];
}

/** Refuses a table without a header, which can look like waypoints if it has 3, 6 or 9 columns. */
function checkNotTable(all: readonly Line[], { file, notes }: TextFile): void {
  const advice = `Give it a header, or number its columns with ${COLUMNS_OPTION}, such as time=1,id=2,x=3,y=4`;
  const lines = equalLines(all);
  if (lines.length === 0 || lines[0].numbers > TABLE_COLUMNS) return;
  if (lines.every(({ mover }) => mover.stays) && distinct(lines, 'startS') > 1)
    throw new InputError(`each line holds one point, so this is a table, not BonnMotion. ${advice}`, {
      file,
    });
  if (distinct(lines, 'startS') === 1 && distinct(lines, 'endS') === 1) return;
  const from = lines.length < all.length ? ` from line ${lines[0].place.line} on` : '';
  const cause = `every line${from} has ${lines[0].numbers} numbers`;
  const [a, b] = [distinct(lines, 'startS'), distinct(lines, 'firstX')];
  const counts = (key: 'startS' | 'firstX', values: number): boolean =>
    lines.every((line) => Number.isInteger(line[key]) && line[key] <= values);
  if (
    Math.min(a, b) > 1 &&
    Math.max(a, b) <= lines.length / 2 &&
    (counts('startS', a) || counts('firstX', b))
  )
    throw new InputError(
      `${cause}, the first two like a time and an id, so this is a table, not BonnMotion. ${advice}`,
      { file },
    );
  notes.push(
    `read as BonnMotion, a mover to a line, but ${cause}; a table without a header needs ${COLUMNS_OPTION}`,
  );
}

/**
 * BonnMotion's nodes all exist from 0 s to the end, but it writes no waypoint for a first or a last pause. Crowd
 * simulators borrow the format for people who come and go. Their lines are sampled at a fixed step, or start later
 * than a pause could explain.
 */
function isBonnMotionsOwn(lines: readonly Line[]): boolean {
  const moving = lines.filter(({ mover }) => !mover.stays);
  if (distinct(moving, 'stepS') === 1 && moving[0].stepS !== undefined) return false;
  const endS = most(lines, 'endS');
  // A short run may show no whole pause. BonnMotion then cuts most lines off at its end, in the middle of a leg.
  const cutOff = 2 * moving.filter((line) => line.endS === endS).length > moving.length;
  const pauseS = most(lines, cutOff ? 'longestStepS' : 'longestPauseS');
  return lines.every(({ startS }) => startS >= 0 && startS <= 2 * pauseS);
}

/** Lets the nodes of BonnMotion's own output stand through their first and last pauses. */
function settlePresence(
  lines: readonly Line[],
  movers: Movers,
  afterLast: MovementSettings['after_last'],
  notes: string[],
): void {
  const own = afterLast !== 'leave' && isBonnMotionsOwn(lines);
  const option = optionName('movement', 'after_last');
  const among = (count: number): string => `(${grouped(count)} of ${grouped(lines.length)})`;
  const endS = most(lines, 'endS');
  const early = lines.filter((line) => !line.mover.stays && line.endS < endS);
  if (early.length > 0 && afterLast === 'auto') {
    if (own) for (const { mover } of lines) mover.stays = true;
    const fate = own ? "stay there, as in BonnMotion's last pause" : 'leave there, as in a crowd simulator';
    notes.push(
      `movers whose last waypoint is before ${endS} s ${among(early.length)} ${fate}; ${option} changes that`,
    );
  }
  const late = lines.filter(({ startS }) => startS > 0);
  if (!own || late.length === 0) return;
  for (const { mover, firstX, firstY, place } of late) movers.add(mover, 0, firstX, firstY, place);
  notes.push(
    `movers whose first waypoint is after 0 s ${among(late.length)} wait there, as in BonnMotion's first pause; ` +
      `${option} leave makes them come and go`,
  );
}

export async function readBonnMotion(
  text: TextFile,
  { after_last = 'auto' }: MovementSettings,
): Promise<Reading> {
  const { file, notes } = text;
  const movers = new Movers(file);
  const lines: Line[] = [];
  let fields = ['t', 'x', 'y'];
  await eachLine(text, (content, line) => {
    if (/^#\s*3D$/i.test(content)) fields = ['t', 'x', 'y', 'z'];
    if (content.startsWith('#')) return;
    const place = { file, line };
    const values = content
      .split(/\s+/)
      .map((word, i) => requireNumber(word, fields[i % fields.length], place));
    const refuse = (cause: string): InputError => {
      const advice = fields.length === 3 ? ` ${ADVICE}` : '';
      return new InputError(`read as BonnMotion waypoints (${fields.join(' ')}), ${cause}.${advice}`, place);
    };
    if (values.length % fields.length !== 0)
      throw refuse(`the line's ${values.length} numbers leave a part over`);
    const mover = movers.get(String(movers.size), place);
    const stepsMs = new Set<number>();
    let [longestStepS, longestPauseS] = [0, 0];
    for (let i = 0; i < values.length; i += fields.length) {
      const beforeS = i === 0 ? -Infinity : values[i - fields.length];
      if (values[i] < beforeS) throw refuse(`time goes back from ${beforeS} to ${values[i]}`);
      if (i > 0 && stepsMs.size < 2) stepsMs.add(Math.round(1000 * (values[i] - beforeS)));
      if (i > 0) longestStepS = Math.max(longestStepS, values[i] - beforeS);
      if ([1, 2].every((axis) => values[i + axis] === values[i + axis - fields.length]))
        longestPauseS = Math.max(longestPauseS, values[i] - beforeS);
      movers.add(mover, values[i], values[i + 1], values[i + 2], place);
    }
    // BonnMotion writes a node that never moves as a single waypoint.
    mover.stays = values.length === fields.length;
    const [startS, firstX, firstY] = values;
    const stepS = stepsMs.size === 1 ? [...stepsMs][0] / 1000 : undefined;
    lines.push({
      mover,
      numbers: values.length,
      startS,
      endS: values[values.length - fields.length],
      firstX,
      firstY,
      stepS,
      longestStepS,
      longestPauseS,
      place,
    });
  });
  if (lines.length > 1 && (fields.length === 3 || movers.areJustRows)) checkNotTable(lines, text);
  settlePresence(lines, movers, after_last, notes);
  if (fields.length === 4) notes.push('heights were left out: the simulation is flat');
  return { format: 'bonnmotion', movers, declared: 'usually-metres', clock: SECONDS, waypoints: true };
}
