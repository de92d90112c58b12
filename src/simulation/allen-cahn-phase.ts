import { InputError } from '../errors.ts';
import { Padded } from '../grid/padded.ts';
import { ScalarAdi } from '../implicit/scalar-adi.ts';
import { maxOver } from '../parallel/team.ts';
import type { Equations } from '../physics/equations.ts';
import { short } from '../physics/fields.ts';
import { AllenCahnEquation, interfaceWeight } from '../physics/phase/allen-cahn/equation.ts';
import { AllenCahnForces } from '../physics/phase/allen-cahn/forces.ts';
import { Bubble } from '../physics/phase/bubble.ts';
import { initialFraction } from '../physics/phase/initial.ts';
import type { Medium } from '../physics/phase/medium.ts';
import { passagesOf } from '../physics/phase/passages.ts';
import { Profile } from '../physics/phase/profile.ts';
import { chooseWidth, ResolutionWatch } from '../physics/phase/resolution.ts';
import { interfaceWaveStep } from '../physics/phase/waves.ts';
import type { Phase } from '../physics/problem.ts';
import { maxSpeed } from './monitors.ts';
import type { SecondFluid } from './second-fluid.ts';
import type { StepSolver } from './step-solver.ts';

/** The default mobility over the flow's speed times the width. Less lets the flow distort the profile. */
const MOBILITY = 0.25;

/** A step's iteration ends when its change has fallen by `reduction`, or is `negligible`. */
const DUAL_TIME = { reduction: 1e-2, negligible: 1e-9, limit: 100 };

/** The compact second derivative is up to 12/7 of the three-point one, so the factors aim between. */
const DIFFUSION_MARGIN = 1.35;

/** The part of the leapfrog scheme's step for waves that BDF2 with a predicted velocity can take. */
const WAVE_MARGIN = 0.65;

/** The Allen-Cahn model of Rizwan, Shah and Yuan (2015): BDF2, solved in dual time by AF-ADI. */
export class AllenCahnPhase implements SecondFluid {
  readonly longestStep: number;
  /** BDF2 carries a profile this thin faithfully only in short moves. */
  readonly courant = 0.4;
  failed = false;
  private readonly equations: Equations;
  private readonly equation: AllenCahnEquation;
  private readonly forces: AllenCahnForces;
  private readonly factors: ScalarAdi;
  private readonly profile: Profile;
  private readonly bubble: Bubble;
  private readonly watch: ResolutionWatch;
  /** phi, from -1 to 1, and the part of BDF2's difference that earlier steps give. */
  private readonly phi: Record<'before' | 'accepted' | 'attempted' | 'reference', Float64Array>;
  private readonly change: Float64Array;
  /** The fraction at the start, on the nodes, and the accepted one, padded. */
  private readonly first: Float64Array;
  private readonly share: Float64Array;

  constructor(
    private readonly solver: StepSolver,
    medium: Medium,
    private readonly phase: Phase,
    private readonly warn: (note: string) => void,
  ) {
    const { equations } = solver;
    const { grid, arena, problem, scales } = equations;
    const padded = new Padded(grid, arena);
    const field = (): Float64Array => arena.doubles(grid.stride);
    const width = chooseWidth(phase, grid, warn);
    const { mobility = MOBILITY * scales.speed * width, conserveVolume = true } = phase;
    const constants = { width, mobility, conserveVolume };
    const passages = passagesOf(problem, padded);
    this.equations = equations;
    this.phi = { before: field(), accepted: field(), attempted: field(), reference: field() };
    this.change = field();
    this.first = new Float64Array(grid.size);
    this.share = padded.field();
    this.equation = new AllenCahnEquation(equations, constants, passages, this.first);
    this.forces = new AllenCahnForces(equations, medium, phase, this.equation, padded);
    this.factors = new ScalarAdi(grid);
    this.profile = new Profile(padded, width / Math.SQRT2);
    this.bubble = new Bubble(equations, this.profile);
    this.watch = new ResolutionWatch(padded, phase.model, width, warn);

    const relaxation = width ** 2 / mobility;
    requireShortStep(problem.time?.step, relaxation);
    const waves = WAVE_MARGIN * interfaceWaveStep(problem, phase, this.profile.width);
    this.longestStep = Math.min(waves, 0.75 * relaxation);
  }

  start(fraction: Float64Array | undefined): void {
    const { phi, first, phase } = this;
    const { padded, width } = this.profile;
    first.set(
      fraction?.map((value) => Math.min(1, Math.max(0, value))) ??
        initialFraction(this.equations.problem, phase, padded, width, this.warn),
    );
    phi.accepted.set(first.map((value) => 2 * value - 1));
    this.abandon();
  }

