import { Padded } from '../grid/padded.ts';
import { FaceProjection } from '../implicit/face-projection.ts';
import { maxOver } from '../parallel/team.ts';
import { Bubble } from '../physics/phase/bubble.ts';
import { initialFraction } from '../physics/phase/initial.ts';
import type { Medium } from '../physics/phase/medium.ts';
import { Mixture } from '../physics/phase/mixture.ts';
import { type Passage, passagesOf } from '../physics/phase/passages.ts';
import { Profile } from '../physics/phase/profile.ts';
import { chooseWidth, ResolutionWatch } from '../physics/phase/resolution.ts';
import { PhaseTransport } from '../physics/phase/transport.ts';
import { interfaceWaveStep } from '../physics/phase/waves.ts';
import type { Phase } from '../physics/problem.ts';
import type { SecondFluid } from './second-fluid.ts';
import type { StepSolver } from './step-solver.ts';

/** The part of a cell's volume by which one step may compress it. */
const COMPRESSION = 1e-10;

/** The profile settles at this many times the largest speed near it. At 1, wakes strip its tail. */
const SETTLING = 1.5;

/** The conservative Allen-Cahn model, with each fluid's own density and viscosity. */
export class ConservativePhase implements SecondFluid {
  readonly longestStep: number;
  private readonly padded: Padded;
  private readonly profile: Profile;
  private readonly passages: Passage[];
  private readonly mixture: Mixture;
  private readonly bubble: Bubble;
  private readonly projection: FaceProjection;
  private readonly transport: PhaseTransport;
  /** The fraction: at the start, accepted, attempted, and two stages of a Runge-Kutta step. */
  private readonly phi: Record<
    'first' | 'accepted' | 'attempted' | 'stage' | 'result',
    Float64Array
  >;
  /** Velocities on faces, by axis: of the last step, the one before, and a stage. */
  private faces: Record<'last' | 'before' | 'stage', Float64Array[]>;
  private readonly stored = new Map<string, Float64Array>();
  private readonly nodeMasses: Float64Array;
  private readonly watch: ResolutionWatch;

  constructor(
    private readonly solver: StepSolver,
    private readonly medium: Medium,
    private readonly phase: Phase,
    private readonly warn: (note: string) => void,
  ) {
    const { equations } = solver;
    const { grid, arena, problem } = equations;
    const padded = new Padded(grid, arena);
    const field = (): Float64Array => padded.field();
    this.padded = padded;
    const owners = equations.immersed?.surfaces.owners;
    if (owners) padded.closeAround(Float64Array.from(owners));
    this.nodeMasses = arena.doubles(grid.stride);
    this.profile = new Profile(padded, chooseWidth(phase, grid, warn));
    this.watch = new ResolutionWatch(padded, phase.model, this.profile.width, warn);
    this.passages = passagesOf(problem, padded, owners);
    this.mixture = new Mixture(equations, medium, phase, this.profile);
    this.bubble = new Bubble(equations, this.profile);
    this.projection = new FaceProjection(solver.scaling, padded, this.passages);
    this.phi = {
      first: field(),
      accepted: field(),
      attempted: field(),
      stage: field(),
      result: field(),
    };
    this.faces = {
      last: padded.byAxis(),
      before: padded.byAxis(),
      stage: padded.byAxis(),
    };
    this.transport = new PhaseTransport(this.profile, this.passages, this.phi.first);
    this.longestStep = interfaceWaveStep(problem, phase, this.profile.width);
  }

  start(fraction: Float64Array | undefined): void {
    const { padded, phi, phase, profile } = this;
    const { problem, immersed } = this.solver.equations;
    const bounded = fraction?.map((value) => Math.min(1, Math.max(0, value)));
    const first = bounded ?? initialFraction(problem, phase, padded, profile.width, this.warn);
    for (const node of immersed?.solidNodes ?? []) first[node] = 0;
    padded.load(phi.first, first);
    phi.attempted.set(phi.first);
    this.follow(phi.attempted);
  }

