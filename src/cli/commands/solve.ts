import { builtInScheme, schemeDefinition } from '../../schemes/built-in.js';
import { withScheme } from '../../pilots/custom.js';
import { reassignCell } from '../../pilots/on-snapshot.js';
import { checkParameters, withParameters } from '../../pilots/parameters.js';
import { InputError } from '../../core/errors.js';
import { Random } from '../../core/random.js';
import { fixed, quoted } from '../../core/text.js';
import { fromDb, SINR_CEILING_DB, toDb } from '../../core/units.js';
import { Clusters } from '../../radio/clusters.js';
import { ClusterCombining } from '../../radio/sinr/cluster/combining.js';
import { clusterDownlinkSinr, clusterUplinkSinr } from '../../radio/sinr/cluster/model.js';
import { downlinkSinr } from '../../radio/sinr/downlink.js';
import type { PilotShifts } from '../../radio/pilot-plan.js';
import { ShiftedBound } from '../../radio/sinr/shifted.js';
import { uplinkSinr } from '../../radio/sinr/uplink.js';
import type { ReceivedPilotPower } from '../../radio/received-power.js';
import { receivedPowerOf } from '../../radio/snapshot.js';
import { documentOf } from '../../scenario/document.js';
import { parseOverride, resolveScenario } from '../../scenario/load.js';
import { readSnapshotFile, type SnapshotFile } from '../../scenario/snapshot-file.js';
import { namesScheme, ownSchemeIn } from '../options/own-scheme.js';
import { printJson, printLines, printNotes, tableLines } from '../terminal/output.js';
import type { SolveOptions } from '../usage/inputs.js';
import {
  beamFields,
  channelsOf,
  downlinkPowers,
  drawnSe,
  exactFields,
  scatteringOf,
  uncorrelatedMmse,
  type SinrFields,
  type Solved,
} from './solve-correlated.js';

/** A scenario checks it. */
function seedOf({ seed }: SolveOptions): number {
  return resolveScenario(documentOf({}), [{ key: 'seed', value: seed, origin: '--seed' }]).seed;
}

/** Null if all cells send their pilots at once. */
function shiftsOf({ groups, group, overlap_share, site_gain_db }: SnapshotFile): PilotShifts | null {
  if (groups === 1) return null;
  const siteGain = (to: number, from: number): number => fromDb(site_gain_db![to][from]);
  return { groups, group: group!, overlapShare: overlap_share, siteGain };
}

function clustersOf({ serving, cell }: SnapshotFile): Clusters {
  return Clusters.of(cell.map((own, user) => serving?.[user].filter((site) => site >= 0) ?? [own]));
}

async function runScheme(
  snapshot: SnapshotFile,
  receivedPower: ReceivedPilotPower,
  options: SolveOptions,
): Promise<void> {
  const { scheme: name = 'greedy-lap', cell, set = [] } = options;
  const sites = snapshot.gain_db.length;
  if (cell !== undefined && (!/^\d+$/.test(cell) || Number(cell) >= sites)) {
    throw new InputError(`must be a whole number from 0 to ${sites - 1}, but is ${quoted(cell)}`, {
      file: '--cell',
    });
  }
  const loadCustom = ownSchemeIn(options);
  const overrides = set.map((text) => parseOverride(text));
  const section = `assignment.${loadCustom ? 'parameters' : name}`;
  if (overrides.some(({ key }) => !`${key}.`.startsWith(`${section}.`)))
    throw new InputError(`a snapshot takes only the scheme's parameters, ${section}.NAME`, { file: '--set' });
  // A scenario checks the name, the seed and the parameters.
  const { assignment, seed } = resolveScenario(documentOf({ network: { pilots: 1 } }), [
    ...overrides,
    { key: 'seed', value: options.seed, origin: '--seed' },
    { key: 'assignment.scheme', value: loadCustom ? 'random' : name, origin: '--scheme' },
  ]);
  const { mostPilots = Infinity } = schemeDefinition(assignment.scheme);
  if (snapshot.pilots > mostPilots)
    throw new InputError(`${name} takes at most ${mostPilots} pilots, not ${snapshot.pilots}`, {
      file: '--scheme',
    });
  await withScheme(loadCustom, async (custom) => {
    const loaded = custom ?? builtInScheme(assignment.scheme, assignment);
    checkParameters(assignment.parameters, [loaded]);
    const scheme = withParameters(loaded, assignment.parameters);
    if (cell === undefined && !scheme.assignNetwork)
      throw new InputError('needs --cell, the cell that runs it', { file: '--scheme' });
    if (cell !== undefined && scheme.assignNetwork)
      printNotes([`${scheme.name} decides for all cells, whatever --cell says`]);
    const random = new Random(seed, 'scheme', Number(cell ?? 0));
    const { antennas, pilots } = snapshot;
    const receiver = {
      antennas,
      processing: antennas > pilots && snapshot.groups === 1 ? 'zf' : 'mr',
    } as const;
    await reassignCell(
      receivedPower,
      receiver,
      Number(cell ?? 0),
      scheme,
      () => random.uniform(),
      channelsOf(snapshot),
      clustersOf(snapshot),
      shiftsOf(snapshot) ?? undefined,
    );
  });
}

