/** ns-3's trace, NMEA, KML's tracks, Parquet, and GPX without dates. */
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { imported, movement, refusal } from './read.js';

describe('ns-3', () => {
  const line = (now: string, node: number, pos: string, vel = '0:0') =>
    `now=${now} node=${node} pos=${pos}:0 vel=${vel}:0\n`;

  test('a node keeps its velocity until its next line, or the end of the trace', async () => {
    const read = await movement(
      line('+0ns', 0, '200:0', '2:0') +
        line('+500ms', 1, '300:0') +
        line('+4e+09ns', 1, '900:9') +
        line('+10s', 1, '900:9', '0:1'),
    );
    expect([5, 10, 20].map((t) => read.at(t, '0'))).toEqual([
      [210, 0],
      [220, 0],
      [220, 0],
    ]);
    // Node 1 is put somewhere else at 4 s, and does not drive there.
    expect([0, 3.9, 4].map((t) => read.at(t, '1'))).toEqual([
      [300, 0],
      [300, 0],
      [900, 9],
    ]);
    expect(read.warnings.join()).toMatch(/no line after 10 s.*2 moving nodes/);
  });

  test('rounded times and velocities are no jump, and a long leg is no absence', async () => {
    const read = await movement(line('+0ns', 0, '200:0', '3.333:0') + line('+1.23457e+11ns', 0, '611.523:0'));
    expect([read.samples, read.absences, read.warnings]).toEqual([2, 0, []]);
  });

  test.for([
    [`${line('+1s', 0, '200:0')}now=+2s node=0 pos=1`, /data:2: cannot read/],
    [line('+2s', 0, '200:0') + line('+1s', 0, '200:0'), /data:2: time goes back/],
  ] as const)('refusal %#', async ([text, message]) =>
    expect(await refusal(movement(text))).toMatch(message),
  );
});

describe('NMEA', () => {
  const sentence = (body: string) =>
    `$${body}*${Buffer.from(body)
      .reduce((sum, byte) => sum ^ byte, 0)
      .toString(16)
      .toUpperCase()
      .padStart(2, '0')}\r\n`;
  const rmc = (time: string, minutes: string, date = '311224', status = 'A') =>
    sentence(`GNRMC,${time},${status},3330.000,S,070${minutes},W,1.0,0.0,${date},,,A`);
  const gga = (time: string, minutes: string, quality = 1) =>
    sentence(`GPGGA,${time},3330.000,S,070${minutes},W,${quality},09,0.9,410.0,M,45.0,M,,`);

  test('fractions of a second, the south-west, and a new year', async () => {
    const read = await movement(
      rmc('235959.800', '30.000') + gga('235959.800', '30.000') + rmc('000000.2', '30.003', '010125'),
    );
    expect([read.time_origin, read.last_time_s, read.samples, read.warnings]).toEqual([
      '2024-12-31T23:59:59.800Z',
      0.4,
      2,
      [],
    ]);
    expect(read.at(0.4)).toEqual([-70.50005, -33.5]);
  });

  test('without RMC, times of day run on past midnight', async () => {
    const read = await movement(
      gga('235959', '30.000') + gga('000000', '30.003', 0) + gga('000001', '30.006'),
    );
    expect([read.last_time_s - read.first_time_s, read.samples]).toEqual([2, 2]);
  });

  test('damaged sentences and those without a fix are left out, and counted', async () => {
    const bad = rmc('120001', '30.003').replace('3330', '3430') + rmc('120002', '00.000', '311224', 'V');
    const read = await movement(
      `0,M,,*61\n${rmc('120000', '30.000')}${bad}${rmc('120003', '30.009')}$GNRMC,120004,A,33`,
    );
    expect([read.samples, read.last_time_s]).toEqual([2, 3]);
    expect(read.warnings).toEqual([
      'left out 2 RMC sentences with damage, the first on line 3',
      'left out 1 RMC sentence without a fix, the first on line 4',
    ]);
    expect(await refusal(movement(bad))).toMatch(/no valid fix/);
  });

  test("a logger's own text around a sentence is passed over", async () => {
    const logged = (text: string) => `NMEA,${text.trim()},1735646400000\n`;
    expect((await movement(logged(rmc('120000', '30.000')) + logged(rmc('120001', '30.003')))).samples).toBe(
      2,
    );
  });
});

