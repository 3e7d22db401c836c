import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { hexLayout } from '../../src/geometry/hex-layout.js';
import { wrappingCounts } from '../../src/geometry/hex.js';
import { siteLayout } from '../../src/geometry/site-layout.js';
import { squaredDistanceM2 } from '../../src/geometry/torus.js';
import { sitesOf } from '../support/run.js';

const grid = (cells, wrapAround = true) => hexLayout({ cells, siteDistanceM: 100, wrapAround });
const distanceM = (layout, site, { xM, yM }) =>
  Math.sqrt(squaredDistanceM2(layout.area.torus, layout.xM[site] - xM, layout.yM[site] - yM));
const siteAt = (layout, site) => ({ xM: layout.xM[site], yM: layout.yM[site] });

test('the counts that wrap are the Loeschian numbers', () => {
  expect(wrappingCounts(40, 1)).toEqual([1, 3, 4, 7, 9, 12, 13, 16, 19, 21, 25, 27, 28, 31, 36, 37, 39]);
});

describe.each([7, 9, 12, 19, 21, 37, 49, 91, 100])('%i wrapped cells', (cells) => {
  const layout = grid(cells);

  test('every cell has six neighbours', () => {
    for (let site = 0; site < cells; site++) {
      const near = layout.ids
        .map((_, other) => distanceM(layout, site, siteAt(layout, other)))
        .filter((d) => d < 101);
      expect(near.map(Math.round).sort((a, b) => a - b)).toEqual([0, 100, 100, 100, 100, 100, 100]);
    }
  });

  test('distance is to the nearest image, by brute force, and folding keeps it', () => {
    const random = new Random(1, 'test', cells);
    const { xM: sx, yM: sy } = layout.area.torus.shift;
    const [tx, ty] = [sx / 2 - (sy * Math.sqrt(3)) / 2, sy / 2 + (sx * Math.sqrt(3)) / 2];
    for (let trial = 0; trial < 200; trial++) {
      const point = { xM: random.between(-1000, 1000), yM: random.between(-1000, 1000) };
      const site = random.below(cells);
      let leastM = Infinity;
      for (let i = -9; i <= 9; i++) {
        for (let j = -9; j <= 9; j++) {
          leastM = Math.min(
            leastM,
            Math.hypot(
              layout.xM[site] + i * sx + j * tx - point.xM,
              layout.yM[site] + i * sy + j * ty - point.yM,
            ),
          );
        }
      }
      expect(distanceM(layout, site, point)).toBeCloseTo(leastM, 6);
      layout.fold(point);
      expect(distanceM(layout, site, point)).toBeCloseTo(leastM, 6);
      expect(layout.ids.some((_, cell) => layout.cellArea(cell).contains(point.xM, point.yM))).toBe(true);
    }
  });
});

test('three cells without wrap-around touch one another', () => {
  const layout = grid(3, false);
  for (const [a, b] of [
    [0, 1],
    [0, 2],
    [1, 2],
  ])
    expect(distanceM(layout, a, siteAt(layout, b))).toBeCloseTo(100, 9);
});

test.each([
  ...wrappingCounts(150, 3)
    .slice(1)
    .map((cells) => [3, cells]),
  ...wrappingCounts(150, 7)
    .slice(1)
    .map((cells) => [7, cells]),
])('reuse %i on %i wrapped cells keeps co-pilot sites √reuse spacings apart', (reuse, cells) => {
  const layout = grid(cells, true);
  const apartM = layout.ids.flatMap((_, a) =>
    layout.ids.flatMap((_, b) =>
      a < b && layout.reuseSet(a, reuse) === layout.reuseSet(b, reuse)
        ? [distanceM(layout, a, siteAt(layout, b))]
        : [],
    ),
  );
  expect(Math.min(...apartM)).toBeCloseTo(100 * Math.sqrt(reuse), 6);
  expect(new Set(layout.ids.map((_, cell) => layout.reuseSet(cell, reuse))).size).toBe(reuse);
});

test.each([
  ['hexagons', grid(7, false)],
  ['a site list', siteLayout(sitesOf([0, 0], [300, 20], [310, 25], [100, 400], [-250, 90]), 250)],
])("a cell's area holds the points nearest its site: %s", (_, layout) => {
  const random = new Random(1, 'test');
  for (let trial = 0; trial < 300; trial++) {
    const cell = trial % layout.cells;
    const point = layout.cellArea(cell).sample(random);
    const distancesM = layout.ids.map((_, site) => distanceM(layout, site, point));
    expect(distancesM.indexOf(Math.min(...distancesM))).toBe(cell);
    expect(layout.area.contains(point.xM, point.yM)).toBe(true);
  }
});
