import { fileOrBundled, SCENARIOS } from '../../core/package.js';
import type { ControlEvent } from '../../core/records.js';
import { fullTickCount } from '../../core/ticks.js';
import type { Summary } from '../../metrics/summary.js';
import { withScheme } from '../../pilots/custom.js';
import { checkParameters } from '../../pilots/parameters.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { Simulation } from '../../simulation/simulation.js';
import { wantsDashboard } from '../options/display.js';
import { stoppable } from '../options/own-scheme.js';
import { measure, partsOf, printSummary } from '../runs/headless.js';
import { type Prepared, prepare } from '../runs/prepare.js';
import type { WatchOptions } from '../runs/watch.js';
import { interruptible } from '../terminal/interrupt.js';
import type { RunOptions } from '../usage/runs.js';

interface SimulateOptions extends WatchOptions {
  readonly scenarioFile?: string;
  readonly record?: string;
  readonly force?: boolean;
  /** The live changes of a recorded run. This run repeats all but those under `assignment`. */
  readonly follows?: readonly ControlEvent[];
  /** A headless run stops after this many ticks. */
  readonly tickCount?: number;
}

async function measuresOf(
  { world, loadCustom, parameters = {} }: Prepared,
  custom: NamedScheme | undefined,
  options: SimulateOptions,
): Promise<Summary> {
  const { record, force } = options;
  const watched = wantsDashboard(options);
  const frames = watched ? 'owned' : record === undefined ? 'metricsOnly' : 'borrowed';
  const follow = options.follows && { controls: options.follows, sharedOnly: true };
  const compared =
    watched &&
    !follow &&
    (await import('../runs/compared-run.js')).comparedRunOf(world, options.compare, custom);
  const run = compared || new Simulation(world, { custom, frames, follow });
  const { header } = run;
  const count = options.tickCount ?? fullTickCount(header);
  const watch = watched
    ? await (await import('../runs/watch.js')).watcherOf(world, header, options, loadCustom)
    : null;
  checkParameters(parameters, [custom ?? [], watch?.compared ?? []].flat());
  if (record !== undefined) {
    const { refuseToReplaceInput } = await import('../../core/output-file.js');
    refuseToReplaceInput(record, {
      'the scenario': [options.scenarioFile],
      'the movement file': [world.scenario.movement.file],
      'the site list': [world.scenario.sites.file],
      'the scheme': [custom?.sources ?? [], watch?.compared?.sources ?? []].flat(),
    });
  }
  const traces = record === undefined ? null : await import('../../trace/recorder.js');
  return interruptible(async (signal) => {
    const recorder = traces?.createRecorder(record!, header, { force });
    // A forced stop leaves no time for the `finally` below. Closing is synchronous, so it works in this listener.
    const onExit = (): void => void recorder?.close().catch(() => undefined);
    process.on('exit', onExit);
    try {
      if (watch) return await watch.live(run, signal, recorder);
      const parts = partsOf(run as Simulation, count, 'simulating', signal);
      return await measure(header, parts, recorder && ((part) => recorder.write(part)));
    } finally {
      process.off('exit', onExit);
      await recorder?.close();
    }
  });
}

/** Simulates on the dashboard or headless, and then prints the measures. */
export async function simulate(prepared: Prepared, options: SimulateOptions): Promise<void> {
  printSummary(
    await withScheme(prepared.loadCustom, (custom) => measuresOf(prepared, custom, options)),
    options,
  );
}

export async function run(scenario: string, options: RunOptions): Promise<void> {
  const scenarioFile = fileOrBundled(SCENARIOS, scenario);
  return stoppable(options, async () =>
    simulate(await prepare(scenario, options), { ...options, scenarioFile }),
  );
}
