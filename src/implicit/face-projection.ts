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
 * carry a fraction without compressing it. It finds their potential by flexible conjugate
 * gradients, with multigrid, whose finest level is laid out as a padded field is.
 */
export class FaceProjection {
  private readonly poisson: Multigrid;
  private readonly direction: Float64Array;
  private readonly outflow: Float64Array;
  private readonly response: Float64Array;
  private readonly proposal: Float64Array;
  private readonly potential: Float64Array;
  private readonly sums = new Float64Array(2);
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
    this.poisson.load('free', scratch, [1]);
    for (const node of equations.immersed?.solidNodes ?? []) scratch[node] = SOLID_MOBILITY;
    this.poisson.load('state', scratch, [1]);
    this.poisson.assemble('assemblePoisson', {
      openings: openings.map((opening) => Math.max(0, opening)),
    });

    this.direction = padded.field();
    this.outflow = padded.field();
    this.response = padded.field();
    this.proposal = padded.field();
    this.potential = padded.field();
    this.closed = equations.openSides.length === 0;
  }

  /** Works until no node's divergence exceeds `tolerance`. */
  project(velocity: Float64Array[], tolerance: number): void {
    const { outflow, response, direction, proposal, potential, padded, sums } = this;
    const { layout, grid } = padded;
    const { kernels } = padded.arena;
    if (this.closed) this.balanceSides(velocity);
    kernels.findOutflow(layout, outflow.byteOffset, velocity[0].byteOffset);
    potential.fill(0);
    direction.fill(0);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const largest = maxOver(grid.team, kernels.largestDensity(layout, outflow.byteOffset));
      if (!(largest > tolerance)) break;
      this.propose(1 / (largest * grid.volume));
      const keep = iteration > 0 ? -sumOver(grid.team, this.dot(proposal, response)) / sums[1] : 0;
      this.blend(direction, keep, 1, proposal);
      this.findResponse();
      sums[0] = this.dot(direction, outflow);
      sums[1] = this.dot(direction, response);
      grid.team.sum(sums);
      if (!(sums[1] > 0)) break;
      this.blend(potential, 1, sums[0] / sums[1], direction);
      this.blend(outflow, 1, -sums[0] / sums[1], response);
    }
    kernels.addGradient(layout, velocity[0].byteOffset, potential.byteOffset);
    this.forEachOpening((axis, face, place, opening) => {
      velocity[axis][face] -= opening * potential[place];
    });
  }

  private propose(scale: number): void {
    const { arena, length } = this.padded;
    const { right, solution } = this.poisson.finest;
    arena.kernels.narrow(right.byteOffset, scale, this.outflow.byteOffset, length);
    this.poisson.cycle();
    arena.kernels.widen(this.proposal.byteOffset, 1, solution.byteOffset, length);
  }

  /** Each node's outflow down the potential in `direction`, which is 0 beyond an open side. */
  private findResponse(): void {
    const { padded, direction, response } = this;
    padded.fillHalo(direction);
    padded.arena.kernels.findResponse(padded.layout, response.byteOffset, direction.byteOffset);
    this.forEachOpening((axis, _, place, opening) => {
      response[place] += padded.axes[axis].area[place] * Math.abs(opening) * direction[place];
    });
  }

  /** `opening` is the velocity along the axis that a unit potential drives out through a face. */
  private forEachOpening(
    visit: (axis: number, face: number, place: number, opening: number) => void,
  ): void {
    const { openings, equations } = this.scaling;
    for (const { side, places, faces } of this.passages) {
      if (!isOpen(side.boundary)) continue;
      const opening =
        ((2 * side.end - 1) * openings[2 * side.axis + side.end]) / equations.scales.length;
      for (let k = 0; k < faces.length; k++) visit(side.axis, faces[k], places[k], opening);
    }
  }

  private dot(x: Float64Array, y: Float64Array): number {
    return this.padded.arena.kernels.dot(x.byteOffset, y.byteOffset, x.length);
  }

  private blend(result: Float64Array, keep: number, factor: number, x: Float64Array): void {
    const to = result.byteOffset;
    this.padded.arena.kernels.blend(to, keep, to, factor, x.byteOffset, x.length);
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
