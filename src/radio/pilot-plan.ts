import type { Layout } from '../geometry/layout.js';

/** Each cell has so many pilots, from one of `reuse` sets. */
export interface PilotGroup {
  readonly pilots: number;
  readonly reuse: number;
}

/** Which of the network's pilots each cell may use. Two cells can share a pilot only at the same place in their lists. */
export interface PilotPlan {
  /** The reuse factor of each of a cell's pilots. */
  readonly reuse: readonly number[];
  /** By cell: the network's number for each of its pilots. */
  readonly pilotIds: readonly (readonly number[])[];
}

/** The network's pilots are numbered group by group, and within a group set by set. */
export function pilotPlan(
  groups: readonly PilotGroup[],
  layout: Pick<Layout, 'cells' | 'reuseSet'>,
): PilotPlan {
  const idsOf = (cell: number): number[] => {
    const ids: number[] = [];
    let groupStart = 0;
    for (const { pilots, reuse } of groups) {
      const first = groupStart + layout.reuseSet(cell, reuse) * pilots;
      for (let pilot = first; pilot < first + pilots; pilot++) ids.push(pilot);
      groupStart += pilots * reuse;
    }
    return ids;
  };
  return {
    reuse: groups.flatMap(({ pilots, reuse }) => Array<number>(pilots).fill(reuse)),
    pilotIds: Array.from({ length: layout.cells }, (_, cell) => idsOf(cell)),
  };
}

/** Groups of cells whose pilots are shifted in time. */
export interface PilotShifts {
  /** Γ */
  readonly groups: number;
  /** By site. */
  readonly group: ArrayLike<number>;
  /** s: the share of its power at which a site sends during other groups' pilots. */
  readonly overlapShare: number;
  /** κ, linear, from site `from` to site `to` of another group. */
  siteGain(to: number, from: number): number;
}
