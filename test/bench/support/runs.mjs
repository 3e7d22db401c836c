import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Measures } from '../../../dist/metrics/measures.js';
import { loadScenario } from '../../../dist/scenario/load.js';
import { Simulation } from '../../../dist/simulation/simulation.js';
import { makeWorld } from '../../../dist/environment/world.js';
import { timed } from './paired.mjs';

export const MAIN = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url));

/** With these keys, `city` is the model of baseline.py. */
export const SCRIPT_MODEL = { 'radio.channel_ageing': false, 'radio.fading_update_ms': 100 };

export function flagsOf(set) {
  return Object.entries(set).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
}

/** `city` with some keys changed, from laying out the network to the summary, as a headless run does it. */
export function timedRun(set, onFrame, frames = 'metricsOnly') {
  const scenario = loadScenario('city', set);
  const startMs = performance.now();
  const simulation = new Simulation(makeWorld(scenario, { movement: null, sites: null }), { frames });
  const measures = new Measures(simulation.header);
  for (let tick = simulation.advance(); tick; tick = simulation.advance()) {
    measures.add(tick);
    onFrame?.(tick.frame);
  }
  const summary = measures.summary();
  return { ms: performance.now() - startMs, summary };
}

function baseline(args) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  // These would hold OpenBLAS to slower code than it picks by itself.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  const script = fileURLToPath(new URL('../../fixtures/reference/baseline.py', import.meta.url));
  try {
    return JSON.parse(execFileSync('python3', [script, ...args], { env }));
  } catch (error) {
    throw new Error('the baseline needs python3 with NumPy', { cause: error });
  }
}

/** baseline.py on one thread, by its own clock, which leaves out its start-up. */
export function timedBaseline(...args) {
  return { ms: 1000 * baseline(args).wall_s };
}

/** The same from start to finish. */
export const wholeBaseline = timed(() => baseline([]));

/** Node with these arguments, from start to finish. */
export function command(...args) {
  // With this set, Node reads a file of certificates before it starts any program.
  const { NODE_EXTRA_CA_CERTS: _certificates, ...env } = process.env;
  return timed(() => execFileSync(process.execPath, args, { stdio: 'ignore', env }));
}

/** The peak resident memory of the real command. */
export function peakMb(...args) {
  const report = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;
  const output = execFileSync(process.execPath, ['--import', report, MAIN, ...args], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return Number(output.trim().split('\n').at(-1)) / 1024;
}

/** Runs `work` with a folder that is removed afterwards. */
export async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'pilotdrift-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
