import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readDocument } from '../../src/scenario/document.js';
import { movement, movementAt, refusal, saved } from './read.js';

const PLAIN = 'id,t,x,y\nZoé,0,1000.5,200\nZoé,10,1100.5,300\n';

test('a scenario and a movement file read Windows-1252 alike', async () => {
  // Byte 0x80 is the euro sign there, and a control character in Latin-1.
  const saved1252 = (text: string) => saved(Buffer.from(text.replaceAll('€', '\x80'), 'latin1'));
  expect(readDocument(saved1252('name: 5 € café\n')).data).toEqual({ name: '5 € café' });
  expect((await movementAt(saved1252(PLAIN.replaceAll('Zoé', '5 € café')))).ids).toEqual(['5 € café']);
});

test.for(['utf8', 'latin1'] as const)('a lone accent after much ASCII is read in %s', async (encoding) => {
  const text = `id,t,x,y,note\na,0,200,0,${'n'.repeat(300_000)}\na,1,201,0,\nZoé,0,300,0,\nZoé,1,301,0,\n`;
  expect((await movement(Buffer.from(text, encoding))).ids).toEqual(['a', 'Zoé']);
});

describe('the same two rows, as people save them', () => {
  test.for(
    Object.entries({
      plain: PLAIN,
      gzip: gzipSync(PLAIN),
      'byte-order mark and CRLF': `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`,
      'old Mac line ends': PLAIN.replaceAll('\n', '\r'),
      'UTF-16 with tabs': Buffer.from(`\ufeff${PLAIN.replaceAll(',', '\t')}`, 'utf16le'),
      'UTF-16 big-endian, unmarked': Buffer.from(PLAIN, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(PLAIN, 'latin1'),
      'composed and decomposed accents': PLAIN.replace('é', 'e\u0301'),
      'German Excel': 'sep=;\nID;Zeit;X;Y\nZoé;0;1.000,5;200\nZoé;10;1.100,5;300\n;;;\n',
      'French Excel': 'id;temps;x;y\nZoé;0;1\u202f000,5;200\nZoé;10;1 100,5;300\n',
      'quoted thousands': 'id,t,x,y\nZoé,0,"1,000.5",200\nZoé,10,"1,100.5",300\n',
      'quoted decimal commas': '"id","t","x","y"\n"Zoé","0","1000,5","200"\n"Zoé","10","1100,5","300"',
      'titles, blank rows and padding':
        'Survey "A, time, x, y\ntime,x,y\n,,,\n\n, id , T , X , Y \n\n, Zoé , 0 , 1000.5 , 200\n,,,,\n,Zoé,10,1100.5,300,\n',
      'pandas index, extra columns, unsorted':
        ',Y (m),note,Time (s),user_id,pos_x\n0,300,"a,\nb",10,Zoé,1100.5\n1,200,,0,Zoé,1000.5\n',
      'a line break in a header': 'id,"Time\n(s)",x,y\nZoé,0,1000.5,200\nZoé,10,1100.5,300\n',
      'a database row number called id': 'id,vehicle_id,t,x,y\n1,Zoé,0,1000.5,200\n2,Zoé,10,1100.5,300\n',
      'units in headers': 'id,time_ms,x [km],y_km\nZoé,0,1.0005,0.2\nZoé,10000,1.1005,0.3\n',
      'aligned with spaces': '% id   t       x    y\n  Zoé  0  1000.5  200\n  Zoé 10  1100.5  300\n',
      'a row of units': 'id,t,x,y\n-,[ms],[km],[km]\nZoé,0,1.0005,0.2\nZoé,10000,1.1005,0.3\n',
      'a row of totals': `${PLAIN}Total,10,2101,500\n`,
      'a row commented out': `${PLAIN}# Zoé,5,0,0\n`,
      'two files joined': 'id,t,x,y\nZoé,0,1000.5,200\n# second\nid,t,x,y\nZoé,10,1100.5,300\n',
    }),
  )('%s', async ([, content]) => {
    const read = await movement(content);
    expect([read.ids, read.samples, read.last_time_s, read.at(5)]).toEqual([['Zoé'], 2, 10, [1050.5, 250]]);
  });

  test.for([
    ['who,when,a,b\nZ,0,1000,200\nZ,10,1100,300\n', 'id=WHO, time=when,x=a,y=4'],
    ['who,when,a,b\nZ,0,1000,200\nZ,10,1100,300\n', 'id=1,t=2,x=3,y=4'],
    ['Z;0;1000,0;200,0\nZ;10;1100,0;300,0\n', 'id=1,time=2,x=3,y=4'],
  ])('with named columns %#', async ([text, columns]) => {
    expect(await refusal(movement(text))).toMatch(/data:1: .*--columns/);
    expect((await movement(text, { columns })).at(5, 'Z')).toEqual([1050, 250]);
  });
});

describe('a table without a header', () => {
  const columns = 'id=1,time=2,x=3,y=4';

  test.for([
    'Walk 3 of 5, made on the first of May\n2 rows\n\n7 0 1000 200\n7 10 1100 300\n',
    'Walk\n1,2,3,4,red,5\n0\n7,0,1000,200,9\n7,10,1100,300,9\n',
  ])('starts below the lines above it: %#', async (text) => {
    const read = await movement(text, { columns });
    expect([read.ids, read.at(5)]).toEqual([['7'], [1050, 250]]);
  });

  test('does not lose a first row that has a bad cell', async () => {
    const text = '7,0,ca. 1000,200\n7,10,1100,300\n7,20,1200,300\n';
    expect(await refusal(movement(text, { columns }))).toMatch(/data:1: column 3 is "ca. 1000"/);
  });
});

test('Movebank: the animal is the id, and failed fixes and outliers are left out', async () => {
  const read =
    await movement(`event-id,visible,timestamp,location-long,location-lat,sensor-type,tag-local-identifier,individual-local-identifier
1,true,2020-06-01 00:00:00.000,8.9,47.7,gps,77,Ada
2,true,2020-06-01 00:00:10.000,,,gps,77,Ada
3,false,2020-06-01 00:00:15.000,9.5,47.1,gps,77,Ada
4,true,2020-06-01 00:00:20.000,8.902,47.7,gps,77,Ada
`);
  expect(read.at(15, 'Ada')).toEqual([8.9015, 47.7]);
  expect(read.warnings.join()).toMatch(
    /1 row without a position, the first on line 3.*1 row marked as not visible/,
  );
});

test("SUMO's own CSV keeps its absences", async () => {
  const read = await movement(
    'timestep_time;vehicle_id;vehicle_x;vehicle_y\n0.00;a;200.00;1.60\n1.00;a;210.00;1.60\n2.00;;;\n3.00;a;230.00;1.60\n',
  );
  expect([read.at(0.5, 'a'), read.at(2, 'a')]).toEqual([[205, 1.6], null]);
});

test('ids that look alike stay apart, with a warning', async () => {
  const read = await movement('id,t,x,y\nTotal,0,200,0\nAnn,0,200,0\nann,1,201,0\n');
  expect(read.ids).toEqual(['Total', 'Ann', 'ann']);
  expect(read.warnings[0]).toMatch(/"Ann" and "ann" look alike/);
});

test('without an id column the rows are one mover, and a likely id is pointed out', async () => {
  const read = await movement('Name,rider,t,x,y\nP1,a,0,200,0\nP2,a,1,201,0\nP3,b,2,202,0\n');
  expect([read.ids, read.warnings]).toEqual([['0'], [expect.stringMatching(/if "rider" is the id/)]]);
});

describe('time', () => {
  const timed = (...times: string[]) => `t;x;y\n${times.map((time, i) => `${time};${200 + i};0\n`).join('')}`;

  test.for([
    ['1709640000', '1709640090.5', 1_709_640_000],
    ['1709640000000', '1709640090500', 1_709_640_000],
    ['1709640000000000000', '1709640090500000000', 1_709_640_000],
    ['2024-03-05T12:00:00Z', '2024-03-05T13:01:30.500+01:00', 0],
    ['2024-03-05 12:00:00', '2024-03-05 06:31:30,5-0530', 0],
    ['2024-03-31 01:59:00', '2024-03-31 02:00:30.5 UTC', 0],
    ['31.12.2023 23:59', '01.01.2024 00:00:30,5', 0],
    ['12/31/23 11:59:00 PM', '1/1/24 12:00:30.5 AM', 0],
    ['03/05/2024 12:00:00', '03/05/2024 12:01:30.5', 0],
    ['05-Mar-2024 12:00:00', 'March 5, 2024 12:01:30.5', 0],
    ['20240305125900', '20240305T130030.5Z', 0],
    ['0 days 00:00:00', '0 days 00:01:30.500000', 0],
    ['12:00:00', '12:01:30.5', 43_200],
  ] as const)('%s to %s is 90.5 s', async ([from, to, firstS]) => {
    const read = await movement(timed(from, to));
    expect(read.first_time_s).toBe(firstS);
    expect(read.last_time_s - firstS).toBeCloseTo(90.5, 5);
  });

  test('date and time in two columns', async () => {
    expect(
      (await movement('Date,Time,x,y\n2024/03/05,23:59:50,200,0\n2024/03/06,00:00:10,220,0\n')).at(10),
    ).toEqual([210, 0]);
  });

  test('an ambiguous clock is refused until an option settles it', async () => {
    const dates = timed('01/02/2024 00:00', '02/02/2024 00:00');
    expect(await refusal(movement(dates))).toMatch(/data:2: .*--date-order/);
    expect((await movement(dates, { date_order: 'dmy' })).last_time_s).toBe(86_400);
    expect((await movement(dates, { date_order: 'mdy' })).last_time_s).toBe(31 * 86_400);
    const serial = timed('45356,5', '45356,500694444');
    expect(await refusal(movement(serial))).toMatch(/--time-unit/);
    const days = await movement(serial, { time_unit: 'd' });
    expect(days.last_time_s - days.first_time_s).toBeCloseTo(60, 3);
  });

  test('at a repeated time the later row holds, and speeds stay finite', async () => {
    const read = await movement('t,x,y\n0,200,0\n0,200,0\n1,210,0\n1,215,0\n2,225,0\n');
    expect([read.at(0.5), read.at(1), read.at(1.5), read.speed_mps.max]).toEqual([
      [205, 0],
      [215, 0],
      [220, 0],
      10,
    ]);
    expect(read.warnings.join()).toMatch(/1 exact repeat.*1 repeated timestamp/);
  });

  test('a long gap is an absence, and an option sets how long', async () => {
    const text = timed('0', '1', '2', '600', '601');
    expect((await movement(text)).warnings.join()).toMatch(/absent during 1 gap.*--max-gap/);
    const split = await movement(text, { max_gap_s: 1 });
    expect([split.at(1.5), split.at(300)]).toEqual([[201.5, 0], null]);
  });

  test.for([
    ['id,x,y\na,200,0\n', /data:1: timestamps are missing/],
    [timed('0', ''), /data:3: .*timestamp is missing/],
    [timed('2024-02-30 00:00:00'), /data:2: the time is "2024-02-30/],
    [timed('2024-03-05 12:00:00 CET'), /an offset or no zone/],
    [timed('2024-03-05 12:00:00', '17'), /data:3: the time is "17"/],
    [timed('1,70964E+12'), /spreadsheet has rounded/],
    [timed('0', '1709640000000'), /--time-unit/],
    [timed('23:59:59', '00:00:01'), /midnight/],
    [timed('59:01.5'), /hours:minutes:seconds/],
    ['Time (frames),x,y\n1,200,0\n', /--time-unit/],
  ] as const)('refusal %#', async ([text, message]) =>
    expect(await refusal(movement(text))).toMatch(message),
  );
});

describe('coordinates', () => {
  test.for([
    'lat,lon',
    'Latitude,Longitude',
    'location.lat,location.long',
    'GPS Lat (°),GPS Lng (°)',
    'y (deg),x (deg)',
  ])('%s are degrees', async (names) => {
    const read = await movement(`timestamp,${names}\n0,-37.815,144.974\n10,-37.816,144.974\n`);
    expect(read.at(5)).toEqual([144.974, -37.8155]);
    expect(read.speed_mps.max).toBeCloseTo(11.1, 1);
  });

  test('hemispheres, minutes and seconds', async () => {
    expect((await movement(`t;lat;lon\n0;37°48'36"S;70,5 W\n`)).at(0)).toEqual([-70.5, -37.81]);
  });

  test.for(['13.4,52.5\n10,13.401,52.5', '-37.8,144.97\n10,-37.8,144.971', '8.5,47.1\n86400,12.5,41.3'])(
    'x and y that could be degrees are refused: %#',
    async (rows) => {
      expect(await refusal(movement(`t,x,y\n0,${rows}\n`))).toMatch(/--coordinates \(movement.coordinates\)/);
      expect((await movement(`t,x,y\n0,${rows}\n`, { coordinates: 'metres' })).coordinates).toBe('metres');
    },
  );

  test('a walk across a room is in metres, since in degrees it would outrun any aircraft', async () => {
    const read = await movement('t,x,y\n0,1.25,2.5\n5,7.75,2.5\n');
    expect([read.coordinates, read.warnings.join()]).toEqual([
      'metres',
      expect.stringMatching(/read as metres/),
    ]);
  });

  test('a thousands mark is told from a decimal mark by the other numbers, or by an option', async () => {
    expect((await movement('t;x;y\n0;1.234;7,5\n')).at(0)).toEqual([1234, 7.5]);
    expect((await movement('t;x;y\n0;1.234;700.5\n')).at(0)).toEqual([1.234, 700.5]);
    expect(await refusal(movement('t;x;y\n0;1.234;700\n'))).toMatch(
      /data:2: "1.234" could be 1.234 or 1234.*--decimal/,
    );
    expect((await movement('t,x,y\n0,"1,234",700\n', { decimal: 'point' })).at(0)).toEqual([1234, 700]);
  });

  test.for([
    ['t,lat,lon\n0,5800000,390000\n', /data:2: .*not on the globe.*--coordinates/],
    ['t,lat,lon\n0,144.9,-37.8\n', /swapped/],
    ['t,x (px),y (px)\n0,200,300\n', /unit of "x \(px\)"/],
    ['t,x (km),y\n0,200,300\n', /differ in their units/],
    ['t,x,x,y\n0,200,201,300\n', /could both be x/],
    ['t,x,y\n0,200,5,300,5\n', /data:2: the row has 5 fields/],
    ['t,x,y\n0,200,300\n\n1,NaN,300\n', /data:4: x is "NaN"/],
    ['t,x,y\n0,200,300\n1,210', /data:3: the row has 2 fields/],
    ['t,x,y\n0,200,300\n1,"210,300\n2,220,300\n', /data:3: a quotation mark/],
    ['who,t,x,y\na,0,200,0\nb,0,900,0\na,1,201,0\nb,1,901,0\n', /no id column/],
    [`t,x,y\n${'0,200,1\n'.repeat(20)}0,\u001b[2J,1\n`, /x is "\?\[2J"/],
  ] as const)('refusal %#', async ([text, message]) =>
    expect(await refusal(movement(text))).toMatch(message),
  );
});

describe('a known word in a longer header', () => {
  test.for([
    ['Record Time,x,y\n0,200,7\n10,300,7\n', [250, 7]],
    ['Log\nTime of fix (ms),Receiver Longitude,Receiver Latitude\n0,10,50\n10000,10.001,50\n', [10.0005, 50]],
    ['Record Time,Lat Accel,Long Accel,x,y\n0,0.1,0.2,200,7\n10,0.1,0.2,300,7\n', [250, 7]],
  ] as const)('serves where no header is known, and the reader says so: %#', async ([text, position]) => {
    const read = await movement(text);
    expect([read.at(5), read.warnings[0]]).toEqual([position, expect.stringMatching(/was taken for time/)]);
  });

  test('is refused if two headers have it', async () =>
    expect(await refusal(movement('Record Time,Travel Time,x,y\n0,5,200,7\n'))).toMatch(
      /could both be time/,
    ));
});

test.for(['0 0 1000 1000 5 5', '12 500 500 1', '3 100'])(
  'the line "%s" above a table without a header is no row',
  async (line) => {
    const text = `${line}\n0 200 300\n1 210 300\n2 220 300\n`;
    const read = await movement(text, { columns: 'time=1,x=2,y=3' });
    expect([read.samples, read.at(1.5)]).toEqual([3, [215, 300]]);
    expect(await refusal(movement(text))).toMatch(/--columns/);
  },
);
