import type { World } from '../../environment/world.js';
import { withScheme } from '../../pilots/custom.js';
import { checkParameters } from '../../pilots/parameters.js';
import { presentationOf } from '../../report/presentation.js';
import { findingOf } from '../../study/holdup/finding.js';
import { analyseHoldup, checkHasHoldup, type Holdup, type HoldupOptions } from '../../study/holdup/holdup.js';
import { holdupLines } from './holdup-text.js';
import type { HoldupFlags } from '../usage/runs.js';
import { interruptible } from '../terminal/interrupt.js';
import { outFolder } from '../options/out-folder.js';
import { printJson, printLines, printNotes } from '../terminal/output.js';
import { prepare } from '../runs/prepare.js';
import { stoppable } from '../options/own-scheme.js';
import { Progress } from '../terminal/progress.js';

/** Shows a progress bar for each stage. */
function analyse(world: World, options: HoldupOptions): Promise<Holdup> {
  return interruptible((signal) => {
    let shown: { stage: string; progress: Progress } | undefined;
    const onStep = async (stage: string, done: number): Promise<void> => {
      if (stage !== shown?.stage) {
        shown?.progress.clear();
        shown = { stage, progress: new Progress(stage, 1) };
      }
      await shown.progress.step(done);
      signal.throwIfAborted();
    };
    return analyseHoldup(world, { ...options, onStep }).finally(() => shown?.progress.clear());
  });
}

async function reportHoldup(scenario: string, flags: HoldupFlags): Promise<void> {
  const { measure, starts, window: windowS, out, json } = flags;
  const { world, loadCustom } = await prepare(scenario, flags);
  const { assignment } = world.scenario;
  checkHasHoldup(world.scenario);
  const name = await withScheme(loadCustom, async (custom) => {
    checkParameters(assignment.parameters, custom ? [custom] : []);
    return custom?.name ?? assignment.scheme;
  });
  const presentation = presentationOf(flags, [[name]]);
  const folder = outFolder('holdup', out, flags);
  const result = await analyse(world, { loadCustom, measure, starts, windowS });
  if (windowS !== undefined && windowS > world.scenario.duration_s - world.scenario.warmup_s)
    printNotes(['the window is cut to the part of the run after the warm-up']);
  const found = { finding: findingOf(result), ...result };
  if (json) printJson(found);
  else printLines(holdupLines(result));
  if (!folder) return;
  const { saveHoldup } = await import('../../report/holdup-files.js');
  await saveHoldup(folder, found, presentation).finally(() => printNotes(folder.finish()));
  printNotes([`wrote the figures, CSV and JSON to ${out}`]);
}

export function holdup(scenario: string, options: HoldupFlags): Promise<void> {
  return stoppable(options, () => reportHoldup(scenario, options));
}
