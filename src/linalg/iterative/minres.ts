import { InputError } from '../../errors.ts';
import { isSplittingOf } from '../preconditioners/triangular.ts';
import type { LinearMap } from '../types.ts';
import { dot, norm } from '../vector.ts';
import { type Basis, eisenstatBasis, Lanczos, plainBasis } from './lanczos.ts';
import { Recurrence } from './minres-recurrence.ts';
import {
  type Cycle,
  iterate,
  type SolveOptions,
  type SolveResult,
  type SolveStatus,
} from './skeleton.ts';

export interface MinresOptions extends SolveOptions {
  /**
   * For a system that may have no solution: stop, with the status `least-squares`, as soon as
   * |A M^-1 r| / |A M^-1 b| meets the tolerance.
   */
  leastSquares?: boolean;
  /** Restart after every so many iterations. */
  restart?: number;
  /** Restart when an iteration lowers the weighted residual by less than this part of the first. */
  restartBelow?: number;
}

/**
 * Right-preconditioned MINRES (Sugihara, Hayami and Zheng 2020) for a symmetric matrix, which may
 * be indefinite or singular, and a positive definite preconditioner. It minimises the residual in
 * the norm of M^-1. With `ssor` or `generalisedSsor` of the same matrix, it takes Eisenstat's form.
 */
export function minres(
  map: LinearMap,
  rhs: Float64Array,
  options: MinresOptions = {},
): SolveResult {
  const { preconditioner, restart = 1 } = options;
  if (!(restart >= 1))
    throw new InputError(`It is ${restart}.`, 'Give 1 or more.', { key: 'restart' });
  const method = (cycle: Cycle): SolveStatus | undefined => {
    const basis = isSplittingOf(preconditioner, map)
      ? eisenstatBasis(preconditioner)
      : plainBasis(cycle);
    return new Minimiser(cycle, basis, options).solve(rhs);
  };
  return iterate(method, map, rhs, options);
}

/** The sizes of a residual r: |r|, its norm in M^-1, and |A M^-1 r|. */
interface Sizes {
  plain: number;
  weighted: number;
  normal: number;
}

/** Below this |A r| / (|A| |r|), a residual may lie in the null space. */
const NEARLY_NULL = 1e-5;

class Minimiser {
  private readonly lanczos: Lanczos;
  private readonly recurrence: Recurrence;
  private readonly residual: Float64Array;
  private readonly weighted: Float64Array;
  private readonly image: Float64Array;
  /** The iterate whose residual came closest to the null space. */
  private readonly best: Float64Array;
  /** How close that was, and the weighted size of that residual, or 0 until it is needed. */
  private readonly guard = { closest: NEARLY_NULL, residual: 0 };
  /** The skeleton asks for no more iterations. */
  private finished = false;
  private normalGoal = 0;
  private firstWeighted = 0;

  constructor(
    private readonly cycle: Cycle,
    basis: Basis,
    private readonly options: MinresOptions,
  ) {
    this.lanczos = new Lanczos(basis, cycle);
    this.recurrence = new Recurrence(this.lanczos, cycle);
    this.residual = cycle.vector();
    this.weighted = cycle.vector();
    this.image = cycle.vector();
    this.best = cycle.vector();
  }

  solve(rhs: Float64Array): SolveStatus | undefined {
    const { cycle, residual, options } = this;
    for (let i = 0; i < rhs.length; i++) residual[i] = rhs[i] / cycle.scale;
    this.normalGoal = cycle.goal * (this.sizesOfResidual().normal / norm(residual));
    this.recurrence.probeNorm(residual);

    let sizes = this.measure(cycle.correction);
    this.firstWeighted = sizes.weighted;
    for (;;) {
      const inNullSpace = this.descend(sizes);
      const before = sizes;
      sizes = this.measure(cycle.correction);
      if (sizes.plain <= cycle.goal) return undefined;
      if (this.lanczos.failure) return this.lanczos.failure;
      if (this.recurrence.exhausted && this.recurrence.steps === 0) return 'least-squares';
      if (sizes.normal <= this.normalGoal && (options.leastSquares || inNullSpace)) {
        return 'least-squares';
      }
      const gained =
        sizes.weighted < before.weighted * (1 - 1e-13) || sizes.normal < 0.9 * before.normal;
      if (gained && !this.finished) continue;
      const hasBest = options.leastSquares && this.guard.closest < NEARLY_NULL;
      if (hasBest && this.measure(this.best).normal < sizes.normal) cycle.correction.set(this.best);
      return this.finished ? undefined : 'stalled';
    }
  }

