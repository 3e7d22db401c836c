import { pipeline } from 'node:stream/promises';
import { untilAborted } from '../../core/awaitable.js';
import { InputError } from '../../core/errors.js';
import type { LinkFinder } from '../../core/links.js';
import type { TableName } from '../../core/names.js';
import { refuseToReplaceInput, streamWhole } from '../../core/output-file.js';
import { fileOrBundled, TRACES } from '../../core/package.js';
import type { TickPart } from '../../core/records.js';
import { linkFinderOf } from '../../environment/frame-links.js';
import { eventsTable } from '../../trace/export/events-table.js';
import { cellsTable, linksTable, usersTable } from '../../trace/export/frame-tables.js';
import { csvOf, type ExportTable, type Row } from '../../trace/export/table.js';
import type { TraceFile } from '../../trace/recording.js';
import { partsOf } from '../runs/headless.js';
import { checkedWorld, withTrace } from '../runs/trace-input.js';
import { interruptible } from '../terminal/interrupt.js';
import { printNotes } from '../terminal/output.js';
import type { ExportOptions } from '../usage/traces.js';

const BATCH_ROWS = 2000;

function linksOf(recording: TraceFile, trace: string): LinkFinder {
  return linkFinderOf(checkedWorld(recording, trace, []));
}

/** A later release's scenario may have keys that this one lacks. The recorded columns do not depend on it. */
function linksIfKnown(recording: TraceFile, trace: string): LinkFinder | null {
  try {
    return linksOf(recording, trace);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    printNotes([`warning: distance_m, gain_db and power_dbm are left empty: ${error.message}`]);
    return null;
  }
}

const TABLES: Readonly<Record<TableName, (recording: TraceFile, trace: string) => ExportTable>> = {
  users: (recording, trace) => usersTable(recording.header, linksIfKnown(recording, trace)),
  links: (recording, trace) => linksTable(recording.header, linksOf(recording, trace)),
  cells: ({ header }) => cellsTable(header),
  events: ({ header }) => eventsTable(header),
};

async function* batchesOf(table: ExportTable, parts: AsyncIterable<TickPart>): AsyncGenerator<Row[]> {
  for await (const part of parts) {
    const rows: Row[] = [];
    for (const row of table.rows(part)) if (rows.push(row) === BATCH_ROWS) yield rows.splice(0);
    yield rows;
  }
}

/** A reader such as `less` may stop reading for good, so a signal must not wait for it. */
async function print(text: AsyncIterable<string>, signal: AbortSignal): Promise<void> {
  try {
    await untilAborted(pipeline(text, process.stdout, { end: false }), signal);
  } catch (error) {
    // A reader such as `head` has seen enough.
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

export function exportTable(
  trace: string,
  { table: name, out, force = false }: ExportOptions,
): Promise<void> {
  if (out !== undefined) refuseToReplaceInput(out, { 'the trace': [fileOrBundled(TRACES, trace)] });
  return withTrace(trace, (recording) =>
    interruptible(async (signal) => {
      const { header, tickCount } = recording;
      const table = TABLES[name](recording, trace);
      const batches = batchesOf(table, partsOf(recording, tickCount, 'exporting', signal));
      if (out === undefined)
        return print(csvOf(table.columns, batches, header, process.stdout.isTTY), signal);
      if (!/\.(parquet|pq)$/i.test(out))
        return streamWhole(out, csvOf(table.columns, batches, header, false), force);
      const { parquetOf } = await import('../../trace/export/parquet.js');
      return streamWhole(out, parquetOf(table.columns, batches), force);
    }),
  );
}
