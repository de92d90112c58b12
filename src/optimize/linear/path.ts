import { applySparse, applySparseTranspose } from '../../linalg/sparse.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { addScaled, dot, maxNorm } from '../../linalg/vector.ts';
import type { Status } from '../result.ts';
import { factorNormalEquations, groupRows, type RowGroups } from './normal-equations.ts';

/** Minimise cost . x subject to matrix x = values and x >= 0. */
export interface StandardForm<Map = SparseMatrix> {
  cost: Float64Array;
  matrix: Map;
  values: Float64Array;
}

/** Variables x, multipliers y and reduced costs s = c - A'y; or a change of them. */
export interface PrimalDual {
  x: Float64Array;
  y: Float64Array;
  s: Float64Array;
}

export interface Verdict {
  /** Set when the point settles the problem. */
  status?: Status;
  objective: number;
  residuals: Record<string, number>;
}

/**
 * The change with S dx + X ds = `products`. With `centring`, it also reduces the residuals of the
 * linear equations as suits that centring parameter; a corrector leaves them alone.
 */
export type NewtonSolver = (products: Float64Array, centring?: number) => PrimalDual;

/** Equations whose central path a method can follow. */
export interface Path {
  /** Whether the primal and the dual step must be equal. */
  commonStep: boolean;
  judge(point: PrimalDual, tolerance: number): Verdict;
  linearize(point: PrimalDual): NewtonSolver | undefined;
}

/** The right-hand sides of A dx = primal and A'dy + ds = dual. */
export interface Residuals {
  primal: Float64Array;
  dual: Float64Array;
}

/** scale b - A x and scale c - A'y - s. */
export function residualsAt(form: StandardForm, { x, y, s }: PrimalDual, scale = 1): Residuals {
  const primal = new Float64Array(y.length);
  const dual = new Float64Array(x.length);
  applySparse(form.matrix, x, primal);
  applySparseTranspose(form.matrix, y, dual);
  for (let i = 0; i < y.length; i++) primal[i] = scale * form.values[i] - primal[i];
  for (let j = 0; j < x.length; j++) dual[j] = scale * form.cost[j] - dual[j] - s[j];
  return { primal, dual };
}

const MOST_REFINEMENTS = 4;

/** Factors Newton's equations once, for residuals times `share` and any products. */
export function factorNewton(
  matrix: SparseMatrix,
  groups: RowGroups,
  { x, s }: PrimalDual,
  { primal, dual }: Residuals,
): ((share: number, products: Float64Array) => PrimalDual) | undefined {
  const weights = x.map((value, j) => value / s[j]);
  const solve = factorNormalEquations(matrix, groups, weights);
  if (!solve) return undefined;

  return (share, products) => {
    const ds = dual.map((value) => share * value);
    const dx = products.map((value, j) => value / s[j] - weights[j] * ds[j]);
    const dy = new Float64Array(matrix.rows);
    const defect = new Float64Array(matrix.rows);
    const spread = new Float64Array(x.length);

    // The dual and product equations hold throughout; each pass reduces the primal one's defect.
    for (let pass = 0, before = Infinity; pass <= MOST_REFINEMENTS; pass++) {
      applySparse(matrix, dx, defect);
      for (let i = 0; i < defect.length; i++) defect[i] = share * primal[i] - defect[i];
      const size = maxNorm(defect);
      if (pass > 0 && !(size < before / 2 && size > 1e-15 * maxNorm(dx))) break;
      before = size;

      const change = solve(defect);
      applySparseTranspose(matrix, change, spread);
      addScaled(dy, 1, change);
      addScaled(ds, -1, spread);
      for (let j = 0; j < dx.length; j++) dx[j] += weights[j] * spread[j];
    }
    return { x: dx, y: dy, s: ds };
  };
}

/** The path A x = b, A'y + s = c, X S e = mu e. The tolerance bounds the gap x . s absolutely. */
export function centralPath(form: StandardForm): Path {
  const groups = groupRows(form.matrix);
  return {
    commonStep: false,
    judge(point: PrimalDual, tolerance: number): Verdict {
      const { primal, dual } = residualsAt(form, point);
      const residuals = {
        primal: maxNorm(primal) / (1 + maxNorm(form.values)),
        dual: maxNorm(dual) / (1 + maxNorm(form.cost)),
        gap: dot(point.x, point.s),
      };
      const met = Object.values(residuals).every((value) => value <= tolerance);
      const objective = dot(form.cost, point.x);
      return { status: met ? 'converged' : undefined, objective, residuals };
    },
    linearize(point: PrimalDual): NewtonSolver | undefined {
      const solve = factorNewton(form.matrix, groups, point, residualsAt(form, point));
      return solve && ((products, centring) => solve(centring === undefined ? 0 : 1, products));
    },
  };
}
