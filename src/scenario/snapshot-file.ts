import { extname } from 'node:path';
import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { readLargeDocument } from './document.js';
import { refusal } from './load.js';
import { checked, isSection, shapeOf, tidy, type Refuse } from './shape.js';
import { NO_PATH_DB, withPlainArrays } from './snapshot-arrays.js';
import { checkDecibels } from './snapshot-levels.js';

const level = z.number().min(NO_PATH_DB).max(200);

const snapshotSchema = z.strictObject({
  antennas: z.number().int().min(1).max(1e9),
  pilots: z.number().int().min(1).max(4096),
  noise_dbm: level,
  /** By site, then by user. Once read, a link with no path is −Infinity. */
  gain_db: z.array(z.array(level)),
  cell: z.array(z.number().int().min(0).max(1e6)),
  /** By user: the sites that serve it, with its cell first. −1 may pad a short list. */
  serving: z.array(z.array(z.number().int().min(-1).max(1e6)).max(128)).optional(),
  /** −1 for a user who sends nothing. */
  pilot: z.array(z.number().int().min(-1).max(4095)),
  uplink_power_dbm: z.array(level),
  downlink_power_dbm: z.array(level),
  /** For local scattering: each link's angle from its array's broadside, laid out like the gains, and their spread. */
  angle_deg: z.array(z.array(z.number().min(-360).max(360))).optional(),
  asd_deg: z.number().min(1).max(90).optional(),
  correlation: z.enum(['exact', 'small-angle', 'uncorrelated']).optional(),
  /** For time-shifted pilots: Γ, each site's group, s, and the gains κ by receiving and then by sending site. */
  groups: z.number().int().min(1).max(64).default(1),
  group: z.array(z.number().int().min(0)).optional(),
  overlap_share: z.number().min(0).max(1).default(1),
  site_gain_db: z.array(z.array(level)).optional(),
  /** It bears only on the downlink during other groups' pilots, which `solve` does not give. */
  user_gain_db: z.unknown().optional(),
  /** The coherence block's length τc, in samples. */
  block_samples: z.number().int().min(2).max(1e6).default(200),
});

export type SnapshotFile = z.output<typeof snapshotSchema>;

function checkSizes(snapshot: SnapshotFile, refuse: Refuse): void {
  const { gain_db, cell, pilot, pilots } = snapshot;
  if (cell.length === 0) refuse(['cell'], 'must list at least one user');
  const expected = `but cell lists ${cell.length} users`;
  gain_db.forEach((row, site) => {
    if (row.length !== cell.length)
      refuse(['gain_db', site], `has ${row.length} values, ${expected}; a row is a site and a column a user`);
  });
  for (const key of ['pilot', 'uplink_power_dbm', 'downlink_power_dbm'] as const) {
    if (snapshot[key].length !== cell.length)
      refuse([key], `has ${snapshot[key].length} values, ${expected}`);
  }
  const holders = new Map<number, number>();
  cell.forEach((site, user) => {
    if (site >= gain_db.length)
      refuse(['cell', user], `is ${site}, but gain_db has ${gain_db.length} sites, counted from 0`);
    if (pilot[user] >= pilots)
      refuse(['pilot', user], `is ${pilot[user]}, but there are ${pilots} pilots, counted from 0`);
    if (pilot[user] < 0) return;
    if (gain_db[site][user] === -Infinity)
      refuse(
        ['gain_db', site, user],
        `user ${user} has no path to its own site. Give it another cell, or the pilot -1`,
      );
    const other = holders.get(site * pilots + pilot[user]);
    if (other !== undefined)
      refuse(['pilot', user], `users ${other} and ${user} of cell ${site} both hold pilot ${pilot[user]}`);
    holders.set(site * pilots + pilot[user], user);
  });
}

function checkShifts(snapshot: SnapshotFile, refuse: Refuse): void {
  const { gain_db, groups, group, site_gain_db: gains } = snapshot;
  const sites = gain_db.length;
  group?.forEach((each, site) => {
    if (each >= groups) refuse(['group', site], `is ${each}, but groups is ${groups}, and they count from 0`);
  });
  if (groups === 1) return;
  if (group?.length !== sites) refuse(['group'], `must give the group of each of the ${sites} sites`);
  if (gains?.length !== sites || gains.some((row) => row.length !== sites))
    refuse(['site_gain_db'], `must give the gains between sites, in ${sites} rows of ${sites} values`);
  gains.forEach((row, to) => {
    const from = row.findIndex((gainDb, site) => gainDb > 0 && group[site] !== group[to]);
    if (from >= 0)
      refuse(['site_gain_db', to, from], 'must be a gain in dB, such as -125, not a loss or a linear gain');
  });
  if ((snapshot.correlation ?? snapshot.angle_deg ?? 'uncorrelated') !== 'uncorrelated')
    refuse(['groups'], 'time-shifted pilots are built for uncorrelated channels only');
}