  /** The solver's state holds the prediction of the flow at `end`. */
  attempt(start: number, end: number, lastStep: number | undefined): void {
    const { phi, equations, equation } = this;
    const { size } = equations.grid;
    const step = end - start;
    const ratio = lastStep ? step / lastStep : 0;
    const inertia = (1 + 2 * ratio) / (1 + ratio) / step;
    const memory = ratio ** 2 / (1 + 2 * ratio);
    for (let node = 0; node < size; node++) {
      const last = phi.accepted[node] - phi.before[node];
      phi.reference[node] = phi.accepted[node] + memory * last;
      phi.attempted[node] = bounded(phi.accepted[node] + ratio * last);
    }
    this.failed = !this.iterate(inertia, end);
    if (this.failed) phi.attempted.set(phi.accepted);
    equation.filter(phi.attempted, maxSpeed(equations, this.solver.state) * step);
    this.bound(inertia);
    this.forces.update(phi.attempted);
  }

  abandon(): void {
    this.phi.attempted.set(this.phi.accepted);
    this.forces.update(this.phi.attempted);
  }

  accept(): void {
    const { phi } = this;
    phi.before.set(phi.accepted);
    phi.accepted.set(phi.attempted);
    this.readFraction();
  }

  resume(): void {
    this.abandon();
    this.readFraction();
  }

  fraction(): Float64Array {
    const plain = new Float64Array(this.equations.grid.size);
    for (let node = 0; node < plain.length; node++) plain[node] = (1 + this.phi.accepted[node]) / 2;
    return plain;
  }

  masses(): Float64Array {
    return this.equations.volumes;
  }

  monitors(state: Float64Array): Record<string, number> {
    return this.bubble.measure(this.share, state);
  }

  storedFields(): [string, Float64Array][] {
    const { grid } = this.equations;
    return [
      ['phi.0', grid.field(this.phi.accepted, 0)],
      ['phi.1', grid.field(this.phi.before, 0)],
      ['phase.first', this.first],
    ];
  }

  private readFraction(): void {
    this.profile.padded.load(this.share, this.fraction());
    this.profile.read(this.share);
    this.watch.check(this.share);
  }

  /** Solves inertia (phi - reference) + residual = 0, and says whether that worked. */
  private iterate(inertia: number, time: number): boolean {
    const { change, equation, factors } = this;
    const { attempted, reference } = this.phi;
    const { grid, problem } = this.equations;
    const { tolerance = DUAL_TIME.reduction } = problem.numerics;
    let goal = DUAL_TIME.negligible * Math.min(1, tolerance / DUAL_TIME.reduction) ** 0.5;
    this.factor(inertia);
    for (let iteration = 0; iteration < DUAL_TIME.limit; iteration++) {
      equation.residual(change, attempted, this.solver.state, time);
      for (let node = 0; node < grid.size; node++)
        change[node] += inertia * (attempted[node] - reference[node]);
      factors.solve(change);
      let largest = 0;
      for (let node = 0; node < grid.size; node++) {
        attempted[node] -= change[node];
        largest = Math.max(largest, Math.abs(change[node]));
      }
      largest = maxOver(grid.team, largest);
      if (!(largest < 2)) return false;
      if (iteration === 0) goal = Math.max(goal, tolerance * largest, 1e-14);
      if (largest <= goal) return true;
    }
    return false;
  }

  /** The double well's slope joins the diagonal. Where it is negative, a pseudo-time step offsets it. */
  private factor(inertia: number): void {
    const { diagonal } = this.factors;
    const { attempted } = this.phi;
    const { width, mobility } = this.equation.constants;
    const rate = mobility / width ** 2;
    for (let node = 0; node < diagonal.length; node++)
      diagonal[node] = inertia + rate * Math.max(0, 3 * attempted[node] ** 2 - 1);
    this.factors.factor(this.solver.state, DIFFUSION_MARGIN * mobility);
  }

  /**
   * Cuts off the compact schemes' ripples beyond -1 and 1. The multiplier then gives back what that,
   * the filter and the iteration's tolerance took from the volume.
   */
  private bound(inertia: number): void {
    const { equation } = this;
    const { attempted, reference } = this.phi;
    const { grid } = this.equations;
    for (let node = 0; node < grid.size; node++) {
      attempted[node] = bounded(attempted[node]);
      this.change[node] = attempted[node] - reference[node];
    }
    if (!equation.constants.conserveVolume) return;
    const excess = equation.multiplierFor(this.change, attempted, -equation.outflow / inertia);
    // Up to a half, the correction cannot leave the bounds.
    const correction = bounded(2 * excess) / 2;
    for (let node = 0; node < grid.size; node++)
      attempted[node] -= correction * interfaceWeight(attempted[node]);
  }
}

function bounded(phi: number): number {
  return Math.abs(phi) > 1 ? Math.sign(phi) : phi;
}

/** Beyond the profile's time of relaxation, a step's equation has more than one solution. */
function requireShortStep(step: number | undefined, relaxation: number): void {
  if (step === undefined || step <= relaxation * (1 + 1e-9)) return;
  throw new InputError(
    `A step of ${short(step)} is longer than the interface takes to relax, width^2 / mobility.`,
    `Give at most ${short(relaxation)}, or auto, or lower phase.mobility.`,
    { key: 'time.step' },
  );
}
