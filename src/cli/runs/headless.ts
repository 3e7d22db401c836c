import type { RunHeader, TickPart } from '../../core/records.js';
import { blockOfTick } from '../../core/ticks.js';
import { Measures } from '../../metrics/measures.js';
import type { Summary } from '../../metrics/summary.js';
import { printJson, printLines } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { summaryLines } from './summary-text.js';

/** A simulation or a trace. */
interface PartSource {
  readonly header: RunHeader;
  parts(): Iterable<TickPart> | AsyncIterable<TickPart>;
}

/** Yields the first `tickCount` ticks at full speed, under a progress bar. */
export function partsOf(
  source: PartSource,
  tickCount: number,
  label: string,
  signal: AbortSignal,
): AsyncGenerator<TickPart> {
  const endBlock = blockOfTick(source.header, tickCount - 1);
  const shareDone = ({ events, frame }: TickPart): number => (frame ?? events.at(-1)!).block / endBlock;
  return withProgress(label, source.parts(), shareDone, signal, ({ frame }) => frame?.block === endBlock);
}

/** Folds the parts into a run's measures. `each` sees every part first. */
export async function measure(
  header: RunHeader,
  parts: AsyncIterable<TickPart>,
  each?: (part: TickPart) => void | Promise<void>,
): Promise<Summary> {
  const measures = new Measures(header);
  for await (const part of parts) {
    if (each) await each(part);
    measures.add(part);
  }
  return measures.summary();
}

export function printSummary(summary: Summary, { json }: { readonly json?: boolean }): void {
  if (json) printJson(summary);
  else printLines(summaryLines(summary));
}