function uncorrelatedFields(solved: Solved, receivedPower: ReceivedPilotPower): SinrFields {
  const { file, canNull } = solved;
  const [mr, zf] = (['mr', 'zf'] as const).map((processing) => ({ antennas: file.antennas, processing }));
  const spent = downlinkPowers(file);
  const filled = (fill: (sinr: Float64Array) => void): Float64Array => {
    const sinr = new Float64Array(spent.length);
    fill(sinr);
    return sinr;
  };
  return {
    asymptotic: filled((sinr) => uplinkSinr(receivedPower, null, sinr)),
    uplink_mr: filled((sinr) => uplinkSinr(receivedPower, mr, sinr)),
    uplink_zf: canNull ? filled((sinr) => uplinkSinr(receivedPower, zf, sinr)) : null,
    downlink_mr: filled((sinr) => downlinkSinr(receivedPower, mr, spent, sinr)),
    downlink_zf: canNull ? filled((sinr) => downlinkSinr(receivedPower, zf, spent, sinr)) : null,
    ...(file.correlation && { uplink_m_mmse: uncorrelatedMmse(solved) }),
  };
}

/** With LSFD weights, and then with equal ones. */
function clusterFields({ file }: Solved, receivedPower: ReceivedPilotPower): SinrFields {
  const fields: SinrFields = {};
  for (const weights of ['lsfd', 'equal'] as const) {
    for (const processing of ['mr', 'zf'] as const) {
      const combining = new ClusterCombining(
        receivedPower,
        clustersOf(file),
        { antennas: file.antennas, processing },
        weights,
      );
      const [uplink, downlink] = [0, 1].map(() => new Float64Array(file.cell.length));
      clusterUplinkSinr(combining, uplink);
      clusterDownlinkSinr(combining, downlinkPowers(file), downlink);
      const name = weights === 'lsfd' ? processing : `${processing}_equal`;
      fields[`uplink_${name}`] = uplink;
      fields[`downlink_${name}`] = downlink;
    }
  }
  return fields;
}

function fieldsOf(
  solved: Solved,
  receivedPower: ReceivedPilotPower,
  { exact, extrapolate }: SolveOptions,
): SinrFields {
  const shifts = shiftsOf(solved.file);
  if (shifts) {
    if (exact) throw new InputError('time-shifted pilots have only their closed form', { file: '--exact' });
    printNotes([
      'zero forcing has no honest closed form under time-shifted pilots, so it has no values',
      'channels between sites are Rayleigh with the gains site_gain_db, and are never cancelled. The downlink is that of the time outside all pilots',
    ]);
    const bound = new ShiftedBound(receivedPower, solved.file.antennas, shifts).refresh(
      downlinkPowers(solved.file),
    );
    return {
      uplink_mr: bound.sinr('uplink'),
      uplink_zf: null,
      downlink_mr: bound.sinr('downlink'),
      downlink_zf: null,
    };
  }
  if (solved.file.serving) return clusterFields(solved, receivedPower);
  if (exact) return exactFields(solved);
  return scatteringOf(solved.file).correlation === 'uncorrelated'
    ? uncorrelatedFields(solved, receivedPower)
    : beamFields(solved, extrapolate);
}

