// AssemblyScript: the sizes, addresses and model that ../simd-setup.ts sets before the first call.
/* oxlint-disable no-unassigned-vars */
export let maxUsers: usize, cells: usize, width: usize, columns: usize;

// The gain table of ../gain-table.ts.
export let groupColumn: usize, gain: usize;
// By column: the mast's position, and a mask that is 0 for padding.
export let mastX: usize, mastY: usize, cellMask: usize;
// By user index: the arrays of ../kernel.ts's Positions and RowWriter.
export let lines: usize, userX: usize, userY: usize, errorIndex: usize, strongest: usize, commonShadow: usize;
// By user index: copies of the allocation, and room for each call's results and for its terms on the way.
export let userCell: usize, userPilot: usize, userPower: usize, userWeight: usize;
export let userOwn: usize, userValue: usize, userTerms: usize;
// Each cell's column and load, a value for each column, and each pilot's count of holders.
export let cellColumn: usize, cellValue: usize, cellLoad: usize, pilotHolders: usize;
// The random fields: their table of normal values, their octaves, and the weights of four users in each octave.
export let table: usize, octaves: usize, latticeWeights: usize;
// `levels` is room for four rows and `channels` for one list of groups, each with six groups to spare.
export let levels: usize, channels: usize;

// The wrap-around shift, whose length is 0 without it. Masts come turned so that it lies along x.
export let period: f64, shiftCos: f64, shiftSin: f64;
export let minDistance2: f32, height2: f32, breakpoint2: f32, sightDecay: f32, hasSight: bool;
// This is 0 where a link is wholly in sight or out of it.
export let sightSteepness: f32;
// A level is log2 of a gain. Each line of path loss gives one from log2 of the squared distance.
export let nlosAt1: f32, nlosSlope: f32, nearAt1: f32, nearSlope: f32, farAt1: f32, farSlope: f32;
export let commonSigma: f32, ownSigma: f32, sightCommonSigma: f32, sightOwnSigma: f32, errorSigma: f32;

export function groupsOf(userIndex: usize): usize {
  return groupColumn + userIndex * width;
}

export function rowOf(userIndex: usize): usize {
  return gain + ((userIndex * width) << 2);
}
