/** MATLAB writes a list of one as a bare number, and NumPy keeps a column's second dimension. */
import { isSection } from './shape.js';

const SCALARS = ['antennas', 'pilots', 'noise_dbm', 'asd_deg', 'block_samples', 'groups', 'overlap_share'];
const MATRICES = ['gain_db', 'angle_deg'];
/** For these keys, a single value holds for all users. */
const POWERS = ['uplink_power_dbm', 'downlink_power_dbm'];

/** A gain at or below this stands for a link with no path. */
export const NO_PATH_DB = -400;

const isList = (value: unknown): value is unknown[] => Array.isArray(value);
/** The schema reads numbers in quotes too. */
const isNumber = (value: unknown): boolean => typeof value === 'number' || typeof value === 'string';

/** A number, a row or a column as a list. Anything else is left for the schema to refuse. */
function asList(value: unknown): unknown {
  if (!isList(value)) return isNumber(value) ? [value] : value;
  const isVector = value.length === 1 || value.every((row) => isList(row) && row.length === 1);
  return isVector ? value.flat() : value;
}

function spread(value: unknown, users: number): unknown {
  const list = asList(value);
  return isList(list) && list.length === 1 ? Array.from({ length: users }, () => list[0]) : list;
}

/** Sites by users. A flat list is one site's row, or the only user's column. */
function asMatrix(value: unknown, users: number): unknown {
  if (isNumber(value)) return [[value]];
  if (!isList(value) || value.length === 0 || !value.every(isNumber)) return value;
  return users === 1 ? value.map((gain) => [gain]) : [value];
}

/** A list of sites for each user. A flat list is the only user's, and otherwise a number is a cluster of one. */
function asClusters(value: unknown, users: number): unknown {
  if (users === 1) return [asList(value)];
  return isList(value) ? value.map(asList) : value;
}

/** The logarithm of a zero gain is -Infinity in Python's JSON, null in MATLAB's, and -Inf or -999 by hand. */
function withNoPaths(gains: unknown): unknown {
  if (isList(gains)) return gains.map(withNoPaths);
  const spelt = typeof gains === 'string' && /^-inf(inity)?$/i.test(gains);
  return spelt || gains === null || (typeof gains === 'number' && gains < NO_PATH_DB) ? NO_PATH_DB : gains;
}

/** Gives each of a snapshot's arrays the number of dimensions that the schema expects. */
export function withPlainArrays(data: unknown): unknown {
  if (!isSection(data)) return data;
  const pilot = asList(data.pilot);
  const users = isList(pilot) ? pilot.length : 1;
  const cell = isNumber(data.cell) ? spread(data.cell, users) : asList(data.cell);
  const plain: Record<string, unknown> = { ...data, pilot, cell };
  if (isList(data.gain_db)) plain.gain_db = withNoPaths(data.gain_db);
  for (const key of MATRICES) plain[key] = asMatrix(plain[key], users);
  plain.group = asList(data.group);
  if (isList(data.site_gain_db)) plain.site_gain_db = withNoPaths(data.site_gain_db);
  for (const key of POWERS) plain[key] = spread(data[key], users);
  if (data.serving !== undefined) plain.serving = asClusters(data.serving, users);
  for (const key of SCALARS) {
    const list = asList(data[key]);
    if (isList(list) && list.length === 1) plain[key] = list[0];
  }
  return plain;
}
