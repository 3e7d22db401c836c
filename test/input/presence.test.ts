/** Who is a user, and when, in files that do not say so outright. */
import { describe, expect, test } from 'vitest';
import { movement } from './read.js';

const rows = (id: string, times: number[]) => times.map((t) => `${id},${t},${200 + t},0\n`).join('');
const every = (stepS: number, fromS: number, count: number) =>
  Array.from({ length: count }, (_, i) => fromS + i * stepS);

describe('a gap between samples', () => {
  const trips = `id,t,x,y\n${rows('a', [...every(2, 0, 10), ...every(2, 900, 10)])}`;

  test('is an absence if it is far above the usual interval, unless --max-gap allows it', async () => {
    const read = await movement(trips);
    expect([read.at(18), read.at(450), read.at(900), read.absences]).toEqual([[218, 0], null, [1100, 0], 1]);
    expect(read.warnings).toEqual([expect.stringMatching(/absent during 1 gap of over 30 s.*--max-gap/)]);
    expect((await movement(trips, { max_gap_s: 1000 })).at(450)).toEqual([650, 0]);
  });

  test('is crossed if it is a short dropout, or the usual interval of that mover', async () => {
    const read = await movement(
      `id,t,x,y\n${rows('fast', [...every(1, 0, 30), 55])}${rows('slow', every(120, 0, 5))}`,
    );
    expect([read.at(40, 'fast'), read.at(60, 'slow'), read.absences]).toEqual([[240, 0], [260, 0], 0]);
  });
});

describe('an ns-2 script', () => {
  const node = (id: number, points: number[][]) =>
    `$node_(${id}) set X_ ${points[0][1]}\n$node_(${id}) set Y_ 5\n$node_(${id}) set Z_ 0\n` +
    points.map(([t, x, speed]) => `$ns_ at ${t} "$node_(${id}) setdest ${x} 5 ${speed}"\n`).join('');
  const drive = (times: number[]) => times.map((t) => [t, 200 + 10 * t, 10]);

  test("from SUMO has each car from its departure to its arrival, where SUMO's own trace has it", async () => {
    const read = await movement(node(0, drive([0, 1, 2, 3, 4, 5, 9, 10])) + node(1, drive([20, 21, 22, 23])));
    expect([2.5, 7, 10, 11].map((t) => read.at(t, '0'))).toEqual([[225, 5], null, [300, 5], null]);
    expect([19, 21].map((t) => read.at(t, '1'))).toEqual([null, [410, 5]]);
  });

  test.for([
    [
      'its commands are uneven',
      [
        [1, 200, 0],
        [2, 210, 10],
        [9, 280, 10],
        [12, 310, 10],
      ],
    ],
    [
      'its nodes arrive long before their next command',
      [
        [10, 200, 0],
        [20, 210, 10],
        [30, 220, 10],
        [40, 230, 10],
      ],
    ],
  ] as [string, number[][]][])("is ns-2's own if %s", async ([, points]) => {
    const read = await movement(node(0, points));
    expect([read.at(0), read.at(99)]).toEqual([
      [200, 5],
      [points[3][1], 5],
    ]);
  });
});

test("BonnMotion's nodes stand through a first pause, unless they are to come and go", async () => {
  const text = '0 0 0 40 200 0 60 200 50\n12 9 9 30 9 90 60 9 200\n';
  expect((await movement(text)).at(3, '1')).toEqual([9, 9]);
  expect((await movement(text, { after_last: 'leave' })).at(3, '1')).toBeNull();
});
