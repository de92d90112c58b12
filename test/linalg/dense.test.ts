import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { cholesky } from '../../src/linalg/dense/cholesky.ts';
import { eigen, symmetricEigen } from '../../src/linalg/dense/eigen.ts';
import { lu } from '../../src/linalg/dense/lu.ts';
import {
  columnOf,
  fromFunction,
  fromRows,
  identity,
  multiplyTransposeVector,
  multiplyVector,
  transpose,
} from '../../src/linalg/dense/matrix.ts';
import { gram, multiply, rowGram } from '../../src/linalg/dense/product.ts';
import { qr } from '../../src/linalg/dense/qr.ts';
import { leastSquares, spectralNorm, svd } from '../../src/linalg/dense/svd.ts';
import { seededRandom } from '../../src/linalg/random.ts';
import { distance, maxNorm, norm } from '../../src/linalg/vector.ts';

const random = seededRandom(1);
const gaussian = (rows, columns, scale = 1) =>
  fromFunction(rows, columns, () => scale * random.normal());
const diagonal = (values) =>
  fromFunction(values.length, values.length, (i, j) => (i === j ? values[i] : 0));
const expectClose = (a, b) => expect(distance(a, b)).toBeLessThanOrEqual(1e-10 * norm(b));
const size = fc.integer({ min: 1, max: 12 });
const scale = fc.constantFrom(1e-30, 1, 1e30);
const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 40 });

describe('the matrix product', () => {
  const check = (rows, depth, columns) => {
    const [a, b, x] = [gaussian(rows, depth), gaussian(depth, columns), gaussian(columns, 1).data];
    const product = multiply(a, b);
    expectClose(multiplyVector(product, x), multiplyVector(a, multiplyVector(b, x)));
    const turned = { transposeLeft: true, transposeRight: true };
    expectClose(multiply(transpose(a), transpose(b), turned).data, product.data);
    expectClose(multiplyVector(gram(b), x), multiplyTransposeVector(b, multiplyVector(b, x)));
    expectClose(rowGram(transpose(b)).data, gram(b).data);
  };
  it('composes linear maps', () => forAll(size, size, size, check));
  it('crosses tiles', () => check(259, 301, 270));
  it('forgets an earlier NaN', () => {
    gram(fromFunction(8, 8, () => Number.NaN));
    check(3, 5, 2);
  });
  it('names mismatched sizes', () => {
    expect(() => multiply(gaussian(2, 3), gaussian(2, 3))).toThrow(/2 x 3/);
    expect(() => fromRows([[1, 2], [3]])).toThrow(InputError);
  });
});

describe('factorisations', () => {
  it('solve systems', () =>
    forAll(size, scale, (n, unit) => {
      const a = gaussian(n, n, unit);
      const positive = gram(gaussian(n + 5, n, unit));
      const x = gaussian(n, 1).data;
      expectClose(lu(a).solve(multiplyVector(a, x)), x);
      expectClose(cholesky(positive).solve(multiplyVector(positive, x)), x);
    }));

  it('refuse what has no factors', () => {
    expect(cholesky(diagonal([1, -1]))).toBeUndefined();
    expect(lu(fromFunction(2, 2, () => 1))).toBeUndefined();
    expect(lu(fromFunction(2, 2, (i, j) => i + j)).determinant).toBe(-1);
    for (const factor of [svd, qr, eigen, symmetricEigen]) {
      expect(() => factor(diagonal([1, Number.NaN]))).toThrow(InputError);
    }
  });

  it('rebuild the matrix from orthonormal factors', () =>
    forAll(size, size, scale, (rows, columns, unit) => {
      const a = gaussian(rows, columns, unit);
      const { u, values, v } = svd(a);
      expectClose(multiply(multiply(u, diagonal(values)), transpose(v)).data, a.data);
      expectClose(gram(u).data, identity(values.length).data);
      expect(spectralNorm(a) / values[0]).toBeCloseTo(1, 12);

      const tall = rows < columns ? transpose(a) : a;
      const { q, r } = qr(tall);
      expectClose(multiply(q, r).data, tall.data);
      expectClose(gram(q).data, identity(q.columns).data);
    }));

  it('give the shortest least-squares solution', () => {
    const ones = fromFunction(3, 2, () => 1);
    expectClose(leastSquares(ones, Float64Array.of(1, 2, 3)), Float64Array.of(1, 1));
  });

  it('give eigenpairs', () =>
    forAll(size, scale, (n, unit) => {
      const a = gaussian(n, n, unit);
      const { real, imaginary, vectorsReal, vectorsImaginary } = eigen(a);
      for (let k = 0; k < n; k++) {
        const [x, y] = [columnOf(vectorsReal, k), columnOf(vectorsImaginary, k)];
        const miss = multiplyVector(a, x).map((ax, i) => ax - real[k] * x[i] + imaginary[k] * y[i]);
        expect(maxNorm(miss)).toBeLessThan(1e-11 * unit);
      }
      const { values, vectors } = symmetricEigen(gram(a));
      expectClose(multiply(gram(a), vectors).data, multiply(vectors, diagonal(values)).data);
      expect(values).toEqual(values.toSorted());
    }));
});
