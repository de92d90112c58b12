import { subtractProduct } from '../../linalg/block/blocks.ts';
import { LineFactors } from '../../linalg/block/tridiagonal.ts';
import { checkOmega } from '../../linalg/preconditioners/ssor.ts';
import type { Operator } from '../../linalg/types.ts';
import { scale } from '../../linalg/vector.ts';
import { type BlockSystem, centreOf, operatorOf, subtractNeighbours } from './system.ts';

/**
 * BSSOR, (27) of Ran and Yuan (2010): a sweep down the lines along x and one back up, each line
 * solved exactly. It applies the inverse of (D + w U) D^-1 (D + w L) / (w (2 - w)). With omega 1 it
 * is block symmetric Gauss-Seidel.
 */
export function blockSsor(system: BlockSystem, omega: number): Operator {
  checkOmega(omega);
  const { lines } = system.axes[0];
  const matrix = { ...system.axes[0], blockSize: system.blockSize, centre: centreOf(system) };
  const factors = new LineFactors(matrix, lines);
  const sweeps = new Sweeps(system, omega, (index, x) => factors.solve(lines[index], x));
  return operatorOf(system, (rhs, x) => {
    sweeps.down(rhs, x);
    // What is left of the right side is now D x / omega, so D x need not be formed.
    scale(sweeps.rest, 2 - omega);
    for (let index = 0; index < lines.length; index++) {
      sweeps.subtractLines(index, false, x);
      sweeps.solveLine(index, x);
    }
  });
}

/**
 * MBSSOR, (30) of the same paper: each line's matrix d + l + u gives way to (d + u) d^-1 (d + l),
 * which needs no factoring, and is applied to the line's residual.
 */
export function modifiedBlockSsor(system: BlockSystem, omega: number): Operator {
  checkOmega(omega);
  const { blockSize: size, axes } = system;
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
  const sweeps = new Sweeps(system, omega, (index, x) => factors.solve(backwards[index], x));
  const { rest } = sweeps;
  return operatorOf(system, (rhs, x) => {
    sweeps.down(rhs, x);
    lines.forEach(({ first, count }, index) => {
      sweeps.subtractLines(index, false, x);
      for (let node = first; node < first + count; node++)
        subtractProduct(size, centre, node, x, node, rest, node);
      for (let node = first; node < first + count; node++)
        subtractNeighbours(size, axes[0], node, x, rest);
      factors.solve(backwards[index], rest);
      for (let k = first * size, end = k + count * size; k < end; k++) x[k] += omega * rest[k];
    });
  });
}

/** What the two methods share. */
class Sweeps {
  /** The right side, less the couplings between lines that have been subtracted so far. */
  readonly rest: Float64Array;

  constructor(
    private readonly system: BlockSystem,
    private readonly omega: number,
    private readonly invertLine: (index: number, x: Float64Array) => void,
  ) {
    this.rest = new Float64Array(system.shift.length);
  }

  /** The first sweep, from zero and from the last line. */
  down(rhs: Float64Array, x: Float64Array): void {
    this.rest.set(rhs);
    for (let index = this.system.axes[0].lines.length - 1; index >= 0; index--) {
      this.subtractLines(index, true, x);
      this.solveLine(index, x);
    }
  }

  solveLine(index: number, x: Float64Array): void {
    const { rest, omega, system } = this;
    const length = system.axes[0].lines[index].count * system.blockSize;
    for (let k = index * length, end = k + length; k < end; k++) x[k] = omega * rest[k];
    this.invertLine(index, x);
  }

  /** Subtracts a line's coupling to the lines that come after it, or to those before it. */
  subtractLines(index: number, later: boolean, x: Float64Array): void {
    const { axes, blockSize } = this.system;
    const { first, count } = axes[0].lines[index];
    for (let face = 2; face < 2 * axes.length; face++) {
      const axis = axes[face >> 1];
      const neighbour = face % 2 === 0 ? axis.before[first] : axis.after[first];
      const isLater = neighbour > first;
      if (neighbour < 0 || isLater !== later) continue;
      const blocks = face % 2 === 0 ? axis.lower : axis.upper;
      for (let i = 0; i < count; i++)
        subtractProduct(blockSize, blocks, first + i, x, neighbour + i, this.rest, first + i);
    }
  }
}
