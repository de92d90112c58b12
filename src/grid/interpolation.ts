import { InputError } from '../errors.ts';
import { isSingularCorner } from './corners.ts';
import { AXIS_NAMES, type Frame } from './frame.ts';

type Grid = Pick<Frame, 'coordinates' | 'periodic'>;

/** A value at a coordinate, as a weighted sum of the values on some nodes. */
export interface Stencil {
  indices: number[];
  weights: number[];
}

export interface InterpolationOptions {
  /** Nodes in a stencil along each axis, which is also its order: 6 by default, 2 for linear. */
  points?: number;
}

/** How far outside an axis a point may lie by round-off, as a fraction of its length. */
const SLACK = 1e-9;

/**
 * Lagrange's weights at `x` on the nearest nodes, or with `derivative` those of the slope. On a
 * node the value is that node's alone. A periodic axis, whose last node repeats its first, wraps
 * around and never uses the last; on any other, `x` is held to the ends.
 */
export function stencil(
  nodes: ArrayLike<number>,
  periodic: boolean,
  x: number,
  options: InterpolationOptions & { derivative?: boolean } = {},
): Stencil {
  const cells = nodes.length - 1;
  const [start, end] = [nodes[0], nodes[cells]];
  const period = end - start;
  const wraps = periodic && (x < start || x >= end);
  const wrapped = wraps ? x - period * Math.floor((x - start) / period) : x;
  const at = Math.min(Math.max(wrapped, start), end);

  const count = Math.min(options.points ?? 6, periodic ? Number.POSITIVE_INFINITY : cells + 1);
  const centred = cellOf(nodes, at) - ((count - 1) >> 1);
  const first = periodic ? centred : Math.min(Math.max(centred, 0), cells + 1 - count);
  const indices: number[] = [];
  const positions: number[] = [];
  for (let i = first; i < first + count; i++) {
    const turns = periodic ? Math.floor(i / cells) : 0;
    indices.push(i - turns * cells);
    positions.push(nodes[i - turns * cells] + turns * period);
  }

  if (options.derivative) return { indices, weights: slopeWeights(positions, at) };
  const hit = positions.indexOf(at);
  if (hit >= 0) return { indices: [indices[hit]], weights: [1] };
  return { indices, weights: positions.map((_, j) => basis(positions, j, at)) };
}

