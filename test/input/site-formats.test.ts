import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { readSiteFile } from '../../src/input/sites/site-file.js';
import { movement, refusal, saved } from './read.js';

async function sites(content: string | Uint8Array, settings = {}) {
  const { ids, x, y, notes, degrees } = await readSiteFile(saved(content), { file: null, ...settings });
  return { list: ids.map((id, i) => [id, x[i], y[i]]), notes: notes.join('\n'), degrees };
}

const feature = (type: string, coordinates: unknown, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
const geojson = (features: unknown[], crs?: string) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features,
    crs: crs && { type: 'name', properties: { name: crs } },
  });

describe('GeoJSON', () => {
  test('points are sites, named by a property; shapes and empty features are left out', async () => {
    const text = geojson([
      feature('Point', [16.2, 48.4, 300], { site_id: 7, owner: 'A', Latitude: 1 }),
      feature('Polygon', [
        [
          [16, 48],
          [17, 48],
          [17, 49],
          [16, 48],
        ],
      ]),
      { type: 'Feature', geometry: null },
      feature(
        'MultiPoint',
        [
          [16.21, 48.4],
          [0, 0],
        ],
        { site_id: 8, owner: 'B' },
      ),
    ]);
    const { list, notes } = await sites(text);
    expect(list).toEqual([
      ['7', 16.2, 48.4],
      ['8', 16.21, 48.4],
    ]);
    expect(notes).toMatch(/2 features without a point\n.*1 placeholder/);
    expect((await sites(text, { columns: 'id=owner', area: '16.205,48,17,49' })).list).toEqual([
      ['B', 16.21, 48.4],
    ]);
    expect(await refusal(sites(text, { columns: 'id=nobody' }))).toMatch(
      /takes only id and azimuth, as "site_id"/,
    );
  });

  test('a projected system is lengths', async () => {
    const text = geojson([feature('Point', [500_000, 1000])], 'urn:ogc:def:crs:EPSG::2263');
    expect(await sites(text, { length_unit: 'ft' })).toMatchObject({
      degrees: false,
      list: [['0', 152_400, 304.8]],
    });
  });

  test.for([
    [geojson([feature('Point', [1e6, 6e6])], 'EPSG:3857'), /Mercator/],
    [geojson([feature('Point', [500_000, 5e6])]), /not on the globe.*--site-coordinates/],
    [geojson([feature('Point', [16, null])]), /the latitude of feature 1 is missing/],
    [geojson([feature('Pont', [16, 48])]), /feature 1 has the geometry "Pont"/],
    [geojson([feature('LineString', [])]), /no points/],
    ['[{"lat": 48, "lon": 16}]', /feature 1 has no geometry/],
    ['{"features": [\n', /not valid JSON/],
  ] as const)('refusal %#', async ([text, message]) => expect(await refusal(sites(text))).toMatch(message));
});

