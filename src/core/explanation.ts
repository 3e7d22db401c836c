/** Why a cell gave out its pilots as it did. Pilots have the network's numbers. */
import type { Awaitable } from './awaitable.js';
import type { RunSource } from './records.js';

/** A user's SINR just before a re-run, and with that one cell's change. */
export interface SinrChange {
  readonly user: number;
  readonly cell: number;
  /** The pilot that the user holds afterwards, or −1 if it left the cell before the decision took effect. */
  readonly pilot: number;
  readonly beforeDb: number;
  readonly afterDb: number;
}

export interface ExplainedUser extends SinrChange {
  readonly fromPilot: number;
  /** g, linear and over the noise, as the site knew it. */
  readonly gain: number;
  readonly trueGain: number;
  /** The user's SINR with the changes of all cells, if they decide at the same time. */
  readonly withAllDb: number | null;
}

/** The powers on one pilot at one site, linear and divided by the noise power. */
export interface PilotPower {
  /** Σ g over all users on the pilot, and over those of other cells. */
  readonly total: number;
  readonly received: number;
  /** b = Σ g² over those of other cells. */
  readonly contamination: number;
}

/** The inherited fields hold what the site believed, which may differ from the truth. */
export interface ExplainedPilot extends PilotPower {
  readonly pilot: number;
  readonly truth: PilotPower;
}

export interface CostMatrix {
  /** cost[row][column], with a row for each user and a column for each pilot. */
  readonly cost: readonly (readonly number[])[];
  /** What an entry is, in a few words. */
  readonly meaning: string;
  /** Entries are ratios of powers, best shown in dB. */
  readonly ratios: boolean;
  /**
   * True if the solver takes the least remaining entry each time. Otherwise it chooses all at once, for the least sum.
   */
  readonly greedy: boolean | null;
}

export interface RerunExplanation {
  /** The blocks in which the re-run took effect and in which it was decided. */
  readonly block: number;
  readonly decidedBlock: number;
  readonly cell: number;
  readonly scheme: string;
  readonly level: string;
  /** The matrix's rows, in the order in which the scheme got them. */
  readonly users: readonly ExplainedUser[];
  /** The matrix's columns. */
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
  /**
   * Advances by a tick without measuring or explaining. After a skip, the second Monte Carlo frame is the first that is
   * right.
   */
  skip(): Awaitable<void>;
}

/** Starts the run again from its beginning, and has it explain each re-run of one cell. */
export type StartExplained = (
  cell: number,
  explained: (rerun: RerunExplanation) => void,
) => Promise<ExplainedRun>;
