import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { fromDb, toDb } from '../../src/core/units.js';
import { ShiftedBound, sinrOf } from '../../src/radio/sinr/shifted.js';
import { receivedPowerOf } from '../../src/radio/snapshot.js';
import { pilotdrift, tempFolder } from '../support/cli.js';

const CASES = JSON.parse(readFileSync(packagePath('test/fixtures/reference/shifted.json'), 'utf8'));

function boundOf(snapshot) {
  const { antennas, pilots, groups, group, cell, noise_dbm } = snapshot;
  const overNoise = (powersDbm) => Float64Array.from(powersDbm, (dbm: number) => fromDb(dbm - noise_dbm));
  const receivedPower = receivedPowerOf({
    pilots: pilots * groups,
    gain: snapshot.gain_db.map((row) => row.map(fromDb)),
    cell,
    pilot: snapshot.pilot.map((pilot, user) => pilot + pilots * group[cell[user]]),
    uplinkPower: overNoise(snapshot.uplink_power_dbm),
  });
  const siteGain = (to, from) => fromDb(snapshot.site_gain_db[to][from]);
  const shifts = { groups, group, overlapShare: snapshot.overlap_share, siteGain };
  return new ShiftedBound(receivedPower, antennas, shifts).refresh(overNoise(snapshot.downlink_power_dbm));
}

function expectClose(foundDb, wantedDb) {
  expect(foundDb).toHaveLength(wantedDb.length);
  wantedDb.forEach((wanted, i) => expect(Math.abs(foundDb[i] - wanted)).toBeLessThan(1e-5));
}

test('the bound matches the reference in both directions, with any number of groups', () => {
  for (const { snapshot, sinr_db } of CASES)
    for (const direction of ['uplink', 'downlink'] as const)
      expectClose(Array.from(boundOf(snapshot).sinr(direction), toDb), sinr_db[`${direction}_mr`]);
});

test("the downlink during other groups' pilots matches it, where users do not hear each other", () => {
  const cases = CASES.filter(({ snapshot }) => snapshot.groups > 1 && !snapshot.user_gain_db);
  expect(cases.length).toBeGreaterThan(1);
  for (const { snapshot, sinr_db } of cases) {
    const bound = boundOf(snapshot);
    for (const user of snapshot.cell.keys()) {
      const wantedDb = sinr_db.overlap_mr.map((slot) => slot[user]).filter((value) => value !== null);
      expectClose(bound.downlink(user).slice(1).map(sinrOf).map(toDb), wantedDb);
    }
  }
});

function solved(snapshot, ...flags) {
  const file = join(tempFolder(), 'snapshot.json');
  writeFileSync(file, JSON.stringify(snapshot));
  return pilotdrift(['solve', file, '--json', ...flags]);
}

test('solve gives every value of the reference, and no ZF for several groups', { tags: 'slow' }, () => {
  for (const { snapshot, sinr_db } of CASES) {
    const { pilot, sinr_db: found } = JSON.parse(solved(snapshot).stdout);
    expect(pilot).toEqual(snapshot.pilot);
    for (const name of Object.keys(sinr_db))
      if (name !== 'overlap_mr') expectClose(found[name], sinr_db[name]);
    expect(found.uplink_zf.every((value) => value === null)).toBe(snapshot.groups > 1);
  }
});

test('a scheme in solve sees only its own group', { tags: 'slow' }, () => {
  // Cell 1 is in another group, so only cell 2's strong user on pilot 0 is worth avoiding.
  const snapshot = {
    antennas: 100,
    pilots: 2,
    noise_dbm: -94,
    gain_db: [
      [-100, -90, -105],
      [-130, -100, -130],
      [-130, -130, -100],
    ],
    cell: [0, 1, 2],
    pilot: [0, 1, 0],
    uplink_power_dbm: 10,
    downlink_power_dbm: 30,
    groups: 2,
    group: [1, 0, 1],
    site_gain_db: Array(3).fill([-130, -130, -130]),
  };
  expect(JSON.parse(solved(snapshot, '--cell', '0').stdout).pilot).toEqual([1, 1, 0]);
  for (const [change, cause] of [
    [{ group: [0, 2, 1] }, /group\.1.*groups is 2/],
    [{ site_gain_db: undefined }, /site_gain_db.*3 rows of 3/],
    [{ site_gain_db: Array(3).fill([130, 130, 130]) }, /not a loss/],
  ] as const)
    expect(solved({ ...snapshot, ...change }).stderr).toMatch(cause);
});
