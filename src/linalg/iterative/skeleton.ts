import { InputError } from '../../errors.ts';
import { requireLength, requireSquare } from '../dense/matrix.ts';
import { toOperator } from '../operator.ts';
import type { LinearMap, Operator } from '../types.ts';
import { addScaled, maxNorm, norm } from '../vector.ts';
import { Workspace } from './workspace.ts';

/** Why a linear solve stopped. Only `converged` says that b - A x, computed afresh, is small. */
export type SolveStatus =
  | 'converged'
  | 'least-squares'
  | 'iteration-limit'
  | 'stalled'
  | 'diverged'
  | 'indefinite'
  | 'indefinite-preconditioner'
  | 'breakdown'
  | 'not-finite'
  | 'stopped';

export interface SolveOptions {
  /** The goal for |b - A x| / |b|. Default 1e-8. */
  tolerance?: number;
  /** Default 10 times the size, and at least 1000. */
  maxIterations?: number;
  /** The first guess, which is left as it is. Default zero. */
  start?: Float64Array;
  /** Applies an approximate inverse of A. */
  preconditioner?: LinearMap;
  workspace?: Workspace;
  /** Receives the solution instead of a new vector. It may be `start`. */
  into?: Float64Array;
  /** Called after each iteration. Return false to end with the status `stopped`. */
  onProgress?: (progress: { iterations: number; residual: number }) => unknown;
}

export interface SolveResult {
  status: SolveStatus;
  solution: Float64Array;
  iterations: number;
  /** |b - A x| / |b|, computed from the solution. */
  residual: number;
  /** The method's own estimate of that, at the start and after each iteration. */
  history: number[];
}

/** What a method is given: it solves A correction = residual, from zero, as far as it can. */
export interface Cycle {
  operator: Operator;
  precondition(x: Float64Array, result: Float64Array): void;
  /** Of length 1, so that no scale of b can overflow a method. It may be overwritten. */
  residual: Float64Array;
  /** The length that the residual had. */
  scale: number;
  correction: Float64Array;
  /** The size to which the residual above must fall. */
  goal: number;
  /** A vector of zeros from the workspace. */
  vector(): Float64Array;
  /** Counts an iteration that left a residual of this size, and says whether to take another. */
  proceed(estimate: number): boolean;
}

/** Returns a status to end the solve, or nothing to be judged by the true residual. */
export type Method = (cycle: Cycle) => SolveStatus | undefined;

/** A residual this many times the first one has lost most of its digits. */
const DIVERGENCE = 1e10;

/**
 * The loop that all iterative methods share. Recurrences drift from the true residual, so it is
 * computed whenever a method returns, and the method starts again for as long as that helps.
 */
export function iterate(
  method: Method,
  map: LinearMap,
  rhs: Float64Array,
  options: SolveOptions,
): SolveResult {
  const solve = new Solve(map, rhs, options);
  return solve.workspace.scope(() => solve.run(method));
}

class Solve {
  readonly workspace: Workspace;
  private readonly operator: Operator;
  private readonly preconditioner: Operator | undefined;
  private readonly tolerance: number;
  private readonly maxIterations: number;
  private readonly rhsSize: number;
  private readonly solution: Float64Array;
  private readonly history: number[] = [];
  private halt: SolveStatus | undefined;

  constructor(
    map: LinearMap,
    private readonly rhs: Float64Array,
    private readonly options: SolveOptions,
  ) {
    checkSystem(map, rhs, options);
    this.workspace = options.workspace ?? new Workspace();
    this.operator = toOperator(map);
    this.preconditioner = options.preconditioner && toOperator(options.preconditioner);
    this.tolerance = options.tolerance ?? 1e-8;
    this.maxIterations = options.maxIterations ?? Math.max(1000, 10 * rhs.length);
    this.rhsSize = safeNorm(rhs);
    this.solution = options.into ?? new Float64Array(rhs.length);
    if (options.start && this.rhsSize !== 0) this.solution.set(options.start);
    else this.solution.fill(0);
  }

