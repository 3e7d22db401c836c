import type { Recorder } from '../core/recording.js';
import type { RunSource } from '../core/records.js';
import { fullTickCount } from '../core/ticks.js';
import { Measures } from '../metrics/measures.js';
import type { Summary } from '../metrics/summary.js';
import { printJson, printLines } from './output.js';
import { Progress } from './progress.js';
import { summaryLines } from './summary-text.js';

interface HeadlessOptions {
  /** The caller closes it. */
  readonly recorder?: Recorder;
  /** Stops after so many. */
  readonly ticks?: number;
}

/** Runs at full speed. */
export async function runHeadless(
  source: RunSource,
  signal: AbortSignal,
  { recorder, ticks = fullTickCount(source.header) }: HeadlessOptions,
): Promise<Summary> {
  const measures = new Measures(source.header);
  const progress = new Progress('simulating', ticks);
  try {
    for (let done = 0, tick; done < ticks && (tick = source.advance());) {
      measures.add(tick);
      if (recorder) await recorder.write(tick);
      const turn = progress.step(++done);
      if (turn) await turn;
      signal.throwIfAborted();
    }
  } finally {
    progress.clear();
  }
  return measures.summary();
}

export function printSummary(summary: Summary, { json }: { readonly json?: boolean }): void {
  if (json) printJson(summary);
  else printLines(summaryLines(summary));
}
