import type { Recorder } from '../core/recording.js';
import type { RunSource } from '../core/records.js';
import { Measures } from '../metrics/measures.js';
import type { Summary } from '../metrics/summary.js';
import { interruptible } from './interrupt.js';
import { printJson, printLines } from './output.js';
import { Progress } from './progress.js';
import { summaryLines } from './summary-text.js';

/** Runs to the end at full speed. The caller closes the recorder. */
export function runHeadless(source: RunSource, recorder?: Recorder): Promise<Summary> {
  return interruptible(async (signal) => {
    const measures = new Measures(source.header);
    const progress = new Progress('simulating', source.header.durationBlocks);
    try {
      for (let tick = source.advance(); tick; tick = source.advance()) {
        measures.add(tick);
        if (recorder) await recorder.write(tick);
        const turn = progress.step(tick.frame.block);
        if (turn) await turn;
        signal.throwIfAborted();
      }
    } finally {
      progress.clear();
    }
    return measures.summary();
  });
}

export function printSummary(summary: Summary, { json }: { readonly json?: boolean }): void {
  if (json) printJson(summary);
  else printLines(summaryLines(summary));
}
