// Alizadeh and Xia (2004), "The Q method for second-order cone programming".
import { InputError } from '../../errors.ts';
import { requireFinite, rowOf } from '../../linalg/dense/matrix.ts';
import { toDense } from '../../linalg/operator.ts';
import { seededRandom } from '../../linalg/random.ts';
import type { LinearMap } from '../../linalg/types.ts';
import { dot, maxNorm, norm, scale } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { stepToBoundary } from '../interior.ts';
import { finiteCopy, requireBetween, requireShape } from '../problem.ts';
import type { Options, Progress, Result, Status } from '../result.ts';
import { refuseLarge } from '../size.ts';
import {
  advance,
  type Cones,
  decompose,
  type Evaluated,
  evaluate,
  type FramedPoint,
  orderEigenvalues,
  ROTATIONS,
  type Rotation,
  tailOf,
} from './frames.ts';
import { type InteriorMargins, neighbourhoodRule, type StepRule } from './neighbourhood.ts';
import { newtonDirection } from './newton.ts';

/**
 * Minimise cost . x subject to matrix x = values, where x is a run of blocks, each with its first
 * entry at least the length of the rest. The dual maximises values . y with cost - matrix' y so.
 */
export interface ConeProgram {
  cost: ArrayLike<number>;
  matrix: LinearMap;
  values: ArrayLike<number>;
  /** The size of each block. A block of size 1 is a nonnegative number. */
  cones: readonly number[];
}

export interface ConeOptions extends Options {
  /** How frames turn. The default, `normalised`, is the paper's modified method. */
  rotation?: Rotation;
  /** `boundary` (the default) is the quicker; `neighbourhood` has the proof of convergence. */
  stepRule?: 'boundary' | 'neighbourhood';
  /** Tightens the neighbourhood, which bounds the iterates. It needs a nearly feasible start. */
  margins?: InteriorMargins;
  /** Swaps eigenvalues that cross, which keeps Newton's equations definite. Default true. */
  keepOrder?: boolean;
  /** Works in units where the data are of order one, unless false or given a start or margins. */
  rescale?: boolean;
  /** sigma. Default 0.25. */
  centring?: number;
  /** tau, the share of the way to the boundary that a step may go. Default 0.99. */
  boundaryShare?: number;
  /** z is projected on the frames of x. Without `rescale`, (2, 1, 0, ...), 0 and (2, -1, 0, ...). */
  start?: { x: ArrayLike<number>; y: ArrayLike<number>; z: ArrayLike<number> };
}

export interface ConeResult extends Result {
  /** y and z, the solution of the dual. */
  multipliers: Float64Array;
  slacks: Float64Array;
}

const MOST_CONSTRAINTS = 3000;
/** Eigenvalues this large suggest that the program is infeasible or unbounded, but do not prove it. */
const RUNAWAY = 1e14;

/** The tolerance, by default 1e-9, bounds the lengths of both residuals and the gap 2 x . z. */
export function solveConeProgram(program: ConeProgram, options: ConeOptions = {}): ConeResult {
  const cones = checked(program);
  if (options.rescale === false || options.start || options.margins) return iterate(cones, options);

  const { cost, matrix, values } = cones;
  const rowUnits = values.map((_, i) => maxNorm(rowOf(matrix, i)) || 1);
  const balanced = values.map((value, i) => value / rowUnits[i]);
  const [costUnit, valueUnit] = [maxNorm(cost) || 1, maxNorm(balanced) || 1];
  const restored = <Kind extends Progress>(progress: Kind): Kind => ({
    ...progress,
    objective: progress.objective * costUnit * valueUnit,
  });

  const result = iterate(
    {
      ...cones,
      cost: cost.map((value) => value / costUnit),
      values: balanced.map((value) => value / valueUnit),
      matrix: {
        ...matrix,
        data: matrix.data.map((v, at) => v / rowUnits[Math.floor(at / cost.length)]),
      },
    },
    {
      ...options,
      start: obliqueStart(cones),
      onProgress: (progress) => options.onProgress?.(restored(progress)),
    },
  );
  scale(result.solution, valueUnit);
  scale(result.slacks, costUnit);
  const multipliers = result.multipliers.map((value, i) => (value * costUnit) / rowUnits[i]);
  return { ...restored(result), multipliers };
}

