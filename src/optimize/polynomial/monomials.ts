/**
 * Monomials by increasing degree, and within a degree with the first variable's power falling:
 * 1, x, y, x^2, xy, y^2. A basis of lower degree is thus the start of one of higher degree.
 */
export interface MonomialBasis {
  size: number;
  /** For each monomial, the power of each variable. */
  exponents: number[][];
  /** The position of a monomial, or -1 if the basis lacks it. */
  indexOf(powers: readonly number[]): number;
}

/** Which moment each entry of a moment matrix holds. */
export interface MomentIndex {
  /** The monomials of the rows and of the columns. */
  basis: MonomialBasis;
  /** The monomials of up to twice that degree. The first is the constant. */
  moments: MonomialBasis;
  /** Entry (i, j) is the moment numbered `entry[i * basis.size + j]`. */
  entry: Int32Array;
}

/** Exact up to 2^53 / k, and Infinity beyond the range of a double. */
export function binomial(n: number, k: number): number {
  if (k < 0 || k > n) return 0;
  let value = 1;
  for (let i = 1; i <= Math.min(k, n - k) && value < Infinity; i++) {
    value = (value * (n - i + 1)) / i;
  }
  return value;
}

/** The size of `monomialBasis`, without building it. */
export function monomialCount(
  variables: number,
  degree: number,
  { squareFree = false } = {},
): number {
  if (!squareFree) return binomial(variables + degree, degree);
  let count = 0;
  for (let d = 0; d <= Math.min(degree, variables); d++) count += binomial(variables, d);
  return count;
}

/** All monomials up to a degree; with `squareFree`, those in which no power exceeds one. */
export function monomialBasis(
  variables: number,
  degree: number,
  { squareFree = false } = {},
): MonomialBasis {
  const exponents: number[][] = [];
  const powers = new Array<number>(variables).fill(0);

  const share = (first: number, left: number): void => {
    if (left === 0) {
      exponents.push([...powers]);
      return;
    }
    for (let i = first; i < variables; i++) {
      powers[i]++;
      share(squareFree ? i + 1 : i, left - 1);
      powers[i]--;
    }
  };
  for (let total = 0; total <= degree; total++) share(0, total);

  const positions = new Map(exponents.map((monomial, i) => [monomial.join(), i]));
  const indexOf = (monomial: readonly number[]): number => positions.get(monomial.join()) ?? -1;
  return { size: exponents.length, exponents, indexOf };
}

/** The powers of the product of two monomials. */
export function monomialProduct(a: readonly number[], b: readonly number[]): number[] {
  return a.map((power, i) => power + b[i]);
}

/** With `binary`, each variable is 1 or -1, so squares drop out of every product. */
export function momentIndex(
  variables: number,
  order: number,
  { binary = false } = {},
): MomentIndex {
  const basis = monomialBasis(variables, order, { squareFree: binary });
  const moments = monomialBasis(variables, 2 * order, { squareFree: binary });
  const { size, exponents } = basis;
  const entry = new Int32Array(size * size);

  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const product = monomialProduct(exponents[i], exponents[j]);
      const moment = moments.indexOf(binary ? product.map((power) => power % 2) : product);
      entry[i * size + j] = moment;
      entry[j * size + i] = moment;
    }
  }
  return { basis, moments, entry };
}

/** For each moment, the sum of the matrix's entries that stand for it. */
export function sumByMoment(index: MomentIndex, matrix: Float64Array): Float64Array {
  const sums = new Float64Array(index.moments.size);
  for (let i = 0; i < matrix.length; i++) sums[index.entry[i]] += matrix[i];
  return sums;
}

/** For each moment, how many entries stand for it. */
export function countByMoment(index: MomentIndex): Float64Array {
  return sumByMoment(index, new Float64Array(index.entry.length).fill(1));
}

/** Adds to each entry `factor` times the value of its moment: the adjoint of `sumByMoment`. */
export function addByMoment(
  index: MomentIndex,
  matrix: Float64Array,
  factor: number,
  values: Float64Array,
): void {
  for (let i = 0; i < matrix.length; i++) matrix[i] += factor * values[index.entry[i]];
}
