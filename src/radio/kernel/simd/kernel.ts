// AssemblyScript: the module's entry. It is the fast twin of ../plain.ts with the built-in source of gains.
export * from './memory';
export * from './model';
export { computeGains } from './gains';
export { place } from './place';
export { moveRow, rebuild } from './sums';
export { findUplinkSinr } from './uplink';
export { findLevels, findPowers } from './users';
export * from './aged-uplink';
