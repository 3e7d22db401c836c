/** What `pilotdrift movement` prints. Times and coordinates are the file's own. */
import { printable } from '../core/text.js';
import { counted, FILE_LIMITS, grouped } from './limits.js';
import { segmentsOf, type MovementFile } from './movement-file.js';
import type { Format, FileTrack } from './movers.js';
import { rounded } from './numbers.js';
import { extentOf, wrapLongitude } from './projection.js';

interface Position {
  id: string;
  x: number;
  y: number;
  lon?: number;
  lat?: number;
}

type Range = [least: number, most: number];

export interface Description {
  format: Format;
  columns: Readonly<Record<string, string>> | null;
  coordinates: 'metres' | 'degrees';
  time_format: string;
  time_origin: string | null;
  movers: number;
  samples: number;
  absences: number;
  first_time_s: number;
  last_time_s: number;
  run_start_s: number;
  run_end_s: number;
  extent: { x: Range; y: Range; lon?: Range; lat?: Range };
  speed_mps: { median: number; max: number };
  jumps: number;
  warnings: string[];
  positions?: Position[];
}

const FORMAT_NAMES: Readonly<Record<Format, string>> = {
  'sumo-fcd': 'SUMO floating-car data',
  ns2: 'ns-2 movement script',
  ns3: 'ns-3 mobility trace',
  bonnmotion: 'BonnMotion',
  gpx: 'GPX',
  kml: 'KML tracks',
  nmea: 'NMEA log',
  csv: 'table (CSV, Excel or Parquet)',
};

function positionAt(
  { segments, stays }: FileTrack,
  timeS: number,
  degrees: boolean,
): [number, number] | undefined {
  const segment = segments.findLast(({ t }) => t[0] <= timeS);
  if (!segment) return undefined;
  const { t, x, y } = segment;
  const i = t.findLastIndex((time) => time <= timeS);
  if (i === t.length - 1) return t[i] === timeS || stays ? [x[i], y[i]] : undefined;
  const done = (timeS - t[i]) / (t[i + 1] - t[i]);
  const nextX = degrees ? wrapLongitude(x[i + 1], x[i]) : x[i + 1];
  return [x[i] + done * (nextX - x[i]), y[i] + done * (y[i + 1] - y[i])];
}

function positionsAt({ tracks, projection }: MovementFile, timeS: number): Position[] {
  return tracks.flatMap((track) => {
    const at = positionAt(track, timeS, projection !== null);
    if (!at) return [];
    const [x, y] = projection?.point(...at) ?? at;
    const geographic = projection && { lon: rounded(wrapLongitude(at[0]), 9), lat: rounded(at[1], 9) };
    return [{ id: track.id, x: rounded(x, 6), y: rounded(y, 6), ...geographic }];
  });
}

export function describe(read: MovementFile, atS?: number): Description {
  const { motion, projection } = read;
  const metres = extentOf(segmentsOf(read.projected));
  const degrees = projection && extentOf(segmentsOf(read.tracks), true);
  const range = (least: number, most: number, decimals: number): Range => [
    rounded(least, decimals),
    rounded(most, decimals),
  ];
  const warnings = [...read.notes];
  if (metres.longerSide > FILE_LIMITS.spanM) {
    warnings.push(
      `the movement is wider than the limit of ${grouped(FILE_LIMITS.spanM / 1000)} km for a run`,
    );
  }
  return {
    format: read.format,
    columns: read.columns ?? null,
    coordinates: projection ? 'degrees' : 'metres',
    time_format: read.clock.description,
    time_origin: read.clock.origin ?? null,
    movers: read.tracks.length,
    samples: read.samples,
    absences: motion.absences,
    first_time_s: read.recordsS[0],
    last_time_s: read.recordsS[1],
    run_start_s: read.spanS[0],
    run_end_s: read.spanS[1],
    extent: {
      x: range(metres.west, metres.east, 6),
      y: range(metres.south, metres.north, 6),
      ...(degrees && {
        lon: range(wrapLongitude(degrees.west), wrapLongitude(degrees.east), 9),
        lat: range(degrees.south, degrees.north, 9),
      }),
    },
    speed_mps: { median: rounded(motion.medianSpeed ?? 0, 6), max: rounded(motion.topSpeed ?? 0, 6) },
    jumps: motion.jumps,
    warnings,
    positions: atS === undefined ? undefined : positionsAt(read, atS),
  };
}

function positionTable(positions: readonly Position[], degrees: boolean): string[] {
  const rows = [
    ['x (m)', 'y (m)', ...(degrees ? ['lon', 'lat'] : []), 'id'],
    ...positions.map(({ id, x, y, lon, lat }) => [
      x.toFixed(3),
      y.toFixed(3),
      ...(lon === undefined || lat === undefined ? [] : [lon.toFixed(7), lat.toFixed(7)]),
      printable(id),
    ]),
  ];
  // The id comes last, where its width cannot upset the columns.
  return rows.map((row) => row.map((cell, i) => (i < row.length - 1 ? cell.padStart(12) : cell)).join('  '));
}

export function descriptionText(about: Description, atS?: number): string {
  const { extent, columns, positions } = about;
  const span = ([least, most]: Range, decimals: number): string =>
    `${rounded(least, decimals)} to ${rounded(most, decimals)}`;
  const width = ([least, most]: Range): string => grouped(Math.round(most - least));
  const speed = (mps: number): string => `${rounded(mps, 2)} m/s (${rounded(mps * 3.6, 1)} km/h)`;
  const records = span([about.first_time_s, about.last_time_s], 3);
  const run = span([about.run_start_s, about.run_end_s], 3);
  const facts = {
    Format: FORMAT_NAMES[about.format],
    Columns:
      columns &&
      Object.entries(columns)
        .map(([role, header]) => `${role} = ${printable(header)}`)
        .join(', '),
    Positions: extent.lon ? 'degrees of longitude (x) and latitude (y)' : 'metres',
    Times: about.time_format + (about.time_origin ? `; 0 s is ${about.time_origin}` : ''),
    Movers: `${grouped(about.movers)}, with ${counted(about.samples, 'sample')} and ${counted(about.absences, 'absence')}`,
    'Time span': `${records} s${run === records ? '' : `; a run covers ${run} s, until the last mover stops`}`,
    Extent:
      `${width(extent.x)} m × ${width(extent.y)} m: ` +
      (extent.lon && extent.lat
        ? `longitude ${span(extent.lon, 6)}, latitude ${span(extent.lat, 6)}`
        : `x ${span(extent.x, 2)}, y ${span(extent.y, 2)}`),
    Speed: `median ${speed(about.speed_mps.median)} while moving, at most ${speed(about.speed_mps.max)}`,
  };
  const lines = Object.entries(facts).flatMap(([label, fact]) =>
    fact ? [`${label.padEnd(11)}${fact}`] : [],
  );
  if (positions) {
    lines.push('', `${counted(positions.length, 'mover')} present at ${atS} s`);
    if (positions.length > 0)
      return [...lines, ...positionTable(positions, Boolean(extent.lon)), ''].join('\n');
  }
  return `${lines.join('\n')}\n`;
}
