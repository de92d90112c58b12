import { AXIS_NAMES } from '../../grid/frame.ts';
import { maxOver, sumOver } from '../../parallel/team.ts';
import type { Equations } from '../equations.ts';
import { sidesOf } from '../scales.ts';
import type { CutFace } from './cut-faces.ts';
import type { ImmersedBodies } from './immersed.ts';

const SUFFIXES = AXIS_NAMES.map((name) => name.toUpperCase());

/**
 * The force, torque and scalar fluxes on each body: what the discrete equations pass through its cut
 * faces. They conserve, so any control volume around the body gives the same.
 */
export class Loads {
  /** By body: the point about which torque is taken. */
  private readonly centres: number[][];
  private readonly needsLevel: boolean;
  private level = 0;

  constructor(
    private readonly equations: Equations,
    private readonly immersed: ImmersedBodies,
  ) {
    this.centres = immersed.bodies.map(({ centre }, body) => centre ?? this.centroidOf(body));
    const { grid, problem, openSides } = equations;
    const touches = sidesOf(problem).some(({ axis, end }) =>
      grid.sideNodes(axis, end).some((node) => immersed.surfaces.owners[node] > 0),
    );
    this.needsLevel = maxOver(grid.team, Number(touches)) > 0 && openSides.length === 0;
  }

  /** A closed domain's pressure has zero mean, which matters to a body that is not wetted all round. */
  private pressureLevel(state: Float64Array): number {
    if (!this.needsLevel) return 0;
    const { grid, hydrostatics, volumes, fluidVolume } = this.equations;
    let integral = 0;
    grid.forEachNode((node, x, y, z) => {
      integral += volumes[node] * hydrostatics.toPhysical(state[node], x, y, z);
    });
    return sumOver(grid.team, integral) / fluidVolume;
  }

  /** The last residual must be that of `state`. */
  measure(state: Float64Array): Record<string, number> {
    const { grid, names, problem } = this.equations;
    const { bodies, cuts } = this.immersed;
    // By body: the flux of each unknown, then the torque.
    const size = names.length + 3;
    const sums = new Float64Array(bodies.length * size);
    this.level = this.pressureLevel(state);
    for (const { faces, order } of cuts) {
      for (const face of faces) {
        if (face.node >= 0)
          this.addFace(sums.subarray(face.body * size, (face.body + 1) * size), face, order, state);
      }
    }
    grid.team.sum(sums);

    const row: Record<string, number> = {};
    for (const [body, { name }] of bodies.entries()) {
      const own = sums.subarray(body * size);
      for (let axis = 0; axis < grid.dimensions; axis++)
        row[`${name}.force${SUFFIXES[axis]}`] = own[1 + axis];
      for (const axis of grid.dimensions === 2 ? [2] : [0, 1, 2])
        row[`${name}.torque${SUFFIXES[axis]}`] = own[names.length + axis];
      for (const [index, scalar] of problem.scalars.entries()) {
        if (Object.hasOwn(bodies[body].scalars, scalar.name))
          row[`${name}.${scalar.name}.flux`] = -own[1 + grid.dimensions + index];
      }
    }
    return row;
  }

  private addFace(sums: Float64Array, face: CutFace, order: number[], state: Float64Array): void {
    const { grid, problem, hydrostatics, medium } = this.equations;
    const { node, axis, towards, area, point, gap, fluxes, values, body } = face;
    const density = problem.fluid.density / (medium?.mobility[node] ?? 1);
    const viscosity = medium?.stress
      ? medium.viscosity[node] * problem.fluid.density
      : problem.fluid.viscosity;
    // A second fluid's extra weight between the node and the surface.
    const pull = grid.axes[axis].periodic ? 0 : problem.gravity[axis];
    const weight = (density - problem.fluid.density) * pull * towards * face.reach * gap;
    const centre = this.centres[body];
    const arm = grid
      .pointOf(node)
      .map((x, other) => x - (centre[other] ?? 0) + (other === axis ? (towards * gap) / 2 : 0));
    const torque = (from: number, along: number, amount: number): void => {
      if (from !== along)
        sums[order.length + 3 - from - along] += (along - from + 3) % 3 === 1 ? amount : -amount;
    };

    for (let column = 1; column < order.length; column++) {
      const along = order[column] - 1;
      // A scalar is counted from its value on the surface, so that its offset does not matter.
      if (along >= grid.dimensions) {
        if (!Number.isNaN(values[column]))
          sums[along + 1] += towards * area * (fluxes[column] - fluxes[0] * values[column]);
        continue;
      }
      const pressure =
        along === axis ? hydrostatics.toPhysical(state[node], ...point) + weight - this.level : 0;
      const force = towards * area * (density * fluxes[column] + pressure);
      sums[along + 1] += force;
      for (let from = 0; from < grid.dimensions; from++) torque(from, along, arm[from] * force);
      // The equations' viscous flux leaves out grad(u)', whose torque is -mu times the integral of n x u.
      torque(axis, along, viscosity * towards * area * values[column]);
    }
  }

  /** By the divergence theorem where the grid sees all round the body; otherwise from its nodes. */
  private centroidOf(body: number): number[] {
    const { grid } = this.equations;
    const volumes = grid.nodeVolumes();
    const { solidNodes, surfaces, cuts } = this.immersed;
    const sums = new Float64Array(1 + 4 * grid.dimensions);
    for (const node of solidNodes) {
      if (surfaces.owners[node] !== body + 1) continue;
      sums[0] += volumes[node];
      for (let axis = 0; axis < grid.dimensions; axis++)
        sums[1 + 4 * axis] += volumes[node] * grid.pointOf(node)[axis];
    }
    for (const { node, body: owner, axis, towards, area, point } of cuts.flatMap(
      ({ faces }) => faces,
    )) {
      if (node < 0 || owner !== body) continue;
      for (const power of [0, 1, 2])
        sums[2 + 4 * axis + power] -= (towards * area * point[axis] ** power) / Math.max(1, power);
    }
    grid.team.sum(sums);
    return grid.axes.map((_, axis) => {
      const [moment, opening, volume, exactMoment] = sums.subarray(1 + 4 * axis);
      const enclosed =
        Math.abs(opening) * grid.meanCell < 1e-9 * sums[0] &&
        Math.abs(volume - sums[0]) < 0.5 * sums[0];
      return enclosed ? exactMoment / volume : moment / sums[0];
    });
  }
}
