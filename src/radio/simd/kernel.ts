// AssemblyScript: the quick twin of ../kernel-plain.ts.
export * from './globals';
export { computeGains } from './gains';
export { findLevels, findPowers, place } from './seats';
export { addRow, findUplinkSinr, moveRow, rebuild } from './sums';
