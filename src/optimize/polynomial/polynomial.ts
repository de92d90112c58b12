import { InputError } from '../../errors.ts';
import { fromFunction } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { binomial, monomialProduct } from './monomials.ts';

/** 3 x^2 z is `{ coefficient: 3, powers: [2, 0, 1] }`. */
export interface Term {
  coefficient: number;
  powers: number[];
}

/** A sum of terms, each with a power for every variable. */
export type Polynomial = Term[];

/** The number of variables, after checking that the polynomials are usable and agree on it. */
export function countVariables(polynomials: Polynomial[], key: string): number {
  const terms = polynomials.flat();
  const variables = terms[0]?.powers.length ?? 0;
  const refuse = (fault: string, remedy: string): never => {
    throw new InputError(fault, remedy, { key });
  };
  if (variables === 0) refuse('There is no variable.', 'Give a term with at least one power.');

  for (const { coefficient, powers } of terms) {
    if (!Number.isFinite(coefficient))
      refuse(`A coefficient is ${coefficient}.`, 'Give finite numbers.');
    if (
      powers.length === variables &&
      powers.every((power) => Number.isInteger(power) && power >= 0)
    )
      continue;
    refuse(
      `A term has the powers [${powers.join(', ')}].`,
      `Give each term ${variables} whole numbers, none negative.`,
    );
  }
  return variables;
}

export function termDegree(powers: readonly number[]): number {
  return powers.reduce((a, b) => a + b, 0);
}

export function degreeOf(polynomial: Polynomial): number {
  return polynomial.reduce((most, { powers }) => Math.max(most, termDegree(powers)), 0);
}

export function monomialValue(powers: readonly number[], x: ArrayLike<number>): number {
  let value = 1;
  for (let i = 0; i < powers.length; i++) if (powers[i] > 0) value *= x[i] ** powers[i];
  return value;
}

export function evaluatePolynomial(polynomial: Polynomial, x: ArrayLike<number>): number {
  let sum = 0;
  for (const { coefficient, powers } of polynomial) sum += coefficient * monomialValue(powers, x);
  return sum;
}

export function derivative(polynomial: Polynomial, variable: number): Polynomial {
  return polynomial
    .filter(({ powers }) => powers[variable] > 0)
    .map(({ coefficient, powers }) => ({
      coefficient: coefficient * powers[variable],
      powers: powers.with(variable, powers[variable] - 1),
    }));
}

/** The matrix of first derivatives as a function of the point, with a row for each polynomial. */
export function polynomialJacobian(
  polynomials: Polynomial[],
  variables: number,
): (x: Float64Array) => Matrix {
  const entries = polynomials.map((polynomial) =>
    Array.from({ length: variables }, (_, j) => derivative(polynomial, j)),
  );
  return (x) =>
    fromFunction(polynomials.length, variables, (i, j) => evaluatePolynomial(entries[i][j], x));
}

/** Like terms are summed, and those that vanish are dropped. */
export function collectTerms(terms: Term[]): Polynomial {
  const sums = new Map<string, Term>();
  for (const { coefficient, powers } of terms) {
    const key = powers.join();
    sums.set(key, { coefficient: coefficient + (sums.get(key)?.coefficient ?? 0), powers });
  }
  return [...sums.values()].filter(({ coefficient }) => coefficient !== 0);
}

export function multiplyPolynomials(a: Polynomial, b: Polynomial): Polynomial {
  return collectTerms(
    a.flatMap((left) =>
      b.map((right) => ({
        coefficient: left.coefficient * right.coefficient,
        powers: monomialProduct(left.powers, right.powers),
      })),
    ),
  );
}

export function scalePolynomial(polynomial: Polynomial, factor: number): Polynomial {
  return polynomial.map(({ coefficient, powers }) => ({
    coefficient: factor * coefficient,
    powers,
  }));
}

export function largestCoefficient(polynomial: Polynomial): number {
  return polynomial.reduce((most, { coefficient }) => Math.max(most, Math.abs(coefficient)), 0);
}

/** The polynomial in u, where x_i = centre_i + scales_i u_i. */
export function changeVariables(
  polynomial: Polynomial,
  centre: ArrayLike<number>,
  scales: ArrayLike<number>,
): Polynomial {
  let result = polynomial;
  for (let i = 0; i < centre.length; i++) {
    const expand = ({ coefficient, powers }: Term): Term[] =>
      Array.from({ length: powers[i] + 1 }, (_, k) => ({
        coefficient:
          coefficient * binomial(powers[i], k) * centre[i] ** (powers[i] - k) * scales[i] ** k,
        powers: powers.with(i, k),
      }));
    result = collectTerms(result.flatMap(expand));
  }
  return result;
}
