import { cg } from '../../linalg/iterative/cg.ts';
import { applyMap } from '../../linalg/operator.ts';
import {
  applySparse,
  buildSparse,
  multiplySparse,
  sparseDiagonal,
  transposeSparse,
} from '../../linalg/sparse.ts';
import type { Operator, SparseMatrix } from '../../linalg/types.ts';
import { dot } from '../../linalg/vector.ts';
import type { Lattice } from './lattice.ts';

/** The second differences of a thin plate, counted in nodes, with the site at which each lies. */
export interface Bending {
  differences: SparseMatrix;
  sites: number[];
  /** Which second derivative each is: xx, yx, yy and so on, numbered from 0. */
  kinds: number[];
}

export function bendingOf(lattice: Lattice): Bending {
  const rows: { site: number; kind: number; at: number[]; weights: number[] }[] = [];
  const [straight, twisted] = [[1, -2, 1], [1, -1, -1, 1].map((sign) => sign * Math.SQRT2)];
  for (let site = 0; site < lattice.size; site++) {
    for (let axis = 0; axis < lattice.dimensions; axis++) {
      const next = lattice.step(site, axis, 1);
      rows.push({
        site,
        kind: (axis * (axis + 1)) / 2 + axis,
        at: [lattice.step(site, axis, -1), site, next],
        weights: straight,
      });
      for (let other = 0; other < axis; other++) {
        const at = [site, next, lattice.step(site, other, 1), lattice.step(next, other, 1)];
        rows.push({ site, kind: (axis * (axis + 1)) / 2 + other, at, weights: twisted });
      }
    }
  }
  const whole = rows.filter(({ at }) => !at.includes(-1));
  const differences = buildSparse(whole.length, lattice.size, (add) => {
    for (const [row, { at, weights }] of whole.entries()) {
      for (const [k, site] of at.entries()) add(row, site, weights[k]);
    }
  });
  return {
    differences,
    sites: whole.map(({ site }) => site),
    kinds: whole.map(({ kind }) => kind),
  };
}

/**
 * Minimises misfit + weight * roughness for one component: the sums, by volume, of the squared
 * departures from the data and of the squared second differences times their `stiffness`.
 */
export class Smoother {
  /** The volume of each site times the trust in its datum, which is 0 in a gap. */
  readonly mass: Float64Array;
  readonly roughening: SparseMatrix;
  converged = true;
  private readonly diagonal: Float64Array;

  constructor(
    lattice: Lattice,
    { differences, sites }: Bending,
    trust: Float64Array,
    stiffness?: Float64Array,
  ) {
    this.mass = lattice.volumes.map((volume, site) => volume * trust[site]);
    const weighted = { ...differences, values: differences.values.slice() };
    for (const [row, site] of sites.entries()) {
      const factor = lattice.volumes[site] * (stiffness?.[row] ?? 1);
      for (let at = weighted.rowStart[row]; at < weighted.rowStart[row + 1]; at++)
        weighted.values[at] *= factor;
    }
    this.roughening = multiplySparse(transposeSparse(differences), weighted);
    this.diagonal = sparseDiagonal(this.roughening);
  }

  /** `data` is finite everywhere; its values in the gaps are not read. */
  smooth(data: Float64Array, weight: number, start: Float64Array, tolerance: number): Float64Array {
    const { mass, roughening } = this;
    // Solving for the change makes the tolerance independent of any uniform flow.
    const right = applyMap(roughening, start).map(
      (push, i) => mass[i] * (data[i] - start[i]) - weight * push,
    );
    const shape = { rows: mass.length, columns: mass.length };
    const system: Operator = {
      ...shape,
      apply(x: Float64Array, result: Float64Array): void {
        applySparse(roughening, x, result);
        for (let i = 0; i < x.length; i++) result[i] = mass[i] * x[i] + weight * result[i];
      },
    };
    const inverse = this.curvatures(weight).map((curvature) => 1 / curvature);
    const preconditioner: Operator = {
      ...shape,
      apply(x: Float64Array, result: Float64Array): void {
        for (let i = 0; i < x.length; i++) result[i] = inverse[i] * x[i];
      },
    };
    const { solution, status } = cg(system, right, {
      tolerance,
      preconditioner,
      maxIterations: 20_000,
    });
    this.converged = status !== 'iteration-limit' && status !== 'not-finite';
    return solution.map((change, i) => start[i] + change);
  }

  /** The diagonal of the system that `smooth` solves. */
  curvatures(weight: number): Float64Array {
    return this.mass.map((volume, i) => volume + weight * this.diagonal[i] || 1);
  }

  misfit(values: Float64Array, data: Float64Array): number {
    return this.mass.reduce((sum, volume, i) => sum + volume * (values[i] - data[i]) ** 2, 0);
  }

  roughness(values: Float64Array): number {
    return Math.max(0, dot(values, applyMap(this.roughening, values)));
  }
}
