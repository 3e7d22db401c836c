import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { importInputs } from '../../src/input/import.js';
import { packInputs, unpackInputs } from '../../src/study/sweep/packed-inputs.js';
import { worldOf } from '../support/run.js';

const folder = mkdtempSync(join(tmpdir(), 'azimuths-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function read(text, settings = {}) {
  const file = join(folder, 'sites.txt');
  writeFileSync(file, text);
  return importInputs({ movement: { file: null }, sites: { file, ...settings } });
}

const point = (lon, properties) => ({
  type: 'Feature',
  geometry: { type: 'Point', coordinates: [lon, 46] },
  properties,
});

test.each([
  [
    'a row for each sector and band',
    'id,x,y,Azimuth\na,0,0,120\na,0,0,360\na,1,2,240.5\na,0,0,123\na,0,0,357\nb,900,0,omni',
  ],
  ['decimal commas and degree signs', 'id;x;y;AER_NB_AZIMUT\na;0;0;0°\na;0;0;120 °\na;0;0;240,5\nb;900;0;'],
  [
    'a column for each sector',
    'id,x,y,Azimuth 1 (deg),Azimuth 2 (deg),Azimuth 3 (deg)\na,0,0,0,120,-119.5\nb,900,0,,,',
  ],
  ['all in one cell', 'id,x,y,azimuths\na,0,0,0/120/240.5\nb,900,0,N/A'],
  ['all in one quoted cell', 'id,x,y,antenna_azimuth_deg\na,0,0,"0, 120, 240.5"\nb,900,0,'],
  ['a column that is named', 'id,x,y,facing\na,0,0,0 120 240.5\nb,900,0,', { columns: 'azimuth=facing' }],
  [
    'GeoJSON',
    JSON.stringify({
      type: 'FeatureCollection',
      features: [...[0, 120, 240.5].map((azimuth) => point(4, { azimuth })), point(4.01, {})],
    }),
  ],
])('azimuths are read from %s', async (_, text, settings = {}) => {
  const imported = await read(text, settings);
  expect(imported.sites.azimuthsDeg).toEqual([[0, 120, 240.5], []]);
  expect(unpackInputs(packInputs(imported)).sites.azimuthsDeg).toEqual([[0, 120, 240.5], []]);
});

test.each([
  ['id,x,y,azimuth\na,0,0,10\nb,900,0,999', /sites.txt:3: expected an azimuth from 0 to 360 .* found "999"/],
  ['id,x,y,azimuth\na,0,0,NE\nb,900,0,3', /sites.txt:2: expected an azimuth/],
  ['id,x,y,azimuth (rad)\na,0,0,1.2\nb,900,0,3', /must be in degrees/],
])('a fault in them stops only a run with sectors: %j', async (text, message) => {
  const imported = unpackInputs(packInputs(await read(text)));
  expect(worldOf({}, imported).layout.cells).toBe(2);
  expect(() => worldOf({ 'network.sectors': 3, 'network.cells': 3 }, imported)).toThrow(message);
});
