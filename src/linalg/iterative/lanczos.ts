import { type Splitting, solveLowerPart, solveUpperPart } from '../preconditioners/triangular.ts';
import { dot } from '../vector.ts';
import type { Cycle, SolveStatus } from './skeleton.ts';

/** The variables in which the Lanczos vectors of A M^-1 are held. */
export interface Basis {
  /** Sets `vector` to a residual, in these variables. */
  enter(residual: Float64Array, vector: Float64Array): void;
  /** Sets `dual` so that its product with any vector is their inner product in M^-1. */
  weigh(vector: Float64Array, dual: Float64Array): void;
  /** Sets `direction` to M^-1 v and `image` to A M^-1 v, for the vector v that has this dual. */
  act(dual: Float64Array, direction: Float64Array, image: Float64Array): void;
}

export function plainBasis(cycle: Cycle): Basis {
  return {
    enter: (residual, vector) => vector.set(residual),
    weigh: cycle.precondition,
    act(dual: Float64Array, direction: Float64Array, image: Float64Array): void {
      direction.set(dual);
      cycle.operator.apply(dual, image);
    },
  };
}

/**
 * Eisenstat's form, for M = (d + L) d^-1 (d + U) and A = L + D + U. Vectors are held as
 * (d + L)^-1 v, and A = (d + L) + (d + U) - (2d - D) makes the product with A needless.
 */
export function eisenstatBasis(splitting: Splitting): Basis {
  const { pivots, diagonal } = splitting;
  return {
    enter: (residual, vector) => solveLowerPart(splitting, residual, vector),
    weigh(vector: Float64Array, dual: Float64Array): void {
      for (let i = 0; i < vector.length; i++) dual[i] = pivots[i] * vector[i];
    },
    act(dual: Float64Array, direction: Float64Array, image: Float64Array): void {
      solveUpperPart(splitting, dual, direction);
      for (let i = 0; i < dual.length; i++) {
        image[i] = dual[i] - (2 * pivots[i] - diagonal[i]) * direction[i];
      }
      solveLowerPart(splitting, image, image);
      for (let i = 0; i < dual.length; i++) image[i] += direction[i];
    },
  };
}

/** The three-term recurrence gamma' v' = A M^-1 v - delta v - gamma v_before. */
export class Lanczos {
  delta = 0;
  /** The size of the newest vector, before it is normalised. */
  gamma = 0;
  failure: SolveStatus | undefined;
  /** M^-1 v of the last step. */
  readonly direction: Float64Array;
  private previous: Float64Array;
  private current: Float64Array;
  private readonly dual: Float64Array;
  private readonly image: Float64Array;

  constructor(
    private readonly basis: Basis,
    cycle: Cycle,
  ) {
    this.direction = cycle.vector();
    this.previous = cycle.vector();
    this.current = cycle.vector();
    this.dual = cycle.vector();
    this.image = cycle.vector();
  }

  start(residual: Float64Array): void {
    this.previous.fill(0);
    this.basis.enter(residual, this.current);
    this.measure();
    if (this.gamma === 0) this.failure ??= 'indefinite-preconditioner';
  }

  step(): void {
    const { previous, current, dual, image, gamma } = this;
    const inverse = 1 / gamma;
    for (let i = 0; i < dual.length; i++) {
      current[i] *= inverse;
      dual[i] *= inverse;
    }
    this.basis.act(dual, this.direction, image);
    const delta = dot(dual, image);
    for (let i = 0; i < dual.length; i++) {
      previous[i] = image[i] - delta * current[i] - gamma * previous[i];
    }
    [this.previous, this.current, this.delta] = [current, previous, delta];
    this.measure();
  }

  private measure(): void {
    this.basis.weigh(this.current, this.dual);
    const square = dot(this.current, this.dual);
    if (!Number.isFinite(square)) this.failure = 'not-finite';
    else if (square < 0) this.failure = 'indefinite-preconditioner';
    this.gamma = Math.sqrt(square);
  }
}