describe('KML', () => {
  const kml = `<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:atom="http://www.w3.org/2005/Atom"><Folder><name>All</name>
<Placemark><Point><coordinates> 16.2,48.4,0 </coordinates></Point><name><![CDATA[A & B]]></name><atom:name>no</atom:name></Placemark>
<Placemark><name>Road</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>
<Placemark><ExtendedData><Data name="name"><value>C</value></Data></ExtendedData>
<MultiGeometry><Point><coordinates>16.21, 48.41</coordinates></Point></MultiGeometry></Placemark></Folder></kml>`;

  test.for([kml, zipSync({ 'doc.kml': strToU8(kml), 'files/icon.png': new Uint8Array(9) })])(
    'plain and zipped: %#',
    async (content) => {
      expect(await sites(content)).toMatchObject({
        list: [
          ['A & B', 16.2, 48.4],
          ['C', 16.21, 48.41],
        ],
        notes: 'left out 1 feature without a point',
      });
    },
  );

  const placemark = (name: string, lon: number) =>
    `<Placemark><name>${name}</name><Point><coordinates>${lon},48</coordinates></Point></Placemark>`;
  const link = (href: string) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`;
  const kmz = (files: Record<string, string>) =>
    zipSync(
      Object.fromEntries(Object.entries(files).map(([name, body]) => [name, strToU8(`<kml>${body}</kml>`)])),
    );

  test("a KMZ's main file is read, with the layers that it links to, each once", async () => {
    const archive = kmz({
      'old.kml': placemark('old', 16),
      '._doc.kml': '\0',
      'doc.kml': link('layers/a.kml') + link('layers/b%20c.kml'),
      'layers/a.kml': placemark('A', 16.1) + link('../doc.kml') + link('b c.kml'),
      'layers/b c.kml': placemark('B', 16.2),
    });
    expect(await sites(archive)).toMatchObject({
      list: [
        ['A', 16.1, 48],
        ['B', 16.2, 48],
      ],
      notes: '',
    });
  });

  test('a link that leaves the archive is not followed, and a KMZ without doc.kml says what was read', async () => {
    const archive = kmz({
      'x/y.kml': placemark('Y', 16),
      'a.kml': placemark('A', 16.1) + link('../z.kml'),
      'b.kml': '',
    });
    expect(await sites(archive)).toMatchObject({
      list: [['A', 16.1, 48]],
      notes: expect.stringMatching(/"a.kml" was taken.*\n.*not followed/),
    });
  });

  test('the place of a photo is no site', async () => {
    const photo =
      '<PhotoOverlay><name>view</name><Point><coordinates>16.3,48</coordinates></Point></PhotoOverlay>';
    expect((await sites(`<kml>${photo}${placemark('A', 16.1)}${photo}</kml>`)).list).toEqual([
      ['A', 16.1, 48],
    ]);
  });

  test('decimal commas and other XML are refused', async () => {
    expect(await refusal(sites(kml.replace('16.2,48.4,0', '16,2,48,4')))).toMatch(
      /data:2: the point is "16,2,48,4"/,
    );
    expect(await refusal(sites('<osm/>'))).toMatch(/must be KML/);
  });
});

/** Written by openpyxl, with the sheets Notes, Masts, Planned and Drive. */
describe('Excel', () => {
  const workbook = readFileSync(packagePath('test/fixtures/input/masts.xlsx'));
  const edited = (from: string, to: string) => {
    const parts = unzipSync(workbook);
    const sheet = 'xl/worksheets/sheet2.xml';
    return zipSync({ ...parts, [sheet]: strToU8(strFromU8(parts[sheet]).replace(from, to)) });
  };

  test('the first sheet with positions is read, and the others are named', async () => {
    const { list, notes } = await sites(workbook);
    expect(list).toEqual([
      ['Mill, "old"', 16.201, 48.402],
      ['Tower hill', 16.207, expect.closeTo(48.404, 9)],
      ['7', 16.203, 48.409],
    ]);
    expect(notes).toMatch(/read the sheet "Masts", not "Planned" or "Drive"/);
  });

  test('date and time cells give movement', async () => {
    expect(await movement(workbook)).toMatchObject({
      time_origin: '2024-03-05T23:59:50Z',
      last_time_s: 20.5,
      samples: 3,
    });
  });

  test.for([1000, 1, 250])('times %i ms apart are read to the millisecond', async (stepMs) => {
    const parts = unzipSync(workbook);
    const style = /<c r="\w+" s="(\d+)"/.exec(strFromU8(parts['xl/worksheets/sheet4.xml']))![1];
    const number = (cell: string, value: number, attribute = '') =>
      `<c r="${cell}"${attribute}><v>${value}</v></c>`;
    const header = ['time', 'x', 'y'].map(
      (name, i) => `<c r="${'ABC'[i]}1" t="inlineStr"><is><t>${name}</t></is></c>`,
    );
    const rows = Array.from({ length: 50 }, (_, i) => {
      const days = 45_356.5 + (i * stepMs) / 86_400_000;
      const row = i + 2;
      return `<row r="${row}">${number(`A${row}`, days, ` s="${style}"`)}${number(`B${row}`, 200 + i)}${number(`C${row}`, 0)}</row>`;
    });
    const sheet = `<worksheet><sheetData><row r="1">${header.join('')}</row>${rows.join('')}</sheetData></worksheet>`;
    const read = await movement(zipSync({ ...parts, 'xl/worksheets/sheet4.xml': strToU8(sheet) }));
    expect(read.time_origin).toBe('2024-03-05T12:00:00Z');
    expect(rows.map((_, i) => read.at((i * stepMs) / 1000)![0])).toEqual(rows.map((_, i) => 200 + i));
  });

  test("a fault names the sheet's row, and damage is refused", async () => {
    expect(await refusal(sites(edited('48.409', '148.409')))).toMatch(/data:7: .*not on the globe/);
    expect(await refusal(sites(edited('r="D7"', 'r="XFD1048576"')))).toMatch(/limit of 50,000,000 cells/);
    expect(await refusal(sites(workbook.subarray(0, 3000)))).toMatch(/cannot be read as .xlsx or KMZ/);
  });
});

describe('the rows of one mast', () => {
  const list = 'x,y\n0,0\n6,7\n-3,-4\n0,25\n900,0\n';

  test('merge within 10 m of its first row, or as far as asked', async () => {
    const merged = await sites(list);
    expect(merged.list).toEqual([
      ['0', 0, 0],
      ['3', 0, 25],
      ['4', 900, 0],
    ]);
    expect(merged.notes).toMatch(
      /within 10 m, which --site-merge \(sites.merge_m\).*5 rows give 3 sites\nkept 1 site within 30 m/,
    );
    expect((await sites(list, { merge_m: 0 })).list).toHaveLength(5);
    expect((await sites(list, { merge_m: 30 })).list).toHaveLength(2);
  });

  test('merge across the 180th meridian', async () => {
    expect((await sites('lon,lat\n179.99998,-16.8\n-179.99998,-16.8\n')).list).toHaveLength(1);
  });

  test('are not sought on a floor plan', async () => {
    expect((await sites('x,y\n0,0\n8,0\n16,0\n24,0\n')).list).toHaveLength(4);
  });
});

test('points under any header are sites, and a first row that has none is not the header', async () => {
  const rows = 'B;POINT(116.201 39.9)\nC;POINT(116.211 39.9)\n';
  expect((await sites(`Masts;\nname;Standort\n${rows}`)).list).toEqual([
    ['B', 116.201, 39.9],
    ['C', 116.211, 39.9],
  ]);
  expect(await refusal(sites(`name;Standort\nA;unknown\n${rows}`))).toMatch(
    /data:2: Standort is "unknown", not a point/,
  );
});
