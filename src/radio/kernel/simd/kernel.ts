// AssemblyScript: the module's entry. It is the fast twin of ../plain.ts with the built-in source of gains.
export * from './memory';
export * from './model';
export * from './each-step';
export { place } from './place';
export {
  startMean,
  userSpeed,
  userStale,
  userRate,
  delayPoints,
  staleSquares,
  cellStale,
} from './aged-uplink';
