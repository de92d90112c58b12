import { decomposeModes } from '../../../src/analysis/modes/decompose.ts';
import { fromFunction, fromRows } from '../../../src/linalg/dense/matrix.ts';
import { applyMap } from '../../../src/linalg/operator.ts';
import { ilu0 } from '../../../src/linalg/preconditioners/ilu.ts';
import { buildSparse } from '../../../src/linalg/sparse.ts';
import type { LinearMap, Operator } from '../../../src/linalg/types.ts';
import { addScaled, distance, dot, maxNorm, norm } from '../../../src/linalg/vector.ts';
import type { Smooth } from '../../../src/optimize/problem.ts';
import { groupPenalty, type Penalty } from '../../../src/optimize/sparse/penalties.ts';
import { semismoothNewton } from '../../../src/optimize/sparse/semismooth-newton.ts';
import { sparseLeastSquares } from '../../../src/optimize/sparse/sparse-least-squares.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged } from './claims.ts';
import { largestCurvature, range, supportOf } from './planted.ts';
import { travellingWaves, WAVES } from './waves.ts';

const { near, within, atMost } = claimsOf('Gfrerer 2024');

/** Sparco's blknheavi: Donoho and Johnstone's blocks, in a basis of normalised unit steps. */
function blocksProblem(): { steps: Required<Operator>; signal: Float64Array } {
  const size = 1024;
  const places = [0.1, 0.13, 0.15, 0.23, 0.25, 0.4, 0.44, 0.65, 0.76, 0.78, 0.81];
  const jumps = [4, -5, 3, -4, 5, -4.2, 2.1, 4.3, -3.1, 2.1, -4.2];
  const signal = Float64Array.from(range(size), (i) =>
    jumps.reduce(
      (sum, jump, k) => sum + (jump * (1 + Math.sign((i + 1) / size - places[k]))) / 2,
      0,
    ),
  );
  const heights = signal.map((_, j) => 1 / Math.sqrt(size - j));
  const apply = (x: Float64Array, result: Float64Array): void => {
    for (let j = 0, sum = 0; j < size; j++) {
      sum += heights[j] * x[j];
      result[j] = sum;
    }
  };
  const applyTranspose = (y: Float64Array, result: Float64Array): void => {
    for (let j = size - 1, sum = 0; j >= 0; j--) {
      sum += y[j];
      result[j] = heights[j] * sum;
    }
  };
  return { steps: { rows: size, columns: size, apply, applyTranspose }, signal };
}

function blocksRows(): Row[] {
  const { steps, signal } = blocksProblem();
  const correlations = new Float64Array(signal.length);
  steps.applyTranspose(signal, correlations);
  const unit = maxNorm(correlations);

  const lasso = sparseLeastSquares(steps, signal, { weight: 1e-3 * unit, tolerance: 1e-13 });
  const residual = distance(applyMap(steps, lasso.solution), signal);
  const half = [
    [1e-3, 5.581],
    [1e-4, 0.5612],
  ].flatMap(([share, published]) => {
    const found = sparseLeastSquares(steps, signal, { weight: share * unit, exponent: 0.5 });
    const name = `Table 6, blknheavi, q = 1/2, lambda_c = ${share}`;
    return [
      within(`${name}: objective`, published, ifConverged(found, found.objective), 0.01),
      near(`${name}: nonzeros`, 12, supportOf(found.solution).length, 0),
    ];
  });
  return [
    near("Table 2, blknheavi: largest eigenvalue of A'A", 710, largestCurvature(steps), 5),
    near('Table 2, lambda_c = 0.001: residual', 1.34, residual, 0.005),
    atMost(
      'The same: relative distance from the noise-free residual, 1.33785',
      Math.abs(residual / 1.33785 - 1),
      1e-5,
    ),
    atMost(
      'The same: from the noise-free objective, 50.735039',
      Math.abs(lasso.objective / 50.735039 - 1),
      1e-5,
    ),
    atMost(
      'The same: nonzeros beside the 12 jumps',
      Math.abs(supportOf(lasso.solution).length - 12),
      0,
    ),
    atMost('The same: iterations', ifConverged(lasso, lasso.iterations), 300, 111),
    ...half,
  ];
}

