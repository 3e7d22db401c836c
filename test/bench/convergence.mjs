// The automatic step against one of 2 ms, after one change to `city`. Nothing here is timed.
// CASES, a regular expression, picks some of the cases by name.
import { mean } from 'simple-statistics';
import { packagePath } from '../../dist/core/package.js';
import { loadInputs, makeWorld } from '../../dist/environment/world.js';
import { loadScenario } from '../../dist/index.js';
import { Measures } from '../../dist/metrics/measures.js';
import { Simulation } from '../../dist/simulation/simulation.js';

const SEEDS = [1, 2, 3, 4];
const FINE_MS = 2;
const MOST_PERCENT = { cell_se_mean: 1, served_user_se_p5: 5, handovers_per_user_s: 5 };
/** TS 38.331's values of timeToTrigger, but for the default. */
const TRIGGERS_MS = [0, 40, 64, 80, 100, 128, 256, 320, 480, 512, 640, 1024, 1280, 2560, 5120];
const SPEED = 'users.mobility.speed_kmh';

const CASES = Object.fromEntries([
  ...[3, 30, 120, 300].map((speed) => [`${speed} km/h`, { [SPEED]: speed }]),
  ...['uma', 'umi'].flatMap((model) =>
    [30, 120].map((speed) => [
      `${model} at ${speed} km/h`,
      { 'radio.path_loss.model': model, [SPEED]: speed },
    ]),
  ),
  ...TRIGGERS_MS.map((ms) => [`a time-to-trigger of ${ms} ms`, { 'handover.time_to_trigger_ms': ms }]),
  ['a movement file', { 'movement.file': packagePath('scenarios/grid-city.fcd.xml.gz') }],
]);

async function summariesOf(set) {
  const summaries = [];
  for (const seed of SEEDS) {
    const scenario = loadScenario('city', { ...set, seed, duration_s: set[SPEED] < 30 ? 120 : 60 });
    const world = makeWorld(scenario, await loadInputs(scenario));
    const simulation = new Simulation(world, { frames: 'metricsOnly' });
    const measures = new Measures(simulation.header);
    for (let tick = simulation.advance(); tick; tick = simulation.advance()) measures.add(tick);
    summaries.push({ ...measures.summary(), stepMs: world.scenario.radio.fading_update_ms });
  }
  return summaries;
}

export default async function measure() {
  const figures = [];
  for (const name of Object.keys(CASES).filter((each) => each.match(process.env.CASES ?? ''))) {
    const set = CASES[name];
    const usual = await summariesOf(set);
    const fine = await summariesOf({ ...set, 'radio.fading_update_ms': FINE_MS });
    for (const [key, atMost] of Object.entries(MOST_PERCENT)) {
      const [ours, theirs] = [usual, fine].map((runs) => mean(runs.map((run) => run[key])));
      figures.push({
        name: `${name}, step ${usual[0].stepMs} ms, change in ${key}`,
        value: 100 * (ours / theirs - 1),
        unit: '%',
        atLeast: -atMost,
        atMost,
      });
    }
  }
  return figures;
}
