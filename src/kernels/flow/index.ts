export * from './assembly';
export * from './bundles';
export * from './fluxes';
export * from './smoother';
export * from './transfer';
export * from './vectors';
