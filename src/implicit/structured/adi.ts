import { LineFactors } from '../../linalg/block/tridiagonal.ts';
import type { Operator } from '../../linalg/types.ts';
import { type BlockSystem, centreOf, operatorOf } from './system.ts';

/** Overwrites a vector with (H + L)^-1 of it, where H is the shift and L one axis's part. */
export type AxisSolve = (x: Float64Array) => void;

/** Beam and Warming's approximate factorisation: H + Lx + Ly is taken as (H + Lx) H^-1 (H + Ly). */
export function alternate(system: BlockSystem, shift: Float64Array, solves: AxisSolve[]): Operator {
  return operatorOf(system, (rhs, x) => {
    x.set(rhs);
    solves.forEach((solve, axis) => {
      for (let k = 0; axis > 0 && k < x.length; k++) x[k] *= shift[k];
      solve(x);
    });
  });
}

/** AF-ADI with block-tridiagonal lines. Its error grows with the square of the Courant number. */
export function blockAdi(system: BlockSystem): Operator {
  const solves = system.axes.map((axis): AxisSolve => {
    const matrix = { ...axis, blockSize: system.blockSize, centre: centreOf(system, [axis]) };
    const factors = new LineFactors(matrix, axis.lines);
    return (x) => {
      for (const line of axis.lines) factors.solve(line, x);
    };
  });
  return alternate(system, system.shift, solves);
}
