export * from './assembly';
export * from './bands';
export * from './bubble';
export * from './bundles';
export * from './cut-faces';
export * from './fluxes';
export * from './fraction';
export * from './mixture';
export * from './operators';
export * from './packing';
export {
  addGradient,
  closeFaces,
  copyLayer,
  copyRows,
  findOutflow,
  findResponse,
  largestDensity,
  largestThroughput,
} from './padded';
export { findCurvature, findNormals, findSlopes, readFraction, speedAtInterface } from './profile';
export * from './smoother';
export * from './stress';
export * from './tails';
export * from './transfer';
export * from './vectors';
