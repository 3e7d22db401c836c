import { Simulation } from '../simulation/simulation.js';
import { printSummary, runHeadless } from './headless.js';
import { prepare } from './prepare.js';
import type { RunOptions } from './run.js';

export async function run(scenario: string, options: RunOptions): Promise<void> {
  const { world, custom } = await prepare(scenario, options);
  printSummary(await runHeadless(new Simulation(world, { custom })), options);
}
