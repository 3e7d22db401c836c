// The running example of Björnson, Hoydis and Sanguinetti, Massive MIMO Networks, section 4.1.3. Takes some minutes.
import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { Random } from '../../dist/core/random.js';
import { fromDb } from '../../dist/core/units.js';
import { noisePowerDbm } from '../../dist/radio/propagation/power.js';
import { exactRates } from '../../dist/radio/sinr/correlated/exact/exact.js';
import { linkedNetworkOf } from '../../dist/radio/sinr/site-links.js';

const [CELLS, USERS, SIDE_M, SETUPS] = [16, 10, 250, 40];
/** sumSE_*_UL at M = 100 and K = 10, in Code/section5_Mvarying_K10_20.mat of the authors' code: five set-ups. */
const AUTHORS = { 'm-mmse': 50.83, zf: 43.47, mr: 24.66 };

/** The links of one user, to the nearest image of each site. */
function dropUser(home, random) {
  let [xM, yM] = [0, 0];
  while (Math.hypot(xM, yM) < 35) [xM, yM] = [xM, yM].map(() => random.between(-SIDE_M / 2, SIDE_M / 2));
  const wrapped = (offsetM) => offsetM - 4 * SIDE_M * Math.round(offsetM / (4 * SIDE_M));
  const ways = Array.from({ length: CELLS }, (_, site) => [
    wrapped(xM + SIDE_M * ((home >> 2) - (site >> 2))),
    wrapped(yM + SIDE_M * ((home & 3) - (site & 3))),
  ]);
  // Shadowing is drawn again until the home site is the strongest.
  for (;;) {
    const gainDb = ways.map((way) => -35.3 - 37.6 * Math.log10(Math.hypot(...way)) + 10 * random.normal());
    if (gainDb[home] === Math.max(...gainDb))
      return { gain: gainDb.map(fromDb), angleRad: ways.map(([x, y]) => Math.atan2(y, x)) };
  }
}

function sumSePerCell(seed) {
  const random = new Random(seed, 'running example');
  const cell = Array.from({ length: CELLS * USERS }, (_, user) => Math.floor(user / USERS));
  const users = cell.map((home) => dropUser(home, random));
  const bySite = (key) => Array.from({ length: CELLS }, (_, site) => users.map((user) => user[key][site]));
  const snapshot = {
    pilots: USERS,
    gain: bySite('gain'),
    cell,
    pilot: cell.map((_, user) => user % USERS),
    uplinkPower: cell.map(() => fromDb(20 - noisePowerDbm(20, 7))),
  };
  const rates = exactRates(
    { antennas: 100, spreadRad: Math.PI / 18, correlation: 'small-angle' },
    linkedNetworkOf(snapshot, bySite('angleRad')),
    { draws: 2, seed, combiners: Object.keys(AUTHORS) },
  );
  return (name) => ((1 - USERS / 200) * sum([...rates[name].mean])) / CELLS;
}

export default async function measure() {
  const setups = Array.from({ length: SETUPS }, (_, i) => sumSePerCell(i + 1));
  return Object.entries(AUTHORS).map(([name, theirs]) => {
    const values = setups.map((sumSe) => sumSe(name));
    const error = sampleStandardDeviation(values) / Math.sqrt(SETUPS);
    return {
      name: `the book's running example with ${name}, sum SE against the authors'`,
      value: 100 * (mean(values) / theirs - 1),
      unit: '%',
      atLeast: -3,
      atMost: 3,
      detail: `${mean(values).toFixed(2)} ± ${error.toFixed(2)} against ${theirs} bit/s/Hz, over ${SETUPS} set-ups`,
    };
  });
}
