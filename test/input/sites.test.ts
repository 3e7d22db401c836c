import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Projection } from '../../src/input/projection.js';
import { gpx, imported, refusal } from './read.js';

const RAD = Math.PI / 180;

/** Walks a geodesic of the WGS 84 ellipsoid in small steps, by its differential equations. */
function walk(lon: number, lat: number, bearing: number, lengthM: number): [number, number] {
  const [a, e2, steps] = [6_378_137, 0.00669437999014, 500];
  let [lambda, phi, alpha] = [lon * RAD, lat * RAD, bearing * RAD];
  for (let i = 0; i < steps; i++) {
    const w = 1 - e2 * Math.sin(phi) ** 2;
    const turn = ((lengthM / steps) * Math.sin(alpha) * Math.sqrt(w)) / (a * Math.cos(phi));
    const rise = ((lengthM / steps) * Math.cos(alpha) * w ** 1.5) / (a * (1 - e2));
    [lambda, alpha, phi] = [lambda + turn, alpha + turn * Math.sin(phi), phi + rise];
  }
  return [((lambda / RAD + 540) % 360) - 180, phi / RAD];
}

test.for([
  [50_000, 1e-4],
  [700_000, 5e-3],
])(
  'within %i m of the origin, 50 km is right to %f, at any latitude and across 180 degrees',
  ([awayM, tolerance]) => {
    const bearing = fc.integer({ min: 0, max: 359 });
    const lon = fc.constantFrom(0, 13.4, -122, 179.9, -179.95, 180);
    const property = fc.property(
      lon,
      fc.integer({ min: -78, max: 82 }),
      bearing,
      bearing,
      (lon0, lat0, out, on) => {
        const from = walk(lon0, lat0, out, awayM);
        const projection = new Projection(lon0, lat0);
        const [p, q] = [projection.point(...from), projection.point(...walk(...from, on, 50_000))];
        expect(Math.abs(Math.hypot(p[0] - q[0], p[1] - q[1]) / 50_000 - 1)).toBeLessThan(tolerance);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  },
);

test('movement and sites share one projection, with x east and y north', async () => {
  const { movement, sites } = await imported(
    gpx([
      [
        [179.999, 0, 0],
        [-179.999, 0.001, 20],
      ],
    ]),
    'lat,lon\n0.001,-179.999\n0,179.9\n',
  );
  const { xM, yM } = movement!.tracks[0].segments[0];
  expect([sites!.xM[0], sites!.yM[0]]).toEqual([xM[1], yM[1]]);
  expect(xM[1] - xM[0]).toBeCloseTo(222.64, 1);
  expect(yM[1] - yM[0]).toBeCloseTo(110.57, 1);
  expect(xM[0] - sites!.xM[1]).toBeCloseTo(11_020.6, 0);
});

test('sites on the far side of the Earth stay far', async () => {
  const { sites } = await imported(gpx([[[10, 0, 0]]]), 'lat,lon\n0,-170.001\n');
  expect(Math.hypot(sites!.xM[0], sites!.yM[0])).toBeGreaterThan(19e6);
});

test('degrees and metres do not mix', async () => {
  expect(await refusal(imported(gpx([[[10, 50, 0]]]), 'x,y\n0,0\n500,0\n'))).toMatch(
    /sites are in metres but the movement is in degrees/,
  );
});

test('rows at one position merge, and ids stay distinct', async () => {
  const { sites, notes } = await imported(null, 'Name;X;Y\nA;0;0\nB;0,0;0\nA;500,5;0\n;0;400\n');
  expect([sites!.ids, [...sites!.xM], [...sites!.yM]]).toEqual([
    ['A', 'A (2)', '3'],
    [0, 500.5, 0],
    [0, 0, 400],
  ]);
  expect(notes.join()).toMatch(/merged 1 row .* 4 rows give 3 sites/);
});

test('a list that spans continents needs an area', async () => {
  const list = 'id,lon,lat\nberlin,13.41,52.52\nmitte,13.42,52.53\nwest,179.9,-16.8\neast,-179.9,-16.8\n';
  expect(await refusal(imported(null, list))).toMatch(/--site-area .* 13.4,52.5,13.5,52.6$/);
  expect((await imported(null, list, { area: '13.4,52.5,13.5,52.6' })).sites!.ids).toEqual([
    'berlin',
    'mitte',
  ]);
  expect((await imported(null, list, { area: '179, -17, -179, -16' })).sites!.ids).toEqual(['west', 'east']);
  expect(await refusal(imported(null, list, { area: '52.5,13.4,52.6,13.5' }))).toMatch(/no site lies in/);
  expect(await refusal(imported(null, list, { area: 'Berlin' }))).toMatch(/west,south,east,north/);
});

test('x and y that could be degrees need the option', async () => {
  const list = 'x,y\n13.40,52.5\n13.41,52.5\n';
  expect(await refusal(imported(null, list))).toMatch(/--site-coordinates \(sites.coordinates\)/);
  const { sites } = await imported(null, list, { coordinates: 'degrees' });
  expect(sites!.xM[1] - sites!.xM[0]).toBeCloseTo(679.1, 0);
  expect(await refusal(imported(null, 'lat,lon\n1,2\n', { columns: 'x=lat,y=lon' }))).toMatch(
    /x is the longitude/,
  );
});
