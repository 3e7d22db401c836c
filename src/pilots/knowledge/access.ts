/** What the level of knowledge lets a scheme read. The views ask here before they give out anything. */
import type { PilotPowers } from '../../radio/sinr/uplink.js';
import type { KnowledgeLevel } from '../../schemes/scheme.js';
import type { SharedState } from './shared-state.js';

export interface Access {
  readonly level: KnowledgeLevel;
  readonly loadErrorDb: number;
  /** What each site takes the powers on its pilots to be. */
  readonly powers: PilotPowers;
  /** The power that a site measures on a pilot, less its own user's gain. */
  excess(cell: number, pilot: number): number;
  /**
   * Call before giving out `what`, which a site cannot measure. Returns the reports to answer from, or null if the
   * exact value may be given. Throws a `KnowledgeError` under `measured`.
   */
  beyondSite(what: string): SharedState | null;
  /** Call before giving out `what`, which no report holds. Throws a `KnowledgeError` unless the level is `ideal`. */
  beyondReports(what: string): void;
}

/** A scheme has asked for more than its level of knowledge gives. */
export class KnowledgeError extends Error {}

export function lackOfKnowledge(what: string, needed: KnowledgeLevel, level: KnowledgeLevel): string {
  const levels = needed === 'shared' ? 'shared or ideal' : needed;
  return `${what} needs assignment.knowledge.level to be ${levels}, but it is ${level}`;
}

/** For a snapshot, and for looking into a frame, where nothing is signalled. */
export function idealAccess(powers: PilotPowers): Access {
  return {
    level: 'ideal',
    loadErrorDb: 0,
    powers,
    excess: (cell, pilot) => powers.foreign(cell, pilot),
    beyondSite: () => null,
    beyondReports: () => undefined,
  };
}
