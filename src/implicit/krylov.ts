import { sumOver } from '../parallel/team.ts';
import type { Equations } from '../physics/equations.ts';

/** A linear system on weighed residuals, known by its action. */
export interface LinearSystem {
  precondition(residual: Float32Array, change: Float32Array): void;
  multiply(change: Float32Array, residual: Float32Array): void;
}

export interface KrylovOutcome {
  iterations: number;
  /** The final residual over the first. */
  reduction: number;
}

/**
 * Flexible GMRES (Saad 1993) on the kernels' vectors, across all workers. Its bases are singles:
 * it only has to gain a few digits, and the iteration around it gains the rest.
 */
export class FlexibleGmres {
  private readonly basis: Float32Array[];
  private readonly changes: Float32Array[];
  /** The Hessenberg matrix by columns, which rotations make triangular. */
  private readonly columns: Float64Array[];
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  private readonly target: Float64Array;

  constructor(
    private readonly equations: Equations,
    private readonly capacity: number,
  ) {
    this.basis = Array.from({ length: capacity + 1 }, () => equations.singleVector());
    this.changes = Array.from({ length: capacity }, () => equations.singleVector());
    this.columns = Array.from({ length: capacity }, (_, column) => new Float64Array(column + 1));
    this.cosines = new Float64Array(capacity);
    this.sines = new Float64Array(capacity);
    this.target = new Float64Array(capacity + 1);
  }

  /** Solves from zero until the residual has fallen by `tolerance`, restarting when its room is full. */
  solve(
    system: LinearSystem,
    right: Float32Array,
    solution: Float32Array,
    tolerance: number,
    limit: number,
  ): KrylovOutcome {
    const { basis, target } = this;
    solution.fill(0);
    basis[0].set(right);
    const first = this.normalise(basis[0]);
    let remaining = first;
    let iterations = 0;
    while (remaining > tolerance * first && iterations < limit) {
      target[0] = remaining;
      let size = 0;
      while (size < this.capacity && remaining > tolerance * first && iterations < limit) {
        system.precondition(basis[size], this.changes[size]);
        system.multiply(this.changes[size], basis[size + 1]);
        this.rotate(size, this.orthogonalise(size));
        remaining = Math.abs(target[++size]);
        iterations++;
      }
      this.accumulate(size, solution);
      if (size === this.capacity) this.restart(size);
    }
    return { iterations, reduction: first === 0 ? 0 : remaining / first };
  }

  private blend(result: Float32Array, keep: number, factor: number, x: Float32Array): void {
    this.equations.arena.kernels.blendSingles(
      result.byteOffset,
      keep,
      result.byteOffset,
      factor,
      x.byteOffset,
      x.length,
    );
  }

  private normalise(vector: Float32Array): number {
    const { arena, grid } = this.equations;
    const norm = Math.sqrt(
      sumOver(
        grid.team,
        arena.kernels.dotSingles(vector.byteOffset, vector.byteOffset, vector.length),
      ),
    );
    if (norm > 0) this.blend(vector, 1 / norm, 0, vector);
    return norm;
  }

  /** Classical Gram-Schmidt, which needs one sum over the workers. Returns the norm that is left. */
  private orthogonalise(last: number): number {
    const { arena, grid } = this.equations;
    const { basis } = this;
    const column = this.columns[last];
    const next = basis[last + 1];
    for (let row = 0; row <= last; row++) {
      column[row] = arena.kernels.dotSingles(basis[row].byteOffset, next.byteOffset, next.length);
    }
    grid.team.sum(column);
    for (let row = 0; row <= last; row++) this.blend(next, 1, -column[row], basis[row]);
    return this.normalise(next);
  }

  private rotate(last: number, below: number): void {
    const { cosines, sines, target } = this;
    const column = this.columns[last];
    for (let row = 0; row < last; row++) {
      const upper = cosines[row] * column[row] + sines[row] * column[row + 1];
      column[row + 1] = cosines[row] * column[row + 1] - sines[row] * column[row];
      column[row] = upper;
    }
    const length = Math.hypot(column[last], below);
    cosines[last] = column[last] / length;
    sines[last] = below / length;
    column[last] = length;
    target[last + 1] = -sines[last] * target[last];
    target[last] *= cosines[last];
  }

  private accumulate(size: number, solution: Float32Array): void {
    const { columns, target } = this;
    for (let column = size - 1; column >= 0; column--) {
      const weight = target[column] / columns[column][column];
      for (let row = 0; row < column; row++) target[row] -= weight * columns[column][row];
      this.blend(solution, 1, weight, this.changes[column]);
    }
  }

  /** Undoes the rotations on the last basis vector, which gives the direction of the residual. */
  private restart(size: number): void {
    const { basis, cosines, sines } = this;
    for (let row = 0; row < size; row++)
      this.blend(basis[0], -sines[row], cosines[row], basis[row + 1]);
    if (this.target[size] < 0) this.blend(basis[0], -1, 0, basis[0]);
  }
}
