import { subtractProduct } from '../../linalg/block/blocks.ts';
import { type Line, LineFactors } from '../../linalg/block/tridiagonal.ts';
import { checkOmega } from '../../linalg/preconditioners/ssor.ts';
import type { Operator } from '../../linalg/types.ts';
import { type BlockSystem, centreOf, operatorOf, subtractNeighbours } from './system.ts';

/**
 * BSSOR, (27) of Ran and Yuan (2010): a sweep down the lines along x and one back up, each line
 * solved exactly. It applies the inverse of (D + w U) D^-1 (D + w L) / (w (2 - w)). With omega 1 it
 * is block symmetric Gauss-Seidel.
 */
export function blockSsor(system: BlockSystem, omega: number): Operator {
  checkOmega(omega);
  const { blockSize: size, shift } = system;
  const [along, ...across] = system.axes;
  const { lines } = along;
  const factors = new LineFactors({ ...along, blockSize: size, centre: centreOf(system) }, lines);
  const work = new Float64Array(shift.length);

  /** work[line] -= its coupling to the lines that come after it, or before it. */
  const subtractLines = ({ first, count }: Line, later: boolean, x: Float64Array): void => {
    for (const { lower, upper, before, after } of across) {
      for (let side = 0; side < 2; side++) {
        const neighbour = side === 0 ? before[first] : after[first];
        if (neighbour < 0 || neighbour > first !== later) continue;
        const blocks = side === 0 ? lower : upper;
        for (let i = 0; i < count; i++)
          subtractProduct(size, blocks, first + i, x, neighbour + i, work, first + i);
      }
    }
  };

  return operatorOf(system, (rhs, x) => {
    work.set(rhs);
    for (let index = lines.length - 1; index >= 0; index--) {
      const line = lines[index];
      subtractLines(line, true, x);
      for (let k = line.first * size, end = k + line.count * size; k < end; k++)
        x[k] = omega * work[k];
      factors.solve(line, x);
    }
    // `work` now holds D x / omega, so the sweep back needs only the coupling to earlier lines.
    for (let k = 0; k < work.length; k++) work[k] *= 2 - omega;
    for (const line of lines) {
      subtractLines(line, false, x);
      for (let k = line.first * size, end = k + line.count * size; k < end; k++)
        x[k] = omega * work[k];
      factors.solve(line, x);
    }
  });
}

/**
 * MBSSOR, (30) of the same paper: each line's matrix d + l + u gives way to (d + u) d^-1 (d + l),
 * which needs no factoring, and is applied to the line's residual.
 */
export function modifiedBlockSsor(system: BlockSystem, omega: number): Operator {
  checkOmega(omega);
  const { blockSize: size, shift, axes } = system;
  const { lower, upper, lines } = axes[0];
  const centre = centreOf(system);
  const backwards = lines.map(({ first, count }) => ({
    first: first + count - 1,
    step: -1,
    count,
  }));
  const factors = new LineFactors(
    { blockSize: size, lower: upper, centre, upper: lower },
    backwards,
    true,
  );
  const work = new Float64Array(shift.length);

  const relax = (index: number, untouched: boolean, x: Float64Array): void => {
    const { first, count } = lines[index];
    for (let node = first; node < first + count; node++) {
      if (!untouched) subtractProduct(size, centre, node, x, node, work, node);
      for (let axis = untouched ? 1 : 0; axis < axes.length; axis++)
        subtractNeighbours(size, axes[axis], node, x, work);
    }
    factors.solve(backwards[index], work);
    for (let k = first * size, end = k + count * size; k < end; k++) x[k] += omega * work[k];
  };

  return operatorOf(system, (rhs, x) => {
    x.fill(0);
    work.set(rhs);
    for (let index = lines.length - 1; index >= 0; index--) relax(index, true, x);
    work.set(rhs);
    for (let index = 0; index < lines.length; index++) relax(index, false, x);
  });
}
