export { type Cholesky, cholesky } from './dense/cholesky.ts';
export { type Eigen, eigen, type SymmetricEigen, symmetricEigen } from './dense/eigen.ts';
export { type LU, lu } from './dense/lu.ts';
export {
  columnOf,
  fromColumns,
  fromFunction,
  fromRows,
  identity,
  rowOf,
  transpose,
  zeros,
} from './dense/matrix.ts';
export { gram, multiply, type ProductOptions, rowGram } from './dense/product.ts';
export { type QR, qr } from './dense/qr.ts';
export { leastSquares, type SVD, spectralNorm, svd } from './dense/svd.ts';
export { cg } from './iterative/cg.ts';
export type { SolveOptions, SolveResult, SolveStatus } from './iterative/skeleton.ts';
export { Workspace } from './iterative/workspace.ts';
export { applyMap, composeMaps, toDense, toOperator, toSparse } from './operator.ts';
export type { AddEntry, Triplets } from './sparse.ts';
export { buildSparse, multiplySparse, sparseFromTriplets, transposeSparse } from './sparse.ts';
export type { LinearMap, Matrix, Operator, SparseMatrix } from './types.ts';
