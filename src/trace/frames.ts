import { z } from 'zod';
import { frameColumns, makeFrame, NO_PILOT, type Frame, type RunHeader } from '../core/records.js';
import { ensure } from './format.js';
import { LARGEST } from './header.js';
import { camelCase, columnOf, toBase64, base64Length, fromBase64 } from './json.js';

/** Far past any SINR in dB, or SE, that a run reports. */
const LARGEST_LEVEL = 1000;

const columnSchemas = {
  user: columnOf('int32'),
  x_m: columnOf('float32'),
  y_m: columnOf('float32'),
  speed_mps: columnOf('float32'),
  cell: columnOf('int32'),
  pilot: columnOf('int32'),
  assigned_block: columnOf('int32'),
  sinr_db: columnOf('float32'),
  se: columnOf('float32'),
};

export const frameSchema = z.object({
  block: z.int().min(0),
  /** Events and controls since the frame before, and controls since the start, so that none goes missing unseen. */
  event_count: z.int().min(0),
  control_total: z.int().min(0),
  /** Formats 1 and 2 did not count them. */
  backhaul_bits: z.int().min(0).nullable().default(null),
  ...columnSchemas,
  /** Only where several sites serve a user. */
  cluster: columnOf('int32').optional(),
});

export type StoredFrame = z.infer<typeof frameSchema>;

/** Each column's name in a trace, and in a frame. */
export const COLUMNS = (Object.keys(columnSchemas) as (keyof typeof columnSchemas)[]).map(
  (stored) => [stored, camelCase(stored)] as const,
);

/** As JSON. Base64 needs no escapes, and looking for them is most of what JSON.stringify would cost. */
export function frameText(frame: Frame, eventCount: number, controlTotal: number): string {
  const columns = COLUMNS.map(([stored, name]) => `"${stored}":"${toBase64(frame[name])}"`);
  if (frame.cluster.length > 0) columns.push(`"cluster":"${toBase64(frame.cluster)}"`);
  return `{"block":${frame.block},"event_count":${eventCount},"control_total":${controlTotal},"backhaul_bits":${frame.backhaulBits},${columns.join(',')}}`;
}

export function restoredFrame(header: RunHeader, stored: StoredFrame): Frame {
  const rows = base64Length(stored.user, 4);
  ensure(rows <= header.userIds.length, 'a frame has more users than the run');
  const columns = frameColumns(rows);
  const ranges = {
    user: [0, header.userIds.length - 1],
    x_m: [-LARGEST, LARGEST],
    y_m: [-LARGEST, LARGEST],
    speed_mps: [0, Number.MAX_VALUE],
    cell: [0, header.sites.ids.length - 1],
    pilot: [NO_PILOT, header.pilotsPerCell * header.pilotReuse - 1],
    assigned_block: [0, stored.block],
    sinr_db: [-LARGEST_LEVEL, LARGEST_LEVEL],
    se: [0, LARGEST_LEVEL],
  } as const;
  for (const [key, name] of COLUMNS)
    fromBase64(key, stored[key], columns[name], ranges[key][0], ranges[key][1]);
  for (let row = 1; row < rows; row++)
    ensure(columns.user[row] > columns.user[row - 1], 'the users of a frame are out of order');
  const cluster = new Int32Array(header.clusterSites > 1 ? rows * header.clusterSites : 0);
  fromBase64('cluster', stored.cluster ?? '', cluster, 0, ranges.cell[1]);
  return makeFrame(stored.block, columns, stored.backhaul_bits, cluster);
}

/** The shortest decimal that is this float32, where printing it as a double would give 17 digits. */
export function shortest(float32: number): number {
  const size = Math.abs(float32);
  if (size >= 1e-4 && size < 1e6) {
    // Powers of ten are exact up to 1e22, so each quotient is the double nearest to its decimal.
    for (let scale = 1; scale <= 1e13; scale *= 10) {
      const decimal = Math.round(float32 * scale) / scale;
      if (Math.fround(decimal) === float32) return decimal;
    }
  }
  for (let digits = 1; ; digits++) {
    const decimal = Number(float32.toPrecision(digits));
    if (digits === 9 || Math.fround(decimal) === float32) return decimal;
  }
}
