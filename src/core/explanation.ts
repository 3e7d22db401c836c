/** Why a cell gave out its pilots as it did. Pilots have the network's numbers. */
import type { Awaitable } from './awaitable.js';
import type { RunSource } from './records.js';

/** A user's SINR just before a re-run, and with that one cell's change. */
export interface SinrChange {
  readonly user: number;
  readonly cell: number;
  /** The one that it holds afterwards; −1 if it left the cell before the decision took effect. */
  readonly pilot: number;
  readonly beforeDb: number;
  readonly afterDb: number;
}

export interface ExplainedUser extends SinrChange {
  readonly fromPilot: number;
  /** g, linear and over the noise, as the site knew it. */
  readonly gain: number;
  readonly trueGain: number;
  /** Where cells decide at the same time: its SINR with the changes of all. */
  readonly withAllDb: number | null;
}

/** Linear and over the noise. */
export interface PilotPower {
  /** Σ g over all users on the pilot, and over those of other cells. */
  readonly total: number;
  readonly received: number;
  /** b = Σ g² over those of other cells. */
  readonly contamination: number;
}

/** Its own fields are what the site believed. */
export interface ExplainedPilot extends PilotPower {
  readonly pilot: number;
  readonly truth: PilotPower;
}

export interface CostMatrix {
  /** Rows by pilots. */
  readonly cost: readonly (readonly number[])[];
  /** What an entry is, in a few words. */
  readonly meaning: string;
  /** Entries are ratios of powers, best shown in dB. */
  readonly ratios: boolean;
  /** The least entry left is taken each time. Otherwise all are chosen at once, for the least sum. Null if unknown. */
  readonly greedy: boolean | null;
}

export interface RerunExplanation {
  /** When it took effect, and when it was decided. */
  readonly block: number;
  readonly decidedBlock: number;
  readonly cell: number;
  readonly scheme: string;
  readonly level: string;
  /** The rows, in the order in which the scheme got them. */
  readonly users: readonly ExplainedUser[];
  /** The columns. */
  readonly pilots: readonly ExplainedPilot[];
  readonly matrix: CostMatrix | null;
  /** What the scheme chose: in the order of a greedy solver's picks, or else in that of the rows. */
  readonly picks: readonly { readonly row: number; readonly column: number }[];
  /** False if the choice gained too little to be put into effect. */
  readonly applied: boolean;
  /** The users of other cells whose SINR changed, the most hurt first. */
  readonly others: readonly SinrChange[];
  /** What a reader must know to read the rest, such as that the site's knowledge was late. */
  readonly notes: readonly string[];
}

export interface ExplainedRun extends Pick<RunSource, 'advance'> {
  /** Goes on by a tick, but measures and explains nothing. A Monte Carlo frame is right from the second after it. */
  skip(): Awaitable<void>;
}

/** Starts the run again from its beginning, and has it explain each re-run of one cell. */
export type StartExplained = (
  cell: number,
  explained: (rerun: RerunExplanation) => void,
) => Promise<ExplainedRun>;
