/** ns-2 movement scripts. The Tcl is matched, never run. */
import { InputError, type Place } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { counted, FILE_LIMITS, pastLimit } from '../limits.js';
import { Movers, SECONDS, type FileMover, type Reading } from '../movers.js';
import { median, requireNumber } from '../numbers.js';
import { eachLine, type TextFile } from '../text-file.js';

type Command = { readonly timeS: number; readonly line: number } & (
  | { readonly verb: 'x' | 'y'; readonly value: number }
  | { readonly verb: 'go'; readonly x: number; readonly y: number; readonly speed: number }
);

interface Script {
  readonly mover: FileMover;
  /** The name of the Tcl array that holds the node. */
  readonly array: string;
  readonly commands: Command[];
}

/** A command outside `at` runs while the script loads, before everything scheduled. */
const ON_LOAD = -1;
const SCHEDULED = /^\$ns_? at (\S+) (?:"(.*)"|\{(.*)\})$/;
const ON_NODE = /^\$\w+ ?\( ?(\d+) ?\) (\S+) ?(.*)$/;
const MOVES = /setdest|\b[XY]_/i;
const OTHER_TCL = /^(?:\$\w|(?:set|puts|source|global) )/;
const CUT_SHORT = /^\$ns_? at|^\S+(?: se?t?(?: [XY])?| a)?$/;

export function looksLikeNs2(head: string): boolean {
  return /^[^\S\n]*(?:\$ns_?\s+at\s|\$\w+\(\d+\)\s+set|\$god_\s|set\s+god_\s)/m.test(head);
}

