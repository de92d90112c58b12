// As much of a large frame as a picture of it needs.
import type { Frame } from '../grid/frame.ts';
import { applyAlong } from '../grid/interpolation.ts';
import { type Layers, mapFields } from '../grid/pieces.ts';

/** A cubic across the plane reads two planes on each side, and a derivative on those three more. */
const REACH = 5;

/** More than a picture has pixels along an axis. */
const MOST_NODES = 1500;

function middlePlanes(nodes: Float64Array): number[] {
  const middle = (nodes[0] + nodes[nodes.length - 1]) / 2;
  const next = nodes.findIndex((z) => z > middle);
  return [...nodes.keys()].slice(Math.max(0, next - REACH), next + REACH);
}

/** Every so many nodes, and the last. */
function thinned({ length }: Float64Array, most: number): number[] {
  const stride = Math.ceil(length / most);
  const count = Math.round((length - 1) / stride);
  return [...Array.from({ length: count }, (_, k) => k * stride), length - 1];
}

/** Of a 3D frame the planes around the middle one of constant z, and of a 2D frame fewer nodes. */
export function excerptOf(layers: Layers, time: number, mostNodes: number = MOST_NODES): Frame {
  const { coordinates, periodic } = layers;
  const pick = (axis: number, indices: number[]): Float64Array =>
    Float64Array.from(indices, (index) => coordinates[axis][index]);

  if (coordinates.length === 3) {
    const planes = middlePlanes(coordinates[2]);
    return {
      time,
      coordinates: coordinates.with(2, pick(2, planes)),
      periodic: periodic.with(2, false),
      fields: layers.planes(planes),
    };
  }
  const [columns, rows] = coordinates.map((nodes) => thinned(nodes, mostNodes));
  const stencils = columns.map((column) => ({ indices: [column], weights: [1] }));
  return {
    time,
    coordinates: [pick(0, columns), pick(1, rows)],
    periodic,
    fields: mapFields(layers.planes(rows), (values) =>
      applyAlong(values, 1, coordinates[0].length, stencils),
    ),
  };
}
