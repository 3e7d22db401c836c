import { describe, expect, test } from 'vitest';
import { angleOf } from '../../src/input/table/angles.js';
import { car, fcd, gpx, movement, refusal } from './read.js';

describe('an angle', () => {
  test.for([
    `19E20'06"`,
    `E19°20'06"`,
    `19° 20′ 06″ E`,
    'E 19 20 06',
    '19-20-06.0E',
    '19:20:06',
    '0192006E',
    `19°20,1'`,
    '19.335e',
    '19d20\'06"E',
  ])('%s is 19.335', (text) => expect(angleOf(text, 'EW')).toBeCloseTo(19.335, 12));

  test('keeps its sign below one degree, and 1E30 is no power of ten', () => {
    expect([`0W30'`, `-0°30'`, '1E30', '1.5E+01'].map((text) => angleOf(text, 'EW'))).toEqual([
      -0.5, -0.5, 1.5, 15,
    ]);
  });

  test.for(['19N20', `19°61'`, `19.5°30'`, '-19.3E', '19.3-', 'E19W', '19 O', '5 800 000', ''])(
    '%j is refused',
    (text) => expect(angleOf(text, 'EW')).toBeNaN(),
  );
});

describe('31.51° S, 0.26° W', () => {
  test.for([
    ['LAT_DEG,LAT_MIN,LAT_SEC,LAT_DIR,LON_DEG,LON_MIN,LON_SEC,LON_DIR', '31,30,36,S,0,15,36,W'],
    ['LatD,LatM,LatS,NS,LonD,LonM,LonS,EW', '31,30,36,South,0,15,36,west'],
    ['Latitude,Min,Sec,Longitude,Min,Sec', '-31,30,36,-0,15,36'],
    ['Latitude,,,Longitude,,\n,Deg,Min,Sec,Deg,Min,Sec', '-31,30,36,-0,15,36'],
    [
      'COR_NB_DG_LAT,COR_NB_MN_LAT,COR_NB_SC_LAT,COR_CD_NS_LAT,COR_NB_DG_LON,COR_NB_MN_LON,COR_NB_SC_LON,COR_CD_EW_LON',
      '31,30,36,S,0,15,36,W',
    ],
    ['lat_south,Longitude W', '31.51,0.26'],
    ['lat,lon', '313036S,0001536W'],
    ['lat,lat_minutes,lon,lon_minutes', '-31,30.6,-0,15.6'],
    ['GPSLatitudeRef,GPSLatitude,GPSLongitudeRef,GPSLongitude', 'S,31.51,W,-0.26'],
    ['lat,Hemisphere,lon,Hemisphere', '31.51,S,0.26,W'],
    ['Latitude (°S),Longitude (degrees west)', '31.51,0.26'],
    ['lat (N),lon (E)', '-31.51,-0.26'],
    ['lat,lon,lat_min,lon_min,ns', '-31.51,-0.26,-32,-1,250'],
    ['where', 'SRID=4326;POINT Z (-0.260 -31.510 12)'],
    ['where', 'POINT(-31.510 -0.260)', 'lat=where,lon=where'],
    ['where', '"-31.51, -0.26"', 'lat=2,lon=2'],
    ['a,b,c,d,e,f', '31,30.6,S,0,15.6,W', 'lat=a,lat_min=b,ns=c,lon=d,lon_min=e,ew=f'],
  ])('under %s as %s', async ([header, row, columns]) => {
    expect((await movement(`t,${header}\n0,${row}\n`, { columns })).at(0)).toEqual([-0.26, -31.51]);
  });

  test.for([
    ['lat,N/S,lon,E/W', '-31.5,N,0.2,W', /"N\/S" is "N", which is no hemisphere for "-31.5"/],
    ['lat,N/S,lon,E/W', '31.5,S,0.2,', /"E\/W" is "".*ew=none/],
    ['lat,a,lon,b', '31.5,S,68.4,O', /O is east in German and west in Spanish/],
    ['lat,lat_min,lon,lon_min', '31,75,0,1', /not an angle/],
    ['lat,lat_min,lon,lon_min', '31,,0,1', /lat_min is missing/],
    ['geom', 'SRID=3857;POINT(-28943.1 -3699165.2)', /Mercator/],
  ] as const)('refusal %#', async ([header, row, message]) =>
    expect(await refusal(movement(`t,${header}\n0,${row}\n`))).toMatch(message),
  );

  test("a road's direction is no hemisphere, but is pointed out", async () => {
    const read = await movement('t,lat,lon,carriageway\n0,31.51,0.26,W\n');
    expect([read.at(0), read.warnings[0]]).toEqual([
      [0.26, 31.51],
      expect.stringMatching(/read as E.*ew=COLUMN/),
    ]);
  });

  test('whole degrees suggest minutes in a column that was missed', async () => {
    expect((await movement('t,lat,a,lon,b\n0,31,30,2,15\n9,31,31,2,15\n')).warnings[0]).toMatch(
      /whole degrees/,
    );
  });
});

