import { createWriteStream, renameSync, rmSync, statSync, type Stats } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { fileProblem, InputError, RunError } from '../../core/errors.js';
import { linkUnlessTaken } from '../../core/new-file.js';
import { createFile, existsAlready } from '../../trace/output-file.js';
import type { LinkFinder } from '../../core/links.js';
import type { TableName } from '../../core/names.js';
import type { RunHeader, TickPart } from '../../core/records.js';
import { linkFinderOf } from '../../environment/frame-links.js';
import { csvOf } from '../../trace/export/csv.js';
import { eventsTable } from '../../trace/export/events-table.js';
import { cellsTable, linksTable, usersTable } from '../../trace/export/frame-tables.js';
import type { ExportTable, Row } from '../../trace/export/table.js';
import { partsOf } from '../runs/headless.js';
import { recordedWorld, withTrace } from '../runs/trace-input.js';
import { interruptible } from '../terminal/interrupt.js';
import { printNotes } from '../terminal/output.js';
import type { ExportOptions } from '../usage/traces.js';

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Call it before the work, so that a bad name costs no time. */
export function refuseToReplace(file: string, trace: string, force: boolean): void {
  const [there, source] = [statOf(file), statOf(trace)];
  if (!there) return;
  if (!there.isFile()) throw new InputError('this is not a regular file', { file });
  if (there.dev === source?.dev && there.ino === source.ino)
    throw new InputError('this is the trace itself', { file });
  if (!force) throw existsAlready(file);
}

/** The file appears whole or not at all. */
export async function save(
  file: string,
  content: AsyncIterable<string | Buffer>,
  force: boolean,
): Promise<void> {
  const draft = `${file}.${process.pid}.part`;
  const fd = createFile(draft, true, file);
  try {
    await pipeline(content, createWriteStream(draft, { fd }));
    if (force) renameSync(draft, file);
    else if (!linkUnlessTaken(draft, file)) throw existsAlready(file);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall
      ? new RunError(`cannot write ${file}: ${fileProblem(error)}`)
      : error;
  } finally {
    rmSync(draft, { force: true });
  }
}

const BATCH_ROWS = 2000;

function linksOf(header: RunHeader, trace: string): LinkFinder {
  return linkFinderOf(recordedWorld({ header, controls: [] }, trace));
}

/** A later release's scenario may have keys that this one lacks. The recorded columns do not depend on it. */
function linksIfKnown(header: RunHeader, trace: string): LinkFinder | null {
  try {
    return linksOf(header, trace);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    printNotes([`warning: distance_m, gain_db and power_dbm are left empty: ${error.message}`]);
    return null;
  }
}

const TABLES: Readonly<Record<TableName, (header: RunHeader, trace: string) => ExportTable>> = {
  users: (header, trace) => usersTable(header, linksIfKnown(header, trace)),
  links: (header, trace) => linksTable(header, linksOf(header, trace)),
  cells: cellsTable,
  events: eventsTable,
};

async function* batchesOf(table: ExportTable, parts: AsyncIterable<TickPart>): AsyncGenerator<Row[]> {
  for await (const part of parts) {
    const rows: Row[] = [];
    for (const row of table.rows(part)) if (rows.push(row) === BATCH_ROWS) yield rows.splice(0);
    yield rows;
  }
}

export function exportTable(
  trace: string,
  { table: name, out, force = false }: ExportOptions,
): Promise<void> {
  if (out !== undefined) refuseToReplace(out, trace, force);
  return withTrace(trace, (recording) =>
    interruptible(async (signal) => {
      const { header, tickCount } = recording;
      const table = TABLES[name](header, trace);
      const batches = batchesOf(table, partsOf(recording, tickCount, 'exporting', signal));
      if (out === undefined)
        return pipeline(csvOf(table.columns, batches, header, process.stdout.isTTY), process.stdout, {
          end: false,
        }).catch((error: NodeJS.ErrnoException) => {
          // A reader such as `head` has seen enough.
          if (error.code !== 'EPIPE') throw error;
        });
      if (!/\.(parquet|pq)$/i.test(out))
        return save(out, csvOf(table.columns, batches, header, false), force);
      const { parquetOf } = await import('../../trace/export/parquet.js');
      return save(out, parquetOf(table.columns, batches), force);
    }),
  );
}