function checkServing({ serving, cell, gain_db, angle_deg }: SnapshotFile, refuse: Refuse): void {
  if (!serving) return;
  if (angle_deg)
    refuse(['serving'], 'is not built for correlated channels; leave out either it or angle_deg');
  if (serving.length !== cell.length)
    refuse(
      ['serving'],
      `has ${serving.length} lists, but cell lists ${cell.length} users; it needs a list of sites for each user`,
    );
  serving.forEach((sites, user) => {
    if (sites[0] !== cell[user])
      refuse(
        ['serving', user],
        `must start with the user's cell, ${cell[user]}; it lists sites by number, and is no mask`,
      );
    sites.forEach((site, place) => {
      if (site >= gain_db.length)
        refuse(
          ['serving', user, place],
          `is ${site}, but gain_db has ${gain_db.length} sites, counted from 0`,
        );
      if (site >= 0 && sites.indexOf(site) < place)
        refuse(['serving', user, place], `lists site ${site} twice`);
    });
  });
}

function checkScattering(snapshot: SnapshotFile, refuse: Refuse): void {
  const { antennas, gain_db, cell, angle_deg, asd_deg, correlation } = snapshot;
  if (
    angle_deg &&
    (angle_deg.length !== gain_db.length || angle_deg.some((row) => row.length !== cell.length))
  )
    refuse(['angle_deg'], `must be laid out like gain_db: ${gain_db.length} rows of ${cell.length} values`);
  if (correlation === 'uncorrelated' || (correlation ?? angle_deg ?? asd_deg) === undefined) return;
  if (!angle_deg) refuse(['angle_deg'], 'is missing; correlated channels need the angle of each link');
  if (!asd_deg) refuse(['asd_deg'], 'is missing; correlated channels need the angular spread');
  if (antennas > LIMITS.correlatedAntennas)
    refuse(['antennas'], `must be at most ${LIMITS.correlatedAntennas} with correlated channels`);
}

/** How to get from a file of arrays to an answer, by the file's extension. */
const CONVERSIONS: Readonly<Record<string, string>> = {
  '.npz': 'this is a NumPy archive. Solve it in Python with pilotdrift.solve(**numpy.load("FILE.npz"))',
  '.npy':
    'this is a NumPy array. Solve it in Python with pilotdrift.solve(gain_db=numpy.load("FILE.npy"), cell=...)',
  '.mat':
    'this is a MATLAB file. Save it as JSON there, with cells and pilots counted from 0: ' +
    "f = fopen('snapshot.json', 'w'); fwrite(f, jsonencode(load('FILE.mat'))); fclose(f);",
};

/** Textbook code keeps gains by user, cell and site. */
function checkAxes(data: unknown, refuse: Refuse): void {
  const gains = isSection(data) ? data.gain_db : undefined;
  if (!Array.isArray(gains) || !Array.isArray(gains[0]) || !Array.isArray(gains[0][0])) return;
  refuse(
    ['gain_db'],
    `has three axes, ${gains.length} × ${gains[0].length} × ${gains[0][0].length}, but needs a row for each site ` +
      'and a column for each user. If g is by user, cell and site, that is g.T.reshape(g.shape[2], -1) in NumPy and ' +
      "reshape(g, [], size(g, 3))' in MATLAB, with the users of cell 0 first",
  );
}

/** The input of `solve`: a snapshot, alone or under the key `snapshot`. */
export function readSnapshotFile(file: string): SnapshotFile {
  const conversion = CONVERSIONS[extname(file).toLowerCase()];
  if (conversion)
    throw new InputError(
      conversion.replace(/FILE\.\w+/, () => file),
      { file },
    );
  const document = readLargeDocument(file);
  const nested = isSection(document.data) && isSection(document.data.snapshot);
  const data = nested ? (document.data as { snapshot: unknown }).snapshot : document.data;
  const refuse = refusal((path) => document.placeOf(nested ? ['snapshot', ...path] : path));
  checkAxes(data, refuse);
  const shape = shapeOf(snapshotSchema);
  const snapshot = checked(snapshotSchema, shape, tidy(shape, [], withPlainArrays(data), refuse), refuse);
  snapshot.gain_db = snapshot.gain_db.map((row) => row.map((gain) => (gain > NO_PATH_DB ? gain : -Infinity)));
  checkSizes(snapshot, refuse);
  checkShifts(snapshot, refuse);
  checkServing(snapshot, refuse);
  checkScattering(snapshot, refuse);
  checkDecibels(snapshot, refuse);
  return snapshot;
}
