// AssemblyScript: the propagation model, which ../simd-model.ts sets before the first call. A level is log2 of a gain.
/* oxlint-disable no-unassigned-vars */

// The wrap-around shift, whose length is 0 without it. Masts come turned so that it lies along x.
export let period: f64, shiftCos: f64, shiftSin: f64;
// By channel: where each mast stands.
export let mastX: usize, mastY: usize;
// The channel after the masts' own, which has the shadowing that all of a user's links share.
export let commonChannel: usize;
// The random fields: their table of normal values, and their octaves. Those of shadowing without line of sight come
// first, then those with it, those of the line of sight itself, and from `indoorOctave` those of shadowing indoors.
export let table: usize, octaves: usize, octaveCount: usize, sightOctaves: usize, indoorOctave: usize;
// Each line of path loss gives a level from log2 of the squared distance. Its level at 1 m is in UserModel.
export let minDistance2: f32, nlosSlope: f32, nearSlope: f32, farSlope: f32;
// `sightSteepness` is 0 where a link is wholly in sight or out of it.
export let hasSight: bool, sightDecay: f32, sightSteepness: f32;
export let sightCommonSigma: f32, sightOwnSigma: f32, errorSigma: f32;
// The sectors' antenna, with `attenuation` in levels for each squared radian off its element's axis.
export let hasSectors: bool, elements: f32, sinTilt: f32, leastColumnGain: f32;
export let elementLevel: f32, attenuation: f32, mostAttenuation: f32;
// By column: the mast's channel, the bytes that pick it from the four that follow the group's first, and the boresight.
export let cellChannel: usize, cellLane: usize, boresight: usize;
// The UserModels, of which the first is for all who are outdoors; and by user index, the number of each user's.
export let userModels: usize, userModelNumber: usize;

// Room for sectors.ts's work on one user: the list of its masts' groups, and by place in that list the squared distances and the levels.
export let listedMasts: usize, listedDistances: usize, listedLevels: usize;
// By channel: the level up to the element's pattern, the element's vertical attenuation, the bearing, and a mark.
export let mastLevel: usize, mastVertical: usize, mastBearing: usize, mastMark: usize;
