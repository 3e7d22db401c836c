import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { makeWorld } from '../../src/environment/world.js';
import { loadScenario } from '../../src/scenario/load.js';
import { dashboardOf } from '../support/dashboard.js';
import { runOf, worldOf } from '../support/run.js';

const classroom = () => dashboardOf(makeWorld(loadScenario('classroom'), { movement: null, sites: null }), 0);

async function set(dashboard, text) {
  await dashboard.press(':');
  await dashboard.type(text);
  await dashboard.press('Enter');
}

test('the lesson of the manual goes as it says', async () => {
  const lesson = readFileSync(packagePath('docs/dashboard.md'), 'utf8');
  const dashboard = await classroom();
  const after = async (keys, pattern) => {
    await dashboard.press(keys);
    expect(dashboard.screen()).toMatch(pattern);
    for (const figure of dashboard.screen().match(pattern).slice(1)) expect(lesson).toContain(figure);
  };
  await after('w', /It has not re-run yet/);
  await after('r Right Right', /─ *\[(-50\.3)\]─[^]*│ [^]*\[-12\.3\][^]*Pick 2 of 3: user 2 keeps pilot 2/);
  await after('End', /0→1 .* \+(8\.8)[^]*1→0 +(4\.5) +(-5\.7)/);
  await after('u 1 Enter', /contamination .* (85%)[^]*A 3 /);
  await set(dashboard, 'antennas 1000');
  await after('.', /Why (-4\.9) dB/);
  await set(dashboard, 'antennas 100');
  await set(dashboard, 'scheme spa');
  await after('w r End', /2→1 +(-9\.7) +(-3\.0)/);
  await after('/ 1 Enter w r End', /│ 1 +0 +0 .* -(13\.3)/);

  const city = await dashboardOf(worldOf({ 'assignment.scheme': 'harmonic' }), 50);
  await city.press('f t 9 Enter');
  expect(lesson).toContain(city.screen().match(/halved in \S+ m/)[0]);
});

test('the prompt completes a name, and keeps what was typed when it refuses', async () => {
  const dashboard = await classroom();
  await dashboard.press(': a n t Tab');
  expect(dashboard.screen()).toContain('Set: network.antennas');
  await dashboard.press('2 Enter');
  expect(dashboard.screen()).toMatch(
    /│ network.antennas: zero forcing needs more[^]*Set: network.antennas 2/,
  );
  await dashboard.press('0 Enter . Tab');
  expect(dashboard.session.cursor.live.controls).toMatchObject([{ set: { 'network.antennas': 20 } }]);
  expect(dashboard.screen().match(/▼ change/g)).toHaveLength(3);
});

test('a freeze is followed against a run that never re-runs, through a change of speed', async () => {
  const keys = {
    'assignment.scheme': 'harmonic',
    'network.cells': 7,
    duration_s: 4,
    'users.mobility.speed_spread': 0,
  };
  const dashboard = await dashboardOf(worldOf(keys), 5);
  await dashboard.press('f t 2 Enter');
  const { points } = dashboard.session.cursor.state.decay;
  const twin = runOf({ ...keys, 'assignment.scheme': 'keep' }).frames[20];
  const cellSe = ({ se }) => se.reduce((sum, each) => sum + each, 0) / 7;
  expect(points.at(-1).advantageSe).toBeCloseTo(
    cellSe(dashboard.session.scene.recent.frame) - cellSe(twin),
    6,
  );
  expect(points.at(-1).travelledM).toBeCloseTo((1.4 * 30) / 3.6, 1);
  await set(dashboard, 'speed 360');
  await dashboard.press('t 4 Enter');
  expect(dashboard.session.cursor.state.decay.points.at(-1).travelledM).toBeGreaterThan(200);
  expect(dashboard.screen()).toMatch(/half-life \d[^]*which halved in/);
});

test('every chart has three ticks or more on each axis at 80×24', async () => {
  const dashboard = await dashboardOf(worldOf({ 'network.cells': 7 }), 20);
  for (const keys of ['Esc', 'Tab', 'u 3 Enter', 'c Enter']) {
    await dashboard.press(keys);
    const rows = dashboard.screen().split('\n');
    const corners = rows.flatMap((row, y) => [...row.matchAll(/└[^│]*/g)].map((axis) => ({ y, axis })));
    expect(corners.length).toBeGreaterThan(0);
    for (const { y, axis } of corners) {
      let upright = +/\d/.test(rows[y][axis.index - 1]);
      for (let up = y - 1; /[┤│]/.test(rows[up][axis.index]); up--)
        upright += +(rows[up][axis.index] === '┤');
      expect(Math.min(upright, axis[0].match(/┬|\d+/g).length), rows.join('\n')).toBeGreaterThanOrEqual(3);
    }
  }
});

test('a cell whose last user changes pilot and leaves before the frame is still drawn', async () => {
  const keys = {
    'network.cells': 7,
    'users.per_cell': 2,
    'network.pilots': 4,
    'users.mobility.speed_kmh': 300,
    duration_s: 30,
  };
  const dashboard = await dashboardOf(worldOf({ ...keys, 'assignment.period_ms': 100 }), 0);
  await dashboard.press('t 2 9 Enter');
  const { stats } = dashboard.session.scene.recent;
  expect(
    stats.some(({ cellChanges, cellUsers }) =>
      cellChanges.some((count, cell) => count > 0 && !cellUsers[cell]),
    ),
  ).toBe(true);
  expect(dashboard.screen()).toMatch(/\/u\/s 0\.\.\d/);
});
