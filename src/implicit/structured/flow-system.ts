import { type BlockSystem, emptySystem } from './system.ts';

/** Beyond an end there is a wall, an opening at a given pressure, or a node that does not change. */
export type End = 'closed' | 'open' | 'fixed';

export interface FlowAxis {
  /** The length that each node stands for. */
  lengths: Float64Array;
  /** Gap i lies before node i; there is one more, after the last. */
  gaps: Float64Array;
  /** Absent on a periodic axis. */
  ends?: readonly [End, End];
}

/** A flow to linearise. Each node holds p, the velocity, and then any scalars. */
export interface Flow {
  axes: FlowAxis[];
  state: Float64Array;
  /** One for each unknown of a node. */
  diffusivities: number[];
  /** The factor of each unknown in its own equation, such as 3 / (2 dt). Default 0. */
  inertia?: number[];
  /** For each scalar, the acceleration along each axis that a unit of it gives. */
  buoyancy?: number[][];
  /** Marks the unknowns whose values are given. */
  given?: Uint8Array;
  beta: number;
  /** The papers' factor on the spectral radius: 1 for the third-order scheme, 1.3 for the fifth. */
  kappa: number;
  /**
   * Where viscosity already damps the velocity, the pressure needs less dissipation and less
   * inertia: both are divided by 1 + viscousReach nu / (c gap). The papers have 0, the default.
   */
  viscousReach?: number;
  /** Sets each node's pseudo-time step. */
  courant: number;
}

export interface FlowSystem extends BlockSystem {
  flow: Flow;
  /** Each node's pseudo-time step, by which its rows are multiplied. */
  steps: Float64Array;
}

/**
 * The implicit side of pseudo-time marching with artificial compressibility, (22) of Ran and Yuan
 * (2010): I + dtau sum(D- A+ + D+ A- - nu D+ D-), where A+- = (A +- kappa (|u| + c) I) / 2 at each
 * node. It is written as differences of face fluxes, which extends it to stretched grids and walls.
 */
export function assembleFlow(flow: Flow): FlowSystem {
  const size = flow.diffusivities.length;
  const shape = flow.axes.map(({ lengths, ends }) => ({ count: lengths.length, periodic: !ends }));
  const blocks = emptySystem(shape, size);
  const soundRate = localRates(flow, blocks, () => 1);
  const system = { ...blocks, flow, steps: soundRate.map((rate) => flow.courant / rate) };
  const pressureRate = localRates(flow, blocks, (gap) => pressureShare(flow, gap));
  system.steps.forEach((step, node) => {
    for (let k = 0; k < size; k++) {
      const pseudo = k === 0 ? pressureRate[node] / soundRate[node] : 1;
      system.shift[node * size + k] = pseudo + step * (flow.inertia?.[k] ?? 0);
    }
  });
  for (const axis of flow.axes.keys()) assembleAxis(system, axis);
  addBuoyancy(system);
  if (flow.given) removeGiven(system, flow.given);
  return system;
}

/** At each node, the sum along the axes of share (|u| + c) / h. */
function localRates(
  { axes, state, beta }: Flow,
  system: BlockSystem,
  share: (gap: number) => number,
): Float64Array {
  const rates = new Float64Array(system.nodes);
  axes.forEach(({ gaps }, axis) => {
    for (const { first, step, count } of system.axes[axis].lines) {
      for (let i = 0, node = first; i < count; i++, node += step) {
        const u = state[node * system.blockSize + axis + 1];
        const gap = (gaps[i] + gaps[i + 1]) / 2;
        rates[node] += (share(gap) * (Math.abs(u) + Math.sqrt(u * u + beta))) / gap;
      }
    }
  });
  return rates;
}

function pressureShare({ viscousReach = 0, diffusivities, beta }: Flow, gap: number): number {
  return 1 / (1 + (viscousReach * diffusivities[1]) / (Math.sqrt(beta) * gap));
}

