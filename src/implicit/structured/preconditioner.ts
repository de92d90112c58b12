import { gmres } from '../../linalg/iterative/gmres.ts';
import { Workspace } from '../../linalg/iterative/workspace.ts';
import { PivotError } from '../../linalg/preconditioners/triangular.ts';
import type { Operator } from '../../linalg/types.ts';
import type { Equations } from '../../physics/equations.ts';
import type { Numerics } from '../../physics/problem.ts';
import type { Preconditioner } from '../preconditioner.ts';
import type { ResidualNorm } from '../residual-norm.ts';
import { Linearisation } from './linearise.ts';
import { approximateInverse } from './methods.ts';
import { entriesOf, operatorOf } from './system.ts';

type Choice = NonNullable<Numerics['structured']>;

/** The error of ADI's factors grows with the step, and marching must stay stable by itself. */
function defaultCourant({ method, marching }: Choice): number {
  if (method === 'adi' || method === 'diagonal-adi') return 3;
  return marching || method.startsWith('approximate') ? 5 : 15;
}

/** The method that a case chooses under `numerics`, if it chooses one. */
export function chosenPreconditioner(
  equations: Equations,
  norm: ResidualNorm,
): StructuredPreconditioner | undefined {
  const choice = equations.problem.numerics.structured;
  return choice && new StructuredPreconditioner(equations, norm, choice);
}

/** One of the papers' methods, on the first-order system with local pseudo-time steps. */
export class StructuredPreconditioner implements Preconditioner {
  courant: number;
  private present?: { linearisation: Linearisation; inverse: Operator };
  private readonly rhs: Float64Array;
  private readonly solution: Float64Array;
  private readonly workspace = new Workspace();

  constructor(
    private readonly equations: Equations,
    private readonly norm: ResidualNorm,
    private readonly choice: Choice,
  ) {
    this.courant = choice.courant ?? defaultCourant(choice);
    this.rhs = new Float64Array(equations.names.length * equations.grid.size);
    this.solution = this.rhs.slice();
  }

  update(state: Float64Array): void {
    const linearisation = new Linearisation(this.equations, this.norm, state, this.courant);
    try {
      this.present = { linearisation, inverse: this.invert(linearisation) };
    } catch (error) {
      if (!(error instanceof PivotError)) throw error;
      this.present = undefined;
    }
  }

  /** A state too wild to factor gives NaN, so that the step is rejected like any that blows up. */
  apply(residual: Float32Array, change: Float32Array): void {
    const { present, rhs, solution } = this;
    if (!present) {
      change.fill(Number.NaN);
      return;
    }
    present.linearisation.gather(residual, rhs);
    present.inverse.apply(rhs, solution);
    present.linearisation.scatter(solution, change);
  }

  /** The factors of P leave out the sound waves, so they march inside GMRES, as in their paper. */
  private invert({ system }: Linearisation): Operator {
    const { method, marching, relaxation } = this.choice;
    const preconditioner = approximateInverse(method, system, relaxation);
    if (!marching || !method.startsWith('approximate')) return preconditioner;
    const matrix = entriesOf(system);
    const options = {
      preconditioner,
      workspace: this.workspace,
      tolerance: 0.1,
      maxIterations: 30,
    };
    return operatorOf(system, (rhs, into) => void gmres(matrix, rhs, { ...options, into }));
  }
}
