import { toSparse, toTransposable } from '../../linalg/operator.ts';
import { buildSparse, forEachEntry } from '../../linalg/sparse.ts';
import type { LinearMap, SparseMatrix } from '../../linalg/types.ts';
import { addScaled } from '../../linalg/vector.ts';
import {
  type Constraints,
  finiteCopy,
  jacobianOf,
  requireShape,
  type VectorFunction,
  valuesOf,
} from '../problem.ts';
import type { RootResult } from '../result.ts';
import { type ActiveSetOptions, activeSetTrustRegion } from './active-set.ts';
import { penalisedFischerBurmeister } from './fischer-burmeister.ts';

export interface KKTMultipliers {
  equalities: Float64Array;
  /** None is negative, and a positive one marks a constraint that binds. */
  inequalities: Float64Array;
}

/** F(x) + h'(x)' y + c'(x)' z = 0, with h(x) = 0 and 0 <= z _|_ c(x) <= 0. */
export interface KKTSystem extends Constraints {
  /** F: the gradient of an objective, or the map of a variational inequality. */
  field: VectorFunction;
  /** The constraints' Hessians, summed under the multipliers. Linear constraints need none. */
  curvature?(x: Float64Array, multipliers: KKTMultipliers): LinearMap;
}

export interface KKTOptions extends ActiveSetOptions {
  /** A first guess. Default 0 for equalities and 0.1 for inequalities. */
  multipliers?: Partial<KKTMultipliers>;
}

export interface KKTResult extends RootResult {
  multipliers: KKTMultipliers;
}

const NO_CONSTRAINTS: VectorFunction = {
  size: 0,
  evaluate: () => {},
  jacobian: (x) => buildSparse(0, x.length, () => {}),
};

type FullSystem = KKTSystem & Required<Constraints>;

/** Solves the Karush-Kuhn-Tucker conditions. Unless the problem is convex, that may be a saddle. */
export function solveKKT(
  problem: KKTSystem,
  start: ArrayLike<number>,
  options: KKTOptions = {},
): KKTResult {
  const { field, equalities = NO_CONSTRAINTS, inequalities = NO_CONSTRAINTS } = problem;
  const system = { ...problem, equalities, inequalities };
  const firstSigned = field.size + equalities.size;
  const first = new Float64Array(firstSigned + inequalities.size).fill(0.1, firstSigned);
  first.set(finiteCopy(start, 'start', field.size));
  for (const kind of ['equalities', 'inequalities'] as const) {
    const guess = options.multipliers?.[kind];
    const part = split(system, first).multipliers[kind];
    if (guess?.length) part.set(finiteCopy(guess, `multipliers.${kind}`, part.length));
  }

  const residual = (w: Float64Array): Float64Array => kktResidual(system, w);
  const jacobian = (w: Float64Array): SparseMatrix => kktJacobian(system, w);
  const result = activeSetTrustRegion({ firstSigned, residual, jacobian }, first, options);
  const { x, multipliers } = split(system, result.solution);
  return { ...result, solution: x, multipliers };
}

function split(
  { field, equalities }: FullSystem,
  w: Float64Array,
): { x: Float64Array; multipliers: KKTMultipliers } {
  const firstSigned = field.size + equalities.size;
  return {
    x: w.subarray(0, field.size),
    multipliers: {
      equalities: w.subarray(field.size, firstSigned),
      inequalities: w.subarray(firstSigned),
    },
  };
}

function kktResidual(system: FullSystem, w: Float64Array): Float64Array {
  const { x, multipliers } = split(system, w);
  const residual = new Float64Array(w.length);
  const { x: balance, multipliers: rows } = split(system, residual);
  system.field.evaluate(x, balance);

  const reaction = new Float64Array(x.length);
  for (const kind of ['equalities', 'inequalities'] as const) {
    toTransposable(jacobianOf(system[kind], x)).applyTranspose(multipliers[kind], reaction);
    addScaled(balance, 1, reaction);
    system[kind].evaluate(x, rows[kind]);
  }
  for (const [i, excess] of rows.inequalities.entries()) {
    rows.inequalities[i] = penalisedFischerBurmeister(-excess, multipliers.inequalities[i]).value;
  }
  return residual;
}

function kktJacobian(system: FullSystem, w: Float64Array): SparseMatrix {
  const { field, equalities, inequalities } = system;
  const { x, multipliers } = split(system, w);
  const firstSigned = field.size + equalities.size;
  const pairs = Array.from(valuesOf(inequalities, x), (excess, i) =>
    penalisedFischerBurmeister(-excess, multipliers.inequalities[i]),
  );
  const curvature = system.curvature?.(x, multipliers);
  if (curvature) requireShape(curvature, 'curvature', x.length, x.length);

  return buildSparse(w.length, w.length, (add) => {
    forEachEntry(toSparse(jacobianOf(field, x)), add);
    if (curvature) forEachEntry(toSparse(curvature), add);
    forEachEntry(toSparse(jacobianOf(equalities, x)), (i, j, slope) => {
      add(j, field.size + i, slope);
      add(field.size + i, j, slope);
    });
    forEachEntry(toSparse(jacobianOf(inequalities, x)), (i, j, slope) => {
      add(j, firstSigned + i, slope);
      add(firstSigned + i, j, -pairs[i].byFirst * slope);
    });
    for (const [i, pair] of pairs.entries()) add(firstSigned + i, firstSigned + i, pair.bySecond);
  });
}
