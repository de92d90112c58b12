import { cholesky, solveLower } from '../../linalg/dense/cholesky.ts';
import { fromFunction, fromRows, multiplyVector, transpose } from '../../linalg/dense/matrix.ts';
import { rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot, maxNorm, norm } from '../../linalg/vector.ts';
import { concaveRegression } from '../../optimize/block/concave-regression.ts';
import { logSumPenalty } from '../../optimize/composite/difference-penalties.ts';
import { proximalNewton } from '../../optimize/composite/proximal-newton.ts';
import type { Smooth } from '../../optimize/problem.ts';

/** A least-squares fit of the target by some of the candidates. */
export interface TermFit {
  /** Indices of candidates, in increasing order. */
  support: number[];
  coefficients: Float64Array;
  /** The length of each term, and of the residual, over that of the target. */
  shares: Float64Array;
  residual: number;
}

export interface Selection extends TermFit {
  /** The best fit that was found with each number of terms, from none. */
  path: TermFit[];
  /** Pairs of a chosen candidate and another that would do as well in its place. */
  rivals: [number, number][];
}

export interface SelectionOptions {
  /** A relative residual that is as good as none. Default 0.002. */
  tolerance?: number;
  /** The number of terms to keep, instead of choosing it. */
  terms?: number;
}

/** Inner products of the candidates and the target, all scaled to unit length. */
interface Products {
  gram: Matrix;
  right: Float64Array;
  /** From a coefficient of the scaled candidates to one of those given. */
  factors: Float64Array;
}

/** Keeps the products definite when candidates depend on one another. */
const RIDGE = 1e-12;
/** The logarithm of the factor by which a term must cut the residual. */
const TERM_COST = 0.1;
const PENALTY_WEIGHTS = Array.from({ length: 10 }, (_, k) => 0.5 * 0.35 ** k);

/**
 * The few candidates whose sum explains a target. Sparse regressions propose sets of terms, each
 * set is pruned and refitted without any penalty, and a term stays only if it cuts the residual
 * by a tenth. The tolerance is added to each residual, since a small one is the smooth error of
 * the derivatives, which any term can partly absorb.
 */
export function selectTerms(
  candidates: Float64Array[],
  target: Float64Array,
  { tolerance = 0.002, terms }: SelectionOptions = {},
): Selection {
  const products = productsOf(candidates, target);
  const everything = [...candidates.keys()].filter((j) => products.factors[j] !== 0);
  const path = bestOfEachSize(products, [...proposeSupports(products), everything]);
  const score = ({ residual, support }: TermFit): number =>
    Math.log(residual + tolerance) + TERM_COST * support.length;
  const picked =
    terms === undefined
      ? path.reduce((best, fit) => (score(fit) < score(best) ? fit : best))
      : path[Math.min(terms, path.length - 1)];

  const isAsGood = (fit: TermFit, than: TermFit): boolean =>
    fit.residual + tolerance < 1.05 * (than.residual + tolerance);
  const swaps = (fit: TermFit): [number, number, TermFit][] =>
    fit.support.flatMap((j) =>
      everything
        .filter((k) => !fit.support.includes(k))
        .map((k): [number, number, TermFit] => [
          j,
          k,
          refit(
            products,
            fit.support.map((i) => (i === j ? k : i)),
          ),
        ])
        .filter(([, , other]) => isAsGood(other, fit)),
    );
  // Of terms that do equally well, the one listed first is kept.
  const chosen = swaps(picked).find(([j, k]) => k < j)?.[2] ?? picked;
  return { ...chosen, path, rivals: swaps(chosen).map(([j, k]) => [j, k]) };
}

function productsOf(candidates: Float64Array[], target: Float64Array): Products {
  const unit = (values: Float64Array): Float64Array => {
    const length = norm(values) || 1;
    return values.map((value) => value / length);
  };
  const rows = fromRows(candidates.map(unit));
  const gram = rowGram(rows);
  for (let j = 0; j < gram.rows; j++) gram.data[j * gram.rows + j] = 1 + RIDGE;
  const factors = Float64Array.from(
    candidates,
    (values) => norm(target) / (norm(values) || Infinity),
  );
  return { gram, right: multiplyVector(rows, unit(target)), factors };
}

/** The supports along two paths of falling penalty: log-sum, and minimax concave. */
function proposeSupports({ gram, right }: Products): number[][] {
  const factor = cholesky(gram);
  const largest = maxNorm(right);
  if (!factor || largest === 0) return [];
  const misfit: Smooth = {
    value: (x) => dot(x, multiplyVector(gram, x)) / 2 - dot(x, right),
    gradient: (x, result) =>
      result.set(multiplyVector(gram, x).map((value, j) => value - right[j])),
  };
  // The Cholesky factor poses the same regression with one row for each candidate.
  const design = transpose(factor.lower);
  const response = solveLower(factor.lower, right.slice());

  let starts: Float64Array[] = [right, right].map(({ length }) => new Float64Array(length));
  return PENALTY_WEIGHTS.flatMap((share) => {
    const weight = share * largest;
    const limit = { maxIterations: 150 };
    starts = [
      proximalNewton(misfit, logSumPenalty(0.1 * weight, 0.1), starts[0], limit).solution,
      concaveRegression(design, response, {
        ...limit,
        weight: weight / Math.sqrt(design.rows),
        start: starts[1],
      }).solution,
    ];
    return starts.map((x) => [...x.keys()].filter((j) => Math.abs(x[j]) > 1e-9));
  });
}

/** Prunes each support a term at a time, always the one that is missed least. */
function bestOfEachSize(products: Products, supports: number[][]): TermFit[] {
  const best: TermFit[] = [refit(products, [])];
  const seen = new Set(['']);
  for (let support of supports) {
    while (!seen.has(support.join())) {
      seen.add(support.join());
      const fit = refit(products, support);
      if (!(fit.residual >= best[support.length]?.residual)) best[support.length] = fit;
      support = support.toSpliced(leastMissed(products, fit), 1);
    }
  }
  return best;
}

/** Dropping term j raises the squared residual by its coefficient squared over (G^-1)_jj. */
function leastMissed({ gram }: Products, { support, shares }: TermFit): number {
  const factor = cholesky(submatrix(gram, support));
  if (!factor) return support.length - 1;
  const losses = shares.map(
    (share, k) =>
      share /
      norm(
        solveLower(
          factor.lower,
          shares.map((_, i) => Number(i === k)),
        ),
      ),
  );
  return losses.indexOf(Math.min(...losses));
}

function refit({ gram, right, factors }: Products, chosen: number[]): TermFit {
  const support = chosen.toSorted((a, b) => a - b);
  const part = Float64Array.from(support, (j) => right[j]);
  const scaled = cholesky(submatrix(gram, support))?.solve(part) ?? part.map(() => 0);
  return {
    support,
    coefficients: scaled.map((value, k) => value * factors[support[k]]),
    shares: scaled.map(Math.abs),
    residual: Math.sqrt(Math.max(0, 1 - dot(scaled, part))),
  };
}

function submatrix({ rows, data }: Matrix, indices: number[]): Matrix {
  return fromFunction(
    indices.length,
    indices.length,
    (i, j) => data[indices[i] * rows + indices[j]],
  );
}
