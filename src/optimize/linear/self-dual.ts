// The homogeneous self-dual embedding of Xu, Hung and Ye (1996):
//   A x = b tau,   A'y + s = c tau,   b . y - c . x = kappa,   x, s, tau, kappa >= 0.
// Its path ends at a solution times tau > 0, or else, with kappa > 0, at a proof that there is
// none. A point holds tau after x, and kappa after s.
import { addScaled, dot, maxNorm } from '../../linalg/vector.ts';
import { groupRows } from './normal-equations.ts';
import {
  factorNewton,
  type NewtonSolver,
  type Path,
  type PrimalDual,
  residualsAt,
  type StandardForm,
  type Verdict,
} from './path.ts';
import { followPath, type PathEnd, type PathOptions } from './path-following.ts';
import { withoutRedundantRows } from './redundancy.ts';

/**
 * Follows the embedding's path, and returns the end in the program's own terms. The status
 * `unbounded` here says only that a ray exists: a feasible point may not.
 */
export function solveSelfDual(program: StandardForm, options: PathOptions): PathEnd {
  const { rows, columns } = program.matrix;
  const ones = new Float64Array(columns + 1).fill(1);
  const multipliers = new Float64Array(rows);
  const reduced = withoutRedundantRows(program);
  if (!reduced) {
    const point = { x: ones.subarray(1), y: multipliers, s: ones.subarray(1) };
    return { status: 'infeasible', point, iterations: 0, objective: Infinity, residuals: {} };
  }

  const start = { x: ones, y: new Float64Array(reduced.kept.length), s: ones };
  const end = followPath(selfDualPath(reduced.form), start, options);
  const { x, y, s, tau } = unembed(end.point);
  for (const [i, row] of reduced.kept.entries()) multipliers[row] = y[i] / tau;
  const unscaled = (value: number): number => value / tau;
  return { ...end, point: { x: x.map(unscaled), y: multipliers, s: s.map(unscaled) } };
}

/** A point of the embedding, taken apart. */
function unembed({ x, y, s }: PrimalDual): PrimalDual & { tau: number; kappa: number } {
  const last = x.length - 1;
  return { x: x.subarray(0, last), y, s: s.subarray(0, last), tau: x[last], kappa: s[last] };
}

function selfDualPath(form: StandardForm): Path {
  const groups = groupRows(form.matrix);
  const gapOf = ({ x, y }: PrimalDual): number => dot(form.values, y) - dot(form.cost, x);

  function linearize(embedded: PrimalDual): NewtonSolver | undefined {
    const point = unembed(embedded);
    const { x, y, s, tau, kappa } = point;
    const solve = factorNewton(form.matrix, groups, point, residualsAt(form, point, tau));
    if (!solve) return undefined;

    // The response to doubling tau is the point itself plus this, which is small near the end and
    // so keeps the accuracy that a solve with b and c on the right would lose.
    const extra = solve(
      1,
      x.map((value, j) => -2 * value * s[j]),
    );
    const gapResidual = kappa - gapOf(point);
    const slope = gapOf(extra) + 2 * kappa - gapResidual;

    return (products, centring) => {
      const share = centring === undefined ? 0 : 1 - centring;
      const last = x.length;
      const base = solve(share, products.subarray(0, last));
      const growth = (share * gapResidual + products[last] / tau - gapOf(base)) / slope;
      const combine = (key: keyof PrimalDual, own: Float64Array, end: number[]): Float64Array => {
        addScaled(base[key], growth, extra[key]);
        addScaled(base[key], growth, own);
        const whole = new Float64Array(own.length + end.length);
        whole.set(base[key]);
        whole.set(end, own.length);
        return whole;
      };
      return {
        x: combine('x', x, [growth * tau]),
        y: combine('y', y, []),
        s: combine('s', s, [products[last] / tau - growth * kappa]),
      };
    };
  }

  return {
    commonStep: true,
    linearize,
    judge: (point, tolerance) => judge(form, point, tolerance),
  };
}

/** How nearly a proof's equations must hold, whatever accuracy is asked of a solution. */
const LOOSEST_PROOF = 1e-9;

function judge(form: StandardForm, embedded: PrimalDual, tolerance: number): Verdict {
  const point = unembed(embedded);
  const { x, y, s, tau, kappa } = point;
  const { primal, dual } = residualsAt(form, point, tau);
  const [cost, gain] = [dot(form.cost, x), dot(form.values, y)];
  const residuals = {
    primal: maxNorm(primal) / (tau + maxNorm(x)),
    dual: maxNorm(dual) / (tau + maxNorm(s)),
    gap: Math.max(Math.abs(cost - gain), dot(x, s) / tau) / (tau + Math.abs(cost)),
  };
  const verdict = { objective: cost / tau, residuals };
  if (Object.values(residuals).every((value) => value <= tolerance)) {
    return { ...verdict, status: 'converged' };
  }
  if (tau > kappa) return verdict;

  // Farkas: A'y <= 0 with b . y > 0 rules out any x; A x = 0 with c . x < 0 is a ray.
  const proof = residualsAt(form, point, 0);
  const allowed = Math.min(tolerance, LOOSEST_PROOF);
  const excess = proof.dual.map((value, j) => Math.max(0, -value - s[j]));
  if (maxNorm(excess) < allowed * gain) return { ...verdict, status: 'infeasible' };
  if (maxNorm(proof.primal) < -allowed * cost) return { ...verdict, status: 'unbounded' };
  return verdict;
}
