import { Simulation } from '../simulation/simulation.js';
import { wantsDashboard } from './display-options.js';
import { printSummary, runHeadless } from './headless.js';
import { interruptible } from './interrupt.js';
import { prepare } from './prepare.js';
import type { RunOptions } from './run.js';

export async function run(scenario: string, options: RunOptions): Promise<void> {
  const { world, custom } = await prepare(scenario, options);
  const { record, force } = options;
  const simulation = new Simulation(world, { custom, fleeting: !wantsDashboard(options) });
  const watch = wantsDashboard(options) ? await (await import('./watch.js')).watcherOf(world, options) : null;
  const traces = record === undefined ? null : await import('../trace/recorder.js');
  const summary = await interruptible(async (signal) => {
    const recorder = traces?.createRecorder(record!, simulation.header, { force });
    try {
      return await (watch
        ? watch.live(simulation, signal, recorder)
        : runHeadless(simulation, signal, { recorder }));
    } finally {
      await recorder?.close();
    }
  });
  printSummary(summary, options);
}
