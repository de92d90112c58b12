import { LineFactors } from '../../linalg/block/tridiagonal.ts';
import type { Operator } from '../../linalg/types.ts';
import { type AxisSolve, alternate } from './adi.ts';
import type { FlowSystem } from './flow-system.ts';
import { subtractNeighbours } from './system.ts';

/**
 * The diagonalised AF-ADI, (14) of Rizwan, Shah and Yuan (2015). Each factor is taken as
 * X (H + dtau (D- Lambda+ + D+ Lambda- - nu D+ D-)) X^-1, with the eigenvectors X of the flux
 * Jacobian, so that each wave has a scalar tridiagonal system. For that all unknowns share the
 * largest shift and the largest diffusivity, which slows the marching but leaves its limit.
 */
export function diagonalAdi(system: FlowSystem): Operator {
  const { blockSize: size } = system;
  const shift = system.shift.slice();
  for (let row = 0; row < shift.length; row += size) {
    let largest = 0;
    for (let k = row; k < row + size; k++) largest = Math.max(largest, shift[k]);
    shift.fill(largest, row, row + size);
  }
  return alternate(
    system,
    shift,
    system.axes.map((_, axis) => waveSolve(system, shift, axis)),
  );
}

/**
 * A node on a side, or with a given unknown, mixes its waves. Such nodes are relaxed before the
 * waves, which they feed, and again after them.
 */
function waveSolve(system: FlowSystem, shift: Float64Array, axis: number): AxisSolve {
  const { blockSize: size, nodes } = system;
  const blocks = system.axes[axis];
  const isEdge = edgeNodes(system, axis);
  const all = Array.from({ length: nodes }, (_, node) => node);
  const edges = all.filter((node) => isEdge[node]);
  const beside = all.filter(
    (node) => !isEdge[node] && (isEdge[blocks.before[node]] || isEdge[blocks.after[node]]),
  );
  const waves = new Waves(system, axis, isEdge);
  const lines = blocks.lines.flatMap(({ first, step, count }) =>
    Array.from({ length: size }, (_, wave) => ({
      first: first * size + wave,
      step: step * size,
      count,
    })),
  );
  const factors = new LineFactors(
    { ...waves.matrix(shift), blockSize: 1, periodic: blocks.periodic },
    lines,
  );
  const [rhs, edgeValues] = [new Float64Array(shift.length), new Float64Array(shift.length)];
  const divide = (from: Float64Array, node: number, into: Float64Array): void => {
    for (let k = 0, row = node * size; k < size; k++, row++) {
      into[row] = from[row] / (shift[row] + blocks.centre[row * size + k]);
    }
  };

  return (x) => {
    rhs.set(x);
    for (const node of edges) divide(rhs, node, edgeValues);
    for (const node of beside) subtractNeighbours(size, blocks, node, edgeValues, x);
    waves.separate(x);
    for (const line of lines) factors.solve(line, x);
    waves.combine(x);
    for (const node of edges) divide(rhs, node, x);
    for (const node of edges) {
      subtractNeighbours(size, blocks, node, x, rhs);
      divide(rhs, node, x);
    }
  };
}

function edgeNodes({ flow, axes, blockSize, nodes }: FlowSystem, axis: number): Uint8Array {
  const { before, after } = axes[axis];
  const { ends } = flow.axes[axis];
  const isEdge = new Uint8Array(nodes).map((_, node) =>
    Number(
      (before[node] < 0 && ends?.[0] !== 'fixed') || (after[node] < 0 && ends?.[1] !== 'fixed'),
    ),
  );
  flow.given?.forEach((isGiven, row) => {
    if (isGiven) isEdge[Math.floor(row / blockSize)] = 1;
  });
  return isEdge;
}

/**
 * The waves along an axis. Those at speeds u - c and u + c take the places of p and of the normal
 * velocity; every other unknown is carried at speed u.
 */
class Waves {
  private readonly size: number;
  private readonly normal: number;
  private readonly sound: Float64Array;

  constructor(
    private readonly system: FlowSystem,
    private readonly axis: number,
    private readonly isEdge: Uint8Array,
  ) {
    const { state, beta } = system.flow;
    this.size = system.blockSize;
    this.normal = axis + 1;
    this.sound = system.steps.map((_, node) =>
      Math.sqrt(state[node * this.size + this.normal] ** 2 + beta),
    );
  }

  /** x = X^-1 x. The sound waves have (p, u) = (-u - c, 1) and (c - u, 1), and carry the rest along. */
  separate(x: Float64Array): void {
    const { size, normal, sound } = this;
    const { state } = this.system.flow;
    for (let node = 0, row = 0; node < sound.length; node++, row += size) {
      const c = sound[node];
      const difference = (x[row] + state[row + normal] * x[row + normal]) / c;
      const sum = x[row + normal];
      for (let k = row + 1; k < row + size; k++) x[k] -= (state[k] * difference) / c;
      x[row] = (sum - difference) / 2;
      x[row + normal] = (sum + difference) / 2;
    }
  }

  /** x = X x */
  combine(x: Float64Array): void {
    const { size, normal, sound } = this;
    const { state } = this.system.flow;
    for (let node = 0, row = 0; node < sound.length; node++, row += size) {
      const c = sound[node];
      const difference = x[row + normal] - x[row];
      const sum = x[row + normal] + x[row];
      for (let k = row + 1; k < row + size; k++) x[k] += (state[k] * difference) / c;
      x[row] = c * difference - state[row + normal] * sum;
      x[row + normal] = sum;
    }
  }

  /** The scalar systems of all waves, in which edge nodes have rows of the identity. */
  matrix(shift: Float64Array): Record<'lower' | 'centre' | 'upper', Float64Array> {
    const { size, isEdge } = this;
    const { flow, steps, axes } = this.system;
    const { lengths, gaps } = flow.axes[this.axis];
    const { lines, before, after } = axes[this.axis];
    const diffusivity = Math.max(...flow.diffusivities);
    const [lower, upper] = [new Float64Array(shift.length), new Float64Array(shift.length)];
    const centre = shift.slice();
    for (const { first, step, count } of lines) {
      for (let i = 0, node = first; i < count; i++, node += step) {
        const weight = steps[node] / lengths[i];
        for (let side = 0; side < 2 && !isEdge[node]; side++) {
          const [outward, neighbour] = side === 0 ? [-1, before[node]] : [1, after[node]];
          const diffusion = diffusivity / gaps[i + side];
          for (let wave = 0, row = node * size; wave < size; wave++, row++) {
            centre[row] += weight * (this.leaving(node, wave, outward) + diffusion);
            if (neighbour < 0 || isEdge[neighbour]) continue;
            (side === 0 ? lower : upper)[row] =
              -weight * (this.leaving(neighbour, wave, -outward) + diffusion);
          }
        }
      }
    }
    return { lower, centre, upper };
  }

  /** (kappa |lambda| +- lambda) / 2 */
  private leaving(node: number, wave: number, outward: number): number {
    const { state, kappa } = this.system.flow;
    const relative = wave === 0 ? -1 : Number(wave === this.normal);
    const speed = state[node * this.size + this.normal] + relative * this.sound[node];
    return (kappa * Math.abs(speed) + outward * speed) / 2;
  }
}
