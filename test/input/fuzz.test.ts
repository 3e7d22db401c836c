/** Damages good files at random. For a longer round: FUZZ_RUNS=20000 FUZZ_SEED=2 npx vitest run test/input/fuzz */
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { printable } from '../../src/core/text.js';
import { describe, descriptionText } from '../../src/input/describe.js';
import { importInputs } from '../../src/input/import.js';
import { readMovementFile } from '../../src/input/movement-file.js';
import { car, fcd, gpx, saved } from './read.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const GOOD = {
  sumo: fcd({ 0: car(200, 5) + car(1, 2, 'b'), 1: car(210.5, 5), 2: '', 3: car(230, 5) + car(3, 4, 'b') }),
  gpx: gpx([
    [
      [179.999, 50, 0],
      [-179.999, 50, 9],
    ],
    [[180, 50.001, 20]],
  ]),
  ns2: '$node_(0) set X_ 200\n$node_(0) set Y_ 2\n$ns_ at 1 "$node_(0) setdest 30 40 5"\n$ns_ at 2 "$node_(0) set X_ 7"\n$ns_ at 3 "$node_(0) setdest 9 9 1"\n',
  ns3: 'now=+0ns node=0 pos=200:2:0 vel=3:4:0\nnow=+2e+09ns node=1 pos=5:6:0 vel=1:0:0\nnow=+4s node=0 pos=212:18:0 vel=0:0:0\n',
  // Without checksums, so that the damage reaches the reader.
  nmea: '$GPRMC,091000.0,A,4642.600,N,01312.600,E,20.9,58.8,140525,,,A\n$GPRMC,091001.0,A,4642.603,N,01312.607,E,20.9,58.8,140525,,,A\n',
  'nmea without dates':
    '$GPGGA,235959,4642.600,N,01312.600,E,1,09,0.9,4,M,4,M,,\n$GPGGA,000000,4642.603,N,01312.607,E,1,09,0.9,4,M,4,M,,\n',
  kml: '<kml><Placemark><gx:Track><when>1</when><when>2</when><gx:coord>4.71 51.41 2</gx:coord><gx:coord>4.7101 51.41 2</gx:coord></gx:Track></Placemark></kml>',
  bonnmotion: '#3D\n0 200 2 3 4 205 6 7\n1 2 3 4 5 6 7 8\n',
  'csv in metres': 'Title\nid;Time (ms);x;y\né;0;1.200,5;3\né;1000;1.201;4\nb;0;5;6\n',
  'csv with dates':
    'id,date,time,lat,lon\na,13/02/2024,23:59:58,52.5,13.4\na,14/02/2024,00:00:01+01:00,52.5001,13.4\n',
  'csv with epoch times': 't,x,y\n1709640000,200,1\n1709640001,201,1\n1709640001,202,1\n',
  'csv with points':
    'id;seen;geom\na;2023.04.09_13.58.56;POINT(9.611 45.33)\na;2023.04.09_13.58.58;POINT(9.612 45.33)\n',
  'csv with hemispheres':
    'node,time,lat,lat_min,N/S,lon,lon_min,E/W\n1,142030,31,2.5,S,68,4,W\n2,142040,31,2.6,S,68,4,W\n',
  'sites as GeoJSON':
    '{"features":[{"properties":{"name":"A"},"geometry":{"type":"MultiPoint","coordinates":[[13.4,52.5],[13.41,52.5]]}}]}',
  'sites as KML':
    '<kml><Placemark><name>A</name><Point><coordinates>13.4,52.5,0</coordinates></Point></Placemark></kml>',
  sites: 'name,lat,lon\nA,52.5,13.4\nB,52.5,13.4\n"C, D",52.51,13.41\n',
};
const TOKENS = [
  ...'" , ; \n \r \t # < > & - . : / ( \0 \u001b \ufeff'.split(' '),
  ...'0 -0 -1 90 -180 1e308 -1e308 1e-320 1e999 NaN Infinity 0x10 99999999999999999999 __proto__ constructor'.split(
    ' ',
  ),
  ' ',
  '',
];

const edit = fc.record({
  kind: fc.nat(4),
  at: fc.noBias(fc.nat(9999)),
  length: fc.nat(40),
  token: fc.constantFrom(...TOKENS),
});
const damage = fc.record({
  edits: fc.array(edit, { minLength: 1, maxLength: 3 }),
  packing: fc.constantFrom('utf8', 'utf8', 'utf8', 'utf16le', 'latin1', 'gzip', 'broken gzip'),
});

function edited(
  text: string,
  { kind, at, length, token }: { kind: number; at: number; length: number; token: string },
) {
  const i = at % (text.length + 1);
  if (kind === 0) return text.slice(0, i) + token + text.slice(i);
  if (kind === 1) return text.slice(0, i) + text.slice(i + length);
  if (kind === 2) return text.slice(0, i + length) + text.slice(i);
  return text.slice(0, i) + text.slice(i).replace(/-?\d[\d.]*/, token);
}

function expectFinite(value: unknown) {
  JSON.stringify(value, (key, item) => {
    if (typeof item === 'number' && !Number.isFinite(item)) throw new Error(`${key} is ${item}`);
    return item;
  });
}

async function check(file: string, isSites: boolean) {
  const run = await importInputs({
    movement: { file: isSites ? null : file },
    sites: { file: isSites ? file : null },
  });
  expectFinite(run);
  for (const note of run.notes) expect(note).toBe(printable(note));
  for (const { segments } of run.movement?.tracks ?? []) {
    const times = segments.flatMap(({ timeS }) => [...timeS]);
    expect(times[0]).toBeGreaterThanOrEqual(0);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  }
  if (isSites) return;
  const read = await readMovementFile(file, { file });
  const about = describe(read, (read.spanS[0] + read.spanS[1]) / 2);
  expectFinite(about);
  expect(descriptionText(about)).not.toContain('\u001b');
}

test.for(Object.entries(GOOD))(
  'damaged %s is read or refused',
  { tags: 'slow', timeout: 60_000 + RUNS * 100 },
  async ([name, good]) => {
    const file = saved(good);
    await check(file, name.startsWith('sites'));
    const outcomes = new Set<string>();
    const property = fc.asyncProperty(damage, async ({ edits, packing }) => {
      const text = edits.reduce(edited, good);
      const bytes = packing.endsWith('gzip') ? gzipSync(text) : Buffer.from(text, packing as BufferEncoding);
      if (packing === 'broken gzip') bytes[edits[0].at % bytes.length] ^= 1 + edits[0].length;
      writeFileSync(file, bytes);
      try {
        await check(file, name.startsWith('sites'));
        outcomes.add('read');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message.startsWith(file)).toBe(true);
        expect(error.message).toBe(printable(error.message));
        outcomes.add('refused');
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
    expect(outcomes.size).toBe(2);
  },
);
