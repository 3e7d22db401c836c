import type { RunEvent, RunHeader } from '../../core/records.js';
import { pilotField, when, WHEN, type ExportTable, type Row } from './table.js';

const COLUMNS = {
  ...WHEN,
  event: 'text',
  user: 'integer',
  user_id: 'text',
  cell: 'integer',
  from_cell: 'integer',
  pilot: 'integer',
  from_pilot: 'integer',
  ping_pong: 'integer',
  changes: 'integer',
  scheme: 'text',
  period_ms: 'real',
  key: 'text',
  value: 'text',
} as const;
const NAMES = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];

type EventRow = { readonly user?: number } & Partial<Record<keyof typeof COLUMNS, Row[number]>>;

/** A re-run is one row, and then one for each pilot that it changed; likewise a control and its keys. */
function eventRows(event: RunEvent): EventRow[] {
  if (event.type === 'control') {
    const set = Object.entries(event.set ?? {}).map(([key, value]) => ({
      event: 'set',
      key,
      value: String(value),
    }));
    return [{ scheme: event.scheme, period_ms: event.periodMs }, ...set];
  }
  const { cell } = event;
  if (event.type === 'rerun') {
    const changes = event.changes.map(({ user, pilot, fromPilot }) => ({
      event: 'reassign',
      user,
      cell,
      pilot,
      from_pilot: fromPilot,
    }));
    return [{ cell, changes: changes.length }, ...changes];
  }
  const { user } = event;
  if (event.type === 'handover')
    return [{ user, cell, from_cell: event.fromCell, ping_pong: Number(event.pingPong) }];
  if (event.type === 'cluster') return [{ user, cell, from_cell: event.fromCell }];
  if (event.type === 'admit')
    return [{ user, cell, pilot: event.pilot, from_pilot: pilotField(event.fromPilot) }];
  return [{ user, cell }];
}

export function eventsTable(header: RunHeader): ExportTable {
  return {
    columns: COLUMNS,
    *rows({ events }) {
      for (const event of events) {
        const [time_s, warmup] = when(header, event.block);
        for (const own of eventRows(event)) {
          const user_id = own.user === undefined ? null : header.userIds[own.user];
          const row: EventRow = { time_s, warmup, event: event.type, user_id, ...own };
          yield NAMES.map((name) => row[name]);
        }
      }
    },
  };
}
