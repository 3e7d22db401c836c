/** ns-3's own mobility trace, from `MobilityHelper::EnableAscii`: a line whenever a node changes its course. */
import { InputError, type Place } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { counted } from '../limits.js';
import { Movers, SECONDS, type FileMover, type Reading } from '../movers.js';
import { requireNumber } from '../numbers.js';
import { eachLine, type TextFile } from '../text-file.js';

const COURSE_CHANGE =
  /^now=(\S{1,40}?)(min|[munpf]?s|h|d)\s+node=(\d+)\s+pos=([^\s:]+):([^\s:]+):\S+\s+vel=([^\s:]+):([^\s:]+):\S+$/;
const EXAMPLE = 'now=+1e+09ns node=0 pos=10:20:0 vel=3:4:0';
const UNITS_PER_SECOND: Readonly<Record<string, number>> = {
  d: 1 / 86_400,
  h: 1 / 3600,
  min: 1 / 60,
  s: 1,
  ms: 1e3,
  us: 1e6,
  ns: 1e9,
  ps: 1e12,
  fs: 1e15,
};

interface Course {
  readonly timeS: number;
  readonly x: number;
  readonly y: number;
  readonly eastMps: number;
  readonly northMps: number;
  readonly place: Place;
}

export function looksLikeNs3(head: string): boolean {
  return /^[^\S\n]*now=\S{1,50}\s+node=/m.test(head);
}

const speedMps = ({ eastMps, northMps }: Course): number => Math.hypot(eastMps, northMps);

function positionAt(course: Course, timeS: number): [x: number, y: number] {
  const elapsedS = timeS - course.timeS;
  return [course.x + course.eastMps * elapsedS, course.y + course.northMps * elapsedS];
}

/** Whether the node was put somewhere else, or only seems so: ns-3 rounds velocities to 1 mm/s and times to six digits. */
function jumps(before: Course, next: Course): boolean {
  const [x, y] = positionAt(before, next.timeS);
  const roundingM = 0.01 + 1e-3 * (next.timeS - before.timeS) + 1e-5 * next.timeS * speedMps(before);
  return Math.hypot(next.x - x, next.y - y) > roundingM;
}

export async function readNs3(text: TextFile): Promise<Reading> {
  const { file, notes } = text;
  const movers = new Movers(file);
  const courses = new Map<FileMover, Course>();
  let endS = 0;
  await eachLine(text, (content, line) => {
    if (content.startsWith('#')) return;
    const place = { file, line };
    const parts = COURSE_CHANGE.exec(content);
    if (!parts)
      throw new InputError(`cannot read ${quoted(content)}; expected a line such as ${EXAMPLE}`, place);
    const timeS = requireNumber(parts[1], 'now', place) / UNITS_PER_SECOND[parts[2]];
    const [x, y, eastMps, northMps] = parts
      .slice(4)
      .map((part, i) => requireNumber(part, i < 2 ? 'pos' : 'vel', place));
    const course = { timeS, x, y, eastMps, northMps, place };
    const mover = movers.get(parts[3], place);
    const before = courses.get(mover);
    if (timeS < (before?.timeS ?? 0))
      throw new InputError(`time goes back from ${before?.timeS ?? 0} to ${timeS} s`, place);
    // A node exists from the start, and stands until its first course.
    if (!before && timeS > 0) movers.add(mover, 0, x, y, place);
    if (before && timeS > before.timeS && jumps(before, course))
      movers.add(mover, timeS, ...positionAt(before, timeS), place);
    if (timeS !== before?.timeS || x !== before.x || y !== before.y) movers.add(mover, timeS, x, y, place);
    courses.set(mover, course);
    endS = Math.max(endS, timeS);
  });

  let moving = 0;
  for (const [mover, last] of courses) {
    mover.stays = true;
    if (speedMps(last) === 0) continue;
    moving++;
    if (last.timeS < endS) movers.add(mover, endS, ...positionAt(last, endS), last.place);
  }
  if (moving > 0)
    notes.push(
      `the trace has no line after ${endS} s, so that is where ${counted(moving, 'moving node')} must stop`,
    );
  return { format: 'ns3', movers, declared: 'usually-metres', clock: SECONDS, waypoints: true };
}