/** A script's statements: the lines split at semicolons outside quotes and braces, up to any comment. */
function statementsOf(line: string): string[] {
  if (!/;|\s\s|[^\S ]/.test(line)) return [line];
  const statements = (line.replace(/\s+/g, ' ').match(/(?:"[^"]*"|\{[^{}]*\}|[^;])+/g) ?? []).map((s) =>
    s.trim(),
  );
  const comment = statements.findIndex((statement) => statement.startsWith('#'));
  return statements.slice(0, comment < 0 ? undefined : comment).filter(Boolean);
}

function commandOf(
  verb: string,
  words: string[],
  timeS: number,
  place: Required<Place>,
): Command | undefined {
  const { line } = place;
  if (verb === 'set' && words.length === 2 && (words[0] === 'X_' || words[0] === 'Y_')) {
    return {
      timeS,
      line,
      verb: words[0] === 'X_' ? 'x' : 'y',
      value: requireNumber(words[1], words[0], place),
    };
  }
  if (verb !== 'setdest' || words.length !== 3) return undefined;
  const [x, y, speed] = ['x', 'y', 'the speed'].map((what, i) => requireNumber(words[i], what, place));
  if (speed < 0) throw new InputError(`the speed is ${speed}; it cannot be negative`, place);
  return { timeS: Math.max(timeS, 0), line, verb: 'go', x, y, speed };
}

/** Plays one node's commands, in time order, and records the corners of its way. */
function play(mover: FileMover, commands: readonly Command[], movers: Movers, file: string): void {
  let [nowS, x, y] = [0, NaN, NaN];
  let leg: { x: number; y: number; arrivalS: number; line: number } | undefined;
  let marked = [NaN, NaN, NaN];
  const mark = (line: number): void => {
    if (Number.isNaN(x + y) || (marked[0] === nowS && marked[1] === x && marked[2] === y)) return;
    marked = [nowS, x, y];
    movers.add(mover, nowS, x, y, { file, line });
  };
  const advance = (timeS: number): void => {
    if (leg && leg.arrivalS <= timeS) {
      [nowS, x, y] = [leg.arrivalS, leg.x, leg.y];
      mark(leg.line);
    } else if (leg) {
      const done = (timeS - nowS) / (leg.arrivalS - nowS);
      [x, y] = [x + done * (leg.x - x), y + done * (leg.y - y)];
    }
    leg = undefined;
    nowS = timeS;
  };

  commands.forEach((command, i) => {
    const timeS = Math.max(command.timeS, 0);
    if (timeS > nowS) {
      if (!leg) mark(command.line);
      advance(timeS);
      mark(command.line);
    }
    leg = undefined;
    if (command.verb === 'go') {
      if (Number.isNaN(x + y)) {
        const cause = `node ${mover.id} moves but has no start position; it needs a set X_ and a set Y_`;
        throw new InputError(cause, { file, line: command.line });
      }
      mark(command.line);
      const lengthM = Math.hypot(command.x - x, command.y - y);
      if (lengthM > 0 && command.speed > 0) leg = { ...command, arrivalS: nowS + lengthM / command.speed };
    } else if (command.verb === 'x') x = command.value;
    else y = command.value;
    if (i === commands.length - 1) mark(command.line);
  });
  if (leg) advance(leg.arrivalS);
  if (Number.isNaN(x + y)) {
    const cause = `node ${mover.id} has no set ${Number.isNaN(x) ? 'X_' : 'Y_'}`;
    throw new InputError(cause, { file, line: commands[0].line });
  }
  mover.stays = true;
}

/**
 * The time step, if SUMO's traceExporter wrote the script. It gives each vehicle a setdest for every step in which it
 * is on the road, to where it is at that moment. So the first goes to the start position, and each other lies about
 * one step's drive from the one before.
 */
function exportedStepS(scripts: readonly Script[]): number | undefined {
  const stepsS: number[] = [];
  const timesToArriveS: number[] = [];
  for (const { commands } of scripts) {
    const [x, y, first] = commands;
    const startsInPlace =
      x.verb === 'x' && y?.verb === 'y' && first?.verb === 'go' && first.x === x.value && first.y === y.value;
    if (!startsInPlace) return undefined;
    let before = first;
    for (const command of commands.slice(3)) {
      if (command.verb !== 'go') return undefined;
      stepsS.push(command.timeS - before.timeS);
      if (command.speed > 0)
        timesToArriveS.push(Math.hypot(command.x - before.x, command.y - before.y) / command.speed);
      before = command;
    }
  }
  const stepS = median(stepsS) ?? 0;
  const even = stepsS.filter((one) => Math.abs(one - stepS) < 1e-6).length;
  const arrivalSteps = (median(timesToArriveS) ?? stepS) / stepS;
  return even >= Math.max(2, 0.8 * stepsS.length) && arrivalSteps > 0.5 && arrivalSteps < 2
    ? stepS
    : undefined;
}

export async function readNs2(text: TextFile): Promise<Reading> {
  const { file, notes } = text;
  const movers = new Movers(file);
  const scripts: Script[] = [];
  const ignored = { count: 0, line: 0 };
  let [firstS, lastS, count] = [Infinity, 0, 0];

  const take = (statement: string, place: Required<Place>): void => {
    const scheduled = SCHEDULED.exec(statement);
    const body = scheduled ? (scheduled[2] ?? scheduled[3]).trim().replace(/^\\|;$/g, '') : statement;
    if (/^(?:\$god_|set god_) /.test(body) || / set Z_ \S+$/.test(body)) return;
    const timeS = scheduled ? requireNumber(scheduled[1], 'the time', place) : ON_LOAD;
    if (scheduled && timeS < 0) throw new InputError(`the time is ${timeS}; it cannot be negative`, place);
    const node = ON_NODE.exec(body);
    const command = node && commandOf(node[2], node[3].trim().split(' '), timeS, place);
    if (!node || !command) {
      if (MOVES.test(body) || !OTHER_TCL.test(body) || (!scheduled && CUT_SHORT.test(body))) {
        const expected = '$node_(N) set X_ VALUE or $ns_ at TIME "$node_(N) setdest X Y SPEED"';
        throw new InputError(`cannot read ${quoted(statement)}; expected ${expected}`, place);
      }
      if (ignored.count++ === 0) ignored.line = place.line;
      return;
    }
    if (++count > FILE_LIMITS.commands)
      throw pastLimit('the file passes', FILE_LIMITS.commands, 'commands', place);
    if (scheduled) [firstS, lastS] = [Math.min(firstS, timeS), Math.max(lastS, timeS)];
    const mover = movers.get(String(Number(node[1])), place);
    const array = body.slice(0, body.indexOf('(')).trim();
    const script = scripts[mover.index];
    if (!script) scripts.push({ mover, array, commands: [command] });
    else if (script.array === array) script.commands.push(command);
    else
      throw new InputError(
        `two arrays of nodes, ${script.array} and ${array}, use the number ${mover.id}`,
        place,
      );
  };

  await eachLine(text, (content, line) => {
    if (content.startsWith('#')) return;
    if (content.length > FILE_LIMITS.commandCharacters) {
      throw pastLimit('the line length passes', FILE_LIMITS.commandCharacters, 'characters', { file, line });
    }
    for (const statement of statementsOf(content)) take(statement, { file, line });
  });
  if (ignored.count > 0) {
    notes.push(
      `left out ${counted(ignored.count, 'command')} not about movement, the first on line ${ignored.line}`,
    );
  }
  for (const { commands } of scripts) commands.sort((a, b) => a.timeS - b.timeS);
  const reading = { format: 'ns2', movers, declared: 'usually-metres', clock: SECONDS } as const;
  const stepS = exportedStepS(scripts);
  if (stepS === undefined) {
    for (const { mover, commands } of scripts) play(mover, commands, movers, file);
    return { ...reading, waypoints: true, recordsS: [Math.min(firstS, lastS), lastS] };
  }
  for (const { mover, commands } of scripts) {
    for (const command of commands)
      if (command.verb === 'go')
        movers.add(mover, command.timeS, command.x, command.y, { file, line: command.line });
  }
  notes.push(
    "read as SUMO's export: each setdest is a vehicle's position, and a vehicle is present only while it has them",
  );
  return { ...reading, maxGapS: 1.5 * stepS };
}
