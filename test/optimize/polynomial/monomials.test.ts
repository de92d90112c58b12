import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  momentIndex,
  monomialBasis,
  monomialCount,
} from '../../../src/optimize/polynomial/monomials.ts';

test('monomials come by degree, then with the first power falling', () => {
  const { exponents, indexOf } = monomialBasis(2, 2);
  expect(exponents.map((powers) => powers.join(''))).toEqual(['00', '10', '01', '20', '11', '02']);
  expect(indexOf([1, 1])).toBe(4);
  expect(indexOf([3, 0])).toBe(-1);
});

test('a count needs no basis, and overflows to infinity', () => {
  expect(monomialCount(10, 4)).toBe(1001);
  expect(monomialCount(20, 4, { squareFree: true })).toBe(6196);
  expect(monomialCount(1e6, 1e6)).toBe(Infinity);
});

test('an entry of a moment matrix is the product of its row and its column', () => {
  const sizes = [fc.integer({ min: 1, max: 4 }), fc.integer({ min: 0, max: 3 })] as const;
  const property = fc.property(...sizes, fc.boolean(), (variables, order, binary) => {
    const point = binary ? [-1, 1, -1, -1] : [2, 3, 5, 7];
    const value = (powers) => powers.reduce((product, power, i) => product * point[i] ** power, 1);
    const { basis, moments, entry } = momentIndex(variables, order, { binary });
    const row = basis.exponents.map(value);

    expect(basis.size).toBe(monomialCount(variables, order, { squareFree: binary }));
    expect(Array.from(entry, (moment) => value(moments.exponents[moment]))).toEqual(
      row.flatMap((a) => row.map((b) => a * b)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
