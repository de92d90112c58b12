import { seededRandom } from '../../../src/linalg/random.ts';
import { minimizePolynomial } from '../../../src/optimize/polynomial/global-minimum.ts';
import { monomialBasis } from '../../../src/optimize/polynomial/monomials.ts';
import {
  evaluatePolynomial,
  type Polynomial,
} from '../../../src/optimize/polynomial/polynomial.ts';
import { realRoots } from '../../../src/optimize/polynomial/real-roots.ts';
import { sumOfSquaresBound } from '../../../src/optimize/polynomial/sum-of-squares.ts';
import { randomSquares } from '../../reproduce/papers/random-squares.ts';
import type { Family } from '../search.ts';

/** Dense quadratics with normal coefficients, shifted to share a root in [-1/2, 1/2]^n. */
function plantedQuadratics(variables: number): Polynomial[] {
  const { normal, uniform } = seededRandom(1);
  const root = Array.from({ length: variables }, () => uniform() - 0.5);
  const { exponents } = monomialBasis(variables, 2);
  return root.map(() => {
    const terms = exponents.map((powers) => ({ coefficient: normal(), powers }));
    terms[0].coefficient -= evaluatePolynomial(terms, root);
    return terms;
  });
}

export const families: Family[] = [
  {
    method: 'sumOfSquaresBound',
    size: 'variables of a dense quartic',
    start: 7,
    limit: 23,
    prepare(variables: number): () => boolean {
      const { polynomial } = randomSquares(variables, 2, 1);
      return () => sumOfSquaresBound(polynomial).status === 'converged';
    },
  },
  {
    method: 'minimizePolynomial',
    size: 'variables of a dense quartic within bounds',
    start: 4,
    limit: 12,
    prepare(variables: number): () => boolean {
      const { polynomial } = randomSquares(variables, 2, 1);
      return () => minimizePolynomial(polynomial, { lower: -1, upper: 1 }).status === 'converged';
    },
  },
  {
    method: 'realRoots',
    size: 'dense quadratic equations in as many unknowns, at order 2',
    start: 5,
    limit: 30,
    prepare(variables: number): () => boolean {
      const equations = plantedQuadratics(variables);
      return () => realRoots({ equations }, { order: 2, maxOrder: 2 }).status === 'converged';
    },
  },
];
