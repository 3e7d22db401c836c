// AssemblyScript: the entry of dist/beams.wasm. M-MMSE and zero forcing each need a fresh `receive`.
export { addedErrors } from './added-error';
export { receive } from './estimates';
export { multicellMmse } from './m-mmse';
export { maximumRatio, maximumRatioLeakage } from './maximum-ratio';
export { zeroForcing } from './zero-forcing';
export {
  rowBytes,
  tableAt,
  receivedAt,
  ageingAt,
  placeAt,
  downlinkPowerAt,
  resultAt,
  coherentAt,
} from './memory';
export { endAt, servedAt, distantAt, countAt, estimatedAt, groupRowsAt, memberRowsAt } from './memory';
export { heardAt, unknownAt, firstRowAt, secondRowAt, matrixAt, matrixRowBytes, vectorsAt } from './memory';
