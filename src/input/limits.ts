import { InputError, type Place } from '../core/errors.js';

/** Bounds on movement files and site lists. docs/input-formats.md lists those that real files can reach. */
export const FILE_LIMITS = {
  /** The limit holds for the file on disk, and again for its content after decompression. */
  bytes: 2_000_000_000,
  /** Real traces shrink 5 to 50 times. The ratio is checked only after `freeBytes` have been unpacked. */
  compressionRatio: 300,
  freeBytes: 8_000_000,
  /** A BonnMotion line holds a whole track. Also bounds one XML tag, text or comment. */
  lineCharacters: 16_000_000,
  /** Workbooks, KMZ, Parquet and GeoJSON are read whole. For a zip archive, this is its unpacked size. */
  wholeBytes: 200_000_000,
  rowGroupBytes: 500_000_000,
  /** Rows times columns, of a sheet or of a Parquet file's row group. */
  sheetCells: 50_000_000,
  csvRowCharacters: 1_000_000,
  csvColumns: 20_000,
  /** How much of a file is searched for its format and its header. */
  headerCharacters: 250_000,
  idCharacters: 1_000,
  xmlDepth: 64,
  samples: 20_000_000,
  segments: 1_000_000,
  /** A KML track lists all its times before its positions, so it is held whole. */
  trackPoints: 2_000_000,
  commands: 5_000_000,
  commandCharacters: 10_000,
  /** The local projection keeps distances within 0.5% over this width. */
  spanM: 1_000_000,
  coordinateM: 1e9,
  timeS: 1e11,
} as const;

export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}

/** "1 row", "2,000 rows" */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function pastLimit(what: string, limit: number, unit: string, place: Place): InputError {
  return new InputError(`${what} the limit of ${grouped(limit)} ${unit}`, place);
}
