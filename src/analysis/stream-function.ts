import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import {
  type EdgeField,
  type Grid,
  integralsAlong,
  maskedVelocity,
  nodeCount,
  strideOf,
} from './edges.ts';
import { fitPotential, fitWithRamps, meanSlope } from './potential.ts';

/**
 * The stream function of a 2D frame, with u = d psi / dy and v = -d psi / dx, and zero at the
 * first node. It is NaN where the velocity is.
 *
 * The flux across each edge is integrated to sixth order, and psi is the best fit to those fluxes:
 * Lap psi = -vorticity on five points, with no second-order error when the flow has no divergence.
 */
export function streamFunction(frame: Frame): Float64Array {
  if (frame.coordinates.length !== 2) {
    throw new InputError(
      'Only a 2D flow has a stream function.',
      'Take a slice, or choose another field.',
    );
  }
  const [u, v] = maskedVelocity(frame, { withoutSolid: false });
  const crossing = [v.map((value) => -value), u];
  const fluxes = crossing.map((values, axis) => integralsAlong(frame, axis, values));
  const complete = !u.some(Number.isNaN);
  if (complete) closeWalls(frame, crossing, fluxes);

  const psi = fitWithRamps(frame, fluxes, (grid, periodicPart) => {
    const bounded = complete && grid.periodic.includes(false);
    return fitPotential(grid, periodicPart, {
      fixed: bounded ? boundaryValues(grid, periodicPart) : undefined,
    });
  });
  const origin = psi.find(Number.isFinite) ?? 0;
  return psi.map((value) => value - origin);
}

/** The nodes along each of the two sides that run along an axis. */
function sidesAlong(grid: Grid, axis: number): number[][] {
  const across = (grid.coordinates[1 - axis].length - 1) * strideOf(grid, 1 - axis);
  const stride = strideOf(grid, axis);
  return [0, across].map((first) =>
    Array.from(grid.coordinates[axis], (_, i) => first + i * stride),
  );
}

/** Interpolation would leak through a wall beside an inlet or a lid. */
function closeWalls(grid: Grid, crossing: Float64Array[], fluxes: EdgeField): void {
  for (const axis of [0, 1].filter((along) => !grid.periodic[1 - along])) {
    for (const side of sidesAlong(grid, axis)) {
      for (let i = 0; i + 1 < side.length; i++) {
        if (crossing[axis][side[i]] === 0 && crossing[axis][side[i + 1]] === 0)
          fluxes[axis][side[i]] = 0;
      }
    }
  }
}

/** Psi on the boundary, from the flux through it, and NaN elsewhere. */
function boundaryValues(grid: Grid, fluxes: EdgeField): Float64Array {
  const fixed = new Float64Array(nodeCount(grid)).fill(Number.NaN);
  const stepsAlong = (side: number[], axis: number, sign: number): Step[] => {
    const steps = side
      .slice(1)
      .map((next, i) => ({ node: sign > 0 ? side[i] : next, rise: sign * fluxes[axis][side[i]] }));
    return sign > 0 ? steps : steps.reverse();
  };

  const along = grid.periodic.indexOf(true);
  if (along < 0) {
    const [[bottom, top], [left, right]] = [sidesAlong(grid, 0), sidesAlong(grid, 1)];
    const circuit = [
      stepsAlong(bottom, 0, 1),
      stepsAlong(right, 1, 1),
      stepsAlong(top, 0, -1),
      stepsAlong(left, 1, -1),
    ];
    walkCircuit(circuit.flat(), fixed);
    return fixed;
  }

  // The two sides of a channel differ, on average, by the mean flow rate between them.
  const across = grid.coordinates[1 - along];
  const flowRate =
    meanSlope(grid, 1 - along, fluxes[1 - along]) * (across[across.length - 1] - across[0]);
  const nodes = grid.coordinates[along];
  sidesAlong(grid, along).forEach((side, end) => {
    walkCircuit(stepsAlong(side, along, 1), fixed);
    fixed[side[side.length - 1]] = 0;
    let integral = 0;
    for (let i = 1; i < side.length; i++) {
      integral += ((fixed[side[i - 1]] + fixed[side[i]]) * (nodes[i] - nodes[i - 1])) / 2;
    }
    for (const node of side)
      fixed[node] += end * flowRate - integral / (nodes[nodes.length - 1] - nodes[0]);
  });
  return fixed;
}

/** A node, and the rise of psi from it to the next. */
interface Step {
  node: number;
  rise: number;
}

/** Any net flux is shared among the openings, so that walls remain streamlines. */
function walkCircuit(steps: Step[], psi: Float64Array): void {
  const net = steps.reduce((sum, { rise }) => sum + rise, 0);
  const gross = steps.reduce((sum, { rise }) => sum + Math.abs(rise), 0) || 1;
  let value = 0;
  for (const { node, rise } of steps) {
    psi[node] = value;
    value += rise - (net * Math.abs(rise)) / gross;
  }
}
