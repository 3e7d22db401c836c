import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test } from 'vitest';
import { TABLE_NAMES } from '../../src/core/names.js';
import { packagePath } from '../../src/core/package.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { createRecorder } from '../../src/trace/recorder.js';
import { openTrace } from '../../src/trace/recording.js';
import { MAIN, pilotdrift, tempFolder } from '../support/cli.js';
import { recordRun, worldOf } from '../support/run.js';

const FIRST_RELEASE = packagePath('test/fixtures/stored/trace-v1.mcap');

function python(...args) {
  return JSON.parse(execFileSync('python3', args, { encoding: 'utf8', maxBuffer: 1 << 28 }));
}

function exported(trace, table, file, options = {}) {
  expect(pilotdrift(['export', trace, '--table', table, '--out', file], options)).toMatchObject({
    status: 0,
    stderr: '',
  });
  return file;
}

/** `shift` is the wrap-around's, in site distances. */
async function errorsInNumPy(trace, shift = [0, 0]) {
  const folder = tempFolder();
  for (const table of ['users', 'links', 'cells']) exported(trace, table, join(folder, `${table}.parquet`));
  const recording = openTrace(trace);
  await recording.close();
  const { antennas, pilotsPerCell, pilotReuse, processing, siteDistanceM, scenario } = recording.header;
  const settings = {
    antennas,
    processing,
    pilots: pilotsPerCell * pilotReuse,
    noise_dbm: -174 + 10 * Math.log10(scenario.radio.bandwidth_mhz * 1e6) + scenario.radio.noise_figure_db,
    wrap_shift_m: shift.map((part) => part * siteDistanceM),
  };
  const errors = python(packagePath('test/system/export_check.py'), folder, JSON.stringify(settings));
  expect(errors.sinr_db).toBeLessThan(0.01);
  expect(errors.offset_m).toBeLessThan(0.01);
  expect(errors.serving).toBe(0);
  return errors;
}

test('NumPy gets the SINR of a wrapped network from its tables, and the same distances and angles', async () => {
  const trace = join(tempFolder(), 'a.mcap');
  const set = {
    duration_s: 3,
    'users.mobility.speed_kmh': 120,
    'network.pilots': 9,
    'radio.processing': 'mr',
    'radio.channel_ageing': false, // the NumPy check has the formula of block fading
  };
  await recordRun(trace, worldOf(set));
  // 19 = 3² + 3·2 + 2²
  const { compared, wrapped } = await errorsInNumPy(trace, [3 + 2 / 2, Math.sqrt(3)]);
  expect(compared).toBeGreaterThan(4000);
  expect(wrapped).toBeGreaterThan(10_000);
});

test("and of the first release's trace, with its imported movement", async () => {
  expect((await errorsInNumPy(FIRST_RELEASE)).compared).toBeGreaterThan(50);
});

test.each(TABLE_NAMES)('pyarrow reads in the Parquet file of %s what the CSV holds', (table) => {
  const folder = tempFolder();
  const [csv, parquet] = ['a.csv', 'a.PARQUET'].map((name) =>
    exported(FIRST_RELEASE, table, join(folder, name)),
  );
  const read =
    'import json, sys, pyarrow.parquet as pq; print(json.dumps(pq.read_table(sys.argv[1]).to_pylist()))';
  const rows = python('-c', read, parquet).map((row) =>
    Object.entries<string | number | null>(row).map(([name, value]) => [name, String(value ?? '')]),
  );
  // Only a spreadsheet needs the apostrophe before a formula.
  const expected = parse(readFileSync(csv), {
    columns: true,
    bom: true,
    cast: (text) => text.replace(/^'/, ''),
  });
  expect(rows.length).toBeGreaterThan(0);
  expect(rows).toEqual(expected.map((row) => Object.entries(row)));
});

test('a table far larger than the heap streams into Parquet', () => {
  const small = { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' } };
  const file = exported('city', 'links', join(tempFolder(), 'a.parquet'), small);
  const read =
    'import sys, pyarrow.parquet as pq; print(len(pq.read_table(sys.argv[1])["gain_db"].drop_null()))';
  expect(python('-c', read, file)).toBe(301 * 152 * 19);
});

test('a large network has rows for the nearby sites, the serving one among them', async () => {
  const trace = join(tempFolder(), 'a.mcap');
  await recordRun(trace, worldOf({ duration_s: 0.1, 'network.cells': 169, 'users.per_cell': 1 }));
  const [users, links] = ['users', 'links'].map((table) =>
    parse(pilotdrift(['export', trace, '--table', table]).stdout, { columns: true }),
  );
  expect(links.length / users.length).toBeGreaterThan(60);
  expect(links.length / users.length).toBeLessThanOrEqual(64);
  const gains = new Map(links.map((row) => [`${row.time_s} ${row.user} ${row.cell}`, row.gain_db]));
  expect(users.map((row) => gains.get(`${row.time_s} ${row.user} ${row.cell}`))).toEqual(
    users.map((row) => row.gain_db),
  );
});

test('a scenario with an unknown key costs only the columns that need it', async () => {
  const trace = join(tempFolder(), 'a.mcap');
  const simulation = new Simulation(worldOf({ duration_s: 1 }));
  const { header } = simulation;
  const recorder = createRecorder(trace, { ...header, scenario: { ...header.scenario, weather: 'rain' } });
  await recorder.write(await simulation.advance());
  await recorder.close();
  const users = pilotdrift(['export', trace, '--table', 'users']);
  expect(users).toMatchObject({ status: 0, stderr: expect.stringMatching(/gain_db.*left empty.*weather/) });
  expect(parse(users.stdout, { columns: true })[0]).toMatchObject({ user: '0', gain_db: '' });
  expect(pilotdrift(['export', trace, '--table', 'links'])).toMatchObject({ status: 2, stdout: '' });
});

test('an export whose reader has stopped reading still ends on a signal', async () => {
  const child = spawn(process.execPath, [MAIN, 'export', 'city', '--table', 'links']);
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'readable');
  await setTimeout(1000);
  child.kill('SIGTERM');
  expect(await Promise.race([once(child, 'exit'), setTimeout(10_000, 'still running')])).toEqual([130, null]);
});
