import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSnapshotFile } from '../../src/scenario/snapshot-file.js';
import { tempFolder } from '../support/cli.js';

const PLAIN = {
  antennas: 64,
  pilots: 2,
  noise_dbm: -95,
  gain_db: [
    [-88, -121],
    [-118, -93],
  ],
  cell: [0, 1],
  pilot: [0, 0],
  uplink_power_dbm: [18, 18],
  downlink_power_dbm: [28, 28],
};
const read = (change: object) =>
  readSnapshotFile(join(tempFolder({ in: JSON.stringify({ ...PLAIN, ...change }) }), 'in'));

test.for([
  { uplink_power_dbm: 18, downlink_power_dbm: [28] },
  { cell: [[0], [1]], pilot: [[0], [0]], uplink_power_dbm: [[18], [18]] },
  { cell: [[0, 1]], antennas: [64], noise_dbm: [[-95]] },
])('%j is the plain snapshot', (change) => expect(read(change)).toMatchObject(PLAIN));

test('a flat list of gains is one site, or one user', () => {
  expect(read({ gain_db: [-88, -90], cell: 0, pilot: [0, 1] })).toMatchObject({
    gain_db: [[-88, -90]],
    cell: [0, 0],
  });
  const one = { cell: 1, pilot: 0, uplink_power_dbm: 18, downlink_power_dbm: 28 };
  expect(read({ ...one, gain_db: [-118, -93] })).toMatchObject({
    gain_db: [[-118], [-93]],
    cell: [1],
    pilot: [0],
  });
});

test.for([
  [
    {
      gain_db: [
        [1, 0.1],
        [0.1, 1],
      ],
      noise_dbm: 0,
    },
    /gain_db: .*linear gains/,
  ],
  [
    {
      gain_db: [
        [88, 121],
        [118, 93],
      ],
    },
    /gain_db: .*path losses/,
  ],
  [
    {
      gain_db: [
        [88, 121],
        [118, 93],
      ],
      noise_dbm: 0,
    },
    /gain_db: .*path losses/,
  ],
  [
    {
      gain_db: [
        [5.01, 0.0025],
        [0.005, 1.58],
      ],
      noise_dbm: 0,
    },
    /gain_db: .*linear gains/,
  ],
  [{ noise_dbm: 3e-13 }, /noise_dbm: .*linear power/],
  [{ uplink_power_dbm: [18, 18, 18] }, /has 3 values/],
  [{ gain_db: [-88, -121, -118, -93] }, /a row is a site/],
] as const)('%j is refused', ([change, message]) => expect(() => read(change)).toThrow(message));

test('gains relative to the noise may all be positive', () => {
  const gain_db = [
    [30, 4],
    [2, 25],
  ];
  expect(read({ gain_db, noise_dbm: 0 }).gain_db).toEqual(gain_db);
});

const OVER_NOISE = [
  [13, -20],
  [-17, 9],
];

test.for([
  [{ uplink_power_dbm: 100 }, /uplink_power_dbm: 100 dBm .*looks like mW/],
  [{ downlink_power_dbm: [28, 1e2] }, /downlink_power_dbm: .*looks like mW/],
  [{ gain_db: OVER_NOISE, noise_dbm: 0, uplink_power_dbm: 100 }, /looks like mW/],
  [{ gain_db: OVER_NOISE }, /noise_dbm: .*already relative to the noise/],
  [{ gain_db: [OVER_NOISE, OVER_NOISE] }, /three axes, 2 × 2 × 2.*a row for each site/],
  [{ gain_db: [[null, -121], OVER_NOISE[1]] }, /user 0 has no path to its own site/],
] as const)('%j is refused for its units or layout', ([change, message]) =>
  expect(() => read(change)).toThrow(message),
);

test('powers may be relative to the noise instead', () =>
  expect(read({ noise_dbm: 0, uplink_power_dbm: 113, downlink_power_dbm: 123 }).uplink_power_dbm).toEqual([
    113, 113,
  ]));

test.for(['-Infinity', 'null', '-Inf', '-.inf', '-999'])('a gain of %s is no path', (spelling) => {
  const text = JSON.stringify(PLAIN).replace('-121', spelling);
  expect(readSnapshotFile(join(tempFolder({ in: text }), 'in')).gain_db[0]).toEqual([-88, -Infinity]);
});

test('a large file may hold -Infinity too', () => {
  const text = JSON.stringify(PLAIN).replace('-121', '-Infinity') + ' '.repeat(300_000);
  expect(readSnapshotFile(join(tempFolder({ in: text }), 'in')).gain_db[0]).toEqual([-88, -Infinity]);
});
