// One grid of a multigrid hierarchy. Its arrays have a layer of halo nodes along every axis.
// What a node holds depends on the system's kind, which every hot loop takes as a constant.
import { get, put } from '../common/pair';
import { plus, times } from './quad';

/** One unknown a node. */
export const SCALAR: i32 = 1;
/** Four uncoupled unknowns a node. */
export const LANES: i32 = 2;
/** Three or four coupled unknowns a node, with blocks stored by columns. */
export const BLOCK3: i32 = 3;
export const BLOCK4: i32 = 4;

@unmanaged
export class Level {
  kind: i32;
  dimensions: i32;
  countX: i32;
  countY: i32;
  countZ: i32;
  /** Node numbers: of the first node that is not halo, and from one row or plane to the next. */
  origin: i32;
  rowStep: i32;
  planeStep: i32;
  /** Blocks. `lower` and `upper` hold one for each axis. */
  lower: usize;
  upper: usize;
  centre: usize;
  pivot: usize;
  inverse: usize;
  /** Values. `free` is 1 for an unknown and 0 for a given value. */
  right: usize;
  solution: usize;
  sweep: usize;
  defect: usize;
  free: usize;
  /** What the coefficients depend on. */
  state: usize;
  /** For each axis, the address of four singles a node: length, lower gap, upper gap, upper face's depth. */
  geometryX: usize;
  geometryY: usize;
  geometryZ: usize;
  /** A scalar system keeps each axis's couplings together, this many bytes apart. */
  slotBytes: usize;
  /** Room for the values of a row, halo included. */
  line: usize;
}

/** @inline */
export function valueBytes(kind: i32): usize {
  return kind === SCALAR ? 4 : 16;
}

/** @inline */
export function blockBytes(kind: i32): usize {
  return kind === SCALAR ? 4 : kind === LANES ? 16 : (<usize>kind) << 4;
}

/** Where a node's block for an axis lies in `lower` or `upper`. @inline */
export function couplingAt(kind: i32, level: Level, node: usize, axis: usize): usize {
  if (kind === SCALAR) return (node << 2) + axis * level.slotBytes;
  return (node * <usize>level.dimensions + axis) * blockBytes(kind);
}

/** The number of the first node of a row. @inline */
export function rowStart(level: Level, j: i32, k: i32): usize {
  return <usize>(level.origin + j * level.rowStep + k * level.planeStep);
}

/** The step in node number along an axis. @inline */
export function stepAlong(level: Level, axis: i32): usize {
  return <usize>(axis === 0 ? 1 : axis === 1 ? level.rowStep : level.planeStep);
}

/** @inline */
export function getValue(kind: i32, address: usize): v128 {
  return kind === SCALAR ? v128.load32_zero(address) : get(address);
}

/** @inline */
export function putValue(kind: i32, address: usize, value: v128): void {
  if (kind === SCALAR) v128.store32_lane(address, value, 0);
  else put(address, value);
}

/** A block times a value. @inline */
export function product(kind: i32, block: usize, x: v128): v128 {
  if (kind <= LANES) return times(getValue(kind, block), x);
  const near = plus(
    times(v128.load(block), v128.shuffle<f32>(x, x, 0, 0, 0, 0)),
    times(v128.load(block, 16), v128.shuffle<f32>(x, x, 1, 1, 1, 1)),
  );
  const third = times(v128.load(block, 32), v128.shuffle<f32>(x, x, 2, 2, 2, 2));
  if (kind === BLOCK3) return plus(near, third);
  return plus(near, plus(third, times(v128.load(block, 48), v128.shuffle<f32>(x, x, 3, 3, 3, 3))));
}
