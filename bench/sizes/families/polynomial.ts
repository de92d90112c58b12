import { seededRandom } from '../../../src/linalg/random.ts';
import { minimizePolynomial } from '../../../src/optimize/polynomial/global-minimum.ts';
import { monomialBasis } from '../../../src/optimize/polynomial/monomials.ts';
import {
  evaluatePolynomial,
  type Polynomial,
  termDegree,
} from '../../../src/optimize/polynomial/polynomial.ts';
import { realRoots } from '../../../src/optimize/polynomial/real-roots.ts';
import { sumOfSquaresBound } from '../../../src/optimize/polynomial/sum-of-squares.ts';
import type { Family } from '../search.ts';

/** The sum of the fourth powers, plus every term up to degree 4 with a small normal coefficient. */
function denseQuartic(variables: number): Polynomial {
  const { normal } = seededRandom(1);
  return monomialBasis(variables, 4).exponents.map((powers) => {
    const size = termDegree(powers) < 4 ? 1 / variables : 0.1 / variables;
    return { coefficient: Number(powers.includes(4)) + size * normal(), powers };
  });
}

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
    start: 5,
    limit: 23,
    prepare(variables: number): () => boolean {
      const polynomial = denseQuartic(variables);
      return () => sumOfSquaresBound(polynomial).status === 'converged';
    },
  },
  {
    method: 'minimizePolynomial',
    size: 'variables of a dense quartic within bounds',
    start: 4,
    limit: 12,
    stride: 1,
    prepare(variables: number): () => boolean {
      const polynomial = denseQuartic(variables);
      return () => minimizePolynomial(polynomial, { lower: -1, upper: 1 }).status === 'converged';
    },
  },
  {
    method: 'realRoots',
    size: 'dense quadratic equations in as many unknowns, at order 2',
    start: 8,
    limit: 30,
    stride: 2,
    prepare(variables: number): () => boolean {
      const equations = plantedQuadratics(variables);
      return () => realRoots({ equations }, { order: 2, maxOrder: 2 }).status === 'converged';
    },
  },
];
