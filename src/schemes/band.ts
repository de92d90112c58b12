import type { Axis, Grid } from '../grid/grid.ts';
import { WALL_FACES } from '../grid/quadrature.ts';
import type { FlowArena } from '../kernels/flow.ts';

const REACH = 3;
const TAPS = 2 * REACH + 1;

/** For a node's index along an axis, the weights on the seven nodes or faces around it. */
export type BandRows = (index: number) => number[];

/** An explicit operator along one axis, on singles: a preconditioner's stand-in for a compact one. */
export class Band {
  private readonly axis: Axis;
  private readonly weights: Float32Array;
  /** Room for a row, or for the neighbouring workers' layers. */
  private readonly room: Float32Array;

  constructor(
    private readonly arena: FlowArena,
    private readonly grid: Grid,
    private readonly index: number,
    rows: BandRows,
  ) {
    this.axis = grid.axes[index];
    const { first, owned, step, team } = this.axis;
    this.weights = arena.singles(TAPS * (owned + 3));
    for (let node = 0; node < owned; node++) {
      for (const [tap, weight] of rows(first + node).entries()) {
        const inFours = 4 * (TAPS * (node >> 2) + tap) + (node & 3);
        this.weights[index === 0 ? inFours : TAPS * node + tap] = weight;
      }
    }
    this.room = arena.singles(index === 0 ? owned + 12 : team.size > 1 ? 2 * REACH * step + 4 : 0);
  }

  /** result = the operator on a field, or with `adds`, result += that. */
  apply(result: Float32Array, field: Float32Array, adds: boolean = false): void {
    const { weights, room } = this;
    const { kernels } = this.arena;
    const { owned, step, team } = this.axis;
    const [to, from, layer] = [result.byteOffset, field.byteOffset, 4 * step];
    const runs = this.grid.size / (owned * step);
    if (this.index === 0) {
      kernels.bandAlongRows(to, adds, from, weights.byteOffset, room.byteOffset, 4 * owned, runs);
      return;
    }
    let [before, after] = [(owned - REACH) * layer, 0];
    if (team.size > 1) {
      const layers = (offset: number): Uint8Array =>
        new Uint8Array(field.buffer, from + offset, REACH * layer);
      const [start, end] = [layers(after), layers(before)];
      before = room.byteOffset - from;
      after = before + REACH * layer;
      team.exchange(start, end, layers(before), layers(after));
    }
    kernels.bandAcrossLayers(to, adds, from, weights.byteOffset, layer, owned, runs, before, after);
  }
}

/** A fourth-order flux that overshoots on short waves, as the compact ones do. */
const INNER_FACE = [3, -14, 41, 41, -14, 3].map((weight) => weight / 60);

/** The weight of a node in the flux on a face. Beyond a side, the flux is the last node's own. */
export function fluxWeight({ cells, periodic }: Axis, face: number, node: number): number {
  if (periodic || (face >= 3 && face < cells - 3)) return INNER_FACE[node - face + 2] ?? 0;
  const [fromWall, nodeFromWall] = face < 3 ? [face, node] : [cells - 1 - face, cells - node];
  return fromWall < 0 ? Number(nodeFromWall === 0) : (WALL_FACES[fromWall][nodeFromWall] ?? 0);
}

/** The first derivative, with the compact schemes' own rows at a wall. */
export function slopeRows(axis: Axis): BandRows {
  return (index) =>
    Array.from({ length: TAPS }, (_, tap) => {
      const node = index + tap - REACH;
      const net = fluxWeight(axis, index, node) - fluxWeight(axis, index - 1, node);
      return net / axis.lengths[index];
    });
}

/** The jump across the face after each node. */
export function jumpRows({ cells }: Axis): BandRows {
  return (index) => (index < cells ? [0, 0, 0, -1, 1] : []);
}

/** The same derivative as `slopeRows`, from those jumps. */
export function slopeFromJumpRows(axis: Axis): BandRows {
  const nodal = slopeRows(axis);
  return (index) =>
    nodal(index).map((_, tap, weights) =>
      weights.slice(tap + 1).reduce((sum, weight) => sum + weight, 0),
    );
}