  /**
   * One run of the recurrence, from the residual last measured. Its estimates are in the norm of
   * M^-1, so each is checked, and calibrated, when it meets its goal. Returns whether the run ended
   * because the residual lay in the null space.
   */
  private descend(start: Sizes): boolean {
    const { cycle, recurrence, options } = this;
    const { restart = Number.POSITIVE_INFINITY, restartBelow = -1 } = options;
    recurrence.start(this.residual);
    let plainRatio = start.plain / recurrence.residual;
    let normalRatio: number | undefined;

    while (!this.lanczos.failure && recurrence.steps < restart) {
      recurrence.extend();
      if (this.lanczos.failure) return false;
      if (recurrence.exhausted || this.hasOvershot()) return true;

      normalRatio ??= (0.3 * start.normal) / recurrence.normal;
      if (options.leastSquares && normalRatio * recurrence.normal <= this.normalGoal) {
        const { normal } = this.measure(cycle.correction);
        if (normal <= this.normalGoal) return false;
        normalRatio = normal / recurrence.normal;
      }

      const before = recurrence.residual;
      recurrence.advance();
      let estimate = plainRatio * recurrence.residual;
      let drifted = false;
      if (estimate <= cycle.goal) {
        const sizes = this.measure(cycle.correction);
        estimate = sizes.plain;
        plainRatio = sizes.plain / recurrence.residual;
        drifted = sizes.weighted / start.weighted > (2 * recurrence.residual) / recurrence.first;
      }
      this.finished = !cycle.proceed(estimate);
      if (this.finished || drifted) return false;

      const gain = ((before - recurrence.residual) / recurrence.first) * start.weighted;
      // The first steps after a restart gain little too, so a run is given a few.
      if (recurrence.steps >= 10 && gain < restartBelow * this.firstWeighted) return false;
    }
    return false;
  }

  /**
   * Past the least-squares solution, rounding makes the iterates grow without bound along the null
   * space. An ill-conditioned matrix looks the same at first, but its true residual goes on falling.
   * Keeps the best iterate, and goes back to it if the method has overshot.
   */
  private hasOvershot(): boolean {
    const { recurrence, best, guard } = this;
    const { correction } = this.cycle;
    if (recurrence.nullness < guard.closest) {
      guard.closest = recurrence.nullness;
      guard.residual = 0;
      best.set(correction);
    }
    if (guard.closest === NEARLY_NULL || recurrence.nullness < 100 * guard.closest) return false;

    guard.residual ||= this.measure(best).weighted;
    const ratio = this.measure(correction).weighted / guard.residual;
    const overshot = ratio > 1.001 || (this.options.leastSquares === true && ratio > 0.999);
    if (overshot) correction.set(best);
    if (overshot || ratio < 0.5) guard.closest = NEARLY_NULL;
    return overshot;
  }

  private measure(correction: Float64Array): Sizes {
    const { cycle, residual } = this;
    cycle.operator.apply(correction, residual);
    for (let i = 0; i < residual.length; i++) residual[i] = cycle.residual[i] - residual[i];
    return this.sizesOfResidual();
  }

  private sizesOfResidual(): Sizes {
    const { cycle, residual, weighted, image } = this;
    cycle.precondition(residual, weighted);
    cycle.operator.apply(weighted, image);
    return {
      plain: norm(residual),
      weighted: Math.sqrt(dot(residual, weighted)),
      normal: norm(image),
    };
  }
}
