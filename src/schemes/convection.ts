// Compact first derivatives in conservative form. The flux on a face is the mean of its two nodes
// plus a correction, and the correction is a compact operator on the jumps across faces. Jumps need
// no running sum, and the same form serves a pressure that is balanced face by face.
import { WALL_FACES } from '../grid/quadrature.ts';
import {
  closedOperator,
  type FaceOperator,
  type FaceRow,
  mirroredRow,
  scaledRow,
  wallRow,
} from './face-rows.ts';

export type SchemeName = 'upwind3' | 'upwind5' | 'central8';

/**
 * With dE the jump of the flux and D = |A| dQ, the correction is
 *   first(dE + upwind D) + second(D - upwind dE).
 */
export interface ConvectionScheme {
  upwind: 0 | 1;
  /** How many nodes beyond its own a worker must see. */
  depth: number;
  first: FaceOperator;
  second: FaceOperator;
}

type Extent = { cells: number; periodic: boolean };

/** Rewrites a formula for the flux itself, on nodes from `offset`, as one for its correction. */
function correctionRow(
  lower: number,
  upper: number,
  offset: number,
  nodal: readonly number[],
): FaceRow {
  const weights = [...nodal];
  for (const [face, share] of [lower, 1, upper].entries()) {
    if (share === 0) continue;
    weights[face - 1 - offset] -= share / 2;
    weights[face - offset] -= share / 2;
  }
  let sum = 0;
  const onJumps = weights.slice(0, -1).map((weight) => {
    sum -= weight;
    return sum;
  });
  return { lower, upper, offset, weights: onJumps };
}

/** Row `face` of D'D, where D takes the differences of an order that fit beside a wall. */
function squaredDifference(order: number, face: number): number[] {
  const binomial = [1];
  for (let k = 0; k < order; k++) binomial.push((-binomial[k] * (order - k)) / (k + 1));
  const row = new Array<number>(face + order + 1).fill(0);
  for (let start = Math.max(0, face - order); start <= face; start++) {
    for (const [k, weight] of binomial.entries()) row[start + k] += binomial[face - start] * weight;
  }
  return row;
}

/** The three explicit faces at a wall: a part of the central flux, and of fifth-order dissipation. */
function wallRows(central: number, dissipative: number): FaceRow[] {
  return WALL_FACES.map((nodal, face) => {
    const { weights } = correctionRow(0, 0, -face, nodal);
    const damping = squaredDifference(2, face);
    const weight = (k: number): number =>
      central * (weights[k] ?? 0) - (dissipative * (damping[k] ?? 0)) / 60;
    return wallRow(face, [0, 1, 2, 3, 4].map(weight));
  });
}

/** The two halves of an upwind scheme, from its row for the part of the flux that moves right. */
function upwindScheme(axis: Extent, rightward: FaceRow): ConvectionScheme {
  const half = scaledRow(rightward, 1 / 2);
  const inflow = wallRows(1 / 2, 1 / 2);
  const outflow = wallRows(-1 / 2, 1 / 2);
  return {
    upwind: 1,
    depth: 2,
    first: closedOperator(axis, half, inflow, outflow),
    second: closedOperator(axis, mirroredRow(half), outflow, inflow),
  };
}

/** The filter's free parameter, and its damping of the shortest wave in units of speed / cell. */
export const FILTER = { alpha: 0.4, rate: 4 } as const;

/**
 * Lele's eighth-order derivative, with the tenth-order filter of Gaitonde and Visbal as its
 * dissipation. What that filter removes from f is (1 - 2 alpha) T^-1 (-d^2)^5 f / 1024, with
 * T = (alpha, 1, alpha). Taking it as a rate makes the damping independent of the time step.
 */
function centralScheme(axis: Extent): ConvectionScheme {
  const [a, b, c] = [25 / 16 / 2, 1 / 5 / 4, -1 / 80 / 6];
  const derivative = correctionRow(3 / 8, 3 / 8, -2, [c, b + c, a + b + c, a + b + c, b + c, c]);
  const { alpha, rate } = FILTER;
  const filter = (face: number): FaceRow =>
    scaledRow(
      { lower: alpha, upper: alpha, offset: -face, weights: squaredDifference(4, face) },
      (-rate * (1 - 2 * alpha)) / 1024,
    );
  return {
    upwind: 0,
    depth: 5,
    first: closedOperator(axis, derivative, wallRows(1, 0), wallRows(-1, 0)),
    second: closedOperator(axis, filter(4), [...wallRows(0, 1), filter(3)]),
  };
}

export function convectionScheme(name: SchemeName, axis: Extent): ConvectionScheme {
  if (name === 'central8') return centralScheme(axis);
  // (1/3) F[-1] + (2/3) F = (5 f[0] + f[1]) / 6
  if (name === 'upwind3')
    return upwindScheme(axis, correctionRow(1 / 2, 0, -1, [0, 5 / 4, 1 / 4, 0]));
  // (2/5) F[-1] + (3/5) F = (3 f[-1] + 47 f[0] + 11 f[1] - f[2]) / 60
  return upwindScheme(axis, correctionRow(2 / 3, 0, -1, [3 / 36, 47 / 36, 11 / 36, -1 / 36]));
}
