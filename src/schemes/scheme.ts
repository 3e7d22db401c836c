/**
 * The interface of every scheme, built in or a user's own. A `gain` is g = transmit power × large-scale gain over
 * the noise power, linear, as the site knows it. Pilots are numbered from 0 within the cell.
 */
import type { z } from 'zod';
import type { Awaitable } from '../core/awaitable.js';
import type { CostMatrix } from '../core/explanation.js';

export interface SiteUser {
  /** The same number for the whole run. */
  readonly id: number;
  /** The pilot it holds now. */
  readonly pilot: number;
  readonly gain: number;
}

/** What reaches a site on one pilot from users of other cells. */
export interface PilotLoad {
  /** Σ g */
  readonly received: number;
  /** b = Σ g². Unless the level of knowledge is `ideal`, a site can only estimate it from Σ g. */
  readonly contamination: number;
}

/** A neighbour's user, seen at that neighbour's site. Its load leaves out the users of the site that asks. */
export interface NeighbourUser extends SiteUser, PilotLoad {}

export interface Neighbour {
  readonly cell: number;
  readonly noisePerAntenna: number;
  /** The gain at this neighbour of each user of the site that asks, in the same order. */
  readonly hears: readonly number[];
  /** Those on pilots that the site that asks has too. */
  readonly users: readonly NeighbourUser[];
}

export type SchemeParameters = Readonly<Record<string, number | boolean | string>>;

/** How well a site knows what it knows. */
export interface SiteKnowledge {
  readonly level: KnowledgeLevel;
  /** σ of the error on each of its `totals`. */
  readonly loadErrorDb: number;
}

/** What a site knows when it decides. It is read-only, and valid only during the call, so copy what is to be kept. */
export interface Site {
  readonly cell: number;
  readonly timeS: number;
  /** The users who hold a pilot, in the order of their pilots. */
  readonly users: readonly SiteUser[];
  readonly pilots: readonly PilotLoad[];
  /** For each of `pilots`: the whole power that the site measures on it, with its own user's. */
  readonly totals: readonly number[];
  readonly knowledge: SiteKnowledge;
  /** For each of `pilots`: the network's number for it, and its reuse factor. */
  readonly pilotIds: readonly number[];
  readonly pilotReuse: readonly number[];
  /** τp */
  readonly pilotLength: number;
  /**
   * Noise and non-coherent interference over the array gain. A user's uplink SINR on a pilot is
   * gain² / (noisePerAntenna × (1/pilotLength + gain + received) + contamination).
   * That is the closed form of uncorrelated fading, also in a run with local scattering or M-MMSE.
   */
  readonly noisePerAntenna: number;
  /** The other cells that use any of the same pilots. It needs the level `shared` or `ideal`. */
  neighbours(): readonly Neighbour[];
  /** Uniform in (0, 1), from the run's seed. */
  random(): number;
  /** For the scheme's own use, such as past measurements. Each site has one, which starts empty in every run. */
  readonly memory: Map<unknown, unknown>;
  /** The scheme's own, with the scenario's `assignment.parameters` in place of their defaults. */
  readonly parameters: SchemeParameters;
  readonly network: Network;
}

/**
 * The whole network, as the sites know it. Nothing is computed until it is asked for. `user` is the `id` of any user
 * who is present. Distances and bearings are from the nearest image of the cell's site. Asking for more than the
 * level of knowledge gives throws an error that names the level needed.
 */
export interface Network extends Pick<
  Site,
  'timeS' | 'pilotLength' | 'pilotReuse' | 'parameters' | 'knowledge' | 'random' | 'memory'
> {
  /** By cell: its site's `pilotIds`. */
  readonly pilotIds: readonly (readonly number[])[];
  /** By cell, empty ones too. */
  readonly sites: readonly Site[];
  readonly antennas: number;
  /** Whether `noisePerAntenna` is that of zero forcing, or of maximum ratio. */
  readonly processing: 'zf' | 'mr';
  /** By cell, or null without sectors. A mast's sectors share their path loss. `boresightDeg` is anticlockwise from the east. */
  readonly sectors: readonly { readonly mast: number; readonly boresightDeg: number }[] | null;
  /** σ of local scattering; null in uncorrelated fading. */
  readonly angularSpreadDeg: number | null;
  /** The scenario's `radio.kernel`, for the built-in schemes that have SIMD code. */
  readonly kernel: 'simd' | 'plain';
  /** g at the cell's site; 0 for a link beyond the cut-off of a large network. */
  gain(user: number, cell: number): number;
  /** The same for every cell. */
  gains(user: number): Float64Array;
  /** The cells whose sites serve the user, with its own cell first. */
  cluster(user: number): number[];
  /** That g in each of the M beams of the DFT, with g as their mean. Beam m points at sin θ = 2m/M, modulo 2. */
  beams(user: number, cell: number): Float64Array;
  /** The g that positions alone predict: path loss and antenna gain, without shadowing or buildings, and the power that the user would then send. */
  unshadowedGain(user: number, cell: number): number;
  /** Uplink power over the noise power, linear. A gain over this is β. */
  power(user: number): number;
  distanceM(user: number, cell: number): number;
  /** From −180 to 180, anticlockwise from the east. */
  bearingDeg(user: number, cell: number): number;
  position(user: number): { xM: number; yM: number };
  velocity(user: number): { eastMps: number; northMps: number };
}

