import fc from 'fast-check';
import { expect, test } from 'vitest';
import { symmetricEigen } from '../../../src/linalg/dense/eigen.ts';
import {
  fromFunction,
  fromRows,
  multiplyTransposeVector,
  multiplyVector,
} from '../../../src/linalg/dense/matrix.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { dot } from '../../../src/linalg/vector.ts';
import { coneEigenpair } from '../../../src/optimize/complementarity/cone-eigenpair.ts';
import { coneSpectrum } from '../../../src/optimize/complementarity/cone-spectrum.ts';

/** Each support's positive eigenvectors that push outward on the other entries. */
function enumerate(rows) {
  return Array.from({ length: 2 ** rows.length - 1 }, (_, k) =>
    [...rows.keys()].filter((i) => ((k + 1) >> i) & 1),
  ).flatMap((support) => {
    const size = support.length;
    const { values, vectors } = symmetricEigen(
      fromFunction(size, size, (i, j) => rows[support[i]][support[j]]),
    );
    return [...values].filter((_, k) => {
      const x = support.map((_, i) => vectors.data[i * size + k] * Math.sign(vectors.data[k]));
      const pushes = rows
        .filter((_, i) => !support.includes(i))
        .map((row) => support.reduce((sum, j, i) => sum + row[j] * x[i], 0));
      return Math.min(...x, ...pushes) > 0;
    });
  });
}

test('many starts find the eigenvalues that enumeration does, in any units', () => {
  const property = fc.property(fc.nat(), fc.constantFrom(1e-9, 1, 1e6), (seed, unit) => {
    const { normal } = seededRandom(seed);
    const entries = Array.from({ length: 9 }, normal);
    const rows = [0, 1, 2].map((i) =>
      [0, 1, 2].map((j) => entries[3 * Math.min(i, j) + Math.max(i, j)]),
    );
    const { pairs } = coneSpectrum(
      { matrix: fromFunction(3, 3, (i, j) => unit * rows[i][j]) },
      { starts: 50 },
    );
    const expected = enumerate(rows).sort((a, b) => a - b);
    expect(pairs.map(({ value }) => value / unit)).toEqual(
      expected.map((value) => expect.closeTo(value, 6)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 6 });
});

test('a cone of rising profiles with a mass matrix', () => {
  const matrix = fromFunction(4, 4, (i, j) => -Math.cos(i * j + i + j));
  const mass = fromFunction(4, 4, (i, j) => (i === j ? 100 * (i + 1) : 10));
  const cone = fromFunction(3, 4, (i, j) => Number(j === i + 1) - Number(j === i));
  const { pairs } = coneSpectrum({ matrix, mass, cone }, { starts: 15 });
  expect(pairs.length).toBeGreaterThan(1);
  for (const { solution, value, multipliers } of pairs) {
    const [margins, weighted] = [cone, mass].map((map) => multiplyVector(map, solution));
    const reaction = multiplyTransposeVector(cone, multipliers);
    expect(Math.min(...margins, ...multipliers)).toBeGreaterThan(-1e-8);
    expect(dot(margins, multipliers)).toBeCloseTo(0, 8);
    expect(dot(solution, weighted)).toBeCloseTo(1, 12);
    for (const [i, image] of multiplyVector(matrix, solution).entries())
      expect(image - value * weighted[i]).toBeCloseTo(reaction[i], 8);
  }
});

test('bad problems are refused, and a cone that is only the origin has no pair', () => {
  const matrix = fromRows([[1]]);
  expect(coneSpectrum({ matrix, cone: fromRows([[1], [-1]]) }, { starts: 3 })).toEqual({
    pairs: [],
    failures: 3,
  });
  expect(() => coneEigenpair({ matrix, mass: fromRows([[-1]]) }, { vector: [1] })).toThrow(
    /positive definite/,
  );
  expect(() => coneEigenpair({ matrix }, { vector: [0] })).toThrow(/zero/);
});
