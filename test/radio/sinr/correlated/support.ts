import { readFileSync } from 'node:fs';
import { Random } from '../../../../src/core/random.js';
import { fromDb, toDb } from '../../../../src/core/units.js';
import { downlinkSinr } from '../../../../src/radio/sinr/correlated/downlink.js';
import { linkedNetworkOf, linksBySite } from '../../../../src/radio/sinr/site-links.js';

export const DEGREE = Math.PI / 180;

const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`../../../fixtures/reference/${name}`, import.meta.url), 'utf8'));
export const EXACT_CASES = fixture('correlated.json');
export const BEAM_CASES = fixture('beam.json');

/** A snapshot of the reference vectors. */
export function caseOf(file) {
  const overNoise = (powersDbm) =>
    Float64Array.from(powersDbm, (dbm: number) => fromDb(dbm - file.noise_dbm));
  const snapshot = {
    ...file,
    gain: file.gain_db.map((row) => row.map(fromDb)),
    uplinkPower: overNoise(file.uplink_power_dbm),
  };
  const angleRad = file.angle_deg.map((row) => row.map((deg) => deg * DEGREE));
  return {
    network: linkedNetworkOf(snapshot, angleRad),
    spent: overNoise(file.downlink_power_dbm),
    scattering: { antennas: file.antennas, spreadRad: file.asd_deg * DEGREE, correlation: file.correlation },
  };
}

/** With aged channels, waiting users, cells that leave pilots unused, and one cell that is empty. */
export function randomCase(seed, { sites = 5, pilots = 6, snrDb = 0, sigmaDb = 8 } = {}) {
  const random = new Random(seed, 'correlated case');
  const users = Array.from({ length: sites - 1 }, (_, site) =>
    [...random.permutation(pilots).slice(0, 1 + random.below(pilots)), -1].map((pilot) => ({ site, pilot })),
  ).flat();
  const bySite = (value) =>
    Array.from({ length: sites }, (_, site) => users.map((user) => value(site, user)));
  const snapshot = {
    pilots,
    cell: users.map(({ site }) => site),
    pilot: users.map(({ pilot }) => pilot),
    gain: bySite((site, user) =>
      fromDb(snrDb - (site === user.site ? 100 : 112) + sigmaDb * random.normal()),
    ),
    uplinkPower: users.map(() => fromDb(random.between(95, 105))),
    ageing: Float64Array.from(users, () => Math.min(1, random.between(0.3, 1.3))),
  };
  const network = linkedNetworkOf(
    snapshot,
    bySite(() => random.between(-Math.PI, Math.PI)),
  );
  return { snapshot, network, spent: Float64Array.from(users, () => fromDb(random.between(105, 115))) };
}

/** `quantity` is a combiner of the uplink, or 'downlink'. */
export function beamSinr(kernel, { network, spent, distant = null }, quantity) {
  const sinr = new Float64Array(network.cell.length);
  const sites = linksBySite(network);
  if (quantity === 'downlink')
    downlinkSinr({ network, distant, leakage: (links) => kernel.leakage(links, spent) }, sites, sinr);
  else for (const links of sites) kernel.uplinkSinr(links, quantity, sinr);
  return sinr;
}

/** The largest difference between two lists of linear SINRs. Users who are 0 in both hold no pilot. */
export function worstDb(found, expected) {
  return Math.max(
    ...Array.from(expected, (value: number, i) =>
      value === found[i] ? 0 : Math.abs(toDb(found[i] / value)),
    ),
  );
}
