import { InputError } from '../errors.ts';
import { AXIS_NAMES, type Frame, VELOCITY_NAMES } from '../grid/frame.ts';
import { stencil } from '../grid/interpolation.ts';
import type { Range } from './axes.ts';

/** A plane of a 3D flow: the axis normal to it, and where it cuts that axis (by default midway). */
export interface Slice {
  axis: (typeof AXIS_NAMES)[number];
  at?: number;
}

/** Cubic interpolation hides the cells of a coarse grid, and rings little at a jump. */
const CUBIC = { points: 4 };

/** A frame's 2D cut. */
export interface Plane extends Pick<Frame, 'coordinates' | 'periodic'> {
  /** The frame's axes that run across the picture and up it. */
  axes: readonly [number, number];
  /** The axis normal to the plane of a 3D frame, and the plane's place on it. */
  normal?: { axis: number; at: number };
  /** The values in the plane of a field of the frame. */
  cut(values: Float64Array): Float64Array;
}

/** The axes across and up for each normal. Where y is in the plane, it points up. */
const IN_PLANE = [
  [2, 1],
  [0, 2],
  [0, 1],
] as const;

export const extentOf = (nodes: Float64Array): Range => [nodes[0], nodes[nodes.length - 1]];

function slicePosition(frame: Frame, slice: Slice): number {
  const [start, end] = extentOf(frame.coordinates[AXIS_NAMES.indexOf(slice.axis)]);
  const { at = (start + end) / 2 } = slice;
  const slack = 1e-6 * (end - start);
  if (at >= start - slack && at <= end + slack) return at;
  throw new InputError(
    `The plane ${slice.axis} = ${at} is outside the domain.`,
    `Keep ${slice.axis} between ${start} and ${end}.`,
    { key: 'slice' },
  );
}

/** A 2D frame as it is, or a slice of a 3D one: by default the middle plane of constant z. */
export function planeOf(frame: Frame, slice?: Slice): Plane {
  const { coordinates, periodic } = frame;
  if (coordinates.length === 2) {
    if (!slice) return { coordinates, periodic, axes: [0, 1], cut: (values) => values };
    throw new InputError('A 2D flow has no slices.', 'Leave the slice out.', { key: 'slice' });
  }
  const axis = AXIS_NAMES.indexOf(slice?.axis ?? 'z');
  const at = slicePosition(frame, slice ?? { axis: 'z' });
  const axes = IN_PLANE[axis];
  const strides = [1, coordinates[0].length, coordinates[0].length * coordinates[1].length];
  const [columns, rows] = axes.map((each) => coordinates[each].length);
  const [across, up] = axes.map((each) => strides[each]);
  const { indices, weights } = stencil(coordinates[axis], periodic[axis], at, CUBIC);

  const cut = (values: Float64Array): Float64Array => {
    const result = new Float64Array(columns * rows);
    for (const [k, index] of indices.entries()) {
      for (let j = 0; j < rows; j++) {
        const row = index * strides[axis] + j * up;
        for (let i = 0; i < columns; i++)
          result[i + columns * j] += weights[k] * values[row + i * across];
      }
    }
    return result;
  };
  return {
    coordinates: axes.map((each) => coordinates[each]),
    periodic: axes.map((each) => periodic[each]),
    axes,
    normal: { axis, at },
    cut,
  };
}

/** The frame's velocity components across and up the plane, if it has them. */
export function inPlaneVelocity(frame: Frame, plane: Plane): Float64Array[] | undefined {
  const components = plane.axes.map((axis) => frame.fields[VELOCITY_NAMES[axis]]);
  return components.every(Boolean) ? components : undefined;
}

/** A rectangle of a plane, divided into pixels. */
export interface Raster {
  plane: Plane;
  window: readonly [Range, Range];
  width: number;
  height: number;
}

/** Four nodes and their weights for each of `count` pixels that lie between two coordinates. */
function pixelStencils(
  plane: Plane,
  axis: number,
  [from, to]: Range,
  count: number,
): { nodes: Int32Array; weights: Float64Array } {
  const [nodes, weights] = [new Int32Array(4 * count), new Float64Array(4 * count)];
  for (let pixel = 0; pixel < count; pixel++) {
    const centre = from + ((to - from) * (pixel + 0.5)) / count;
    const found = stencil(plane.coordinates[axis], plane.periodic[axis], centre, CUBIC);
    nodes.fill(found.indices[0], 4 * pixel, 4 * pixel + 4).set(found.indices, 4 * pixel);
    weights.set(found.weights, 4 * pixel);
  }
  return { nodes, weights };
}

/** Interpolates along each row of a table, and returns the result with rows and columns swapped. */
function resampleRows(
  table: Float64Array,
  length: number,
  { nodes, weights }: ReturnType<typeof pixelStencils>,
): Float64Array {
  const rows = table.length / length;
  const result = new Float64Array((rows * nodes.length) / 4);
  for (let k = 0, at = 0; k < nodes.length; k += 4) {
    const [a, b, c, d] = nodes.subarray(k, k + 4);
    const [wa, wb, wc, wd] = weights.subarray(k, k + 4);
    for (let row = 0; row < table.length; row += length) {
      result[at++] =
        wa * table[row + a] + wb * table[row + b] + wc * table[row + c] + wd * table[row + d];
    }
  }
  return result;
}

/** A field of the frame at the centres of a raster's pixels, row by row from the top. */
export function samplePixels(
  { plane, window, width, height }: Raster,
  values: Float64Array,
): Float64Array {
  const [columns, rows] = plane.coordinates.map((nodes) => nodes.length);
  const [bottom, top] = window[1];
  const turned = resampleRows(
    plane.cut(values),
    columns,
    pixelStencils(plane, 0, window[0], width),
  );
  return resampleRows(turned, rows, pixelStencils(plane, 1, [top, bottom], height));
}