describe('KML', () => {
  const track = (...seconds: number[]) =>
    `<gx:Track>${seconds.map((s) => `<when>2024-03-05T12:00:0${s}Z</when><gx:coord>10.000${s} 50 0</gx:coord>`).join('')}</gx:Track>`;
  const kml = (...placemarks: string[]) =>
    `<!-- <gpx> --><kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">${placemarks.map((one) => `<Placemark>${one}</Placemark>`).join('')}</kml>`;
  const multi = (joined: number) =>
    `<gx:MultiTrack><gx:interpolate>${joined}</gx:interpolate>${track(0, 1)}${track(5, 6)}</gx:MultiTrack>`;
  const text = kml(
    '<TimeStamp><when>1999</when></TimeStamp>',
    multi(0),
    multi(1),
    track(2, 4).replaceAll('gx:', ''),
  );

  test.for([text, zipSync({ 'doc.kml': strToU8(text) })])(
    'a placemark is a mover, absent between its tracks: %#',
    async (content) => {
      const read = await movement(content);
      expect(read.ids.map((id) => read.at(3, id))).toEqual([null, [10.0003, 50], [10.0003, 50]]);
      expect(read.warnings).toEqual(['left out 1 placemark without a track']);
    },
  );

  test('an empty position is skipped with its time', async () =>
    expect((await movement(kml(track(0, 1, 2).replace('10.0001 50 0', '')))).at(1)).toEqual([10.0001, 50]));

  test.for([
    [kml(track(0, 1).replace(/<when>.*?<\/when>/, '')), /1 time for 2 positions/],
    [kml('<LineString><coordinates>1,2 3,4</coordinates></LineString>'), /timestamps are missing/],
  ] as const)('refusal %#', async ([content, message]) =>
    expect(await refusal(movement(content))).toMatch(message),
  );
});

describe('GPX', () => {
  const gpx = (...times: string[]) =>
    `<gpx><trk><trkseg>${times.map((time, i) => `<trkpt lat="50" lon="10.000${i}"><time>${time}</time></trkpt>`).join('')}</trkseg></trk></gpx>`;

  test.for([
    ['0.00', '2.50'],
    ['1709640000000', '1709640002500'],
    ['T10:00:10Z', 'T10:00:12.5Z'],
    ['10:00:10', '10:00:12.500'],
  ])('%s to %s is 2.5 s', async (times) => {
    const read = await movement(gpx(...times));
    expect(read.last_time_s - read.first_time_s).toBe(2.5);
  });

  test.for([
    [['T23:59:59Z', 'T00:00:01Z'], /pass midnight/],
    [['0', '2024-03-05T12:00:00Z'], /not a number/],
  ] as const)('refusal %#', async ([times, message]) =>
    expect(await refusal(movement(gpx(...times)))).toMatch(message),
  );
});

describe('Parquet', () => {
  const parquet = (columns: Record<string, unknown[]>, options = {}) =>
    Buffer.from(
      parquetWriteBuffer({
        columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
        ...options,
      }),
    );
  const drive = parquet(
    {
      'vehicle, id': ['a"b', 'a"b', 'a"b', 'a"b'],
      timestamp: [0, 1250, 2000, 2500].map((ms) => new Date(Date.UTC(2024, 2, 5) + ms)),
      x: [200.125, 212.625, null, 225.125],
      y: [700n, 700n, null, 700n],
    },
    { rowGroupSize: 3 },
  );

  test.for([drive, gzipSync(drive)])(
    'is a table like any other, over all its row groups: %#',
    async (content) => {
      const read = await movement(content);
      expect([read.ids, read.time_origin, read.at(2)]).toEqual([
        ['a"b'],
        '2024-03-05T00:00:00Z',
        [220.125, 700],
      ]);
      expect(read.warnings).toEqual(['left out 1 row without a position, the first on line 4']);
    },
  );

  test('may list sites', async () =>
    expect((await imported(null, parquet({ name: ['A', 'B'], x: [0, 500], y: [0, 0] }))).sites!.ids).toEqual([
      'A',
      'B',
    ]));

  test('is refused if it is cut short, or has too many rows', async () => {
    expect(await refusal(movement(drive.subarray(0, -9)))).toMatch(/Parquet file is damaged, cut short/);
    // The footer's count of rows, 4, is the Thrift bytes 16 08. These say 2^25 instead.
    const at = drive.indexOf(
      Buffer.from('160819', 'hex'),
      drive.length - 8 - drive.readUInt32LE(drive.length - 8),
    );
    const huge = Buffer.concat([
      drive.subarray(0, at + 1),
      Buffer.from('80808020', 'hex'),
      drive.subarray(at + 2),
    ]);
    huge.writeUInt32LE(huge.readUInt32LE(huge.length - 8) + 3, huge.length - 8);
    expect(await refusal(movement(huge))).toMatch(/limit of 20,000,000 rows/);
  });
});
