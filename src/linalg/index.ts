export { cg } from './iterative/cg.ts';
export type { SolveOptions, SolveResult, SolveStatus } from './iterative/skeleton.ts';
export { Workspace } from './iterative/workspace.ts';
export { applyMap, composeMaps, toDense, toOperator, toSparse } from './operator.ts';
export type { AddEntry, Triplets } from './sparse.ts';
export { buildSparse, multiplySparse, sparseFromTriplets, transposeSparse } from './sparse.ts';
export type { LinearMap, Matrix, Operator, SparseMatrix } from './types.ts';
