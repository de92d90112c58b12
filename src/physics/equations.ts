import { VELOCITY_NAMES } from '../grid/frame.ts';
import { Grid } from '../grid/grid.ts';
import type { FlowArena } from '../kernels/flow.ts';
import { sumOver, type Team } from '../parallel/team.ts';
import { Lines } from '../schemes/lines.ts';
import { AxisFluxes } from './axis-fluxes.ts';
import { Extension } from './bodies/extension.ts';
import { ImmersedBodies } from './bodies/immersed.ts';
import { Forcing } from './forcing.ts';
import { GivenValues } from './given-values.ts';
import { Hydrostatics } from './hydrostatics.ts';
import { OpenSide } from './open-side.ts';
import { Medium } from './phase/medium.ts';
import type { Problem } from './problem.ts';
import { type ScalarInlet, scalarInlets } from './scalar-inlet.ts';
import { isOpen, type Scales, sidesOf } from './scales.ts';

const LEAST_COURANT = 0.02;

/**
 * The discrete equations on one grid. A vector holds the fields p, u, v[, w] and the scalars, one
 * `grid.stride` apart, in the case's units; p is kinematic and leaves out the hydrostatic part.
 * The residual is
 *   inertia (q - reference) + div(flux of q) - forcing,
 * where the flux of p is the velocity. Pseudo-time and a BDF step differ only in the first term.
 */
export class Equations {
  readonly grid: Grid;
  readonly names: string[];
  /** By unknown. Where two fluids differ, the velocity's is 0 and the medium's stress takes over. */
  readonly diffusivities: number[];
  /** The least kinematic viscosity. */
  readonly viscosity: number;
  readonly uniformFluid: boolean;
  readonly medium?: Medium;
  readonly immersed?: ImmersedBodies;
  readonly extension?: Extension;
  /** The fluid that each node stands for, which is none in a body. */
  readonly volumes: Float64Array;
  readonly fluidVolume: number;
  /** By unknown: the value nearest to 0 in a scalar's range, such as 295 for temperatures in kelvin. */
  readonly offsets: number[];
  readonly lines: Lines[];
  readonly hydrostatics: Hydrostatics;
  readonly given: GivenValues;
  readonly openSides: OpenSide[];
  readonly forcing: Forcing;
  readonly inertia: Float64Array;
  readonly reference: Float64Array;
  /** The speed that sets the upwind dissipation and the size of a residual. */
  speed: number;
  /** Residuals evaluated so far. */
  evaluations = 0;
  private readonly fluxes: AxisFluxes[];
  private readonly scalarInlets: ScalarInlet[];

  constructor(
    readonly problem: Problem,
    readonly scales: Scales,
    readonly arena: FlowArena,
    team?: Team,
  ) {
    const grid = new Grid(problem.axes, team);
    const { fluid, phase, scalars, numerics } = problem;
    this.grid = grid;
    this.speed = scales.speed;
    this.names = [
      'p',
      ...VELOCITY_NAMES.slice(0, grid.dimensions),
      ...scalars.map(({ name }) => name),
    ];
    this.offsets = [
      ...new Array<number>(1 + grid.dimensions).fill(0),
      ...scales.scalarSpans.map(({ low, high }) => Math.min(Math.max(0, low), high)),
    ];
    this.diffusivities = [
      0,
      ...grid.axes.map(() => fluid.viscosity / fluid.density),
      ...scalars.map(({ diffusivity }) => diffusivity),
    ];
    this.volumes = arena.doubles(grid.stride);
    this.volumes.set(grid.nodeVolumes());
    this.lines = grid.axes.map((_, axis) => new Lines(arena, grid, axis));
    const conservative = phase?.model === 'conservative';
    this.uniformFluid =
      !conservative || (phase.density === fluid.density && phase.viscosity === fluid.viscosity);
    this.viscosity = Math.min(
      fluid.viscosity / fluid.density,
      conservative ? phase.viscosity / phase.density : Infinity,
    );
    if (phase) this.medium = new Medium(grid, arena, fluid.viscosity / fluid.density);
    if (!this.uniformFluid) this.diffusivities.fill(0, 1, 1 + grid.dimensions);
    if (problem.bodies?.length) this.immersed = new ImmersedBodies(problem.bodies, problem, grid);
    this.fluxes = this.lines.map(
      (lines, axis) =>
        new AxisFluxes(
          lines,
          grid,
          axis,
          numerics.convection,
          this.diffusivities,
          this.viscosity,
          this.medium,
          this.immersed,
        ),
    );
    for (const node of this.immersed?.solidNodes ?? []) this.volumes[node] = 0;
    this.fluidVolume = this.immersed
      ? sumOver(
          grid.team,
          this.volumes.reduce((sum, volume) => sum + volume),
        )
      : grid.volume;
    if (this.immersed) this.extension = new Extension(grid, arena, this.immersed);
    this.hydrostatics = new Hydrostatics(problem, scales);
    this.given = new GivenValues(problem, grid, this.immersed?.solidNodes);
    this.immersed?.finish(this.volumes, this.given.places);
    this.openSides = sidesOf(problem)
      .filter(({ boundary }) => isOpen(boundary))
      .map((side) => new OpenSide(side, grid, this.hydrostatics, this.medium?.mobility));
    this.scalarInlets = scalarInlets(problem, grid);
    this.forcing = new Forcing(problem, grid, arena, this.hydrostatics);
    this.inertia = new Float64Array(this.names.length);
    this.reference = this.vector();
  }

