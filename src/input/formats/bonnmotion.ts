/** BonnMotion's own format: a line per mover, holding its waypoints as `t x y`, or `t x y z` after `#3D`. */
import { InputError } from '../../core/errors.js';
import { Movers, SECONDS, type Reading } from '../movers.js';
import { plainNumber, requireNumber } from '../numbers.js';
import { optionName } from '../settings.js';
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

export async function readBonnMotion(text: TextFile): Promise<Reading> {
  const { file, notes } = text;
  const movers = new Movers(file);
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
    for (let i = 0; i < values.length; i += fields.length) {
      const beforeS = i === 0 ? -Infinity : values[i - fields.length];
      if (values[i] < beforeS) throw refuse(`time goes back from ${beforeS} to ${values[i]}`);
      movers.add(mover, values[i], values[i + 1], values[i + 2], place);
    }
    // That is how BonnMotion writes a node that never moves.
    mover.stays = values.length === fields.length;
  });
  if (movers.areJustRows) {
    const cause =
      'each line holds one point, so this is a table, not BonnMotion. Give it a header, or number';
    throw new InputError(`${cause} its columns with ${optionName('movement', 'columns')}: time=1,x=2,y=3`, {
      file,
    });
  }
  if (fields.length === 4) notes.push('heights were left out: the simulation is flat');
  return { format: 'bonnmotion', movers, declared: 'usually-metres', clock: SECONDS };
}
