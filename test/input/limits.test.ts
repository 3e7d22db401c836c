import { truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/core/limits.js';
import { Movers } from '../../src/input/movers.js';
import { car, fcd, imported, movement, movementAt, refusal, saved } from './read.js';

test.for<[string, () => string | Buffer, RegExp]>([
  [
    'a gzip bomb',
    () => gzipSync(`<fcd-export>${' '.repeat(12e6)}`),
    /decompressed size .* limit of 300 times/,
  ],
  [
    'an XML entity',
    () => '<!DOCTYPE gpx [<!ENTITY a "b">]><gpx>&a;</gpx>',
    /data:1: .* limit of 0 XML entity/,
  ],
  [
    'a gzip bomb that hides its size',
    () => Buffer.concat([gzipSync(`<gpx>${' '.repeat(12e6)}`), gzipSync(' ')]),
    /limit of 300 times/,
  ],
  ['deep XML', () => `<gpx>${'<a>'.repeat(100)}`, /nesting passes the limit of 64/],
  ['an endless XML comment', () => `<gpx><!--${'x'.repeat(17e6)}`, /limit of 16,000,000 characters/],
  ['an endless BonnMotion line', () => '0 1 2 '.repeat(3e6), /data:1: the line length .* 16,000,000/],
  ['an endless CSV row', () => `t,x,y\n0,200,0\n${'9'.repeat(2e6)}`, /data:3: the line length .* 1,000,000/],
  ['an endless first line', () => 'x'.repeat(1e6), /data:1: .*the line length.*250,000/],
  ['a long id', () => fcd({ 0: car(200, 0, 'a'.repeat(2000)) }), /limit of 1,000 characters/],
  ['a huge coordinate', () => fcd({ 0: car(1e300, 0) }), /data:3: a coordinate passes/],
  [
    'a cut gzip file',
    () => gzipSync(fcd({ 0: car(200, 0) })).subarray(0, 40),
    /gzip data is damaged or cut short/,
  ],
  ['a workbook', () => 'PK\u0003\u0004....', /save the sheet as CSV/],
  ['binary data', () => Buffer.from([137, 80, 78, 71, 0, 0, 0, 13]), /binary data/],
  [
    'prose',
    () => 'Dear reader\nthis is a letter\n',
    /not SUMO FCD, ns-2, ns-3, BonnMotion, GPX, KML, NMEA or a table/,
  ],
  ['an empty file', () => ' \n', /is empty/],
])('%s is refused', async ([, content, message]) =>
  expect(await refusal(movement(content()))).toMatch(message),
);

test('a file that is too large, absent or a folder is refused unread', async () => {
  const file = saved('t,x,y\n');
  truncateSync(file, 2_000_000_001);
  expect(await refusal(movementAt(file))).toMatch(/limit of 2,000,000,000 bytes/);
  expect(await refusal(movementAt(`${file}2`))).toMatch(/data2: no such file/);
  expect(await refusal(movementAt(dirname(file)))).toMatch(/is a folder/);
});

test('sites and movers are counted against the limits of a run', async () => {
  const list = (count: number) => `x,y\n${Array.from({ length: count }, (_, i) => `${50 * i},0\n`).join('')}`;
  expect((await imported(null, list(LIMITS.cells))).sites!.ids).toHaveLength(LIMITS.cells);
  expect(await refusal(imported(null, list(LIMITS.cells + 1)))).toMatch(
    /data:10002: .* limit of 10,000 cells.*--site-area/,
  );
  const movers = new Movers('file');
  for (let i = 0; i < LIMITS.users; i++) movers.get(String(i), {});
  expect(() => movers.get('one more', {})).toThrow(/limit of 500,000 users/);
});

test('movement too wide for a flat map is described, but not run', async () => {
  const text = 't,lat,lon\n0,52.5,13.4\n1,6.5,3.4\n';
  expect((await movement(text)).warnings.join()).toMatch(/jump.*wider than the limit/);
  expect(await refusal(imported(text, null))).toMatch(/limit of 1,000 km/);
});