  attempt(start: number, end: number, lastStep: number | undefined): void {
    const { phi, transport } = this;
    const { grid, arena } = this.solver.equations;
    const velocityAt = (time: number): Float64Array[] =>
      this.extrapolate(lastStep ? (time - start) / lastStep : 0);
    const speed = this.settlingSpeed(velocityAt((start + end) / 2));
    const longest = Math.min(
      ...[start, end].map((time) => transport.longestStep(velocityAt(time), speed)),
    );
    const count = Math.max(1, Math.ceil((end - start) * maxOver(grid.team, 1 / longest)));
    const step = (end - start) / count;

    // Heun's method is a mean of Euler steps, so it keeps their bounds.
    phi.attempted.set(phi.accepted);
    for (let done = 0; done < count; done++) {
      const time = start + done * step;
      transport.step(phi.stage, phi.attempted, velocityAt(time), speed, time, step);
      transport.step(phi.result, phi.stage, velocityAt(time + step), speed, time + step, step);
      const attempted = phi.attempted.byteOffset;
      arena.kernels.blend(attempted, 0.5, attempted, 0.5, phi.result.byteOffset, phi.result.length);
    }
    this.follow(phi.attempted);
  }

  accept(state: Float64Array, step: number): void {
    const { phi, faces, padded } = this;
    phi.accepted.set(phi.attempted);
    this.faces = { ...faces, last: faces.before, before: faces.last };
    for (const [axis, velocity] of this.faces.last.entries())
      padded.load(velocity, this.medium.faceVelocity[axis]);
    this.closeSides(this.faces.last, (axis, node) => state[(axis + 1) * padded.grid.stride + node]);
    this.projection.project(this.faces.last, COMPRESSION / step);
    this.watch.check(phi.accepted);
  }

  fraction(): Float64Array {
    const plain = new Float64Array(this.padded.grid.size);
    this.padded.store(plain, this.phi.accepted);
    return plain;
  }

  masses(): Float64Array {
    const { nodeMasses, medium } = this;
    const { volumes, grid } = this.solver.equations;
    for (let node = 0; node < grid.size; node++)
      nodeMasses[node] = volumes[node] / medium.mobility[node];
    return nodeMasses;
  }

  monitors(state: Float64Array): Record<string, number> {
    return this.bubble.measure(this.phi.accepted, state);
  }

  /** Each face is stored twice, with the nodes after and before it, so that the sides' are kept. */
  storedFields(): [string, Float64Array][] {
    const { padded, stored } = this;
    this.forEachStored((name, field, shift) => {
      const plain = stored.get(name) ?? new Float64Array(padded.grid.size);
      for (const [node, place] of padded.places.entries()) plain[node] = field[place + shift];
      stored.set(name, plain);
    });
    return [...stored];
  }

  resume(): void {
    const { padded, stored, phi } = this;
    this.forEachStored((name, field, shift) => {
      for (const [node, value] of stored.get(name)?.entries() ?? [])
        field[padded.places[node] + shift] = value;
    });
    padded.fillHalo(phi.accepted);
    this.abandon();
  }

  private forEachStored(visit: (name: string, field: Float64Array, shift: number) => void): void {
    visit('phase.0', this.phi.accepted, 0);
    visit('phase.first', this.phi.first, 0);
    for (const [axis, { step }] of this.padded.axes.entries()) {
      for (const age of ['last', 'before'] as const) {
        visit(`phase.${age}.ahead${axis}`, this.faces[age][axis], 0);
        visit(`phase.${age}.behind${axis}`, this.faces[age][axis], -step);
      }
    }
  }

  abandon(): void {
    this.phi.attempted.set(this.phi.accepted);
    this.follow(this.phi.attempted);
  }

  private follow(fraction: Float64Array): void {
    this.profile.read(fraction);
    this.mixture.update();
  }

  /** The faces' velocities, some multiple of the last step into the future. */
  private extrapolate(ahead: number): Float64Array[] {
    const { last, before, stage } = this.faces;
    if (ahead === 0) return last;
    for (const [axis, { byteOffset, length }] of stage.entries()) {
      this.padded.arena.kernels.blend(
        byteOffset,
        1 + ahead,
        last[axis].byteOffset,
        -ahead,
        before[axis].byteOffset,
        length,
      );
    }
    return stage;
  }

  private settlingSpeed(velocity: Float64Array[]): number {
    const { arena, layout, grid } = this.padded;
    const fraction = this.phi.accepted.byteOffset;
    return (
      SETTLING *
      maxOver(grid.team, arena.kernels.speedAtInterface(layout, fraction, velocity[0].byteOffset))
    );
  }

  /** Gives the faces on the sides their nodes' velocity. */
  private closeSides(
    velocity: Float64Array[],
    normalVelocity: (axis: number, node: number) => number,
  ): void {
    this.padded.arena.kernels.closeFaces(this.padded.layout, velocity[0].byteOffset);
    for (const { side, nodes, faces } of this.passages) {
      for (const [k, face] of faces.entries())
        velocity[side.axis][face] = normalVelocity(side.axis, nodes[k]);
    }
  }
}
