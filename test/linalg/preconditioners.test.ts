import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lu } from '../../src/linalg/dense/lu.ts';
import { fromFunction, fromRows, transpose } from '../../src/linalg/dense/matrix.ts';
import { multiply } from '../../src/linalg/dense/product.ts';
import {
  applyMap,
  blockDominance,
  blockTridiagonal,
  buildSparse,
  dirichletSystem,
  generalisedSsor,
  ilu0,
  multiplySparse,
  PivotError,
  ssor,
  thresholdIlu,
  toDense,
  toSparse,
  transposeSparse,
} from '../../src/linalg/index.ts';
import { seededRandom } from '../../src/linalg/random.ts';
import { distance } from '../../src/linalg/vector.ts';

const SIZE = 9;
const forAll = (check) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => check(seededRandom(seed))),
    { seed: 1, numRuns: 25 },
  );
const vector = (random, length = SIZE) => Float64Array.from({ length }, random.normal);
const dominant = (random) =>
  fromFunction(SIZE, SIZE, (i, j) =>
    i === j ? 6 + random.uniform() : random.uniform() < 0.3 ? random.normal() : 0,
  );

function invert(map) {
  const factors = lu(toDense(map));
  return toDense({
    rows: map.rows,
    columns: map.rows,
    apply: (x, result) => factors.solve(x, result),
  });
}

describe('sparse matrices', () => {
  it('multiply and transpose as dense ones do', () =>
    forAll((random) => {
      const [a, b] = [dominant(random), dominant(random)];
      const product = toDense(multiplySparse(transposeSparse(toSparse(a)), toSparse(b)));
      expect(distance(product.data, multiply(transpose(a), b).data)).toBeLessThan(1e-12);
    }));

  it('refuse an entry outside', () => {
    expect(() => buildSparse(2, 2, (add) => add(0, 2, 1))).toThrow(/\(0, 2\) lies outside/);
  });
});

describe('preconditioners', () => {
  it('SSOR is a forward and a backward sweep of SOR', () =>
    forAll((random) => {
      const [matrix, rhs, omega] = [dominant(random), vector(random), 0.1 + 1.8 * random.uniform()];
      const x = new Float64Array(SIZE);
      for (const i of [...x.keys(), ...[...x.keys()].reverse()]) {
        x[i] += (omega * (rhs[i] - applyMap(matrix, x)[i])) / matrix.data[i * SIZE + i];
      }
      expect(distance(applyMap(ssor(matrix, { omega }), rhs), x)).toBeLessThan(1e-12);
    }));

  it('ILU(0) agrees with the matrix on its pattern', () =>
    forAll((random) => {
      const matrix = dominant(random);
      const product = invert(ilu0(matrix)).data.map((value, at) =>
        matrix.data[at] === 0 ? 0 : value,
      );
      expect(distance(product, matrix.data)).toBeLessThan(1e-11);
    }));

  it('threshold ILU runs from the exact inverse to that of the diagonal', () =>
    forAll((random) => {
      const [matrix, x] = [dominant(random), vector(random)];
      expect(
        distance(applyMap(thresholdIlu(matrix, { dropTolerance: 0 }), applyMap(matrix, x)), x),
      ).toBeLessThan(1e-12);
      const scaled = x.map((value, i) => value / matrix.data[i * SIZE + i]);
      expect(
        distance(applyMap(thresholdIlu(matrix, { dropTolerance: 1 }), x), scaled),
      ).toBeLessThan(1e-14);
      expect(thresholdIlu(matrix, { dropTolerance: 0, fill: 1 }).upper.values.length).toBeLessThan(
        SIZE,
      );
    }));

  it('generalised SSOR keeps the row sums', () => {
    const nodes = [0, 1, 3, 4, 6, 9];
    const { matrix } = dirichletSystem({
      coordinates: [nodes, nodes, nodes],
      coefficient: ([x]) => 1 + x,
    });
    const ones = new Float64Array(matrix.rows).fill(1);
    expect(
      distance(
        applyMap(generalisedSsor(matrix, { perturbation: 0 }), applyMap(matrix, ones)),
        ones,
      ),
    ).toBeLessThan(1e-12);
  });

  it.each([ssor, generalisedSsor, ilu0, thresholdIlu])('names a zero or NaN pivot', (build) => {
    expect(() =>
      build(
        fromRows([
          [1, 0],
          [0, 0],
        ]),
      ),
    ).toThrow(/zero pivot in row 1/);
    expect(() => build(fromRows([[Number.NaN]]))).toThrow(PivotError);
  });
});

describe('blockTridiagonal', () => {
  it('inverts open and periodic lines of any block size, exchanging rows within blocks', () => {
    const property = fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 5 }),
      fc.integer({ min: 2, max: 6 }),
      fc.boolean(),
      (seed, size, count, periodic) => {
        const random = seededRandom(seed);
        const [lower, upper] = [0, 1].map(() => vector(random, count * size ** 2));
        // The large entries lie off the diagonal, which is zero.
        const centre = lower.map((_, at) =>
          at % size === (Math.floor(at / size) + 1) % size ? 30 : 0,
        );
        const matrix = buildSparse(count * size, count * size, (add) => {
          for (const at of centre.keys()) {
            const row = Math.floor(at / size);
            [lower, centre, upper].forEach((blocks, side) => {
              const node = Math.floor(row / size) + side - 1;
              if (periodic || (node >= 0 && node < count))
                add(row, ((node + count) % count) * size + (at % size), blocks[at]);
            });
          }
        });
        const x = vector(random, count * size);
        const inverse = blockTridiagonal({ blockSize: size, lower, centre, upper, periodic });
        expect(distance(applyMap(inverse, applyMap(matrix, x)), x)).toBeLessThan(1e-12);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it('names a singular block', () => {
    const ones = Float64Array.of(1, 1);
    expect(() =>
      blockTridiagonal({ blockSize: 1, lower: ones, centre: ones, upper: ones }),
    ).toThrow(/zero pivot in row 1/);
  });

  it('has a test of dominance by rows and by columns', () => {
    const matrix = fromRows([
      [2, 0, 1, 1],
      [0, 4, 0, 1],
      [1, 0, 8, 0],
      [0, 0, 0, 8],
    ]);
    expect(blockDominance(matrix, 2)).toEqual({ rows: 1, columns: 0.5 });
  });
});
