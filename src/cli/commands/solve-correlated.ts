/** `solve` for a snapshot with a channel model: by the beam model, as a run does it, or with --exact in full. */
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { fromDb, RADIANS_PER_DEGREE } from '../../core/units.js';
import type { Channels } from '../../pilots/views/knowledge.js';
import { plainBeamKernel, type Combiner } from '../../radio/sinr/correlated/beam/kernel.js';
import { outsideRange } from '../../radio/sinr/correlated/beam/range.js';
import { beamTable } from '../../radio/sinr/correlated/beam/table.js';
import { downlinkSinr } from '../../radio/sinr/correlated/downlink.js';
import type { Scattering } from '../../radio/sinr/correlated/exact/covariance.js';
import { exactRates, exactSinr } from '../../radio/sinr/correlated/exact/exact.js';
import { COMBINERS } from '../../radio/sinr/correlated/exact/monte-carlo.js';
import { linkedNetworkOf, linksBySite, type LinkedNetwork } from '../../radio/sinr/site-links.js';
import { uncorrelatedMmseSinr } from '../../radio/sinr/correlated/uncorrelated-m-mmse.js';
import type { Snapshot } from '../../radio/snapshot.js';
import type { SnapshotFile } from '../../scenario/snapshot-file.js';
import { printNotes } from '../terminal/output.js';

/** A snapshot, with its pilots as they are after any scheme. */
export interface Solved {
  readonly file: SnapshotFile;
  readonly snapshot: Snapshot;
  /** Whether every cell has an antenna to spare for zero forcing. */
  readonly canNull: boolean;
}

/** Linear, by field and user; null where there are no values. */
export type SinrFields = Record<string, Float64Array | null>;

export function downlinkPowers({ downlink_power_dbm, noise_dbm }: SnapshotFile): Float64Array {
  return Float64Array.from(downlink_power_dbm, (powerDbm) => fromDb(powerDbm - noise_dbm));
}

export function bearingsOf({ angle_deg, gain_db }: SnapshotFile): number[][] {
  return gain_db.map((row, site) =>
    row.map((_, user) => (angle_deg?.[site][user] ?? 0) * RADIANS_PER_DEGREE),
  );
}

function networkOf({ file, snapshot }: Solved): LinkedNetwork {
  return linkedNetworkOf(snapshot, bearingsOf(file));
}

export function scatteringOf({ antennas, angle_deg, asd_deg = 0, correlation }: SnapshotFile): Scattering {
  const usual = angle_deg ? 'exact' : 'uncorrelated';
  return { antennas, spreadRad: asd_deg * RADIANS_PER_DEGREE, correlation: correlation ?? usual };
}

/** What a scheme learns of the channels. */
export function channelsOf(file: SnapshotFile): Channels {
  const bearings = file.angle_deg && bearingsOf(file);
  const folded = (rad: number): number => Math.atan2(Math.sin(rad), Math.cos(rad));
  return {
    angularSpreadDeg: scatteringOf(file).correlation === 'uncorrelated' ? null : file.asd_deg!,
    kernel: 'plain',
    bearingRad: bearings ? (site, user) => folded(bearings[site][user]) : null,
  };
}

export function uncorrelatedMmse(solved: Solved): Float64Array {
  const sinr = new Float64Array(solved.file.cell.length);
  for (const links of linksBySite(networkOf(solved))) uncorrelatedMmseSinr(links, solved.file.antennas, sinr);
  return sinr;
}

export function beamFields(solved: Solved, extrapolate = false): SinrFields {
  const { file, canNull } = solved;
  const { antennas, spreadRad, correlation } = scatteringOf(file);
  if (correlation === 'small-angle') {
    throw new InputError('the fast model has no small-angle form. Add --exact, or set correlation to exact', {
      file: 'correlation',
    });
  }
  const mostUsers = Math.max(
    ...file.gain_db.map(
      (_, site) => file.cell.filter((cell, user) => cell === site && solved.snapshot.pilot[user] >= 0).length,
    ),
  );
  const holds = (combiner: Combiner): boolean => {
    const wrong = !extrapolate && outsideRange(combiner, antennas, file.asd_deg!, mostUsers);
    if (wrong) printNotes([`${wrong}. So it has no values; use --exact, with --draws for zf and m-mmse`]);
    return !wrong;
  };
  const kernel = plainBeamKernel(beamTable(antennas, spreadRad));
  const network = networkOf(solved);
  const sites = linksBySite(network);
  const uplink = (combiner: Combiner): Float64Array => {
    const sinr = new Float64Array(file.cell.length);
    for (const links of sites) kernel.uplinkSinr(links, combiner, sinr);
    return sinr;
  };
  const spent = downlinkPowers(file);
  const downlink = new Float64Array(file.cell.length);
  downlinkSinr({ network, distant: null, leakage: (links) => kernel.leakage(links, spent) }, sites, downlink);
  const hasMr = holds('mr');
  return {
    uplink_mr: hasMr ? uplink('mr') : null,
    downlink_mr: hasMr ? downlink : null,
    uplink_zf: canNull && holds('zf') ? uplink('zf') : null,
    uplink_m_mmse: holds('m-mmse') ? uplink('m-mmse') : null,
  };
}

export function exactFields(solved: Solved): SinrFields {
  const { file } = solved;
  const entries = file.cell.length * file.antennas * file.antennas;
  if (entries > LIMITS.covarianceEntries) {
    throw new InputError(
      `users × antennas² is ${entries}, more than the limit of ${LIMITS.covarianceEntries}. Try a part of the network`,
      { file: '--exact' },
    );
  }
  const { uplink, downlink } = exactSinr(scatteringOf(file), networkOf(solved), downlinkPowers(file));
  return { uplink_mr: uplink, downlink_mr: downlink };
}

type SeLists = Record<'mean' | 'standard_error', (number | null)[]>;

/** By combiner: the instantaneous bound in bit/s/Hz. Null for a user without a pilot. */
export function drawnSe(solved: Solved, draws: number, seed: number): Record<string, SeLists> {
  const { file, snapshot, canNull } = solved;
  if (file.block_samples <= file.pilots) {
    throw new InputError(
      `${file.pilots} pilots leave no room for data in a block of ${file.block_samples}. Give the snapshot more block_samples`,
      { file: '--draws' },
    );
  }
  const combiners = COMBINERS.filter((name) => canNull || name !== 'zf');
  const rates = exactRates(scatteringOf(file), networkOf(solved), { draws, seed, combiners });
  const inSe = (values?: Float64Array): (number | null)[] =>
    file.cell.map((_, user) =>
      values && snapshot.pilot[user] >= 0 && Number.isFinite(values[user])
        ? Number(((1 - file.pilots / file.block_samples) * values[user]).toFixed(9))
        : null,
    );
  return Object.fromEntries(
    COMBINERS.map((name) => [
      name,
      { mean: inSe(rates[name]?.mean), standard_error: inSe(rates[name]?.standardError) },
    ]),
  );
}
