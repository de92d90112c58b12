// The block steps of Baraldi, Leyffer and Wild (2024), section 4.
import { toTransposable } from '../../linalg/operator.ts';
import { addScaled, dot, norm } from '../../linalg/vector.ts';
import { requireCount } from '../loop.ts';
import {
  type Bounds,
  expandBounds,
  finiteCopy,
  requireBetween,
  requireShape,
  type Smooth,
  type VectorFunction,
} from '../problem.ts';
import { projectOntoBox } from '../proximal.ts';
import type { Options, Result } from '../result.ts';
import { type Box, descendInBox, projectedMove } from './projected-gradient.ts';

/** Minimise f(x) subject to c(x) = 0 and bounds, with x in consecutive blocks. */
export interface BlockProgram extends Bounds {
  objective: Smooth;
  equalities: VectorFunction;
  blockSizes: number[];
  /**
   * Minimises f - <multipliers, c> + penalty |c|^2 / 2 over one block of x, in place. Where it is
   * absent or returns false, projected gradient steps do.
   */
  minimizeBlock?(
    block: number,
    x: Float64Array,
    multipliers: Float64Array,
    penalty: number,
  ): boolean;
  /** A point near x that meets the constraints, if one is easy to find. */
  feasiblePoint?(x: Float64Array): Float64Array;
}

export interface AdmmOptions extends Options {
  /** The weight of the squared constraints. Default 1.1. */
  penalty?: number;
}

export interface AdmmResult<Solution = Float64Array> extends Result<Solution> {
  /** The y of the Lagrangian f - <y, c>. */
  multipliers: Float64Array;
  penalty: number;
}

/** The paper's eta and omega: |c|, and the length of the projected gradient. */
export interface Errors {
  feasibility: number;
  optimality: number;
}

const BLOCK_STEPS = 100;

/** f - <y, c> + penalty |c|^2 / 2, with the present x, y and penalty. */
export class AugmentedLagrangian implements Smooth {
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  readonly box: Box;
  penalty: number;
  private readonly ranges: [start: number, end: number][] = [];
  private readonly violation: Float64Array;
  private readonly slope: Float64Array;

  constructor(
    readonly program: BlockProgram,
    start: ArrayLike<number>,
    { penalty = 1.1 }: AdmmOptions,
  ) {
    requireBetween(penalty, 'penalty', 0);
    let size = 0;
    for (const length of program.blockSizes) {
      requireCount(length, 'blockSizes');
      this.ranges.push([size, size + length]);
      size += length;
    }
    this.penalty = penalty;
    this.box = expandBounds(program, size);
    this.x = projectOntoBox(finiteCopy(start, 'start', size), this.box.lower, this.box.upper);
    this.multipliers = new Float64Array(program.equalities.size);
    this.violation = new Float64Array(program.equalities.size);
    this.slope = new Float64Array(size);
  }

  /** c(x), valid until the next call. */
  violationAt(x: Float64Array): Float64Array {
    this.program.equalities.evaluate(x, this.violation);
    return this.violation;
  }

  value(x: Float64Array = this.x): number {
    const c = this.violationAt(x);
    return (
      this.program.objective.value(x) - dot(this.multipliers, c) + (this.penalty / 2) * dot(c, c)
    );
  }

  gradient(x: Float64Array, result: Float64Array): void {
    const pull = this.violationAt(x);
    for (let i = 0; i < pull.length; i++) pull[i] = this.penalty * pull[i] - this.multipliers[i];
    this.applyJacobianTranspose(x, pull, result);
    this.program.objective.gradient(x, this.slope);
    addScaled(result, 1, this.slope);
  }

  applyJacobianTranspose(x: Float64Array, y: Float64Array, result: Float64Array): void {
    const jacobian = this.program.equalities.jacobian(x);
    requireShape(jacobian, 'jacobian', y.length, x.length);
    toTransposable(jacobian).applyTranspose(y, result);
  }

  /** The optimality is also that of the plain Lagrangian at the updated multipliers. */
  errors(): Errors {
    return { feasibility: norm(this.violationAt(this.x)), optimality: norm(this.steepestMove()) };
  }

  updateMultipliers(): void {
    addScaled(this.multipliers, -this.penalty, this.violationAt(this.x));
  }

  /** Section 4.1: a projected gradient step on the block where it is longest. */
  stepSteepestBlock(): void {
    const move = this.steepestMove();
    const lengths = this.ranges.map((range) => norm(move.subarray(...range)));
    this.descend(Math.max(0, lengths.indexOf(Math.max(...lengths))), 1);
  }

  /** Section 4.2: a projected gradient step on each block in turn. */
  stepEachBlock(): void {
    for (let block = 0; block < this.ranges.length; block++) this.descend(block, 1);
  }

  /** Section 4.3: minimises over each block in turn. */
  minimizeEachBlock(): void {
    for (let block = 0; block < this.ranges.length; block++) {
      const solved = this.program.minimizeBlock?.(block, this.x, this.multipliers, this.penalty);
      if (!solved) this.descend(block, BLOCK_STEPS);
    }
  }

  result(): Pick<AdmmResult, 'solution' | 'multipliers' | 'penalty'> {
    return { solution: this.x, multipliers: this.multipliers, penalty: this.penalty };
  }

  private steepestMove(): Float64Array {
    const gradient = new Float64Array(this.x.length);
    this.gradient(this.x, gradient);
    return projectedMove(this.x, gradient, this.box, 1);
  }

  private descend(block: number, steps: number): void {
    const [start, end] = this.ranges[block];
    const trial = this.x.slice();
    const gradient = new Float64Array(trial.length);
    const restricted: Smooth = {
      value: (part) => {
        trial.set(part, start);
        return this.value(trial);
      },
      gradient: (part, result) => {
        trial.set(part, start);
        this.gradient(trial, gradient);
        result.set(gradient.subarray(start, end));
      },
    };
    const [part, lower, upper] = [this.x, this.box.lower, this.box.upper].map((whole) =>
      whole.subarray(start, end),
    );
    let longest = 0;
    descendInBox(restricted, part, { lower, upper }, steps, (length) => {
      longest = Math.max(longest, length);
      return length < 1e-3 * longest;
    });
  }
}
