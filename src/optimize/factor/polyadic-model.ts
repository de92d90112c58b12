// The misfit of a sum of rank-one tensors, with its gradient and its Gauss-Newton matrix.
import {
  fromFunction,
  multiplyTransposeVector,
  multiplyVector,
  rowOf,
  zeros,
} from '../../linalg/dense/matrix.ts';
import { multiply, rowGram } from '../../linalg/dense/product.ts';
import type { Matrix, Operator } from '../../linalg/types.ts';
import { addScaled, dot, scale } from '../../linalg/vector.ts';
import type { Smooth } from '../problem.ts';
import { type Tensor, unfold } from './tensor.ts';

/** The sum over r of weights[r] times the outer product of row r of each factor. */
export interface Polyadic {
  weights: Float64Array;
  factors: Matrix[];
}

/** The number of unknowns: the factors in turn, and then the weights. */
export function unknownCount(shape: number[], rank: number): number {
  return rank * shape.reduce((sum, size) => sum + size, 1);
}

/** Views of a vector of unknowns. */
export function splitUnknowns(x: Float64Array, shape: number[], rank: number): Polyadic {
  let end = 0;
  const factors = shape.map((columns) => {
    end += rank * columns;
    return { rows: rank, columns, data: x.subarray(end - rank * columns, end) };
  });
  return { factors, weights: x.subarray(end) };
}

/** Row r is the outer product of row r of each matrix. */
function khatriRao(factors: Matrix[]): Matrix {
  return factors.reduce((left, right) => {
    const product = zeros(left.rows, left.columns * right.columns);
    for (let k = 0, at = 0; k < left.data.length; k++) {
      const row = Math.floor(k / left.columns) * right.columns;
      for (let j = 0; j < right.columns; j++)
        product.data[at++] = left.data[k] * right.data[row + j];
    }
    return product;
  });
}

export function expandPolyadic({ weights, factors }: Polyadic): Tensor {
  const [first, ...others] = factors;
  const weighted = fromFunction(
    first.columns,
    first.rows,
    (i, r) => weights[r] * first.data[r * first.columns + i],
  );
  return {
    shape: factors.map((factor) => factor.columns),
    data: multiply(weighted, khatriRao(others)).data,
  };
}

/** Contracts a tensor with one vector along every index but `kept`. */
function contract(data: Float64Array, vectors: Float64Array[], kept: number): Float64Array {
  let rest = data;
  for (const vector of vectors.slice(0, kept)) {
    const rows = vector.length;
    rest = multiplyTransposeVector({ rows, columns: rest.length / rows, data: rest }, vector);
  }
  for (const vector of vectors.slice(kept + 1).reverse()) {
    const columns = vector.length;
    rest = multiplyVector({ rows: rest.length / columns, columns, data: rest }, vector);
  }
  return rest;
}

/** Half the squared misfit, as a function of the unknowns. */
export function polyadicMisfit(tensor: Tensor, rank: number): Smooth {
  const { shape } = tensor;
  let last: { x: Float64Array; misfit: Tensor } | undefined;
  const misfitAt = (x: Float64Array): Tensor => {
    if (last?.x.every((entry, i) => entry === x[i])) return last.misfit;
    const misfit = expandPolyadic(splitUnknowns(x, shape, rank));
    addScaled(misfit.data, -1, tensor.data);
    last = { x: x.slice(), misfit };
    return misfit;
  };

  const gradient = (x: Float64Array, result: Float64Array): void => {
    const { weights, factors } = splitUnknowns(x, shape, rank);
    const slopes = splitUnknowns(result, shape, rank);
    const [first, ...others] = factors;
    const misfit = unfold(misfitAt(x), 0);
    slopes.factors[0].data.set(multiply(khatriRao(others), misfit, { transposeRight: true }).data);
    const reduced = multiply(first, misfit);

    for (let r = 0; r < rank; r++) {
      const vectors = others.map((factor) => rowOf(factor, r));
      for (let n = 0; n < others.length; n++) {
        rowOf(slopes.factors[n + 1], r).set(contract(rowOf(reduced, r), vectors, n));
      }
      slopes.weights[r] = dot(rowOf(slopes.factors[0], r), rowOf(first, r));
      for (const slope of slopes.factors) scale(rowOf(slope, r), weights[r]);
    }
  };
  const value = (x: Float64Array): number => {
    const { data } = misfitAt(x);
    return dot(data, data) / 2;
  };
  return { value, gradient };
}

/**
 * J' J for the Jacobian J of the misfit, from entrywise products of the factors' Gram matrices W_n.
 * The weights act as one more factor, of one column. The tensor's size plays no part in the cost.
 */
export function polyadicGramian(x: Float64Array, shape: number[], rank: number): Operator {
  const sizes = [...shape, 1];
  const { factors } = splitUnknowns(x, sizes, rank);
  const grams = factors.map(rowGram);
  const starts = factors.map(({ data }) => (data.byteOffset - x.byteOffset) / x.BYTES_PER_ELEMENT);
  // others[n][m] is the product of the W_k with k other than n and m.
  const others = sizes.map((_, n) =>
    sizes.map((_, m) =>
      grams[0].data.map((_, at) =>
        grams.reduce(
          (product, { data }, k) => (k === n || k === m ? product : product * data[at]),
          1,
        ),
      ),
    ),
  );
  const overlaps = sizes.map(() => new Float64Array(rank * rank));

  const apply = (v: Float64Array, result: Float64Array): void => {
    sizes.forEach((size, m) => {
      for (let at = 0; at < rank * rank; at++) {
        const r = starts[m] + Math.floor(at / rank) * size;
        const s = starts[m] + (at % rank) * size;
        let sum = 0;
        for (let i = 0; i < size; i++) sum += x[r + i] * v[s + i];
        overlaps[m][at] = sum;
      }
    });
    result.fill(0);
    sizes.forEach((size, n) => {
      for (let at = 0; at < rank * rank; at++) {
        const r = starts[n] + Math.floor(at / rank) * size;
        const s = starts[n] + (at % rank) * size;
        const own = others[n][n][at];
        let cross = 0;
        for (let m = 0; m < sizes.length; m++)
          if (m !== n) cross += others[n][m][at] * overlaps[m][at];
        for (let i = 0; i < size; i++) result[r + i] += own * v[s + i] + cross * x[s + i];
      }
    });
  };
  return { rows: x.length, columns: x.length, apply };
}
