// Baraldi, Leyffer and Wild (2024), "Using filter methods to guide convergence for ADMM",
// Algorithm 2.
import { dot } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { loop, type Outcome, requireCount } from '../loop.ts';
import type { Smooth } from '../problem.ts';
import type { Status } from '../result.ts';
import {
  type AdmmOptions,
  type AdmmResult,
  AugmentedLagrangian,
  type BlockProgram,
  type Errors,
} from './augmented-lagrangian.ts';
import { Filter } from './filter.ts';
import { descendInBox } from './projected-gradient.ts';

const FIRST_STEPS = {
  'steepest-block': 'stepSteepestBlock',
  'gradient-cycle': 'stepEachBlock',
  'minimization-cycle': 'minimizeEachBlock',
} as const;

export interface FilterAdmmOptions extends AdmmOptions {
  /** The step after each update of the multipliers. Default `gradient-cycle`. */
  firstStep?: keyof typeof FIRST_STEPS;
  /** The most sweeps between two such updates. Default 200. */
  maxSweeps?: number;
  /** False keeps the penalty fixed and never turns to the constraints alone. Default true. */
  restoration?: boolean;
}

export interface FilterAdmmResult<Solution = Float64Array> extends AdmmResult<Solution> {
  sweeps: number;
  restorations: number;
}

/** How an inner iteration ended. `growth` is the penalty's factor, if a restoration is due. */
interface Inner {
  errors: Errors;
  sweeps: number;
  growth?: number;
}

const MOST_GROWTH = 100;
const RESTORATION_STEPS = 10000;

/**
 * ADMM for nonlinear constraints and any number of blocks. The multipliers change only once a
 * filter accepts the point, and the penalty grows whenever feasibility has to be restored.
 */
export function filterAdmm(
  program: BlockProgram,
  start: ArrayLike<number>,
  options: FilterAdmmOptions = {},
): FilterAdmmResult {
  const {
    tolerance = 1e-6,
    firstStep = 'gradient-cycle',
    maxSweeps = 200,
    restoration = true,
  } = options;
  requireChoice(firstStep, 'firstStep', Object.keys(FIRST_STEPS));
  requireCount(maxSweeps, 'maxSweeps');
  const settings = { tolerance, firstStep, maxSweeps, restoration };
  const lagrangian = new AugmentedLagrangian(program, start, options);
  const filter = new Filter();
  const counts = { sweeps: 0, restorations: 0 };

  const progress = loop(options, 1000, (): Outcome => {
    let { errors, sweeps, growth } = sweepUntilAccepted(lagrangian, filter, settings);
    let status: Status | undefined;
    counts.sweeps += sweeps;
    if (growth !== undefined) {
      counts.restorations++;
      status = restore(lagrangian, filter, tolerance);
      errors = lagrangian.errors();
    }
    lagrangian.updateMultipliers();
    lagrangian.penalty *= growth ?? 1;
    if (filter.accepts(errors)) filter.add(errors);

    const objective = program.objective.value(lagrangian.x);
    if (objective < -1e100) status = 'diverged';
    else if (meets(errors, tolerance)) status = 'converged';
    return { objective, residuals: { ...errors }, status };
  });
  return { ...progress, ...lagrangian.result(), ...counts };
}

function meets({ feasibility, optimality }: Errors, tolerance: number): boolean {
  return feasibility <= tolerance && optimality <= tolerance;
}

function sweepUntilAccepted(
  lagrangian: AugmentedLagrangian,
  filter: Filter,
  settings: Required<
    Pick<FilterAdmmOptions, 'tolerance' | 'firstStep' | 'maxSweeps' | 'restoration'>
  >,
): Inner {
  const { tolerance, firstStep, maxSweeps, restoration } = settings;
  for (let sweeps = 1; ; sweeps++) {
    const before = lagrangian.value();
    lagrangian[sweeps === 1 ? FIRST_STEPS[firstStep] : 'minimizeEachBlock']();
    const errors = lagrangian.errors();
    const finite = Number.isFinite(errors.feasibility + errors.optimality);
    if (!finite || filter.accepts(errors) || meets(errors, tolerance)) return { errors, sweeps };

    // A point that is feasible already has nothing to restore, and a larger penalty would slow it.
    const restorable = restoration && errors.feasibility > tolerance;
    if (restorable && (sweeps >= maxSweeps || filter.needsRestoration(errors, tolerance))) {
      // Rule (15), capped since the decrease may be nil.
      const decrease = Math.max(before - lagrangian.value(), Number.MIN_VALUE);
      const growth = Math.min(MOST_GROWTH, Math.max(1.1, errors.feasibility ** 2 / decrease));
      return { errors, sweeps, growth };
    }
    if (sweeps >= maxSweeps) return { errors, sweeps };
  }
}

/** Lowers the violation until the filter accepts the point. A status says that this failed. */
function restore(
  lagrangian: AugmentedLagrangian,
  filter: Filter,
  tolerance: number,
): Status | undefined {
  const { x, program } = lagrangian;
  const accepted = (): boolean => filter.accepts(lagrangian.errors());
  if (program.feasiblePoint) {
    bisectTowards(x, program.feasiblePoint(x), accepted);
    return undefined;
  }

  const violation: Smooth = {
    value(point: Float64Array): number {
      const c = lagrangian.violationAt(point);
      return dot(c, c) / 2;
    },
    gradient: (point, result) =>
      lagrangian.applyJacobianTranspose(point, lagrangian.violationAt(point), result),
  };
  const end = descendInBox(violation, x, lagrangian.box, RESTORATION_STEPS, accepted);
  if (end === 'enough' || lagrangian.errors().feasibility <= tolerance) return undefined;
  return end === 'stationary' ? 'infeasible' : 'stalled';
}

/** Section 5.1: moves x towards a feasible point, about as little as will be accepted. */
function bisectTowards(x: Float64Array, feasible: Float64Array, accepted: () => boolean): void {
  const from = x.slice();
  const moveTo = (share: number): void =>
    x.set(from.map((entry, i) => entry + share * (feasible[i] - entry)));
  let [low, high] = [0, 1];
  for (let halving = 0; halving < 50 && high - low > 0.1 * (1 - high); halving++) {
    const middle = (low + high) / 2;
    moveTo(middle);
    if (accepted()) high = middle;
    else low = middle;
  }
  moveTo(high);
}