/** The last cell that starts at or before `x`. */
function cellOf(nodes: ArrayLike<number>, x: number): number {
  let [low, high] = [0, nodes.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The product over k of (x - x_k) / (x_j - x_k), leaving out j and `omitted`. */
function basis(positions: number[], j: number, x: number, omitted = -1): number {
  let product = 1;
  for (let k = 0; k < positions.length; k++) {
    if (k !== j && k !== omitted) product *= (x - positions[k]) / (positions[j] - positions[k]);
  }
  return product;
}

function slopeWeights(positions: number[], x: number): number[] {
  return positions.map((own, j) =>
    positions.reduce(
      (sum, other, k) => (k === j ? sum : sum + basis(positions, j, x, k) / (own - other)),
      0,
    ),
  );
}

/** The stencil of a point among all nodes of a grid; with `along`, of the slope along that axis. */
export function pointStencil(
  grid: Grid,
  point: readonly number[],
  options: InterpolationOptions & { along?: number } = {},
): Stencil {
  requireInside(grid, point);
  let product: Stencil = { indices: [0], weights: [1] };
  let stride = 1;
  for (const [axis, nodes] of grid.coordinates.entries()) {
    const derivative = axis === options.along;
    const factor = stencil(nodes, grid.periodic[axis], point[axis], { ...options, derivative });
    const next: Stencil = { indices: [], weights: [] };
    for (let j = 0; j < factor.indices.length; j++) {
      for (let i = 0; i < product.indices.length; i++) {
        next.indices.push(product.indices[i] + stride * factor.indices[j]);
        next.weights.push(product.weights[i] * factor.weights[j]);
      }
    }
    product = next;
    stride *= nodes.length;
  }
  return product;
}

function requireInside(grid: Grid, point: readonly number[]): void {
  const names = AXIS_NAMES.slice(0, grid.coordinates.length);
  if (point.length !== names.length || !point.every(Number.isFinite)) {
    throw new InputError(
      `(${point.join(', ')}) is not a point of this ${names.length}D domain.`,
      `Give ${names.length} numbers: ${names.join(', ')}.`,
    );
  }
  for (const [axis, nodes] of grid.coordinates.entries()) {
    const [start, end] = [nodes[0], nodes[nodes.length - 1]];
    const excess = Math.max(start - point[axis], point[axis] - end);
    if (grid.periodic[axis] || excess <= SLACK * (end - start)) continue;
    throw new InputError(
      `The point (${point.join(', ')}) is outside the domain.`,
      `Keep ${names[axis]} between ${start} and ${end}.`,
    );
  }
}

export function applyStencil({ indices, weights }: Stencil, values: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k++) sum += weights[k] * values[indices[k]];
  return sum;
}

/**
 * One field of a frame at a point; with `along`, its slope along that axis. Where a wide stencil
 * would spread the pressure of a singular corner, pressure is interpolated linearly.
 */
export function sampleField(
  frame: Frame,
  name: string,
  point: readonly number[],
  options: InterpolationOptions & { along?: number } = {},
): number {
  const wide = pointStencil(frame, point, options);
  const singular = name === 'p' && wide.indices.some((node) => isSingularCorner(frame, node));
  const chosen = singular ? pointStencil(frame, point, { ...options, points: 2 }) : wide;
  return applyStencil(chosen, frame.fields[name]);
}

/** Every field of a frame at one point. */
export function samplePoint(
  frame: Frame,
  point: readonly number[],
  options: InterpolationOptions = {},
): Record<string, number> {
  return Object.fromEntries(
    Object.keys(frame.fields).map((name) => [name, sampleField(frame, name, point, options)]),
  );
}

/** The point a fraction of the way along a segment, exact at both ends. */
export function pointBetween(
  from: readonly number[],
  to: readonly number[],
  fraction: number,
): number[] {
  return from.map((start, axis) =>
    fraction === 1 ? to[axis] : start + (to[axis] - start) * fraction,
  );
}

/** Every field of a frame at `count` evenly spaced points of a segment, its ends included. */
export function sampleLine(
  frame: Frame,
  from: readonly number[],
  to: readonly number[],
  count: number,
  options: InterpolationOptions = {},
): { points: number[][]; fields: Record<string, Float64Array> } {
  requireInside(frame, from);
  requireInside(frame, to);
  const points = Array.from({ length: count }, (_, i) =>
    pointBetween(from, to, i / Math.max(count - 1, 1)),
  );
  const names = Object.keys(frame.fields);
  const fields = Object.fromEntries(names.map((name) => [name, new Float64Array(count)]));
  for (const [i, point] of points.entries()) {
    const sample = samplePoint(frame, point, options);
    for (const name of names) fields[name][i] = sample[name];
  }
  return { points, fields };
}

/** A frame on other coordinates. Beyond the end of a bounded axis it takes the end's values. */
export function resample(
  frame: Frame,
  coordinates: Float64Array[],
  options: InterpolationOptions = {},
): Frame {
  const fields = Object.entries(frame.fields).map(([name, values]) => [
    name,
    resampleField(values, frame, coordinates, options),
  ]);
  return { ...frame, coordinates, fields: Object.fromEntries(fields) };
}

/** One field of a grid on other coordinates, interpolated along one axis at a time. */
export function resampleField(
  values: Float64Array,
  grid: Grid,
  coordinates: ArrayLike<number>[],
  options: InterpolationOptions = {},
): Float64Array {
  let result = values;
  let stride = 1;
  for (const [axis, nodes] of grid.coordinates.entries()) {
    const stencils = Array.from(coordinates[axis], (x) =>
      stencil(nodes, grid.periodic[axis], x, options),
    );
    result = applyAlong(result, stride, nodes.length, stencils);
    stride *= stencils.length;
  }
  return result;
}

/** Replaces an axis of `length` nodes, `stride` apart, by one with a node for each stencil. */
export function applyAlong(
  values: Float64Array,
  stride: number,
  length: number,
  stencils: Stencil[],
): Float64Array {
  const result = new Float64Array((values.length / length) * stencils.length);
  let target = 0;
  for (let block = 0; block < values.length; block += stride * length) {
    for (const { indices, weights } of stencils) {
      for (let k = 0; k < indices.length; k++) {
        const source = block + indices[k] * stride;
        const weight = weights[k];
        for (let i = 0; i < stride; i++) result[target + i] += weight * values[source + i];
      }
      target += stride;
    }
  }
  return result;
}
