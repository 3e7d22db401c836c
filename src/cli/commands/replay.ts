import { InputError } from '../../core/errors.js';
import type { TickPart } from '../../core/records.js';
import { counted } from '../../core/text.js';
import { secondsOfTick, tickAt } from '../../core/ticks.js';
import type { Summary } from '../../metrics/summary.js';
import { withScheme } from '../../pilots/custom.js';
import type { TraceFile } from '../../trace/recording.js';
import { wantsDashboard } from '../options/display.js';
import { namesScheme, stoppable } from '../options/own-scheme.js';
import { measure, partsOf, printSummary } from '../runs/headless.js';
import { checkedWorld, recordedScheme, withTrace } from '../runs/trace-input.js';
import { interruptible } from '../terminal/interrupt.js';
import { printLines, printNotes } from '../terminal/output.js';
import type { ReplayOptions } from '../usage/traces.js';
import { verifierOf } from './replay-verify.js';
import { prepareWhatIf } from './replay-what-if.js';
import { simulate } from './run.js';

interface Request extends ReplayOptions {
  readonly file: string;
  readonly recording: TraceFile;
  /** The tick that --at names, and the number of ticks up to it or to the end. */
  readonly index?: number;
  readonly tickCount: number;
}

function indexOf({ header, tickCount }: TraceFile, atS: number): number {
  const endS = secondsOfTick(header, tickCount - 1);
  if (atS > endS) throw new InputError(`the trace ends at ${endS} s`, { file: '--at' });
  return Math.min(tickAt(header, atS), tickCount - 1);
}

/** Computes the measures from the records, without simulating. `check` sees each part first. */
function measureRecords(
  { recording, tickCount }: Request,
  check?: (part: TickPart) => Promise<void>,
): Promise<Summary> {
  const label = check ? 'verifying' : 'reading';
  return interruptible((signal) =>
    measure(recording.header, partsOf(recording, tickCount, label, signal), check),
  );
}

async function verify(request: Request): Promise<void> {
  const { recording, file, json } = request;
  const summary = await withScheme(recordedScheme(recording.header, file, request), (custom) =>
    measureRecords(request, verifierOf(recording, file, custom)),
  );
  const verdict = `verified: a new simulation gives the same ${counted(request.tickCount, 'frame')} and their events, up to ${summary.duration_s} s`;
  if (!json) return printLines([verdict]);
  printNotes([verdict]);
  printSummary(summary, request);
}

async function whatIf(request: Request): Promise<void> {
  const { recording, file } = request;
  return simulate(await prepareWhatIf(recording, file, request), { ...request, follows: recording.controls });
}

function replayTrace(file: string, options: ReplayOptions): Promise<void> {
  return withTrace(file, async (recording) => {
    const index = options.at === undefined ? undefined : indexOf(recording, options.at);
    const tickCount = index === undefined ? recording.tickCount : index + 1;
    const request = { ...options, file, recording, index, tickCount };
    if (options.verify) return verify(request);
    if (namesScheme(options) || options.set) return whatIf(request);
    if (!wantsDashboard(options)) return printSummary(await measureRecords(request), options);
    const watch = await (
      await import('../runs/watch.js')
    ).watcherOf(checkedWorld(recording, file), recording.header, request);
    await interruptible((signal) => watch.recorded(recording, signal));
  });
}

export function replay(file: string, options: ReplayOptions): Promise<void> {
  return stoppable(options, () => replayTrace(file, options));
}
