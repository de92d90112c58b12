import { seededRandom } from '../../../src/linalg/random.ts';
import { monomialBasis } from '../../../src/optimize/polynomial/monomials.ts';
import {
  collectTerms,
  evaluatePolynomial,
  multiplyPolynomials,
  type Polynomial,
} from '../../../src/optimize/polynomial/polynomial.ts';

export interface PlantedMinimum {
  polynomial: Polynomial;
  minimum: number;
  minimiser: number[];
}

/**
 * The instances of Bertsimas, Freund and Sun, section 3.1: the sum of (q(x) - q(x*))^2 - q(x*)^2 over
 * four q of the given order, with no constant term. Each coefficient of q is present with the
 * chance `density`, and is then uniform on [0, 3].
 */
export function randomSquares(
  variables: number,
  order: number,
  seed: number,
  density = 1,
): PlantedMinimum {
  const { uniform } = seededRandom(seed);
  const minimiser = Array.from({ length: variables }, () => 2 * uniform() - 1);
  const [one, ...monomials] = monomialBasis(variables, order).exponents;
  const terms: Polynomial = [];
  let minimum = 0;

  for (let k = 0; k < 4; k++) {
    const present = monomials.filter(() => density === 1 || uniform() < density);
    const q = present.map((powers) => ({ coefficient: 3 * uniform(), powers }));
    const value = evaluatePolynomial(q, minimiser);
    terms.push(...multiplyPolynomials(q, [...q, { coefficient: -2 * value, powers: one }]));
    minimum -= value ** 2;
  }
  return { polynomial: collectTerms(terms), minimum, minimiser };
}
