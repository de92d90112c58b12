import { suggest } from '../../case/suggest.ts';
import { InputError } from '../../errors.ts';
import { approximateInverse } from '../../implicit/structured/methods.ts';
import { cpuSeconds } from '../../io/clock.ts';
import {
  bicgstab,
  cg,
  chebyshev,
  generalisedSsor,
  gmres,
  ilu0,
  minres,
  type Operator,
  PivotError,
  type SolveStatus,
  scaling,
  ssor,
  stationary,
  thresholdIlu,
} from '../../linalg/index.ts';
import { isSymmetric } from '../../linalg/sparse.ts';
import { STRUCTURED_METHODS } from '../../physics/problem.ts';
import type { TestSystem } from './system.ts';

const SOLVERS = { cg, minres, chebyshev, gmres, bicgstab, stationary };

type SolverName = keyof typeof SOLVERS;

/** A solver with a preconditioner, named like `gmres+ilu0`. */
export interface Method {
  name: string;
  solver: SolverName;
  preconditioner: string | undefined;
}

export interface Trial extends Method {
  status: SolveStatus | 'bad-pivot';
  iterations: number | null;
  /** The true |b - A x| / |b|. */
  residual: number | null;
  /** Processor time, to build the preconditioner and to iterate. */
  setupSeconds: number;
  solveSeconds: number;
  history: number[];
  /** Why there is no preconditioner. */
  fault?: string;
}

const DEFAULTS = {
  symmetric:
    'cg cg+ssor cg+generalised-ssor cg+ilu0 chebyshev+generalised-ssor minres minres+scaling minres+ssor gmres+ilu bicgstab+ilu0 stationary+ssor',
  general:
    'gmres gmres+scaling gmres+ssor gmres+ilu0 gmres+ilu bicgstab bicgstab+ssor bicgstab+ilu0 stationary+ssor',
  flow: `gmres gmres+${STRUCTURED_METHODS.join(' gmres+')} bicgstab bicgstab+bssor stationary+bssor stationary+mbssor`,
};

/** Keeps the threshold factors of an unknown matrix within memory. */
const MOST_FILL = 100;

/** The builders of a system's preconditioners. `positive` asks for one that MINRES can use. */
export function preconditionersOf({
  matrix,
  flow,
}: TestSystem): Map<string, (positive: boolean) => Operator> {
  const builders = new Map<string, (positive: boolean) => Operator>([
    ['scaling', () => scaling(matrix)],
    ['ssor', (positive) => ssor(matrix, { positive })],
    ['generalised-ssor', () => generalisedSsor(matrix)],
    ['ilu0', () => ilu0(matrix)],
    ['ilu', () => thresholdIlu(matrix, { fill: MOST_FILL })],
  ]);
  if (!flow) return builders;
  for (const method of STRUCTURED_METHODS) {
    builders.set(method, () => approximateInverse(method, flow.system, flow.relaxation));
  }
  return builders;
}

/** The methods that are named, or else those that suit the system. */
export function chooseMethods(system: TestSystem, names: string[] | undefined): Method[] {
  const symmetric = isSymmetric(system.matrix);
  const kind = system.flow ? 'flow' : symmetric ? 'symmetric' : 'general';
  const known = [...preconditionersOf(system).keys()];
  const refuse = (fault: string, remedy: string): never => {
    throw new InputError(fault, remedy, { key: '--methods' });
  };
  return [...new Set(names ?? DEFAULTS[kind].split(' '))].map((name) => {
    const [solver, preconditioner] = name.split(/\+(.*)/s) as [SolverName, string?];
    if (known.includes(solver))
      refuse(`${solver} is a preconditioner.`, `Give it a solver, as in gmres+${solver}.`);
    if (!Object.hasOwn(SOLVERS, solver))
      refuse(`There is no solver "${solver}".`, suggest(solver, Object.keys(SOLVERS)));
    if (preconditioner !== undefined && !known.includes(preconditioner)) {
      refuse(
        `This system has no preconditioner "${preconditioner}".`,
        suggest(preconditioner, known),
      );
    }
    if (!symmetric && ['cg', 'minres', 'chebyshev'].includes(solver)) {
      refuse(`${solver} needs a symmetric matrix, which this is not.`, 'Use gmres or bicgstab.');
    }
    return { name, solver, preconditioner };
  });
}

interface Goal {
  tolerance: number;
  maxIterations: number;
}

export function secondsOf({ setupSeconds, solveSeconds }: Trial): number {
  return setupSeconds + solveSeconds;
}

/** A short run is mostly the time to compile its code, so it is repeated and the best is kept. */
export function tryMethod(system: TestSystem, method: Method, goal: Goal): Trial {
  let best = runMethod(system, method, goal);
  for (let repeat = 0; repeat < 3 && secondsOf(best) < 0.1; repeat++) {
    const trial = runMethod(system, method, goal);
    if (secondsOf(trial) < secondsOf(best)) best = trial;
  }
  return best;
}

function runMethod(system: TestSystem, method: Method, options: Goal): Trial {
  const start = cpuSeconds();
  let preconditioner: Operator | undefined;
  try {
    preconditioner = preconditionersOf(system).get(method.preconditioner ?? '')?.(
      method.solver === 'minres',
    );
  } catch (error) {
    if (!(error instanceof PivotError)) throw error;
    const unsolved = { iterations: null, residual: null, solveSeconds: 0, history: [] };
    return {
      ...method,
      status: 'bad-pivot',
      ...unsolved,
      setupSeconds: cpuSeconds() - start,
      fault: error.fault,
    };
  }
  const built = cpuSeconds();
  const { status, iterations, residual, history } = SOLVERS[method.solver](
    system.matrix,
    system.rhs,
    { ...options, preconditioner },
  );
  return {
    ...method,
    status,
    iterations,
    residual,
    setupSeconds: built - start,
    solveSeconds: cpuSeconds() - built,
    history,
  };
}
