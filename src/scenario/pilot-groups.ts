import type { PilotGroup } from '../radio/pilot-plan.js';

interface PilotKeys {
  readonly pilots: number;
  readonly pilot_reuse: number;
  readonly pilot_shifts?: number;
  readonly pilot_plan: readonly PilotGroup[] | null;
}

export interface PilotGroups {
  readonly groups: readonly PilotGroup[];
  /** The most users that a cell can serve. */
  readonly perCell: number;
  /** How many pilots the network has. Cells whose pilots are shifted apart count theirs apart, as under reuse. */
  readonly length: number;
  readonly largestReuse: number;
}

/** From a scenario's `network` keys. */
export function pilotGroupsOf({ pilots, pilot_reuse, pilot_shifts = 1, pilot_plan }: PilotKeys): PilotGroups {
  const groups = pilot_plan ?? [{ pilots, reuse: pilot_reuse * pilot_shifts }];
  return {
    groups,
    perCell: groups.reduce((sum, group) => sum + group.pilots, 0),
    length: groups.reduce((sum, group) => sum + group.pilots * group.reuse, 0),
    largestReuse: Math.max(...groups.map((group) => group.reuse)),
  };
}
