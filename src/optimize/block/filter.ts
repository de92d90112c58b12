// The augmented Lagrangian filter of Baraldi, Leyffer and Wild (2024), section 2.1.
import type { Errors } from './augmented-lagrangian.ts';

/** The paper's beta and gamma. */
const CONTRACTION = 0.9;
const SLOPE = 0.1;

/** Pairs of errors, none of which is better than another in both. */
export class Filter {
  private entries: Errors[] = [];

  /** Rule (12): against every entry, one of the two errors must be clearly smaller. */
  accepts({ feasibility, optimality }: Errors): boolean {
    return this.entries.every(
      (entry) =>
        feasibility <= CONTRACTION * entry.feasibility ||
        optimality <= entry.optimality - SLOPE * feasibility,
    );
  }

  add(errors: Errors): void {
    if (errors.feasibility === 0) return;
    const survives = (entry: Errors): boolean =>
      entry.feasibility < errors.feasibility || entry.optimality < errors.optimality;
    this.entries = [...this.entries.filter(survives), errors];
  }

  /** Rule (14): the violation is too large ever to be accepted, or it remains at a minimiser. */
  needsRestoration({ feasibility, optimality }: Errors, tolerance: number): boolean {
    const best = this.entries.reduce((a, b) => (b.optimality < a.optimality ? b : a));
    const limit = Math.max(best.optimality / SLOPE, CONTRACTION * best.feasibility);
    if (feasibility >= CONTRACTION * limit) return true;
    return optimality <= tolerance && feasibility >= CONTRACTION * best.feasibility;
  }
}
