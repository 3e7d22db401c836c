// AssemblyScript: the sizes and addresses that ../simd-setup.ts sets before the first call.
/* oxlint-disable no-unassigned-vars */
export let maxUsers: usize, cells: usize, width: usize, columns: usize;

// The gain table of ../gain-table.ts.
export let groupColumn: usize, gain: usize;
// By column: a mask that is 0 for padding.
export let cellMask: usize;
// By user index: the arrays of ../kernel.ts's Positions and RowWriter.
export let lines: usize, userX: usize, userY: usize, errorIndex: usize, strongest: usize, commonShadow: usize;
// By user index: copies of the allocation, and room for each call's results and for its terms on the way.
export let userCell: usize, userPilot: usize, userPower: usize, userWeight: usize;
export let userOwn: usize, userValue: usize, userTerms: usize;
// Each cell's column and load, a value for each column, and each pilot's count of holders.
export let cellColumn: usize, cellValue: usize, cellLoad: usize, pilotHolders: usize;
// The weights of four users in each octave of the random fields.
export let latticeWeights: usize;
// `levels` is room for four rows and `channels` for one list of groups, each with six groups to spare.
export let levels: usize, channels: usize;

/** Whether a user's row has only the nearby cells. Otherwise all rows list the same cells. */
export function hasCutOff(): bool {
  return width !== columns;
}

export function groupsOf(userIndex: usize): usize {
  return groupColumn + userIndex * width;
}

export function rowOf(userIndex: usize): usize {
  return gain + ((userIndex * width) << 2);
}
