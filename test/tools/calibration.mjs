// Compares the calibration scenarios with 3GPP's curves, and draws docs/calibration.svg: npm run calibration [-- SEED]
// It goes the way that a user would, through a recording and its exported gains.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { quantileSorted } from 'simple-statistics';
import { packagePath } from '../../dist/core/package.js';
import { noiseDbmOf } from '../../dist/environment/radio-setup.js';
import { drawFigure } from '../../dist/report/figure/save.js';
import { loadScenario } from '../../dist/scenario/load.js';

const MAIN = packagePath('dist/cli/main.js');
const REFERENCE = JSON.parse(
  readFileSync(packagePath('test/fixtures/reference/3gpp-calibration.json'), 'utf8'),
);
const MODELS = { uma: 'UMa', umi: 'UMi' };
const MEASURES = {
  coupling_loss_db: { title: 'Coupling loss (dB)', withinDb: 1.5 },
  geometry_db: { title: 'Geometry (dB)', withinDb: 1 },
};
const [seed] = process.argv.slice(2);

/** Each user's best gain and the sum of its gains, in the first frame. */
async function exportedGains(scenario) {
  const folder = mkdtempSync(join(tmpdir(), 'pilotdrift-calibration-'));
  const trace = join(folder, 'drop.mcap');
  execFileSync(process.execPath, [MAIN, 'run', scenario, '--seed', seed ?? '1', '--json', '--record', trace]);
  const child = spawn(process.execPath, [MAIN, 'export', trace, '--table', 'links'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const users = [];
  for await (const line of createInterface(child.stdout)) {
    const [timeS, user, , gainDb] = line.split(',').map(Number);
    if (timeS > 0) break;
    if (timeS !== 0) continue;
    const gains = (users[user] ??= { best: 0, sum: 0 });
    gains.best = Math.max(gains.best, 10 ** (gainDb / 10));
    gains.sum += 10 ** (gainDb / 10);
  }
  child.kill();
  rmSync(folder, { recursive: true });
  return users;
}

/** Both measures, sorted. Geometry is the downlink SINR at the best sector, with every sector sending. */
async function measuresOf(name) {
  const scenario = loadScenario(name, {});
  const noise = 10 ** ((noiseDbmOf(scenario) - scenario.radio.downlink_power_dbm) / 10);
  const users = await exportedGains(name);
  const sortedDb = (ratioOf) => users.map((user) => 10 * Math.log10(ratioOf(user))).sort((a, b) => a - b);
  return {
    coupling_loss_db: sortedDb(({ best }) => 1 / best),
    geometry_db: sortedDb(({ best, sum }) => best / (sum - best + noise)),
  };
}

function panel(measure, rows) {
  const layer = (source, mark) => ({
    data: { values: rows.filter((row) => row.measure === measure && row.source === source) },
    mark,
  });
  return {
    width: 300,
    height: 230,
    encoding: {
      x: { field: 'db', type: 'quantitative', title: MEASURES[measure].title, scale: { zero: false } },
      y: { field: 'percent', type: 'quantitative', title: 'Users below (%)' },
      color: { field: 'model', type: 'nominal', title: null },
    },
    layer: [layer('ours', 'line'), layer('3gpp', { type: 'point', filled: false, size: 60, opacity: 1 })],
  };
}

const rows = [];
console.log(`Ours less 3GPP's, in dB, at the percentiles ${REFERENCE.percentiles.join(', ')}`);
for (const [name, model] of Object.entries(MODELS)) {
  for (const [measure, sorted] of Object.entries(await measuresOf(`calibration-${name}`))) {
    const at = (percent) => quantileSorted(sorted, percent / 100);
    for (let percent = 1; percent < 100; percent++)
      rows.push({ model, measure, source: 'ours', percent, db: at(percent) });
    const errorsDb = REFERENCE.percentiles.map((percent, i) => {
      rows.push({ model, measure, source: '3gpp', percent, db: REFERENCE[name][measure][i] });
      return at(percent) - REFERENCE[name][measure][i];
    });
    const holds = errorsDb.every((db) => Math.abs(db) <= MEASURES[measure].withinDb);
    console.log(
      holds ? 'ok  ' : 'MISS',
      `${model} ${measure}`.padEnd(21),
      errorsDb.map((db) => db.toFixed(1).padStart(4)).join(' '),
    );
    if (!holds) process.exitCode = 1;
  }
}
if (seed === undefined) {
  const title = "pilotdrift (lines) and the mean of 3GPP's calibration (circles), at 6 GHz";
  const hconcat = Object.keys(MEASURES).map((measure) => panel(measure, rows));
  const { svg } = await drawFigure({ title, hconcat }, 'screen', false);
  writeFileSync(packagePath('docs/calibration.svg'), svg);
}