function assembleAxis(system: FlowSystem, axis: number): void {
  const { flow, steps } = system;
  const { lengths, gaps, ends } = flow.axes[axis];
  const { lower, centre, upper, lines, before, after } = system.axes[axis];
  const jacobian = new FluxJacobian(flow, axis);
  for (const { first, step, count } of lines) {
    for (let i = 0, node = first; i < count; i++, node += step) {
      const weight = steps[node] / lengths[i];
      for (let side = 0; side < 2; side++) {
        const outward = 2 * side - 1;
        const neighbour = side === 0 ? before[node] : after[node];
        const end = neighbour < 0 ? ends?.[side] : undefined;
        if (end === 'closed' || end === 'open') {
          jacobian.addAtSide(centre, node, weight, outward, end);
          continue;
        }
        jacobian.addSplit(centre, node, node, weight, outward, gaps[i + side]);
        if (neighbour < 0) continue;
        jacobian.addSplit(
          side === 0 ? lower : upper,
          node,
          neighbour,
          -weight,
          -outward,
          gaps[i + side],
        );
      }
    }
  }
}

function addBuoyancy({ flow, steps, axes, blockSize: size }: FlowSystem): void {
  flow.buoyancy?.forEach((lifts, scalar) => {
    lifts.forEach((lift, axis) => {
      const entry = (axis + 1) * size + axes.length + 1 + scalar;
      steps.forEach((step, node) => {
        axes[axis].centre[node * size * size + entry] -= step * lift;
      });
    });
  });
}

/** Adds multiples of A, the Jacobian of the flux (beta u, u q + p e) along one axis, to blocks. */
class FluxJacobian {
  private readonly size: number;
  private readonly normal: number;

  constructor(
    private readonly flow: Flow,
    axis: number,
  ) {
    this.size = flow.diffusivities.length;
    this.normal = axis + 1;
  }

  /** What leaves `node` through a face in the direction `outward`, per unit of its unknowns. */
  addSplit(
    blocks: Float64Array,
    at: number,
    node: number,
    weight: number,
    outward: number,
    gap: number,
  ): void {
    const { size, normal } = this;
    const { state, beta, kappa, diffusivities } = this.flow;
    const u = state[node * size + normal];
    const radius = kappa * (Math.abs(u) + Math.sqrt(u * u + beta));
    this.add(blocks, at, node, (weight * outward) / 2);
    blocks[at * size * size] += (weight * radius * pressureShare(this.flow, gap)) / 2;
    for (let k = 1; k < size; k++) {
      blocks[(at * size + k) * size + k] += weight * (radius / 2 + diffusivities[k] / gap);
    }
  }

  /** A side's flux is its node's own. An opening fixes the pressure, and what flows in there. */
  addAtSide(blocks: Float64Array, node: number, weight: number, outward: number, end: End): void {
    const { size, normal } = this;
    const start = node * size * size;
    this.add(blocks, node, node, weight * outward);
    if (end !== 'open') return;
    blocks[start + normal * size] -= weight * outward;
    const inflow = Math.max(0, -outward * this.flow.state[node * size + normal]);
    for (let k = 1; k < size; k++)
      blocks[start + k * size + k] += weight * inflow * (k === normal ? 2 : 1);
  }

  private add(blocks: Float64Array, at: number, node: number, factor: number): void {
    const { size, normal } = this;
    const { state, beta } = this.flow;
    const start = at * size * size;
    blocks[start + normal] += factor * beta;
    blocks[start + normal * size] += factor;
    for (let k = 1; k < size; k++) {
      blocks[start + k * size + k] += factor * state[node * size + normal];
      blocks[start + k * size + normal] += factor * state[node * size + k];
    }
  }
}

/** Leaves each given unknown a row and a column of the identity. */
function removeGiven({ blockSize: size, shift, axes }: BlockSystem, given: Uint8Array): void {
  const clearColumn = (blocks: Float64Array, node: number, column: number): void => {
    for (let k = 0; node >= 0 && k < size; k++) blocks[(node * size + k) * size + column] = 0;
  };
  given.forEach((isGiven, row) => {
    if (!isGiven) return;
    const node = Math.floor(row / size);
    shift[row] = 1;
    for (const { lower, centre, upper, before, after } of axes) {
      for (const blocks of [lower, centre, upper]) blocks.fill(0, row * size, (row + 1) * size);
      clearColumn(centre, node, row % size);
      clearColumn(upper, before[node], row % size);
      clearColumn(lower, after[node], row % size);
    }
  });
}