test('points too large for degrees are metres', async () => {
  const read = await movement('t;wkt\n0;POINT (500100.5 5000)\n10;POINT EMPTY\n20;POINT (500200.5 5000)\n');
  expect(read.at(10)).toEqual([500_150.5, 5000]);
});

describe('placeholders', () => {
  test('a receiver without a fix, whose clock is not set either', async () => {
    const read = await movement(
      'time,lat,lon\n0,0,0\n,0.0,0.0\n1709640000,50,10\n1709640005,-999,-999\n1709640006,91,181\n1709640010,50.001,10\n',
    );
    expect([read.samples, read.at(1_709_640_005)]).toEqual([2, [10, 50.0005]]);
    expect(read.warnings).toEqual(['left out 4 placeholders for no position, the first (0, 0) on line 2']);
    const track = await movement(
      gpx([
        [
          [0, 0],
          [10, 50, 0],
          [0, 0, 5],
          [10, 50.001, 10],
        ],
      ]),
    );
    expect([track.samples, track.at(5)]).toEqual([2, [10, 50.0005]]);
  });

  test('zero is a place in metres, and for a track that is near it', async () => {
    expect((await movement('t,x,y\n0,0,0\n10,200,0\n')).at(0)).toEqual([0, 0]);
    expect((await movement('t,lat,lon\n0,0,0\n10,0.001,0\n')).at(0)).toEqual([0, 0]);
  });

  test("SUMO's invalid position is an absence, in XML and in its tables", async () => {
    const invalid = '-1073741824.00';
    const xml = fcd({ 0: car(200, 0), 1: car(210, 0), 2: car(invalid, invalid), 3: car(230, 0) });
    const table = `timestep_time;vehicle_id;vehicle_x;vehicle_y\n0;a;200;0\n1;a;210;0\n2;a;${invalid};${invalid}\n3;a;230;0\n`;
    for (const read of [await movement(xml), await movement(table)])
      expect([read.at(2), read.at(3)]).toEqual([null, [230, 0]]);
  });
});

describe('a length unit', () => {
  test.for([
    't,x,y\n0,0,1000\n10,100,1000\n',
    't,x (px),y (px)\n0,0,1000\n10,100,1000\n',
    't,x_km,y_km\n0,0,1000\n10,100,1000\n',
    't,lat,lon,x,y\n0,1,1,0,1000\n10,1,1,100,1000\n',
    '0 0 1000 10 100 1000\n',
    '$node_(0) set X_ 0\n$node_(0) set Y_ 1000\n$ns_ at 0 "$node_(0) setdest 100 1000 10"\n',
    fcd({ 0: car(0, 1000), 10: car(100, 1000) }),
  ])('converts any format: %#', async (text) =>
    expect((await movement(text, { length_unit: 'ft' })).at(5)).toEqual([15.24, 304.8]),
  );

  test.for(['t,lat,lon\n0,50,10\n', gpx([[[10, 50, 0]]])])('is refused for degrees: %#', async (text) =>
    expect(await refusal(movement(text, { length_unit: 'ft' }))).toMatch(/degrees, so --length-unit/),
  );

  test('is suggested by a speed in mph', async () => {
    expect((await movement('t,x,y,speed_mph\n0,0,900,7\n1,10,900,7\n')).warnings[0]).toMatch(
      /suggests feet; --length-unit/,
    );
  });
});

test.for([
  ['45N3018', '07E1245', [7.2125, 45.505]],
  ['45S3018', '007W1245.0', [-7.2125, -45.505]],
  ['45N3018', '07E0018', [7.005, 45.505]],
] as const)('%s %s are degrees, minutes and seconds', async ([lat, lon, position]) =>
  expect((await movement(`t,lat,lon\n0,${lat},${lon}\n`)).at(0)).toEqual(position),
);
