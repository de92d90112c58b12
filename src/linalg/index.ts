export { blockDominance } from './block/dominance.ts';
export { type BlockTridiagonal, blockTridiagonal } from './block/tridiagonal.ts';
export { type Cholesky, cholesky } from './dense/cholesky.ts';
export { type Eigen, eigen, type SymmetricEigen, symmetricEigen } from './dense/eigen.ts';
export { type LU, lu } from './dense/lu.ts';
export {
  fromFunction,
  fromRows,
  identity,
  transpose,
  zeros,
} from './dense/matrix.ts';
export { multiply, type ProductOptions } from './dense/product.ts';
export { type QR, qr } from './dense/qr.ts';
export { leastSquares, type SVD, svd } from './dense/svd.ts';
export { type DirichletProblem, type DirichletSystem, dirichletSystem } from './dirichlet.ts';
export { bicgstab } from './iterative/bicgstab.ts';
export { cg } from './iterative/cg.ts';
export { type ChebyshevOptions, chebyshev } from './iterative/chebyshev.ts';
export { type GmresOptions, gmres } from './iterative/gmres.ts';
export { type MinresOptions, minres } from './iterative/minres.ts';
export type { SolveOptions, SolveResult, SolveStatus } from './iterative/skeleton.ts';
export { type StationaryOptions, stationary } from './iterative/stationary.ts';
export { Workspace } from './iterative/workspace.ts';
export { applyMap, composeMaps, toDense, toOperator, toSparse } from './operator.ts';
export {
  type GeneralisedSsor,
  type GeneralisedSsorOptions,
  generalisedSsor,
} from './preconditioners/generalised-ssor.ts';
export { ilu0, type ThresholdIluOptions, thresholdIlu } from './preconditioners/ilu.ts';
export { scaling } from './preconditioners/scaling.ts';
export { type SsorOptions, ssor } from './preconditioners/ssor.ts';
export { PivotError } from './preconditioners/triangular.ts';
export type { AddEntry, Triplets } from './sparse.ts';
export { buildSparse, multiplySparse, sparseFromTriplets, transposeSparse } from './sparse.ts';
export type { LinearMap, Matrix, Operator, SparseMatrix } from './types.ts';