  /** The square of the speed of sound in the upwind dissipation. */
  get beta(): number {
    return this.problem.numerics.beta ?? this.speed ** 2;
  }

  /** The size of an unknown's variations. */
  unitOf(unknown: number): number {
    if (unknown === 0) return this.speed ** 2;
    return unknown <= this.grid.dimensions
      ? this.speed
      : this.scales.scalars[unknown - 1 - this.grid.dimensions];
  }

  vector(): Float64Array {
    return this.arena.doubles(this.names.length * this.grid.stride);
  }

  singleVector(): Float32Array {
    return this.arena.singles(this.names.length * this.grid.stride);
  }

  /** Moves the boundary values and forces to a time, and writes the given values into a state. */
  setTime(time: number, state: Float64Array): void {
    this.given.impose(state, time);
    this.immersed?.setTime(time, state);
    this.forcing.setTime(time);
    for (const side of this.openSides) side.setTime(time);
    // The discrete flux through a closed domain's sides is not quite zero; spread it evenly.
    const source = this.grid.field(this.forcing.known, 0);
    if (this.immersed?.pools)
      this.immersed.pools.spreadOutflow(source, state, this.immersed.slivers);
    else if (this.openSides.length === 0) source.fill(this.netOutflow(state) / this.fluidVolume);
  }

  /**
   * Makes the first term that of a time step. In a very short one the dissipation of mass would
   * swamp the pressure's own equation, so it acts as if sound crossed `LEAST_COURANT` of a cell.
   */
  setStep(inertia: number): void {
    this.inertia.fill(inertia).fill(0, 0, 1);
    for (const fluxes of this.fluxes)
      fluxes.setLeastRate(LEAST_COURANT * inertia, Math.sqrt(this.beta));
  }

  /** The rows of given values are left meaningless. A `probe` spares the medium's record of fluxes. */
  residual(state: Float64Array, result: Float64Array, probe: boolean = false): void {
    const { grid, reference, forcing } = this;
    for (let unknown = 0; unknown < this.names.length; unknown++) {
      const at = 8 * unknown * grid.stride;
      this.arena.kernels.lag(
        result.byteOffset + at,
        this.inertia[unknown],
        state.byteOffset + at,
        reference.byteOffset + at,
        forcing.known.byteOffset + at,
        grid.stride,
      );
    }
    forcing.subtractFrom(result, state);
    for (const fluxes of this.fluxes) fluxes.addTo(result, state, this.beta, !probe);
    this.medium?.subtractFrom(result, state);
    this.immersed?.addTo(result, state);
    for (const side of this.openSides) {
      side.addPressureJump(grid.field(result, side.side.axis + 1), state, 1);
      side.addBackflow(result, state);
    }
    for (const inlet of this.scalarInlets) inlet.addTo(result, state);
    this.removeOffsets(result, state);
    this.evaluations++;
  }

  /** Carries each scalar less its offset, which divergence not yet removed would make a source. */
  private removeOffsets(result: Float64Array, state: Float64Array): void {
    const { grid, offsets, inertia, reference } = this;
    for (let unknown = grid.dimensions + 1; unknown < offsets.length; unknown++) {
      if (offsets[unknown] === 0) continue;
      for (let node = 0; node < grid.size; node++) {
        const divergence = result[node] - inertia[0] * (state[node] - reference[node]);
        result[unknown * grid.stride + node] -= offsets[unknown] * divergence;
      }
    }
  }

  /** Takes from a vector's first field its mean over each part of the fluid that has no open side. */
  removeClosedMeans(vector: Float64Array): void {
    this.immersed?.pools?.subtractMeans(vector);
    if (this.openSides.length > 0) return;
    const { grid, volumes, arena } = this;
    const integral = arena.kernels.dot(volumes.byteOffset, vector.byteOffset, grid.stride);
    const mean = sumOver(grid.team, integral) / this.fluidVolume;
    for (let node = 0; node < grid.size; node++) vector[node] -= mean;
  }

  /** The volume that leaves through the sides in unit time. */
  netOutflow(state: Float64Array): number {
    const { grid, volumes } = this;
    let outflow = 0;
    for (const { axis, end, boundary } of sidesOf(this.problem)) {
      if (boundary.type === 'wall' || boundary.type === 'slip') continue;
      outflow += this.immersed?.slivers?.outflow(axis, end, state) ?? 0;
      const { lengths, cells } = grid.axes[axis];
      const factor = (2 * end - 1) / lengths[end * cells];
      for (const node of grid.sideNodes(axis, end)) {
        outflow += factor * volumes[node] * state[(axis + 1) * grid.stride + node];
      }
    }
    return sumOver(grid.team, outflow);
  }
}
