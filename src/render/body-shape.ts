import type { Frame } from '../grid/frame.ts';

/** How far from 1/2 a node stays on its own side, so that the thinnest body survives smoothing. */
const MARGIN = 0.04;

const shapes = new WeakMap<Float64Array, Float64Array>();

/** Averages with the weights 1, 2, 1 along an axis of `count` nodes that lie `stride` apart. */
function smoothAlong(values: Float64Array, stride: number, count: number): Float64Array {
  return values.map((value, node) => {
    const index = Math.floor(node / stride) % count;
    const behind = index > 0 ? values[node - stride] : value;
    const ahead = index < count - 1 ? values[node + stride] : value;
    return (behind + 2 * value + ahead) / 4;
  });
}

function smoothMask(solid: Float64Array, coordinates: Float64Array[]): Float64Array {
  let shape = solid;
  for (let pass = 0; pass < 3; pass++) {
    let stride = 1;
    for (const { length } of coordinates) {
      shape = smoothAlong(shape, stride, length);
      stride *= length;
    }
    shape = shape.map((value, node) =>
      solid[node] ? Math.max(value, 0.5 + MARGIN) : Math.min(value, 0.5 - MARGIN),
    );
  }
  return shape;
}

/**
 * A field whose contour at 1/2 outlines the bodies. The contour of a mask of noughts and ones is a
 * staircase, so a mask is smoothed, with every node kept inside or outside as it was.
 */
export function bodyShape({ fields: { solid }, coordinates }: Frame): Float64Array | undefined {
  if (!solid?.every((value) => value === 0 || value === 1)) return solid;
  const shape = shapes.get(solid) ?? smoothMask(solid, coordinates);
  shapes.set(solid, shape);
  return shape;
}
