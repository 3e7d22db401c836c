import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { squaredDistanceM2, Torus } from '../../../src/geometry/torus.js';
import { CellGroups } from '../../../src/radio/kernel/cell-groups.js';
import { columnsInOrder } from '../../../src/radio/kernel/gain-table.js';

// On a square grid, where distances tie. The four cells of a group stand on one spot.
const spots = Array.from({ length: 100 }, (_, i) => [100 * (i % 10) - 450, 100 * Math.floor(i / 10) - 450]);
const along = (axis) => Float64Array.from(spots.flatMap((spot) => Array(4).fill(spot[axis])));

test.each([
  [16, null],
  [64, null],
  [64, new Torus({ xM: 1400, yM: 300 })],
])('with %i links, lists and nearest groups are those of a full sort', (width, torus) => {
  const setup = {
    mastXM: along(0),
    mastYM: along(1),
    columns: columnsInOrder([...Array(400).keys()]),
    width,
    torus,
  };
  const sorted = (xM, yM) => {
    const squares = spots.map(([x, y]) => squaredDistanceM2(torus, x - xM, y - yM));
    return [...spots.keys()].sort((a, b) => squares[a] - squares[b]);
  };
  const lists = [];
  const groups = new CellGroups(setup);
  groups.makeLists((_group, _squares, list) => lists.push([...list]));
  expect(lists).toEqual(spots.map((spot) => sorted(...spot).slice(0, width / 4)));

  const random = new Random(1, 'places');
  const places = Array.from({ length: 500 }, () => [0, 1].map(() => 25 * random.below(80) - 1000));
  expect(places.map((place) => groups.nearest(...place))).toEqual(places.map((place) => sorted(...place)[0]));
});
