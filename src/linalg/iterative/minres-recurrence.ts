import { seededRandom } from '../random.ts';
import type { Lanczos } from './lanczos.ts';
import type { Cycle } from './skeleton.ts';

/**
 * MINRES's update of the solution: Givens rotations keep the Lanczos matrix triangular, in the
 * symbols of Sugihara, Hayami and Zheng's Algorithm 4. All sizes are in the norm of M^-1.
 */
export class Recurrence {
  steps = 0;
  /** The size of the residual at the start. */
  first = 0;
  private eta = 0;
  private rotation = { cosine: 1, sine: 0 };
  private rotationBefore = { cosine: 1, sine: 0 };
  private alpha = [0, 0, 0, 0];
  /** A lower bound on |A M^-1|. */
  private operatorNorm = 0;
  private direction: Float64Array;
  private directionBefore: Float64Array;

  constructor(
    private readonly lanczos: Lanczos,
    private readonly cycle: Cycle,
  ) {
    this.direction = cycle.vector();
    this.directionBefore = cycle.vector();
  }

  get residual(): number {
    return Math.abs(this.eta);
  }

  /** |A M^-1 r| of the present iterate. It is known between `extend` and `advance`. */
  get normal(): number {
    return this.residual * Math.hypot(this.alpha[0], this.rotation.cosine * this.lanczos.gamma);
  }

  get nullness(): number {
    return this.normal / (this.residual * this.operatorNorm);
  }

  /** The Krylov space ends in a null vector, and another step would divide by rounding error. */
  get exhausted(): boolean {
    return this.alpha[1] <= 1e-14 * this.operatorNorm;
  }

  /** A right-hand side in the null space reveals no scale of the matrix, so a random one does. */
  probeNorm(scratch: Float64Array): void {
    const random = seededRandom(1);
    for (let i = 0; i < scratch.length; i++) scratch[i] = random.uniform() - 0.5;
    this.start(scratch);
    if (!this.lanczos.failure) this.extend();
  }

  start(residual: Float64Array): void {
    this.lanczos.start(residual);
    this.first = this.eta = this.lanczos.gamma;
    this.rotation = this.rotationBefore = { cosine: 1, sine: 0 };
    this.steps = 0;
    this.direction.fill(0);
    this.directionBefore.fill(0);
  }

  /** Adds a column to the Lanczos matrix, and applies the last two rotations to it. */
  extend(): void {
    const above = this.lanczos.gamma;
    this.lanczos.step();
    const { delta, gamma } = this.lanczos;
    const { cosine, sine } = this.rotation;
    const before = this.rotationBefore;
    const diagonal = cosine * delta - before.cosine * sine * above;
    this.alpha = [
      diagonal,
      Math.hypot(diagonal, gamma),
      sine * delta + before.cosine * cosine * above,
      before.sine * above,
    ];
    this.operatorNorm = Math.max(this.operatorNorm, Math.hypot(delta, gamma));
  }

  /** Moves to the next iterate. */
  advance(): void {
    const { direction, directionBefore: next } = this;
    const [diagonal, pivot, near, far] = this.alpha;
    const fresh = this.lanczos.direction;
    const { correction } = this.cycle;
    this.rotationBefore = this.rotation;
    this.rotation = { cosine: diagonal / pivot, sine: this.lanczos.gamma / pivot };

    const step = this.rotation.cosine * this.eta;
    const inverse = 1 / pivot;
    for (let i = 0; i < next.length; i++) {
      next[i] = (fresh[i] - far * next[i] - near * direction[i]) * inverse;
      correction[i] += step * next[i];
    }
    [this.direction, this.directionBefore] = [next, direction];
    this.eta *= -this.rotation.sine;
    this.steps++;
  }
}