function iterate(cones: Cones, options: ConeOptions): ConeResult {
  const { tolerance = 1e-9, maxIterations = 200, centring = 0.25, boundaryShare = 0.99 } = options;
  const { rotation = 'normalised', margins, keepOrder = true } = options;
  const { stepRule = margins ? 'neighbourhood' : 'boundary' } = options;
  requireBetween(tolerance, 'tolerance', 0);
  requireBetween(centring, 'centring', 0, 1);
  requireBetween(boundaryShare, 'boundaryShare', 0, 1);
  requireChoice(rotation, 'rotation', ROTATIONS);
  requireChoice(stepRule, 'stepRule', margins ? ['neighbourhood'] : ['boundary', 'neighbourhood']);

  let point = evaluate(cones, startingPoint(cones, options.start));
  const choose: StepRule =
    stepRule === 'neighbourhood'
      ? neighbourhoodRule(point, { centring, tolerance }, margins)
      : (_, move, longest) => move(longest);

  for (let iterations = 0; ; iterations++) {
    const { x, y, z, lambda, omega, gap } = point;
    const residuals = { primal: norm(point.primalResidual), dual: norm(point.dualResidual), gap };
    const progress = { iterations, objective: dot(cones.cost, x), residuals };
    const end = (status: Status): ConeResult => ({
      ...progress,
      status,
      solution: x,
      multipliers: y,
      slacks: z,
    });
    const stop = iterations > 0 && options.onProgress?.(progress) === false;
    if (Object.values(residuals).every((value) => value < tolerance)) return end('converged');
    if (stop) return end('stopped');
    if (!(norm(lambda) + norm(omega) < RUNAWAY)) return end('diverged');
    if (iterations >= maxIterations) return end('iteration-limit');

    const change = newtonDirection(cones, point, (centring * gap) / lambda.length);
    if (!change) return end('stalled');
    const move = (steps: [number, number]): Evaluated => {
      const moved = advance(cones.starts, point, change, steps, rotation);
      if (keepOrder) orderEigenvalues(cones.starts, moved);
      return evaluate(cones, moved);
    };
    const next = choose(point, move, [
      Math.min(1, boundaryShare * stepToBoundary(lambda, change.lambda)),
      Math.min(1, boundaryShare * stepToBoundary(omega, change.omega)),
    ]);
    if (!next) return end('stalled');
    point = next;
  }
}

function checked(program: ConeProgram): Cones {
  const cost = finiteCopy(program.cost, 'cost');
  const values = finiteCopy(program.values, 'values');
  requireShape(program.matrix, 'matrix', values.length, cost.length);
  refuseLarge({
    what: 'The cone program',
    size: values.length,
    limit: MOST_CONSTRAINTS,
    unit: 'constraints',
    remedy: 'Split it into smaller ones: each step factors a dense matrix of that order.',
  });
  const matrix = toDense(program.matrix);
  requireFinite(matrix.data, 'The matrix');

  const starts = [0];
  for (const size of program.cones) starts.push(starts[starts.length - 1] + size);
  if (starts.at(-1) !== cost.length || !program.cones.every((n) => Number.isInteger(n) && n > 0)) {
    throw new InputError(
      `The sizes add up to ${starts.at(-1)}.`,
      `Give positive whole numbers that add up to the ${cost.length} variables.`,
      { key: 'cones' },
    );
  }
  return { cost, matrix, values, starts };
}

/**
 * The paper's start with each axis pointing anywhere. On a symmetric problem, an axis that starts
 * exactly opposite to its solution would never turn.
 */
function obliqueStart({ cost, values, starts }: Cones): ConeOptions['start'] {
  const axes = cost.map(seededRandom(1).normal);
  for (let k = 0; k + 1 < starts.length; k++) {
    const axis = tailOf(axes, starts, k);
    scale(axis, 1 / norm(axis));
    axes[starts[k]] = 0;
  }
  const [x, z] = [axes, axes.map((value) => -value)];
  for (const first of starts.slice(0, -1)) [x[first], z[first]] = [2, 2];
  return { x, y: values.map(() => 0), z };
}

function startingPoint({ cost, values, starts }: Cones, start: ConeOptions['start']): FramedPoint {
  const standard = (sign: number): Float64Array => {
    const vector = new Float64Array(cost.length);
    for (let k = 0; k + 1 < starts.length; k++) {
      vector[starts[k]] = 2;
      tailOf(vector, starts, k).fill(sign, 0, 1);
    }
    return vector;
  };
  const x = start ? finiteCopy(start.x, 'start.x', cost.length) : standard(1);
  const z = start ? finiteCopy(start.z, 'start.z', cost.length) : standard(-1);
  const y = start ? finiteCopy(start.y, 'start.y', values.length) : values.map(() => 0);

  const axes = x.slice();
  for (let k = 0; k + 1 < starts.length; k++) {
    const axis = tailOf(axes, starts, k);
    axes[starts[k]] = 0;
    if (norm(axis) > 0) scale(axis, 1 / norm(axis));
    else axis.fill(1, 0, 1);
  }
  const [lambda, omega] = [x, z].map((vector) => decompose(starts, axes, vector));
  const isOnAxis = (k: number): boolean =>
    starts[k + 1] - starts[k] > 2 && omega[2 * k] === omega[2 * k + 1];
  if (lambda.some((value, j) => value <= 0 || omega[j] <= 0 || isOnAxis(j >> 1))) {
    throw new InputError(
      'It is outside the cones, on their edge, or has z on the axis of one.',
      'Give blocks such as x = (2, 1, 0) and z = (2, -1, 0).',
      { key: 'start' },
    );
  }
  return { lambda, omega, y, axes };
}
