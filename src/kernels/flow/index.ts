export * from './bands';
export * from './bubble';
export * from './bundles';
export * from './cut-faces';
export * from './flow-system';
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
export * from './poisson-system';
export { findCurvature, findNormals, findSlopes, readFraction, speedAtInterface } from './profile';
export * from './smoother';
export * from './stress';
export * from './tails';
export * from './transfer';
export * from './transport-system';
export * from './vectors';
