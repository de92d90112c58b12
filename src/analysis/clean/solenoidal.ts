import { stencil } from '../../grid/interpolation.ts';
import { applyMap } from '../../linalg/operator.ts';
import { applySparse, buildSparse } from '../../linalg/sparse.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { norm } from '../../linalg/vector.ts';
import { levenbergMarquardt } from '../../optimize/smooth/levenberg-marquardt.ts';
import type { Lattice } from './lattice.ts';

/**
 * The nearest velocity, by volume, whose divergence vanishes at every site. Unlike a projection
 * with closed sides, it may change the flow through them, which in measured data has noise too.
 */
export function nearestSolenoidal(
  lattice: Lattice,
  velocity: Float64Array[],
): { components: Float64Array[]; converged: boolean } {
  const { size, dimensions, volumes } = lattice;
  const roots = volumes.map(Math.sqrt);
  const matrix = divergenceMatrix(lattice, roots);
  const scaled = new Float64Array(dimensions * size).map(
    (_, k) => velocity[Math.floor(k / size)][k % size] * roots[k % size],
  );
  const first = norm(applyMap(matrix, scaled));
  if (first <= 1e-12 * norm(scaled)) return { components: velocity, converged: true };

  const divergence = {
    size,
    evaluate: (x: Float64Array, result: Float64Array): void => applySparse(matrix, x, result),
    jacobian: (): SparseMatrix => matrix,
  };
  // The damping and the inner tolerance follow the residual, which is therefore made to start at 1.
  const start = scaled.map((value) => value / first);
  const { solution, status } = levenbergMarquardt(divergence, start, {
    tolerance: 1e-5,
    maxIterations: 40,
  });
  const components = velocity.map((_, axis) =>
    roots.map((root, site) => (first * solution[axis * size + site]) / root),
  );
  return { components, converged: status === 'converged' };
}

/** Acts on the components times `roots`, one after another. Each row has unit length. */
function divergenceMatrix(lattice: Lattice, roots: Float64Array): SparseMatrix {
  const { frame, size } = lattice;
  const stencils = frame.coordinates.map((nodes, axis) =>
    Array.from(nodes, (x, i) => {
      const isNearSide = !frame.periodic[axis] && Math.min(i, nodes.length - 1 - i) < 3;
      return stencil(nodes, frame.periodic[axis], x, {
        points: isNearSide ? 5 : 7,
        derivative: true,
      });
    }),
  );
  return buildSparse(size, lattice.dimensions * size, (add) => {
    for (let site = 0; site < size; site++) {
      const entries = stencils.flatMap((along, axis) => {
        const index = lattice.index(site, axis);
        return along[index].indices.map((other, k) => {
          const at = lattice.step(site, axis, other - index);
          return { column: axis * size + at, slope: along[index].weights[k] / roots[at] };
        });
      });
      // A stencil that reaches into a solid has no length, and its site keeps its divergence.
      const length = Math.hypot(...entries.map(({ slope }) => slope));
      if (length > 0) for (const { column, slope } of entries) add(site, column, slope / length);
    }
  });
}