/** Returns a different pilot for each of `site.users`, in their order. */
export type Scheme = (site: Site) => ArrayLike<number>;

/** A scheme that is more than a function. With neither `assign` nor `assignNetwork`, users keep their pilots. */
export interface Controller {
  /** For one cell, which has at least one user. */
  readonly assign?: (site: Site) => Awaitable<ArrayLike<number>>;
  /** For all cells at once: what `assign` would return, for each of `network.sites`. */
  readonly assignNetwork?: (network: Network) => Awaitable<readonly ArrayLike<number>[]>;
  /** One of the `free` pilots for a user who enters the cell. That user is the last of `site.users`, with pilot −1. */
  readonly admit?: (site: Site, user: SiteUser, free: readonly number[]) => Awaitable<number>;
  /** Without `admit`, an entering user takes the free pilot with the least contamination, unless this is `random`. */
  readonly admission?: 'cleanest' | 'random';
  /** Whether `admit` also chooses for a user who could keep its pilot under `assignment.keep_pilot`. */
  readonly alwaysAdmits?: boolean;
  /** The matrix that `assign` solves, users by pilots, for the re-run page and `explain`. It must change no state. */
  readonly costs?: (
    site: Site,
  ) => Awaitable<CostMatrix['cost'] | (Pick<CostMatrix, 'cost'> & Partial<CostMatrix>)>;
  /** The defaults of a user's own scheme. */
  readonly parameters?: SchemeParameters;
}

/** One run's instance of a scheme. */
export interface NamedScheme extends Controller {
  readonly name: string;
  /** A user's own, whose results are checked. */
  readonly custom?: boolean;
  /** That of a built-in scheme's definition. A user's own shows what it needs only by asking. */
  readonly needs?: KnowledgeLevel;
  /** The local files that its code has loaded. */
  readonly sources?: readonly string[];
  /** Ends whatever it has started, such as a process. */
  close?(): Awaitable<void>;
}

/** How much a site knows, from the least up. docs/schemes.md defines them. */
export const KNOWLEDGE_LEVELS = ['measured', 'shared', 'ideal'] as const;
export type KnowledgeLevel = (typeof KNOWLEDGE_LEVELS)[number];

export function gives(level: KnowledgeLevel, needed: KnowledgeLevel): boolean {
  return KNOWLEDGE_LEVELS.indexOf(level) >= KNOWLEDGE_LEVELS.indexOf(needed);
}

/** A built-in scheme. Its parameters become the scenario keys `assignment.NAME.*`. */
export interface SchemeDefinition {
  readonly name: string;
  /** A sentence for a study's paragraph of methods. A `{scenario.key}` in it stands for that key's value. */
  readonly description: string;
  /** The least level of knowledge with which it can run. */
  readonly needs: KnowledgeLevel;
  /** Under local scattering it reads the links' angles, which only the level `ideal` gives. */
  readonly readsAngles?: boolean;
  readonly parameters?: z.ZodObject;
  /** The most pilots in a cell that it can handle. */
  readonly mostPilots?: number;
  create(parameters: unknown): Controller;
}

/** What any scheme, built in or not, says of itself by the functions that it has. */
export interface SchemeTraits {
  readonly decides: 'nothing' | 'cell' | 'network';
  readonly admission: 'cleanest' | 'random' | 'own';
}

export function traitsOf({ assign, assignNetwork, admit, admission = 'cleanest' }: Controller): SchemeTraits {
  return {
    decides: assignNetwork ? 'network' : assign ? 'cell' : 'nothing',
    admission: admit ? 'own' : admission,
  };
}

/** The same fields, as the code that fills in a view sees them. */
export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

export function heldPilots(site: Site): number[] {
  return site.users.map((user) => user.pilot);
}

/** A uniform draw among all assignments. */
export function shuffledPilots(site: Site): number[] {
  const free = [...site.pilots.keys()];
  return site.users.map(() => free.splice(Math.floor(site.random() * free.length), 1)[0]);
}
