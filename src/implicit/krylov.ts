import { HessenbergFit } from '../linalg/iterative/hessenberg-fit.ts';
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
  /** A weight for each vector, where the kernels can read it. */
  private readonly weights: Float64Array;

  /** It keeps in `room` as many vectors of a length as fit. */
  constructor(
    private readonly equations: Equations,
    private readonly room: Float32Array,
    length: number,
  ) {
    const capacity = Math.floor((room.length / length - 1) / 2);
    const vectors = Array.from({ length: 2 * capacity + 1 }, (_, index) =>
      room.subarray(index * length, (index + 1) * length),
    );
    this.basis = vectors.slice(0, capacity + 1);
    this.changes = vectors.slice(capacity + 1);
    this.weights = equations.arena.doubles(capacity + 1);
  }

  /** A solver for one field, which borrows this one's room, and so can keep more vectors. */
  forOneField(): FlexibleGmres {
    return new FlexibleGmres(this.equations, this.room, this.equations.grid.stride);
  }

  /** Solves from zero until the residual has fallen by `tolerance`, restarting when its room is full. */
  solve(
    system: LinearSystem,
    right: Float32Array,
    solution: Float32Array,
    tolerance: number,
    limit: number,
  ): KrylovOutcome {
    const { basis, changes, weights } = this;
    solution.fill(0);
    basis[0].set(right);
    const first = this.normalise(basis[0], this.addEach(basis[0], 1, basis, 0));
    let [remaining, iterations] = [first, 0];
    const goesOn = (): boolean => remaining > tolerance * first && iterations < limit;
    while (goesOn()) {
      const [fit, start] = [new HessenbergFit(), remaining];
      let size = 0;
      for (; size < changes.length && goesOn(); size++, iterations++) {
        system.precondition(basis[size], changes[size]);
        system.multiply(changes[size], basis[size + 1]);
        if (!fit.append(this.orthogonalise(size + 1))) break;
        remaining = start * fit.residual;
      }
      weights.set(fit.solve());
      this.addEach(solution, start, changes, size);
      if (size < changes.length || !goesOn()) break;
      this.restart(fit);
    }
    return { iterations, reduction: first === 0 ? 0 : remaining / first };
  }

  /** result += factor times the first vectors, weighted. Returns this worker's part of its squared norm. */
  private addEach(
    result: Float32Array,
    factor: number,
    [first]: Float32Array[],
    count: number,
  ): number {
    const { kernels } = this.equations.arena;
    return kernels.addEach(
      result.byteOffset,
      factor,
      first.byteOffset,
      count,
      this.weights.byteOffset,
      result.length,
    );
  }

  private scale({ byteOffset, length }: Float32Array, factor: number): void {
    this.equations.arena.kernels.blendSingles(
      byteOffset,
      factor,
      byteOffset,
      0,
      byteOffset,
      length,
    );
  }

  private normalise(vector: Float32Array, squared: number): number {
    const norm = Math.sqrt(sumOver(this.equations.grid.team, squared));
    if (norm > 0) this.scale(vector, 1 / norm);
    return norm;
  }

  /**
   * Classical Gram-Schmidt, which needs one sum over the workers. Returns a vector's parts along
   * those before it, and then the size of the rest.
   */
  private orthogonalise(index: number): number[] {
    const { arena, grid } = this.equations;
    const { basis } = this;
    const [next, parts] = [basis[index], this.weights.subarray(0, index)];
    arena.kernels.dotEach(
      parts.byteOffset,
      basis[0].byteOffset,
      index,
      next.byteOffset,
      next.length,
    );
    grid.team.sum(parts);
    return [...parts, this.normalise(next, this.addEach(next, -1, basis, index))];
  }

  /** Starts the basis again with the direction of the residual. */
  private restart(fit: HessenbergFit): void {
    const [first, ...others] = this.basis;
    const [own, ...parts] = fit.residualParts();
    this.weights.set(parts);
    this.scale(first, own);
    this.normalise(first, this.addEach(first, 1, others, others.length));
  }
}
