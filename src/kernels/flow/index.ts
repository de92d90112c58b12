export * from './assembly';
export * from './bands';
export * from './bundles';
export * from './fluxes';
export * from './smoother';
export * from './stress';
export * from './transfer';
export * from './vectors';