  run(method: Method): SolveResult {
    const { solution, history } = this;
    const vector = this.workspace.take(solution.length);
    let residual = this.measure(vector);
    let previous = Number.POSITIVE_INFINITY;
    history.push(residual);
    for (;;) {
      const status = this.verdict(residual, previous);
      if (status) return { status, solution, iterations: history.length - 1, residual, history };
      this.workspace.scope(() => this.runCycle(method, vector, residual));
      previous = residual;
      residual = this.measure(vector);
    }
  }

  /** Sets `vector` to b - A x, and returns its size relative to b. */
  private measure(vector: Float64Array): number {
    this.operator.apply(this.solution, vector);
    for (let i = 0; i < vector.length; i++) vector[i] = this.rhs[i] - vector[i];
    // An unknown that no equation reads can overflow without the residual showing it.
    if (!Number.isFinite(maxNorm(this.solution))) return Number.NaN;
    return safeNorm(vector) / (this.rhsSize || 1);
  }

  private verdict(residual: number, previous: number): SolveStatus | undefined {
    if (!Number.isFinite(residual)) return 'not-finite';
    if (residual <= this.tolerance) return 'converged';
    if (this.halt) return this.halt;
    if (this.history.length > this.maxIterations) return 'iteration-limit';
    return residual > previous * (1 - 1e-6) ? 'stalled' : undefined;
  }

  private runCycle(method: Method, vector: Float64Array, residual: number): void {
    const { operator, preconditioner, workspace } = this;
    const size = residual * this.rhsSize;
    for (let i = 0; i < vector.length; i++) vector[i] /= size;
    const correction = workspace.take(vector.length);
    const status = method({
      operator,
      precondition: (x, result) =>
        preconditioner ? preconditioner.apply(x, result) : result.set(x),
      residual: vector,
      scale: size,
      correction,
      goal: this.tolerance / residual,
      vector: () => workspace.take(vector.length),
      proceed: (estimate) => this.record(estimate * residual),
    });
    this.halt ??= status;
    if (Number.isFinite(maxNorm(correction))) addScaled(this.solution, size, correction);
    else this.halt = 'not-finite';
  }

  private record(residual: number): boolean {
    const iterations = this.history.push(residual) - 1;
    if (this.options.onProgress?.({ iterations, residual }) === false) this.halt = 'stopped';
    if (residual > DIVERGENCE * this.history[0]) this.halt = 'diverged';
    if (!Number.isFinite(residual)) this.halt = 'not-finite';
    // Far below rounding a recurrence says nothing, and would go on until it underflows.
    const goal = Math.max(this.tolerance, Number.EPSILON ** 2);
    return !this.halt && residual > goal && iterations < this.maxIterations;
  }
}

/** The Euclidean norm, also where its square would overflow or underflow. */
function safeNorm(vector: Float64Array): number {
  const plain = norm(vector);
  if (plain > 1e-140 && plain < 1e140) return plain;
  const largest = maxNorm(vector);
  return largest === 0 ? 0 : largest * norm(vector.map((value) => value / largest));
}

function checkSystem(map: LinearMap, rhs: Float64Array, options: SolveOptions): void {
  const { start, into, preconditioner, tolerance = 0, maxIterations = 0 } = options;
  requireSquare(map);
  requireLength(rhs, map.rows, 'The right-hand side');
  if (start) requireLength(start, map.rows, '`start`');
  if (into) requireLength(into, map.rows, '`into`');
  if (into === rhs) {
    throw new InputError('`into` is the right-hand side.', 'Give it a vector of its own.');
  }
  if (preconditioner && (preconditioner.rows !== map.rows || preconditioner.columns !== map.rows)) {
    throw new InputError(
      `The preconditioner is ${preconditioner.rows} x ${preconditioner.columns}.`,
      `Make it ${map.rows} x ${map.rows}, like the matrix.`,
    );
  }
  for (const [key, value] of Object.entries({ tolerance, maxIterations })) {
    if (!(value >= 0)) throw new InputError(`It is ${value}.`, 'Give 0 or more.', { key });
  }
}