function quadratic(hessian: LinearMap, load: Float64Array): Smooth {
  return {
    value: (x) => dot(x, applyMap(hessian, x)) / 2 - dot(load, x),
    gradient(x: Float64Array, result: Float64Array): void {
      result.set(applyMap(hessian, x));
      addScaled(result, -1, load);
    },
    hessian: () => hessian,
  };
}

/** Table 1 lacks its data. The stand-in is a channel whose walls slip beyond a threshold stress. */
function slipRows(): Row[] {
  const [cells, friction, stress] = [64, 2, [0.6, 0.8]];
  const stiffness = buildSparse(2 * cells + 2, 2 * cells + 2, (add) => {
    for (let i = 0; i < 2 * cells; i++) {
      for (const [row, column] of [
        [i, i + 2],
        [i + 2, i],
      ]) {
        add(row, row, cells);
        add(row, column, -cells);
      }
    }
    for (const wall of [0, 1, 2 * cells, 2 * cells + 1]) add(wall, wall, friction);
  });
  const onWall = range(cells + 1).map((node) => node % cells === 0);
  const load = fromFunction(
    cells + 1,
    2,
    (node, k) => ((onWall[node] ? 1 : 2) * stress[k]) / cells,
  ).data;

  return [0.4, 1.5].map((threshold) => {
    const penalty = groupPenalty(
      onWall.map((wall) => (wall ? threshold : 0)),
      onWall.map(() => 2),
    );
    const found = semismoothNewton(
      quadratic(stiffness, load),
      penalty,
      load.map(() => 0),
      { preconditioner: ilu0 },
    );
    const error = Math.abs(
      norm(found.solution.subarray(0, 2)) - Math.max(0, (1 - threshold) / friction),
    );
    return atMost(
      `Stand-in for Table 1: error in a wall's slip at threshold ${threshold}`,
      ifConverged(found, error),
      1e-9,
    );
  });
}

/** Example 5.5, with its coordinates exchanged: a saddle on the cone x1 >= 2 |x2|. */
function coneRows(): Row[] {
  const edge = (x: Float64Array): Float64Array =>
    Float64Array.of(2, x[1] < 0 ? -1 : 1).map((entry) => entry / Math.sqrt(5));
  const cone: Penalty = {
    value: () => 0,
    prox(x: Float64Array): Float64Array {
      if (x[0] < 2 * Math.abs(x[1]))
        x.set(edge(x).map((entry) => entry * Math.max(0, dot(x, edge(x)))));
      return x;
    },
    face(x: Float64Array): ReturnType<Penalty['face']> {
      if (x[0] > 2 * Math.abs(x[1])) return { free: [0, 1] };
      const project = (v: Float64Array): void =>
        v.set(edge(x).map((entry) => entry * dot(v, edge(x))));
      return x[0] === 0 ? { free: [] } : { free: [0, 1], project };
    },
  };
  const saddle = quadratic(
    fromRows([
      [1, 0],
      [0, -1],
    ]),
    new Float64Array(2),
  );
  return (['exact', 'conjugate-gradient'] as const).map((direction) => {
    const found = semismoothNewton(saddle, cone, [3, 0.1], { direction, maxIterations: 10 });
    return atMost(
      `Example 5.5, ${direction} directions: error within ten steps`,
      ifConverged(found, norm(found.solution)),
      1e-10,
    );
  });
}

/** Sparsity-promoting DMD, on three travelling waves with 1% noise. */
function waveRows(): Row[] {
  const { modes } = decomposeModes(travellingWaves(WAVES, { frames: 80, noise: 0.01 }), {
    rank: 40,
  });
  const kept = modes.filter((mode) => mode.selected);
  const error = Math.max(
    ...WAVES.map(({ amplitude }, k) => Math.abs(kept[k]?.amplitude / amplitude - 1)),
  );
  return [
    atMost(
      `Three planted waves among ${modes.length} dynamic modes: others kept or lost`,
      Math.abs(kept.length - 3),
      0,
    ),
    atMost('The same: relative error of an amplitude', error, 0.02),
  ];
}

export function reproduce(): Row[] {
  return [...blocksRows(), ...slipRows(), ...coneRows(), ...waveRows()];
}