type Columns = Record<string, (number | null)[]>;

/** Null for a user without a pilot. */
function inDb(fields: SinrFields, pilot: readonly number[]): Columns {
  const valueOf = (sinr: number): number =>
    sinr === Infinity ? SINR_CEILING_DB : Number(toDb(sinr).toFixed(9));
  return Object.fromEntries(
    Object.entries(fields).map(([name, sinr]) => [
      name,
      pilot.map((held, user) => (sinr && held >= 0 ? valueOf(sinr[user]) : null)),
    ]),
  );
}

function tableOf(file: SnapshotFile, pilot: readonly number[], columns: Columns): string[] {
  const rows = pilot.map((now, user) => [
    String(user),
    String(file.cell[user]),
    now < 0 ? '-' : now === file.pilot[user] ? String(now) : `${file.pilot[user]} -> ${now}`,
    ...Object.values(columns).map((values) => fixed(values[user], 2)),
  ]);
  return tableLines([['user', 'cell', 'pilot', ...Object.keys(columns)], ...rows], 'r');
}

export async function solve(path: string, options: SolveOptions): Promise<void> {
  const { exact, draws } = options;
  if (draws && !exact)
    throw new InputError('needs --exact; the fast model draws nothing', { file: '--draws' });
  const file = readSnapshotFile(path);
  if (file.serving && exact)
    throw new InputError('is not built for a snapshot with serving, whose closed forms are exact', {
      file: '--exact',
    });
  const given = {
    ...file,
    gain: file.gain_db.map((row) => row.map(fromDb)),
    uplinkPower: file.uplink_power_dbm.map((powerDbm) => fromDb(powerDbm - file.noise_dbm)),
  };
  // Each group of time-shifted cells has pilot numbers of its own.
  const receivedPower = receivedPowerOf({
    ...given,
    pilots: file.pilots * file.groups,
    pilot: file.pilot.map((held, user) =>
      held < 0 ? held : held + file.pilots * (file.group?.[file.cell[user]] ?? 0),
    ),
  });
  if (namesScheme(options) || options.cell !== undefined || options.set)
    await runScheme(file, receivedPower, options);
  const pilot = Array.from(receivedPower.allocation.pilot, (held) => (held < 0 ? held : held % file.pilots));
  const canNull = receivedPower.allocation.load.every((users) => users < file.antennas);
  if (!canNull && !file.serving && (draws || !exact))
    printNotes(['warning: zero forcing needs more antennas than users in a cell, so it has no values']);
  const solved = { file, snapshot: { ...given, pilot }, canNull };
  const sinrDb = inDb(fieldsOf(solved, receivedPower, options), pilot);
  const se = draws === undefined ? undefined : drawnSe(solved, draws, seedOf(options));
  if (options.json) return printJson({ pilot, sinr_db: sinrDb, uplink_se: se });
  const bounds =
    'uplink_m_mmse' in sinrDb
      ? ': the instantaneous bound for M-MMSE, and otherwise use-and-then-forget'
      : '';
  printLines([
    `SINR in dB${exact ? ', by the use-and-then-forget bound' : bounds}`,
    ...tableOf(file, pilot, sinrDb),
  ]);
  if (!se) return;
  const means = Object.fromEntries(Object.entries(se).map(([name, { mean }]) => [name, mean]));
  printLines([
    '',
    `Uplink SE in bit/s/Hz, by the instantaneous bound over ${draws} blocks`,
    ...tableOf(file, pilot, means),
  ]);
}
