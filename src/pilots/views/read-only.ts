/**
 * The views that a user's own scheme gets. A result is read by position, so a scheme that sorted its input in place
 * would be scored as another scheme. These views cannot be changed, and offer nothing beyond the documented interface.
 */
import type { NamedScheme, Network, Site } from '../../schemes/scheme.js';

export const SORT_A_COPY = 'What a scheme is given is read-only: sort a copy, as toSorted does';

/** Makes one list or object read-only. */
type Lock = <T extends object>(value: T) => T;

function refuse(_target: object, key: string | symbol): never {
  throw new TypeError(`Cannot assign to read only property '${String(key)}'`);
}

/** Outside strict mode, as in most CommonJS, JavaScript ignores a write to a frozen object. A proxy still refuses it. */
function lockFor({ sources = [] }: NamedScheme): Lock {
  if (!sources.some((file) => /\.c?js$/i.test(file))) return Object.freeze;
  return <T extends object>(value: T) =>
    new Proxy<T>(Object.freeze(value), { set: refuse, deleteProperty: refuse });
}

/** Whether this is what JavaScript throws for a write to a frozen list or object. */
export function isRefusedWrite(error: unknown): boolean {
  const refusals = /read only property|is not extensible|Cannot delete property|which has only a getter/;
  return error instanceof TypeError && refusals.test(error.message);
}

function lockedRows<Row extends object>(rows: readonly Row[], lock: Lock): readonly Row[] {
  return lock(rows.map((row) => lock({ ...row })));
}

function lockedSite(site: Site, lock: Lock): Site {
  const { cell, timeS, pilotLength, parameters } = site;
  let network: Network | undefined;
  return lock({
    cell,
    timeS,
    pilotLength,
    parameters,
    users: lockedRows(site.users, lock),
    pilots: lockedRows(site.pilots, lock),
    totals: lock([...site.totals]),
    knowledge: lock({ ...site.knowledge }),
    pilotIds: lock([...site.pilotIds]),
    pilotReuse: lock([...site.pilotReuse]),
    noisePerAntenna: site.noisePerAntenna,
    get memory() {
      return site.memory;
    },
    random: () => site.random(),
    neighbours: () =>
      site
        .neighbours()
        .map((each) => lock({ ...each, hears: lock([...each.hears]), users: lockedRows(each.users, lock) })),
    get network() {
      return (network ??= lockedNetwork(site.network, lock));
    },
  } satisfies Site);
}

/** The arrays that a network's methods return are new, and so need no lock. */
function lockedNetwork(network: Network, lock: Lock): Network {
  const { timeS, pilotLength, parameters, antennas, processing, angularSpreadDeg, kernel } = network;
  let pilotIds: Network['pilotIds'] | undefined;
  let sectors: Network['sectors'] | undefined;
  let sites: readonly Site[] | undefined;
  return lock({
    timeS,
    pilotLength,
    parameters,
    antennas,
    processing,
    angularSpreadDeg,
    kernel,
    knowledge: lock({ ...network.knowledge }),
    pilotReuse: lock([...network.pilotReuse]),
    get pilotIds() {
      return (pilotIds ??= lock(network.pilotIds.map((ids) => lock([...ids]))));
    },
    get sectors() {
      return (sectors ??= network.sectors && lockedRows(network.sectors, lock));
    },
    get sites() {
      return (sites ??= lock(network.sites.map((site) => lockedSite(site, lock))));
    },
    get memory() {
      return network.memory;
    },
    random: () => network.random(),
    gain: (user, cell) => network.gain(user, cell),
    gains: (user) => network.gains(user),
    cluster: (user) => network.cluster(user),
    beams: (user, cell) => network.beams(user, cell),
    unshadowedGain: (user, cell) => network.unshadowedGain(user, cell),
    power: (user) => network.power(user),
    distanceM: (user, cell) => network.distanceM(user, cell),
    bearingDeg: (user, cell) => network.bearingDeg(user, cell),
    position: (user) => network.position(user),
    velocity: (user) => network.velocity(user),
  } satisfies Network);
}

/** A built-in scheme is trusted with the view itself, which is quicker. */
export function readOnlySite(site: Site, scheme: NamedScheme): Site {
  return scheme.custom ? lockedSite(site, lockFor(scheme)) : site;
}

export function readOnlyNetwork(network: Network, scheme: NamedScheme): Network {
  return scheme.custom ? lockedNetwork(network, lockFor(scheme)) : network;
}
