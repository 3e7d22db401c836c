import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { solve } from '../../src/cli/commands/solve.js';
import { BEAM_CASES, EXACT_CASES } from '../radio/sinr/correlated/support.js';
import { pilotdrift, tempFolder } from '../support/cli.js';

const cases = JSON.parse(
  readFileSync(new URL('../fixtures/reference/snapshots.json', import.meta.url), 'utf8'),
);
const fileOf = (snapshot) => join(tempFolder({ 'in.json': JSON.stringify(snapshot, null, 1) }), 'in.json');

async function solved(snapshot, options = {}) {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    await solve(fileOf(snapshot), { seed: '1', json: true, ...options });
    return JSON.parse(write.mock.calls[0][0] as string);
  } finally {
    write.mockRestore();
  }
}

test.each(cases.map((item, i) => [i, item]))(
  'reference case %i',
  async (_, { snapshot, sinr_db, target_cell, pilot_after }) => {
    const result = await solved(snapshot);
    expect(Object.keys(result.sinr_db)).toEqual(Object.keys(sinr_db));
    for (const [model, values] of Object.entries<number[]>(sinr_db)) {
      expect(
        Math.max(...values.map((value, user) => Math.abs(result.sinr_db[model][user] - value))),
      ).toBeLessThan(1e-6);
    }
    for (const [scheme, pilot] of Object.entries(pilot_after)) {
      const after = await solved(snapshot, { scheme, cell: String(target_cell) });
      expect(after).toEqual(await solved({ ...snapshot, pilot }));
    }
  },
);

const tiny = {
  antennas: 10,
  pilots: 2,
  noise_dbm: -94,
  gain_db: [
    [-40, -190, -100, -100],
    [-190, -40, -100, -100],
  ],
  cell: [0, 1, 0, 1],
  pilot: [0, 0, 1, -1],
  uplink_power_dbm: [0, 0, 0, 0],
  downlink_power_dbm: [30, 30, 30, 30],
};

test('gains 150 dB apart do not cancel, a lone user is capped, and a silent one has no SINR', () => {
  const { status, stdout } = pilotdrift(['solve', fileOf(tiny), '--json']);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).sinr_db.asymptotic).toEqual([300, 300, 200, null]);
});

test.each([
  [{ pilot: [0, 0, 0, 1] }, {}, /in.json:\d+: pilot.2: users 0 and 2 of cell 0 both hold pilot 0/],
  [{ cell: [0, 2, 0, 1] }, {}, /cell.1: is 2, but gain_db has 2 sites/],
  [{ gain_db: [[-40], [-50]] }, {}, /gain_db.0: has 1 values, but cell lists 4 users/],
  [{ antennas: undefined }, {}, /antennas: must be a whole number/],
  [{}, { scheme: 'spa' }, /--scheme: needs --cell/],
  [{}, { scheme: 'spa', cell: '2' }, /--cell: must be a whole number from 0 to 1/],
])('refuses %j %j', async (change, options, message) => {
  await expect(solved({ ...tiny, ...change }, options)).rejects.toThrow(message);
});

describe('with correlated channels', () => {
  const worst = (found, expected) =>
    Math.max(...expected.map((value, user) => Math.abs(found[user] - value)));
  const { snapshot, sinr_db, uplink_se } = EXACT_CASES[3];

  test('the fast model is the default', async () => {
    const { sinr_db: found } = await solved(snapshot);
    expect(Object.keys(found)).toEqual(Object.keys(BEAM_CASES[3].sinr_db));
    for (const [name, values] of Object.entries(BEAM_CASES[3].sinr_db))
      expect(worst(found[name], values)).toBeLessThan(1e-4);
  });

  test('--exact gives the closed forms, and --draws the SE of each combiner', async () => {
    const found = await solved(snapshot, { exact: true, draws: 300 });
    for (const [name, values] of Object.entries(sinr_db))
      expect(worst(found.sinr_db[name], values)).toBeLessThan(1e-6);
    for (const name of ['mr', 'zf', 'm-mmse']) {
      const { mean, standard_error } = found.uplink_se[name];
      mean.forEach((se, user) =>
        expect(Math.abs(se - uplink_se[name].mean[user])).toBeLessThan(4 * standard_error[user]),
      );
    }
  });

  test('covariance-aware uses the angles, and location-aware is refused for want of positions', async () => {
    // Users 0 and 2 lie in one direction from both sites, and users 1 and 3 in another.
    const lined = (angles) => ({
      ...snapshot,
      pilots: 2,
      gain_db: [
        [-100, -100, -105, -105],
        [-105, -105, -100, -100],
      ],
      angle_deg: [angles, angles],
      cell: [0, 0, 1, 1],
      pilot: [0, 1, 0, 1],
      uplink_power_dbm: [20, 20, 20, 20],
      downlink_power_dbm: [30, 30, 30, 30],
    });
    const chosen = async (angles, scheme = 'covariance-aware') =>
      (await solved(lined(angles), { scheme, cell: '1' })).pilot;
    expect(await chosen([30, -30, 30, 330])).toEqual([0, 1, 1, 0]);
    expect(await chosen([30, -30, -30, 30])).toEqual([0, 1, 0, 1]);
    await expect(chosen([0, 0, 0, 0], 'location-aware')).rejects.toThrow('a snapshot has no positions');
  });

  test('a silent user has no values, nor has zero forcing without an antenna to spare', async () => {
    const found = await solved({ ...tiny, antennas: 2 }, { exact: true, draws: 2 });
    expect(found.uplink_se.zf.mean).toEqual([null, null, null, null]);
    expect(found.uplink_se['m-mmse'].mean.map((se) => se === null)).toEqual([false, false, false, true]);
  });

  test.each([
    [{ asd_deg: undefined }, {}, /asd_deg: is missing/],
    [{ angle_deg: undefined }, {}, /angle_deg: is missing/],
    [{ angle_deg: [[0]] }, {}, /angle_deg: must be laid out like gain_db/],
    [{ correlation: 'small-angle' }, {}, /no small-angle form. Add --exact/],
    [{}, { draws: 5 }, /--draws: needs --exact/],
    [{ block_samples: 4 }, { exact: true, draws: 5 }, /no room for data/],
  ])('refuses %j %j', async (change, options, message) => {
    await expect(solved({ ...snapshot, ...change }, options)).rejects.toThrow(message);
  });
});
