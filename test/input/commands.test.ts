import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { pilotdrift, tempFolder } from '../support/cli.js';

const WALK = 'who;when;a;b\nZoé;0;52,52;13,4\nZoé;4000;52,5201;13,4\n';
const FLAGS = ['--columns', 'id=who,time=when,lat=a,lon=b', '--time-unit', 'MS'];
const MASTS = 'lat,lon\n52.521,13.4\n52.521,13.4\n52.519,13.401\n-37.8,144.9\n';
const MELBOURNE = packagePath('../shared/inputs/sites/site-optus-melbCBD.csv');

test('movement prints what it understood, as JSON and as text', () => {
  const cwd = tempFolder({ walk: WALK });
  const { stdout } = pilotdrift(['movement', 'walk', ...FLAGS, '--at', '2', '--json'], { cwd });
  const about = JSON.parse(stdout);
  expect(about).toMatchObject({ format: 'csv', movers: 1, first_time_s: 0, last_time_s: 4 });
  expect(about.positions).toEqual([{ id: 'Zoé', x: 0, y: 0, lon: 13.4, lat: 52.52005 }]);
  expect(pilotdrift(['movement', 'walk', ...FLAGS, '--at', '2'], { cwd }).stdout).toMatch(
    /Columns +id = who, time = when.*milliseconds.*52\.5200500 +Zoé/s,
  );
});

test('a bad file gives status 2, its name, line and cause, and no output', () => {
  const cwd = tempFolder({ bad: 't,x,y\n0,200,0\n1,far,0\n' });
  for (const args of [['movement'], ['run', '--movement']]) {
    expect(pilotdrift([...args, 'bad', '--json'], { cwd })).toEqual({
      status: 2,
      stdout: '',
      stderr: 'error: bad:3: x is "far", not a number\n',
    });
  }
});

test('flags and scenario keys give the same run', () => {
  const scenario = `movement: { file: walk, columns: "${FLAGS[1]}", time_unit: ms }\nsites:\n  file: masts\n  area: 13,52,14,53\n`;
  const cwd = tempFolder({ walk: WALK, masts: MASTS, 'city.yaml': scenario });
  const byFlags = pilotdrift(
    ['run', '--movement', 'walk', ...FLAGS, '--sites', 'masts', '--site-area', '13,52,14,53', '--json'],
    { cwd },
  );
  expect(JSON.parse(byFlags.stdout)).toMatchObject({ users: 1, cells: 2, duration_s: 4 });
  expect(byFlags.stderr).toMatch(/merged 1 row/);
  expect(pilotdrift(['run', `${cwd}/city.yaml`, '--json']).stdout).toBe(byFlags.stdout);
});

test('the same motion as an ns-2 script and as BonnMotion gives the same run', () => {
  const cwd = tempFolder({
    script: '$ns_ at 2 "$node_(0) setdest 500 600 50"\n$node_(0) set X_ 200\n$node_(0) set Y_ 200\n',
    waypoints: '0 200 200 2 200 200 12 500 600\n',
  });
  const [script, waypoints] = ['script', 'waypoints'].map((file) =>
    JSON.parse(pilotdrift(['run', '--movement', file, '--json'], { cwd }).stdout),
  );
  expect(script.handovers_per_user_s).toBeGreaterThan(0);
  expect(script).toEqual(waypoints);
});

test.skipIf(!existsSync(MELBOURNE))('the Melbourne sites run', () => {
  const { stdout } = pilotdrift(['run', '--sites', MELBOURNE, '--duration', '1', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ cells: 125, users: 1000 });
});
