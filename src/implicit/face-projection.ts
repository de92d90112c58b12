import type { Padded } from '../grid/padded.ts';
import { maxOver, sumOver } from '../parallel/team.ts';
import type { Passage } from '../physics/phase/passages.ts';
import { isOpen } from '../physics/scales.ts';
import type { FirstOrderScaling } from './first-order.ts';
import { Multigrid } from './multigrid/multigrid.ts';
import { SOLID_MOBILITY } from './poisson.ts';

const MOST_ITERATIONS = 60;

/**
 * Removes from velocities on faces the divergence that a time step's tolerance leaves, so that they
 * carry a fraction without compressing it. It subtracts gradients that multigrid proposes, each
 * made orthogonal to the one before: flexible conjugate gradients, on the velocities themselves.
 */
export class FaceProjection {
  private readonly poisson: Multigrid;
  private readonly direction: Float64Array;
  private readonly outflow: Float64Array;
  private readonly response: Float64Array;
  private readonly gradient: Float64Array[];
  private readonly closed: boolean;

  constructor(
    private readonly scaling: FirstOrderScaling,
    private readonly padded: Padded,
    private readonly passages: Passage[],
  ) {
    const { equations, scratch, openings } = scaling;
    const { arena, grid, scales } = equations;
    this.poisson = new Multigrid(arena, grid, 'scalar', scales.length);
    scratch.fill(1);
    this.poisson.load('free', 0, 1, scratch);
    for (const node of equations.immersed?.solidNodes ?? []) scratch[node] = SOLID_MOBILITY;
    this.poisson.load('state', 0, 1, scratch);
    this.poisson.assemble('assemblePoisson', {
      openings: openings.map((opening) => Math.max(0, opening)),
    });

    this.gradient = padded.axes.map(() => padded.field());
    this.direction = padded.field();
    this.outflow = arena.doubles(grid.stride);
    this.response = arena.doubles(grid.stride);
    this.closed = equations.openSides.length === 0;
  }

  /** Works until no node's divergence exceeds `tolerance`. */
  project(velocity: Float64Array[], tolerance: number): void {
    const { outflow, response, direction, gradient, padded } = this;
    const { places, grid } = padded;
    const { equations, scratch } = this.scaling;
    const { kernels } = equations.arena;
    if (this.closed) this.balanceSides(velocity);
    direction.fill(0);
    response.fill(0);
    let stiffness = 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const largest = this.findOutflow(outflow, velocity);
      if (!(largest > tolerance)) return;
      kernels.narrow(
        scratch.byteOffset,
        1 / (largest * grid.volume),
        outflow.byteOffset,
        grid.stride,
      );
      this.poisson.load('right', 0, 1, scratch);
      this.poisson.cycle();
      this.poisson.unload(0, 1, scratch);

      let overlap = 0;
      for (let node = 0; node < places.length; node++) overlap += scratch[node] * response[node];
      const keep = stiffness > 0 ? -sumOver(grid.team, overlap) / stiffness : 0;
      for (let node = 0; node < places.length; node++)
        direction[places[node]] = scratch[node] + keep * direction[places[node]];
      this.findGradient();
      this.findOutflow(response, gradient);

      let gain = 0;
      stiffness = 0;
      for (let node = 0; node < places.length; node++) {
        gain += direction[places[node]] * outflow[node];
        stiffness += direction[places[node]] * response[node];
      }
      stiffness = sumOver(grid.team, stiffness);
      gain = sumOver(grid.team, gain);
      if (!(stiffness > 0)) return;
      for (const [axis, faces] of velocity.entries()) {
        kernels.blend(
          faces.byteOffset,
          1,
          faces.byteOffset,
          -gain / stiffness,
          gradient[axis].byteOffset,
          padded.length,
        );
      }
    }
  }

  /** Each node's net outflow. Returns the largest divergence. */
  private findOutflow(outflow: Float64Array, velocity: Float64Array[]): number {
    const { places, axes, volumes, grid } = this.padded;
    const [x, y, z] = axes;
    const [u, v, w] = velocity;
    let largest = 0;
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      let net =
        x.area[place] * (u[place] - u[place - 1]) + y.area[place] * (v[place] - v[place - y.step]);
      if (z) net += z.area[place] * (w[place] - w[place - z.step]);
      outflow[node] = net;
      if (Math.abs(net) > largest * volumes[place]) largest = Math.abs(net) / volumes[place];
    }
    return maxOver(grid.team, largest);
  }

  /** The velocities that flow down the potential in `direction`, which is 0 beyond an open side. */
  private findGradient(): void {
    const { padded, direction, gradient } = this;
    padded.fillHalo(direction);
    for (const [axis, { step, inverseGap }] of padded.axes.entries()) {
      const faces = gradient[axis];
      for (let place = 0; place + step < padded.length; place++)
        faces[place] = inverseGap[place] * (direction[place] - direction[place + step]);
    }
    for (const { side, places, faces } of this.passages) {
      if (!isOpen(side.boundary)) continue;
      const opening =
        this.scaling.openings[2 * side.axis + side.end] / this.scaling.equations.scales.length;
      for (let k = 0; k < faces.length; k++)
        gradient[side.axis][faces[k]] = (2 * side.end - 1) * opening * direction[places[k]];
    }
  }

  /** Scales the flow through a closed domain's sides, by as much as their quadrature is off. */
  private balanceSides(velocity: Float64Array[]): void {
    const { axes, grid } = this.padded;
    const forEachFace = (
      visit: (faces: Float64Array, face: number, outward: number, area: number) => void,
    ): void => {
      for (const { side, faces, places } of this.passages) {
        for (const [k, face] of faces.entries())
          visit(velocity[side.axis], face, 2 * side.end - 1, axes[side.axis].area[places[k]]);
      }
    };
    const flow = new Float64Array(2);
    forEachFace((faces, face, outward, area) => {
      flow[0] += outward * area * faces[face];
      flow[1] += area * Math.abs(faces[face]);
    });
    grid.team.sum(flow);
    if (flow[1] === 0) return;
    forEachFace((faces, face, outward) => {
      faces[face] -= (outward * Math.abs(faces[face]) * flow[0]) / flow[1];
    });
  }
}
