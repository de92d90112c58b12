// What each piece of physics allows of an automatic time step.
import { gapAfter } from '../grid/grid.ts';
import { maxOver, sumOver } from '../parallel/team.ts';
import type { Equations } from '../physics/equations.ts';
import type { Bdf2 } from './bdf2.ts';
import type { StepSolver } from './step-solver.ts';

/** Cells that the fluid may cross in a step, summed over the axes. */
export const COURANT = 1.5;

/**
 * The local error that a step may make, as a root mean square relative to each unknown's unit.
 * Error in waves that the grid barely resolves may be larger: space limits their accuracy anyway.
 */
const LOCAL_ERROR = {
  smooth: 2e-6,
  rough: 1e-3,
};

/** BDF2's local error, as a part of the distance between its result and a quadratic prediction. */
const MILNE_FACTOR = 2 / 11;

/** Convection: gives the most cells that the fluid crosses in unit time. */
export function crossingRates({ equations, norm }: StepSolver): (state: Float64Array) => number {
  const { grid } = equations;
  const { stride, dimensions } = grid;
  const { weights } = norm;
  const [xs, ys, zs = Float64Array.of(0)] = grid.axes.map((axis) =>
    Float64Array.from(
      { length: axis.owned },
      (_, i) => 1 / gapAfter(axis, Math.min(axis.first + i, axis.cells - 1)),
    ),
  );
  const inRow = (state: Float64Array, start: number, y: number, z: number): number => {
    let fastest = 0;
    for (let i = 0, node = start; i < xs.length; i++, node++) {
      let rate = Math.abs(state[node]) * xs[i] + Math.abs(state[node + stride]) * y;
      if (dimensions > 2) rate += Math.abs(state[node + 2 * stride]) * z;
      // A moving wall convects nothing.
      if (rate > fastest && weights[node] + weights[node + stride] > 0) fastest = rate;
    }
    return fastest;
  };
  return (state) => {
    let fastest = 0;
    for (let row = 0; row < ys.length * zs.length; row++) {
      const [y, z] = [ys[row % ys.length], zs[Math.floor(row / ys.length)]];
      fastest = Math.max(fastest, inRow(state, stride + row * xs.length, y, z));
    }
    return maxOver(grid.team, fastest);
  };
}

/** Forces and buoyancy: the time in which fluid at rest could fall through a cell. */
export function fallingTime(equations: Equations): number {
  return Math.sqrt(equations.grid.smallestCell / equations.scales.acceleration);
}

/**
 * Diffusion, forces and moving boundaries: the factor by which the step just attempted could grow,
 * judged by its distance from the prediction. It uses up the prediction.
 */
export function accuracyFactor(solver: StepSolver, scheme: Bdf2): number {
  const { equations, state, incompressibility } = solver;
  const { grid, volumes, given, names } = equations;
  const { kernels } = equations.arena;
  const error = scheme.prediction;
  kernels.blend(error.byteOffset, -1, error.byteOffset, 1, state.byteOffset, error.length);
  given.clear(error);

  let [size, plain, jumps] = [0, 0, 0];
  for (let unknown = 1; unknown < names.length; unknown++) {
    const field = grid.field(error, unknown);
    const weight = equations.unitOf(unknown) ** -2;
    size +=
      weight *
      kernels.weightedDot(volumes.byteOffset, field.byteOffset, field.byteOffset, grid.stride);
    plain += weight * kernels.sumSquares(field.byteOffset, 8 * grid.size, 1, grid.size);
    for (const derivative of incompressibility.derivatives)
      jumps += weight * derivative.squaredJumps(field);
  }
  [size, plain, jumps] = [size, plain, jumps].map((sum) => sumOver(grid.team, sum));
  if (size === 0) return Infinity;

  // For a wave, the roughness is the square of its wavenumber times the cell.
  const roughness = Math.min(1, jumps / plain);
  const allowed = LOCAL_ERROR.smooth + LOCAL_ERROR.rough * roughness ** 3;
  const local = MILNE_FACTOR * Math.sqrt(size / grid.volume);
  return allowed ** (1 / 3) / local ** (1 / scheme.predictionOrder);
}
