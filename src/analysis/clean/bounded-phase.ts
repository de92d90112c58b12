import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { applyMap } from '../../linalg/operator.ts';
import { applySparse, buildSparse } from '../../linalg/sparse.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { dot, maxNorm, norm } from '../../linalg/vector.ts';
import { type KKTSystem, solveKKT } from '../../optimize/complementarity/kkt.ts';
import type { VectorFunction } from '../../optimize/problem.ts';
import { Lattice } from './lattice.ts';

export interface BoundedPhase {
  converged: boolean;
  /** From 0 to 1, with the volume that it had. */
  phase: Float64Array;
  /** How hard a bound holds each node: positive at 1, negative at 0, and zero between. */
  multipliers: Float64Array;
  iterations: number;
}

/**
 * The field nearest a frame's `phase` that lies between 0 and 1 and has the same volume. The
 * distance is the sum, by volume, of the squared change plus `reach`^2 times its squared
 * differences between neighbours, so that the change is smooth over about `reach` cells.
 */
export function boundPhase(frame: Frame, { reach = 1 }: { reach?: number } = {}): BoundedPhase {
  const lattice = new Lattice(frame);
  const given = requirePhase(lattice);
  const { size, volumes } = lattice;
  const metric = changeMetric(lattice, reach);

  // With no reach the answer is a clipped shift. With one, that is still a good start.
  const shift = volumeKeepingShift(given, volumes);
  const start = given.map((value) => clip(value + shift));
  const held = given.map((value, i) => value + shift - start[i]);
  const pushes = new Float64Array(2 * size).map(
    (_, k) => Math.max(0, k < size ? -held[k] : held[k - size]) * volumes[k % size],
  );
  const result = solveKKT(phaseConditions(metric, given, volumes), start, {
    tolerance: 1e-8 * Math.sqrt(size),
    clippedSteps: true,
    multipliers: { equalities: Float64Array.of(-shift * norm(volumes)), inequalities: pushes },
  });

  // The solver meets bounds and volume to its tolerance. One more clipped shift makes them exact.
  const last = volumeKeepingShift(result.solution, volumes, dot(given, volumes));
  const { inequalities } = result.multipliers;
  const { phase } = frame.fields;
  return {
    converged: result.status === 'converged',
    phase: lattice.scatter(
      result.solution.map((value) => clip(value + last)),
      phase,
    ),
    multipliers: lattice.scatter(
      volumes.map((volume, i) => (inequalities[size + i] - inequalities[i]) / volume),
      phase.map(() => 0),
    ),
    iterations: result.iterations,
  };
}

function clip(value: number): number {
  return Math.min(1, Math.max(0, value));
}

function requirePhase(lattice: Lattice): Float64Array {
  const { phase } = lattice.frame.fields;
  const given = phase && lattice.gather(phase);
  if (!given?.every(Number.isFinite)) {
    throw new InputError('It is missing at some nodes.', 'Give a number at each.', {
      key: 'phase',
    });
  }
  const mean = dot(given, lattice.volumes) / lattice.size;
  if (mean >= -1e-12 && mean <= 1 + 1e-12) return given;
  throw new InputError(
    `Its mean is ${mean}, so no field from 0 to 1 has its volume.`,
    'Give it as a fraction of the second fluid.',
    { key: 'phase' },
  );
}

/** By bisection: the volume after clipping rises with the shift. */
function volumeKeepingShift(
  values: Float64Array,
  volumes: Float64Array,
  volume = dot(values, volumes),
): number {
  let high = 1 + maxNorm(values);
  let low = -high;
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (values.reduce((sum, value, i) => sum + volumes[i] * clip(value + middle), 0) < volume)
      low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The matrix of the squared distance. */
export function changeMetric(lattice: Lattice, reach: number): SparseMatrix {
  const { size, volumes } = lattice;
  return buildSparse(size, size, (add) => {
    for (let site = 0; site < size; site++) {
      add(site, site, volumes[site]);
      for (let axis = 0; axis < lattice.dimensions && reach > 0; axis++) {
        const next = lattice.step(site, axis, 1);
        if (next < 0) continue;
        const link = (reach ** 2 * (volumes[site] + volumes[next])) / 2;
        add(site, site, link);
        add(next, next, link);
        add(site, next, -link);
        add(next, site, -link);
      }
    }
  });
}

function phaseConditions(
  metric: SparseMatrix,
  given: Float64Array,
  volumes: Float64Array,
): KKTSystem {
  const size = given.length;
  const affine = (matrix: SparseMatrix, offset: Float64Array): VectorFunction => ({
    size: matrix.rows,
    evaluate(x: Float64Array, result: Float64Array): void {
      applySparse(matrix, x, result);
      for (let i = 0; i < result.length; i++) result[i] -= offset[i];
    },
    jacobian: () => matrix,
  });
  const length = norm(volumes);
  const total = buildSparse(1, size, (add) => {
    for (const [site, volume] of volumes.entries()) add(0, site, volume / length);
  });
  const bounds = buildSparse(2 * size, size, (add) => {
    for (let k = 0; k < 2 * size; k++) add(k, k % size, k < size ? -1 : 1);
  });
  return {
    field: affine(metric, applyMap(metric, given)),
    equalities: affine(total, applyMap(total, given)),
    inequalities: affine(bounds, new Float64Array(2 * size).fill(1, size)),
  };
}
